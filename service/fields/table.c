#include "fields/table.h"

#include <assert.h>
#include <ctype.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

static void add_members(const Schema *schema, size_t base, unsigned flags, Members *members) {
    for (int i = 0; i < schema->field_count; i++) {
        const Field *field = &schema->fields[i];
        if (field->kind == FIELD_EMBEDDED) {
            add_members(field->schema, base + field->offset, flags | field->flags, members);
        } else {
            assert(members->count < MAX_MEMBERS);
            members->items[members->count++] = (Member){field, base, flags | field->flags};
        }
    }
}

void schema_members(const Schema *schema, Members *members) {
    members->count = 0;
    add_members(schema, 0, 0, members);
}

void schema_all_members(const Schema *schema, Members *members) {
    schema_members(schema, members);
    for (int i = 0; schema->companion && schema->companion(i); i++) {
        add_members(schema->companion(i), 0, 0, members);
    }
}

const Member *find_member(const Members *members, const char *name) {
    for (int i = 0; i < members->count; i++) {
        const char *known = members->items[i].field->name;
        if (known[0] == name[0] && strcmp(known, name) == 0) {
            return &members->items[i];
        }
    }
    return NULL;
}

static int least(int a, int b) {
    return a < b ? a : b;
}

/* Levenshtein's, without regard to case, over the first AMBLE_MAX_NAME bytes. */
static int edit_distance(const char *a, const char *b) {
    int length = (int)strnlen(b, AMBLE_MAX_NAME);
    int row[AMBLE_NAME_SIZE];
    for (int j = 0; j < AMBLE_NAME_SIZE; j++) {
        row[j] = j;
    }
    for (int i = 0; i < AMBLE_MAX_NAME && a[i]; i++) {
        int diagonal = row[0]++;
        for (int j = 1; j <= length; j++) {
            bool differs = tolower((unsigned char)a[i]) != tolower((unsigned char)b[j - 1]);
            int best = least(diagonal + differs, least(row[j], row[j - 1]) + 1);
            diagonal = row[j];
            row[j] = best;
        }
    }
    return row[length];
}

const char *nearest_name(const char *const *names, const char *name) {
    const char *nearest = NULL;
    int best = INT_MAX;
    for (; *names; names++) {
        /* A name cut short, such as "pos", is as near as one typing slip. */
        bool is_cut_short = strlen(name) > 2 && strncmp(*names, name, strlen(name)) == 0;
        int distance = is_cut_short ? 1 : edit_distance(name, *names);
        if (distance < best) {
            best = distance;
            nearest = *names;
        }
    }
    return nearest;
}

const char *nearest_member_name(const Members *members, const char *name) {
    const char *names[MAX_MEMBERS + 1] = {0};
    for (int i = 0; i < members->count; i++) {
        names[i] = members->items[i].field->name;
    }
    return nearest_name(names, name);
}

void join_names(char *text, size_t size, const char *const *names) {
    size_t used = 0;
    text[0] = '\0';
    for (int i = 0; names[i] && used < size; i++) {
        const char *joint = names[i + 1] ? ", " : " or ";
        used += (size_t)snprintf(text + used, size - used, "%s%s", i ? joint : "", names[i]);
    }
}

size_t field_value_size(const Field *field) {
    switch (field->kind) {
    case FIELD_BOOL:
        return sizeof(bool);
    case FIELD_INT:
    case FIELD_ENUM:
        return sizeof(int);
    case FIELD_UINT64:
    case FIELD_DOUBLE:
        return sizeof(uint64_t);
    case FIELD_FLOAT:
    case FIELD_ELEVATION:
    case FIELD_YAW:
        return sizeof(float);
    case FIELD_ID:
    case FIELD_LABEL:
        return AMBLE_NAME_SIZE;
    case FIELD_TEXT:
    case FIELD_JSON:
    case FIELD_LIST:
        return sizeof(void *);
    case FIELD_POINT:
    case FIELD_DIRECTION:
    case FIELD_SIZE:
        return sizeof(AmbleVec3);
    case FIELD_GROUND_POINT:
    case FIELD_GROUND_DIRECTION:
    case FIELD_PAIR:
        return sizeof(AmbleVec2);
    case FIELD_OBJECT:
    case FIELD_EMBEDDED:
        return field->schema->size;
    case FIELD_CUSTOM:
        break;
    }
    return field->size;
}

bool field_has_range(const Field *field) {
    return field->min != 0 || field->max != 0;
}

bool field_is_absent(const Field *field, const void *owner) {
    const char *bytes = owner;
    if (field->present) {
        return !*(const bool *)(bytes + field->present - 1);
    }
    if (!(field->flags & FIELD_NULLABLE)) {
        return false;
    }
    bool is_name = field->kind == FIELD_ID || field->kind == FIELD_LABEL;
    size_t size = is_name ? 1 : field_value_size(field);
    for (size_t i = 0; i < size; i++) {
        if (bytes[field->offset + i]) {
            return false;
        }
    }
    return true;
}

/* What is wrong with a row of a table, or NULL. A size of 0 is for rows that only describe. */
static const char *fault_of(const Field *field) {
    bool needs_schema = field->kind == FIELD_OBJECT || field->kind == FIELD_EMBEDDED;
    if ((needs_schema && !field->schema) || (field->kind == FIELD_LIST && !field->item) ||
        (field->kind == FIELD_ENUM && !field->names) || (field->kind == FIELD_CUSTOM && !field->codec)) {
        return "lacks the schema, item, names or codec that its kind needs";
    }
    if (field->size && field->size != field_value_size(field)) {
        return "has a C type that does not fit its kind";
    }
    return field->min > field->max ? "has an empty range" : NULL;
}

bool schema_verify(const Schema *schema, AmbleError *error) {
    for (int i = 0; i < schema->field_count; i++) {
        const char *name = schema->fields[i].name ? schema->fields[i].name : "(embedded)";
        for (const Field *field = &schema->fields[i]; field; field = field->item) {
            const char *fault = fault_of(field);
            if (fault) {
                return amble_fail(error, AMBLE_INVALID, "", "the field %s.%s %s", schema->name, name, fault);
            }
            if (field->schema && field->schema != schema && !schema_verify(field->schema, error)) {
                return false;
            }
        }
    }
    for (int i = 0; schema->companion && schema->companion(i); i++) {
        if (!schema_verify(schema->companion(i), error)) {
            return false;
        }
    }
    return true;
}
