#include "store/merge_patch.h"

#include <string.h>

#include "json/parse.h"

static const cJSON *member(const cJSON *object, const char *name) {
    return cJSON_IsObject(object) ? cJSON_GetObjectItemCaseSensitive(object, name) : NULL;
}

static void write_merged(JsonWriter *writer, const cJSON *target, const cJSON *patch, int64_t *comparisons) {
    if (!cJSON_IsObject(patch)) {
        json_tree(writer, patch);
        return;
    }
    const cJSON *first_old = target && cJSON_IsObject(target) ? target->child : NULL;
    *comparisons += (int64_t)(first_old ? cJSON_GetArraySize(target) : 0) * cJSON_GetArraySize(patch);
    if (*comparisons > AMBLE_MAX_PATCH_COMPARISONS) {
        return;
    }
    json_begin_object(writer);
    for (const cJSON *old = first_old; old; old = old->next) {
        if (!member(patch, old->string)) {
            json_tree(json_key(writer, old->string), old);
        }
    }
    for (const cJSON *change = patch->child; change; change = change->next) {
        if (!cJSON_IsNull(change)) {
            write_merged(json_key(writer, change->string), member(target, change->string), change,
                         comparisons);
        }
    }
    json_end_object(writer);
}

const char *merge_patch_text(const char *target, const cJSON *patch, Arena *arena, AmbleError *error) {
    cJSON *parsed = target ? json_parse(target, strlen(target), error) : NULL;
    if (target && !parsed) {
        return NULL;
    }
    JsonWriter writer = {0};
    int64_t comparisons = 0;
    write_merged(&writer, parsed, patch, &comparisons);
    const char *text = buffer_text(&writer.buffer);
    const char *merged = NULL;
    if (comparisons > AMBLE_MAX_PATCH_COMPARISONS || writer.buffer.size > AMBLE_MAX_JSON_BYTES) {
        amble_fail(error, AMBLE_TOO_LARGE, "", "is too large to merge; replace it with PUT");
    } else if (!text || !(merged = arena_text(arena, text))) {
        amble_fail_no_memory(error);
    }
    buffer_free(&writer.buffer);
    cJSON_Delete(parsed);
    return merged;
}
