/* Strict reading of JSON, as people's tools save it. */
#ifndef SERVICE_JSON_PARSE_H
#define SERVICE_JSON_PARSE_H

#include <cjson/cJSON.h>

#include "amble/error.h"
#include "json/writer.h"

/* Reads UTF-8 or UTF-16, with or without a byte-order mark. Nothing but white space reads as {}. Returns a
 * tree for cJSON_Delete, or NULL: AMBLE_INVALID gives the line and column, AMBLE_TOO_LARGE is for nesting. */
cJSON *json_parse(const char *bytes, size_t size, AmbleError *error);

/* No less than the memory that parsing and decoding those bytes takes. */
size_t json_memory_needed(const char *bytes, size_t size);

/* Writes a parsed value again. Whole numbers keep all their digits. */
void json_tree(JsonWriter *writer, const cJSON *value);

#endif
