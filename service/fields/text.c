#include "fields/text.h"

#include <string.h>

#include "fields/table.h"

static bool is_any_of(const char *text, const char *const *words) {
    while (*words && strcasecmp(*words, text) != 0) {
        words++;
    }
    return *words;
}

static cJSON *plain_value(FieldKind kind, const char *text) {
    static const char *const yes[] = {"true", "1", "yes", "on", NULL};
    static const char *const no[] = {"false", "0", "no", "off", NULL};
    if (kind == FIELD_BOOL && (is_any_of(text, yes) || is_any_of(text, no))) {
        return cJSON_CreateBool(is_any_of(text, yes));
    }
    char *end;
    double number = strtod(text, &end);
    bool is_number = end != text && !*end && isfinite(number);
    bool wants_text = kind == FIELD_ENUM || kind == FIELD_ID || kind == FIELD_LABEL || kind == FIELD_TEXT;
    return is_number && !wants_text ? cJSON_CreateNumber(number) : cJSON_CreateString(text);
}

static bool add_parts(cJSON *list, FieldKind kind, const char *text) {
    char *copy = strdup(text);
    bool added = copy;
    for (char *rest = copy; added && rest;) {
        char *part = strsep(&rest, ",");
        added = cJSON_AddItemToArray(list, plain_value(kind, part + strspn(part, " ")));
    }
    free(copy);
    return added;
}

static bool is_vector(FieldKind kind) {
    return kind >= FIELD_POINT && kind <= FIELD_PAIR;
}

bool fields_add_text(cJSON *object, const Schema *schema, const char *name, const char *text) {
    Members members;
    schema_members(schema, &members);
    const Member *member = find_member(&members, name);
    FieldKind kind = member ? member->field->kind : FIELD_TEXT;
    if (member && kind == FIELD_LIST) {
        cJSON *list = cJSON_GetObjectItemCaseSensitive(object, name);
        list = list ? list : cJSON_AddArrayToObject(object, name);
        return list && add_parts(list, member->field->item->kind, text);
    }
    if (is_vector(kind)) {
        cJSON *list = cJSON_AddArrayToObject(object, name);
        return list && add_parts(list, FIELD_DOUBLE, text);
    }
    cJSON *value = plain_value(kind, text);
    if (!cJSON_AddItemToObject(object, name, value)) {
        cJSON_Delete(value);
        return false;
    }
    return true;
}
