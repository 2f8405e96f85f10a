#include "fields/json_schema.h"

#include <stdio.h>
#include <string.h>

#define ID_PATTERN "^[A-Za-z0-9_.-]{1,64}$"

Component schema_component(const Schema *schema, SchemaUse use) {
    static const char *const suffixes[] = {"", "Input", "Patch"};
    Component component = {schema, use};
    snprintf(component.name, sizeof component.name, "%s%s", schema->name, suffixes[use]);
    return component;
}

static void remember(SchemaWriter *writer, const Component *component) {
    for (int i = 0; i < writer->components.count; i++) {
        const Component *known = &writer->components.items[i];
        if (strcmp(known->name, component->name) == 0) {
            writer->clash = known->schema == component->schema ? writer->clash : component->schema->name;
            return;
        }
    }
    if (!ARRAY_PUSH(&writer->components, *component)) {
        writer->json.buffer.failed = true;
    }
}

void schema_write_reference(SchemaWriter *writer, const Schema *schema, SchemaUse use) {
    Component component = schema_component(schema, use);
    char reference[2 * AMBLE_NAME_SIZE];
    snprintf(reference, sizeof reference, "%s%s", writer->prefix, component.name);
    json_string(json_key(&writer->json, "$ref"), reference);
    remember(writer, &component);
}

static void write_type(JsonWriter *json, const char *type, bool nullable) {
    json_key(json, "type");
    if (nullable) {
        json_begin_array(json);
        json_string(json, type);
        json_string(json, "null");
        json_end_array(json);
    } else {
        json_string(json, type);
    }
}

static void write_bound(JsonWriter *json, const Field *field, const char *key, double bound) {
    if (!isfinite(bound)) {
        return;
    }
    if (field->kind == FIELD_INT || field->kind == FIELD_UINT64 || field->kind == FIELD_DOUBLE) {
        json_double(json_key(json, key), bound);
    } else {
        json_float(json_key(json, key), (float)bound);
    }
}

static void write_number(JsonWriter *json, const Field *field, bool nullable) {
    write_type(json, field->kind == FIELD_INT || field->kind == FIELD_UINT64 ? "integer" : "number",
               nullable);
    if (field_has_range(field)) {
        write_bound(json, field, field->flags & FIELD_ABOVE_MIN ? "exclusiveMinimum" : "minimum", field->min);
        write_bound(json, field, "maximum", field->max);
    } else if (field->kind == FIELD_UINT64) {
        write_bound(json, field, "minimum", 0);
        write_bound(json, field, "maximum", MAX_SAFE_INTEGER);
    }
}

static void write_vector(JsonWriter *json, const Field *field, bool nullable) {
    int length = field->kind == FIELD_GROUND_POINT || field->kind == FIELD_PAIR ? 2 : 3;
    write_type(json, "array", nullable);
    json_begin_object(json_key(json, "items"));
    write_number(json, field, false);
    json_end_object(json);
    json_int(json_key(json, "minItems"), length);
    json_int(json_key(json, "maxItems"), length);
}

static void write_string(JsonWriter *json, const Field *field, bool nullable) {
    write_type(json, "string", nullable);
    if (field->kind == FIELD_ID) {
        json_string(json_key(json, "pattern"), ID_PATTERN);
    } else if (field->kind == FIELD_LABEL) {
        json_int(json_key(json, "maxLength"), AMBLE_MAX_NAME);
    } else if (field->kind == FIELD_TEXT) {
        json_int(json_key(json, "maxLength"), field->max > 0 ? (int64_t)field->max : AMBLE_MAX_TEXT_BYTES);
    } else {
        json_begin_array(json_key(json, "enum"));
        for (const char *const *name = field->names; *name; name++) {
            json_string(json, *name);
        }
        if (nullable) {
            json_null(json);
        }
        json_end_array(json);
    }
}

static void write_nested(SchemaWriter *writer, const Field *field, SchemaUse use, bool nullable) {
    JsonWriter *json = &writer->json;
    const Schema *schema = field->schema;
    bool takes_bool = use != USE_REPLY && (field->flags & FIELD_OR_BOOL);
    if (!nullable && !takes_bool) {
        schema_write_reference(writer, schema, use);
        return;
    }
    json_begin_array(json_key(json, "anyOf"));
    json_begin_object(json);
    schema_write_reference(writer, schema, use);
    json_end_object(json);
    if (takes_bool) {
        json_raw(json, "{\"type\":\"boolean\"}");
    }
    if (nullable) {
        json_raw(json, "{\"type\":\"null\"}");
    }
    json_end_array(json);
}

static void write_shape(SchemaWriter *writer, const Field *field, SchemaUse use, bool nullable);

static void write_list(SchemaWriter *writer, const Field *field, SchemaUse use, bool nullable) {
    JsonWriter *json = &writer->json;
    /* A merge patch replaces a list whole. */
    SchemaUse sent = field->flags & FIELD_PATCHES ? USE_PATCH : USE_INPUT;
    write_type(json, "array", nullable);
    json_begin_object(json_key(json, "items"));
    write_shape(writer, field->item, use == USE_REPLY ? USE_REPLY : sent,
                field->item->flags & FIELD_NULLABLE);
    json_end_object(json);
    if (use != USE_REPLY && field->min > 0) {
        json_int(json_key(json, "minItems"), (int64_t)field->min);
    }
    if (use != USE_REPLY && field_has_range(field)) {
        json_int(json_key(json, "maxItems"), (int64_t)field->max);
    }
}

static void write_shape(SchemaWriter *writer, const Field *field, SchemaUse use, bool nullable) {
    FieldKind kind = field->kind;
    if (field->item) {
        write_list(writer, field, use, nullable);
    } else if (field->schema) {
        write_nested(writer, field, use, nullable);
    } else if (kind == FIELD_BOOL) {
        write_type(&writer->json, "boolean", nullable);
    } else if (kind >= FIELD_ENUM && kind <= FIELD_TEXT) {
        write_string(&writer->json, field, nullable);
    } else if (kind >= FIELD_POINT && kind <= FIELD_PAIR) {
        write_vector(&writer->json, field, nullable);
    } else if (kind != FIELD_JSON && kind != FIELD_CUSTOM) {
        write_number(&writer->json, field, nullable);
    }
}

/* An object shows its defaults in its own schema, and a place or an id has none that means anything. */
static bool shows_default(const Field *field, const void *defaults) {
    if (!defaults || !field->size || (field->flags & (FIELD_REQUIRED | FIELD_READ_ONLY))) {
        return false;
    }
    if (field_is_absent(field, defaults)) {
        return field->flags & FIELD_NULLABLE;
    }
    return field->kind != FIELD_OBJECT && field->kind != FIELD_CUSTOM && field->kind != FIELD_ID &&
           field->kind != FIELD_POINT && field->kind != FIELD_GROUND_POINT;
}

void schema_write_field(SchemaWriter *writer, const Field *field, SchemaUse use, const void *defaults) {
    bool read_only = field->flags & FIELD_READ_ONLY;
    bool can_be_reset = use == USE_PATCH && !read_only && !(field->flags & FIELD_REQUIRED);
    write_shape(writer, field, read_only ? USE_REPLY : use, can_be_reset || (field->flags & FIELD_NULLABLE));
    if (use == USE_INPUT && shows_default(field, defaults)) {
        field_encode(json_key(&writer->json, "default"), NULL, field, defaults);
    }
    if (read_only && use != USE_REPLY) {
        json_bool(json_key(&writer->json, "readOnly"), true);
    }
}

static void write_properties(SchemaWriter *writer, const Schema *schema, SchemaUse use) {
    JsonWriter *json = &writer->json;
    char *defaults = malloc(schema->size + 1);
    if (!defaults) {
        json->buffer.failed = true;
        return;
    }
    fields_set_defaults(schema, defaults);
    Members members;
    schema_members(schema, &members);
    for (int i = 0; i < members.count; i++) {
        Field field = *members.items[i].field;
        field.flags = members.items[i].flags;
        if (use != USE_REPLY || !(field.flags & FIELD_WRITE_ONLY)) {
            json_begin_object(json_key(json, field.name));
            json_string(json_key(json, "description"), field.description ? field.description : "");
            schema_write_field(writer, &field, use, defaults + members.items[i].base);
            json_end_object(json);
        }
    }
    free(defaults);
}

static bool is_required(const Member *member, SchemaUse use) {
    if (use == USE_PATCH || member->field->applies) {
        return false;
    }
    if (use == USE_INPUT) {
        return (member->flags & FIELD_REQUIRED) && !(member->flags & FIELD_READ_ONLY);
    }
    bool may_be_left_out = member->field->present && !(member->flags & FIELD_NULLABLE);
    return !may_be_left_out && !(member->flags & FIELD_WRITE_ONLY);
}

void schema_write_object(SchemaWriter *writer, const Schema *schema, SchemaUse use) {
    JsonWriter *json = &writer->json;
    json_string(json_key(json, "description"), schema->description ? schema->description : "");
    write_type(json, "object", false);
    json_begin_object(json_key(json, "properties"));
    write_properties(writer, schema, use);
    for (int i = 0; schema->companion && schema->companion(i); i++) {
        write_properties(writer, schema->companion(i), use);
    }
    json_end_object(json);
    Members members;
    schema_all_members(schema, &members);
    json_begin_array(json_key(json, "required"));
    for (int i = 0; i < members.count; i++) {
        if (is_required(&members.items[i], use)) {
            json_string(json, members.items[i].field->name);
        }
    }
    json_end_array(json);
    /* Replies say nothing of other fields, as later releases may add some. */
    if (use != USE_REPLY || schema->open) {
        json_bool(json_key(json, "additionalProperties"), schema->open);
    }
}

static int compare_components(const void *a, const void *b) {
    return strcmp(((const Component *)a)->name, ((const Component *)b)->name);
}

static void write_each_component(SchemaWriter *writer) {
    for (int i = 0; i < writer->components.count; i++) {
        Component component = writer->components.items[i];
        json_begin_object(json_key(&writer->json, component.name));
        schema_write_object(writer, component.schema, component.use);
        json_end_object(&writer->json);
    }
}

void schema_write_components(SchemaWriter *writer) {
    /* A first writing finds them all, and is then taken back so that they can be sorted. */
    size_t start = writer->json.buffer.size;
    bool needs_comma = writer->json.needs_comma;
    write_each_component(writer);
    writer->json.buffer.size = start;
    writer->json.needs_comma = needs_comma;
    if (writer->components.count) {
        qsort(writer->components.items, (size_t)writer->components.count, sizeof(Component),
              compare_components);
    }
    write_each_component(writer);
}

bool schema_writer_finish(SchemaWriter *writer, Buffer *out, AmbleError *error) {
    bool written = !writer->json.buffer.failed;
    if (written) {
        json_indent(out, writer->json.buffer.bytes, writer->json.buffer.size);
    }
    buffer_free(&writer->json.buffer);
    ARRAY_FREE(&writer->components);
    if (writer->clash) {
        return amble_fail(error, AMBLE_CONFLICT, "", "two field tables are named %s", writer->clash);
    }
    return (written && !out->failed) || amble_fail_no_memory(error);
}

bool schema_document(const Schema *schema, SchemaUse use, Buffer *out, AmbleError *error) {
    SchemaWriter writer = {.prefix = "#/$defs/"};
    JsonWriter *json = &writer.json;
    Component component = schema_component(schema, use);
    json_begin_object(json);
    json_string(json_key(json, "$schema"), "https://json-schema.org/draft/2020-12/schema");
    json_string(json_key(json, "title"), component.name);
    schema_write_object(&writer, schema, use);
    json_begin_object(json_key(json, "$defs"));
    schema_write_components(&writer);
    json_end_object(json);
    json_end_object(json);
    return schema_writer_finish(&writer, out, error);
}
