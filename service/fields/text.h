/* Fields given as plain text: query parameters, flags and variables. They are gathered into a JSON object,
 * which is then decoded like any body. */
#ifndef SERVICE_FIELDS_TEXT_H
#define SERVICE_FIELDS_TEXT_H

#include "fields/fields.h"

/* Adds the text under that name, as the type that the schema has for it. Lists and points have commas between
 * their parts, and a list that is given again grows. What does not fit stays a text, for the decoder to
 * refuse. Fails only when memory runs out. */
bool fields_add_text(cJSON *object, const Schema *schema, const char *name, const char *text);

#endif
