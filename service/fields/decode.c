/* Decoding objects and lists, whole or as merge patches. */
#include "fields/fields.h"

#include <string.h>

#include "fields/table.h"
#include "fields/values.h"

/* One pass over a struct and the structs nested in it. */
typedef struct Pass {
    const Decoder *decoder;
    const Schema *root_schema;
    char *root;
    char *defaults; /* a second root, made when a null first needs it */
    bool passes_unknown;
} Pass;

static bool decode_object(Pass *pass, const Schema *schema, const cJSON *json, char *object, bool patching);

static void set_nested_defaults(const Schema *schema, char *object) {
    for (int i = 0; i < schema->field_count; i++) {
        const Field *field = &schema->fields[i];
        bool null_when_zero = (field->flags & FIELD_NULLABLE) && !field->present;
        if ((field->kind == FIELD_OBJECT || field->kind == FIELD_EMBEDDED) && !null_when_zero) {
            set_nested_defaults(field->schema, object + field->offset);
        }
    }
    if (schema->defaults) {
        schema->defaults(object);
    }
}

void fields_set_defaults(const Schema *schema, void *object) {
    memset(object, 0, schema->size);
    set_nested_defaults(schema, object);
}

/* Puts a member's name before the error's field, escaped as JSON pointers are. */
static bool fail_in_member(AmbleError *error, const char *name) {
    char escaped[AMBLE_NAME_SIZE + 2];
    size_t length = 0;
    for (; *name && length < AMBLE_MAX_NAME; name++) {
        if (*name == '~' || *name == '/') {
            escaped[length++] = '~';
            escaped[length++] = *name == '~' ? '0' : '1';
        } else {
            escaped[length++] = *name;
        }
    }
    escaped[length] = '\0';
    return amble_fail_within(error, "/%s", escaped);
}

bool fields_decode_value(const Decoder *decoder, const Field *field, const cJSON *json, void *value) {
    if (field->kind == FIELD_OBJECT) {
        return fields_decode(decoder, field->schema, json, value);
    }
    if (field->kind != FIELD_CUSTOM) {
        return decode_plain_value(decoder, field, json, value);
    }
    if (cJSON_IsNull(json)) {
        return fail_wrong_type(decoder->error, field->item ? "a list" : "an object", json);
    }
    return field->codec->decode(decoder, json, false, value);
}

static bool check_length(const Field *field, int count, AmbleError *error) {
    if (field_has_range(field) && count > field->max) {
        return amble_fail(error, AMBLE_TOO_LARGE, "", "has %d items, and the limit is %.0f", count,
                          field->max);
    }
    if (count < field->min) {
        return amble_fail(error, AMBLE_INVALID, "", "needs at least %.0f item%s, not %d", field->min,
                          field->min > 1 ? "s" : "", count);
    }
    return true;
}

static bool decode_list(const Decoder *decoder, const Field *field, const cJSON *json, char *owner) {
    if (!cJSON_IsArray(json)) {
        return fail_wrong_type(decoder->error, "a list", json);
    }
    int count = cJSON_GetArraySize(json);
    if (!check_length(field, count, decoder->error)) {
        return false;
    }
    size_t stride = field_value_size(field->item);
    char *items = arena_array(decoder->arena, (size_t)count, stride);
    if (!items) {
        return amble_fail_no_memory(decoder->error);
    }
    int index = 0;
    for (const cJSON *item = json->child; item; item = item->next, index++) {
        if (!fields_decode_value(decoder, field->item, item, items + index * stride)) {
            return amble_fail_within(decoder->error, "/%d", index);
        }
    }
    memcpy(owner + field->offset, &items, sizeof items);
    *(int *)(owner + field->count_offset) = count;
    return true;
}

/* The struct that stands where `owner` does, in a root that holds only defaults. */
static const char *defaults_of(Pass *pass, const char *owner) {
    if (!pass->defaults) {
        pass->defaults = arena_array(pass->decoder->arena, 1, pass->root_schema->size);
        if (!pass->defaults) {
            return NULL;
        }
        set_nested_defaults(pass->root_schema, pass->defaults);
    }
    return pass->defaults + (owner - pass->root);
}

static bool restore_default(Pass *pass, const Field *field, char *owner) {
    const char *defaults = defaults_of(pass, owner);
    if (!defaults) {
        return amble_fail_no_memory(pass->decoder->error);
    }
    memcpy(owner + field->offset, defaults + field->offset, field_value_size(field));
    if (field->kind == FIELD_LIST) {
        memcpy(owner + field->count_offset, defaults + field->count_offset, sizeof(int));
    }
    if (field->present) {
        owner[field->present - 1] = defaults[field->present - 1];
    }
    return true;
}

static bool decode_null(Pass *pass, const Field *field, char *owner, bool patching) {
    bool nullable = field->flags & FIELD_NULLABLE;
    if (patching && !restore_default(pass, field, owner)) {
        return false;
    }
    if (nullable && field->present) {
        owner[field->present - 1] = false;
    } else if (nullable) {
        memset(owner + field->offset, 0, field_value_size(field));
        if (field->kind == FIELD_LIST) {
            *(int *)(owner + field->count_offset) = 0;
        }
    }
    return true;
}

static bool decode_member(Pass *pass, const Field *field, const cJSON *json, char *owner, bool patching) {
    if (cJSON_IsNull(json)) {
        return decode_null(pass, field, owner, patching);
    }
    char *value = owner + field->offset;
    bool was_absent = field_is_absent(field, owner);
    if (field->present) {
        owner[field->present - 1] = true;
    }
    switch (field->kind) {
    case FIELD_LIST:
        return decode_list(pass->decoder, field, json, owner);
    case FIELD_CUSTOM:
        return field->codec->decode(pass->decoder, json, patching && !was_absent, value);
    case FIELD_OBJECT:
        if (was_absent && (field->schema->defaults || patching)) {
            fields_set_defaults(field->schema, value);
        }
        return decode_object(pass, field->schema, json, value, patching && !was_absent);
    default:
        return decode_plain_value(pass->decoder, field, json, value);
    }
}

static bool check_known(const Schema *schema, const char *name, AmbleError *error) {
    Members members;
    schema_all_members(schema, &members);
    if (find_member(&members, name)) {
        return true;
    }
    const char *nearest = nearest_member_name(&members, name);
    if (!nearest) {
        return amble_fail(error, AMBLE_INVALID, "", "is not known: nothing is expected here");
    }
    return amble_fail(error, AMBLE_INVALID, "", "is not known; the nearest known name is \"%s\"", nearest);
}

static bool applies_to(const Member *member, const char *object) {
    return !member->field->applies || member->field->applies(object + member->base);
}

/* Runs once all are read, as which fields apply depends on the others. */
static bool check_presence(const Member *member, const cJSON *given, const char *object, bool had_value,
                           AmbleError *error) {
    if (member->flags & FIELD_READ_ONLY) {
        return true;
    }
    if (!applies_to(member, object)) {
        return !given || cJSON_IsNull(given) ||
               amble_fail(error, AMBLE_INVALID, "", "does not go with the other fields of this object");
    }
    unsigned flags = member->field->flags;
    bool has_value = given ? !cJSON_IsNull(given) || (flags & FIELD_NULLABLE) : had_value;
    return has_value || !(flags & FIELD_REQUIRED) || amble_fail(error, AMBLE_INVALID, "", "is required");
}

static bool run_checks(const Schema *schema, char *object, AmbleError *error) {
    for (int i = 0; i < schema->field_count; i++) {
        const Field *field = &schema->fields[i];
        bool is_read = field->kind == FIELD_EMBEDDED && !(field->flags & FIELD_READ_ONLY);
        if (is_read && !run_checks(field->schema, object + field->offset, error)) {
            return false;
        }
    }
    return !schema->check || schema->check(object, error);
}

static bool decode_object(Pass *pass, const Schema *schema, const cJSON *json, char *object, bool patching) {
    AmbleError *error = pass->decoder->error;
    if (!cJSON_IsObject(json)) {
        return fail_wrong_type(error, "an object", json);
    }
    Members members;
    schema_members(schema, &members);
    const cJSON *given[MAX_MEMBERS] = {0};
    bool had_value[MAX_MEMBERS] = {0};
    for (int i = 0; patching && i < members.count; i++) {
        had_value[i] = applies_to(&members.items[i], object);
    }
    bool passes_unknown = pass->passes_unknown && schema == pass->root_schema;
    for (const cJSON *item = json->child; item; item = item->next) {
        const Member *member = find_member(&members, item->string);
        bool passed = true;
        if (!member) {
            passed = passes_unknown || check_known(schema, item->string, error);
        } else if (given[member - members.items]) {
            passed = amble_fail(error, AMBLE_INVALID, "", "is given twice");
        } else if (!(member->flags & FIELD_READ_ONLY)) {
            given[member - members.items] = item;
            passed = decode_member(pass, member->field, item, object + member->base, patching);
        }
        if (!passed) {
            return fail_in_member(error, item->string);
        }
    }
    for (int i = 0; i < members.count; i++) {
        if (!check_presence(&members.items[i], given[i], object, had_value[i], error)) {
            return fail_in_member(error, members.items[i].field->name);
        }
    }
    return run_checks(schema, object, error);
}

bool fields_decode(const Decoder *decoder, const Schema *schema, const cJSON *json, void *object) {
    fields_set_defaults(schema, object);
    return decode_object(&(Pass){decoder, schema, object}, schema, json, object, false);
}

bool fields_patch(const Decoder *decoder, const Schema *schema, const cJSON *json, void *object) {
    return decode_object(&(Pass){decoder, schema, object}, schema, json, object, true);
}

bool fields_patch_companion(const Decoder *decoder, const Schema *schema, const cJSON *json, void *object) {
    return decode_object(&(Pass){decoder, schema, object, .passes_unknown = true}, schema, json, object,
                         true);
}

bool fields_any_given(const Schema *schema, const cJSON *json) {
    Members members;
    schema_members(schema, &members);
    for (const cJSON *item = cJSON_IsObject(json) ? json->child : NULL; item; item = item->next) {
        if (find_member(&members, item->string)) {
            return true;
        }
    }
    return false;
}
