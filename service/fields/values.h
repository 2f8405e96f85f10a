/* Decoding the values that have no fields of their own. */
#ifndef SERVICE_FIELDS_VALUES_H
#define SERVICE_FIELDS_VALUES_H

#include "fields/fields.h"

#define ID_RULE "1 to 64 of the characters A-Z a-z 0-9 _ . - and not just . or .."

bool decode_plain_value(const Decoder *decoder, const Field *field, const cJSON *json, void *value);

/* Fails with "must be <wanted>, not <what it is>". */
bool fail_wrong_type(AmbleError *error, const char *wanted, const cJSON *json);

#endif
