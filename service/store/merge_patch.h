/* JSON Merge Patch (RFC 7386) on values that have no field table, such as a location's data. */
#ifndef STORE_MERGE_PATCH_H
#define STORE_MERGE_PATCH_H

#include "fields/fields.h"

/* `target` is JSON text, or NULL for null. The result is in the arena, or NULL on failure. */
const char *merge_patch_text(const char *target, const cJSON *patch, Arena *arena, AmbleError *error);

#endif
