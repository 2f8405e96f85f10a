#include "fields/fields.h"

#include <string.h>

#include "fields/table.h"

static const Axes unchanged_axes;

static void write_float(JsonWriter *writer, const Field *field, float value, double origin) {
    if (field->flags & FIELD_ROUNDED) {
        json_fixed(writer, value + origin);
    } else {
        json_shifted_float(writer, value, origin);
    }
}

static void write_vector(JsonWriter *writer, const Axes *axes, const Field *field, const void *value) {
    bool on_ground = field->kind == FIELD_GROUND_POINT || field->kind == FIELD_GROUND_DIRECTION;
    bool is_shifted = field->kind == FIELD_GROUND_POINT || field->kind == FIELD_POINT;
    int left_out = field->kind != FIELD_GROUND_POINT ? -1 : axes->up == UP_Z ? 2 : 1;
    double parts[3];
    axes_direction_out(axes, on_ground ? amble_lift(*(const AmbleVec2 *)value, 0) : *(const AmbleVec3 *)value,
                       parts);
    json_begin_array(writer);
    for (int axis = 0; axis < 3; axis++) {
        if (axis != left_out) {
            write_float(writer, field, (float)parts[axis], is_shifted ? axes->origin[axis] : 0);
        }
    }
    json_end_array(writer);
}

static void write_pair(JsonWriter *writer, const Field *field, const float *pair) {
    json_begin_array(writer);
    write_float(writer, field, pair[0], 0);
    write_float(writer, field, pair[1], 0);
    json_end_array(writer);
}

static const char *text_or(const void *value, const char *fallback) {
    const char *text = *(const char *const *)value;
    return text ? text : fallback;
}

void fields_encode_value(JsonWriter *writer, const Axes *axes, const Field *field, const void *value) {
    axes = axes ? axes : &unchanged_axes;
    switch (field->kind) {
    case FIELD_BOOL:
        json_bool(writer, *(const bool *)value);
        break;
    case FIELD_INT:
        json_int(writer, *(const int *)value);
        break;
    case FIELD_UINT64:
        json_int(writer, *(const int64_t *)value);
        break;
    case FIELD_FLOAT:
    case FIELD_YAW:
        write_float(writer, field, *(const float *)value, 0);
        break;
    case FIELD_ELEVATION:
        write_float(writer, field, *(const float *)value, axes_origin_height(axes));
        break;
    case FIELD_DOUBLE:
        (field->flags & FIELD_ROUNDED ? json_fixed : json_double)(writer, *(const double *)value);
        break;
    case FIELD_ENUM:
        json_string(writer, field->names[*(const int *)value]);
        break;
    case FIELD_ID:
    case FIELD_LABEL:
        json_string(writer, value);
        break;
    case FIELD_TEXT:
        json_string(writer, text_or(value, ""));
        break;
    case FIELD_JSON:
        json_raw(writer, text_or(value, "null"));
        break;
    case FIELD_PAIR:
        write_pair(writer, field, value);
        break;
    case FIELD_OBJECT:
        fields_encode(writer, axes, field->schema, value);
        break;
    case FIELD_CUSTOM:
        field->codec->encode(writer, axes, value);
        break;
    default:
        write_vector(writer, axes, field, value);
    }
}

static void write_list(JsonWriter *writer, const Axes *axes, const Field *field, const char *owner) {
    const char *items;
    memcpy(&items, owner + field->offset, sizeof items);
    int count = *(const int *)(owner + field->count_offset);
    Field item = *field->item;
    item.flags |= field->flags & FIELD_ROUNDED;
    size_t stride = field_value_size(&item);
    json_begin_array(writer);
    for (int i = 0; i < count; i++) {
        if (field_is_absent(&item, items + i * stride)) {
            json_null(writer);
        } else {
            fields_encode_value(writer, axes, &item, items + i * stride);
        }
    }
    json_end_array(writer);
}

void field_encode(JsonWriter *writer, const Axes *axes, const Field *field, const void *owner) {
    if (field_is_absent(field, owner)) {
        json_null(writer);
    } else if (field->kind == FIELD_LIST) {
        write_list(writer, axes, field, owner);
    } else {
        fields_encode_value(writer, axes, field, (const char *)owner + field->offset);
    }
}

void fields_encode_members(JsonWriter *writer, const Axes *axes, const Schema *schema, const void *object) {
    for (int i = 0; i < schema->field_count; i++) {
        const Field *field = &schema->fields[i];
        if ((field->flags & FIELD_WRITE_ONLY) || (field->applies && !field->applies(object))) {
            continue;
        }
        if (field->kind == FIELD_EMBEDDED) {
            fields_encode_members(writer, axes, field->schema, (const char *)object + field->offset);
        } else if ((field->flags & FIELD_NULLABLE) || !field_is_absent(field, object)) {
            field_encode(json_key(writer, field->name), axes, field, object);
        }
    }
}

void fields_encode(JsonWriter *writer, const Axes *axes, const Schema *schema, const void *object) {
    json_begin_object(writer);
    fields_encode_members(writer, axes, schema, object);
    json_end_object(writer);
}
