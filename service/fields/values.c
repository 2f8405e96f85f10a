#include "fields/values.h"

#include <float.h>
#include <limits.h>
#include <string.h>

#include "base/names.h"
#include "fields/table.h"
#include "json/parse.h"

/* Half a turn as frames round it, which must not wrap to the other sign when sent back. */
#define ROUNDED_PI 3.1416

static const Axes unchanged_axes;

bool is_valid_id(const char *text) {
    size_t length = 0;
    for (; text[length]; length++) {
        char c = text[length];
        bool is_letter = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
        if (!is_letter && !(c >= '0' && c <= '9') && c != '_' && c != '.' && c != '-') {
            return false;
        }
    }
    return length >= 1 && length <= AMBLE_MAX_NAME && strcmp(text, ".") != 0 && strcmp(text, "..") != 0;
}

static const char *type_name(const cJSON *json) {
    static const struct {
        int types;
        const char *name;
    } names[] = {{cJSON_True | cJSON_False, "a boolean"},
                 {cJSON_Number, "a number"},
                 {cJSON_String, "a text"},
                 {cJSON_Array, "a list"},
                 {cJSON_Object, "an object"}};
    for (int i = 0; json && i < COUNT_OF(names); i++) {
        if (json->type & names[i].types) {
            return names[i].name;
        }
    }
    return "null";
}

bool fail_wrong_type(AmbleError *error, const char *wanted, const cJSON *json) {
    if (cJSON_IsString(json)) {
        return amble_fail(error, AMBLE_INVALID, "", "must be %s, not the text \"%.40s\"", wanted,
                          json->valuestring);
    }
    return amble_fail(error, AMBLE_INVALID, "", "must be %s, not %s", wanted, type_name(json));
}

static bool read_number(const cJSON *json, double limit, double *number, AmbleError *error) {
    if (!cJSON_IsNumber(json)) {
        return fail_wrong_type(error, "a number", json);
    }
    *number = json->valuedouble;
    return fabs(*number) <= limit ||
           amble_fail(error, AMBLE_INVALID, "", "is too large: it must be within %.16g of 0", limit);
}

/* Floats are compared as floats, since that is how their limits are written. */
static bool check_range(const Field *field, double number, bool as_float, AmbleError *error) {
    double value = as_float ? (float)number : number;
    double min = as_float ? (float)field->min : field->min;
    double max = as_float ? (float)field->max : field->max;
    bool above = field->flags & FIELD_ABOVE_MIN;
    if (!field_has_range(field) || ((above ? value > min : value >= min) && value <= max)) {
        return true;
    }
    int digits = as_float ? FLT_DIG + 1 : DBL_DIG + 1;
    return amble_fail(error, AMBLE_INVALID, "", "must be %s %.*g %s %.*g, not %.15g",
                      above ? "above" : "from", digits, min, above ? "and at most" : "to", digits, max,
                      number);
}

static bool decode_whole(const Field *field, const cJSON *json, void *value, AmbleError *error) {
    double number = 0;
    if (!read_number(json, DBL_MAX, &number, error) || !check_range(field, number, false, error)) {
        return false;
    }
    if (number != floor(number)) {
        return amble_fail(error, AMBLE_INVALID, "", "must be a whole number, not %.15g", number);
    }
    bool is_int = field->kind == FIELD_INT;
    Field of_type = {RANGE(is_int ? INT_MIN : 0, is_int ? INT_MAX : MAX_SAFE_INTEGER)};
    if (!check_range(&of_type, number, false, error)) {
        return false;
    }
    if (is_int) {
        *(int *)value = (int)number;
    } else {
        *(uint64_t *)value = (uint64_t)number;
    }
    return true;
}

static bool decode_real(const Field *field, const cJSON *json, void *value, AmbleError *error) {
    bool as_float = field->kind != FIELD_DOUBLE;
    double number = 0;
    if (!read_number(json, as_float ? FLT_MAX : DBL_MAX, &number, error)) {
        return false;
    }
    if (field->kind == FIELD_YAW) {
        double wrapped = fabs(number) <= ROUNDED_PI ? number : remainder(number, 2 * M_PI);
        *(float *)value = amble_clamp((float)wrapped, -AMBLE_PI, AMBLE_PI);
        return true;
    }
    if (as_float) {
        *(float *)value = (float)number + 0.0F; /* adding 0 turns -0 into 0 */
    } else {
        *(double *)value = number;
    }
    return check_range(field, number, as_float, error);
}

static bool decode_enum(const Field *field, const cJSON *json, int *value, AmbleError *error) {
    for (int i = 0; cJSON_IsString(json) && field->names[i]; i++) {
        if (strcmp(field->names[i], json->valuestring) == 0) {
            *value = i;
            return true;
        }
    }
    char choices[256];
    join_names(choices, sizeof choices, field->names);
    return fail_wrong_type(error, choices, json);
}

static bool decode_text(const Decoder *decoder, const Field *field, const cJSON *json, void *value) {
    if (!cJSON_IsString(json)) {
        return fail_wrong_type(decoder->error, "a text", json);
    }
    const char *text = json->valuestring;
    if (field->kind == FIELD_ID && !is_valid_id(text)) {
        return fail_wrong_type(decoder->error, "an id (" ID_RULE ")", json);
    }
    size_t own_limit = field->max > 0 ? (size_t)field->max : AMBLE_MAX_TEXT_BYTES;
    size_t limit = field->kind == FIELD_TEXT ? own_limit : AMBLE_MAX_NAME;
    if (strlen(text) > limit) {
        return amble_fail(decoder->error, AMBLE_INVALID, "", "must be at most %zu bytes long, not %zu", limit,
                          strlen(text));
    }
    if (field->kind != FIELD_TEXT) {
        amble_copy_name(value, text);
        return true;
    }
    *(const char **)value = arena_text(decoder->arena, text);
    return *(const char **)value || amble_fail_no_memory(decoder->error);
}

static bool is_finite_tree(const cJSON *json) {
    for (const cJSON *child = json->child; child; child = child->next) {
        if (!is_finite_tree(child)) {
            return false;
        }
    }
    return !cJSON_IsNumber(json) || isfinite(json->valuedouble);
}

static bool decode_json(const Decoder *decoder, const Field *field, const cJSON *json, const char **value) {
    if (!is_finite_tree(json)) {
        return amble_fail(decoder->error, AMBLE_INVALID, "", "holds a number that is too large");
    }
    JsonWriter writer = {0};
    json_tree(&writer, json);
    size_t size = writer.buffer.size;
    const char *text = buffer_text(&writer.buffer);
    *value = text ? arena_text(decoder->arena, text) : NULL;
    buffer_free(&writer.buffer);
    if (field->max > 0 && (double)size > field->max) {
        return amble_fail(decoder->error, AMBLE_TOO_LARGE, "", "must be at most %.0f bytes of JSON, not %zu",
                          field->max, size);
    }
    return *value || amble_fail_no_memory(decoder->error);
}

static bool read_numbers(const Field *field, const cJSON *json, int count, double *numbers,
                         AmbleError *error) {
    if (!cJSON_IsArray(json)) {
        return fail_wrong_type(error, count == 2 ? "a list of 2 numbers" : "a list of 3 numbers", json);
    }
    if (cJSON_GetArraySize(json) != count) {
        return amble_fail(error, AMBLE_INVALID, "", "must have %d numbers, not %d", count,
                          cJSON_GetArraySize(json));
    }
    const cJSON *item = json->child;
    for (int i = 0; i < count; i++, item = item->next) {
        if (!read_number(item, AMBLE_MAX_CLIENT_COORDINATE, &numbers[i], error) ||
            !check_range(field, numbers[i], true, error)) {
            return amble_fail_within(error, "/%d", i);
        }
    }
    return true;
}

static bool check_reach(const Decoder *decoder, AmbleVec3 point) {
    float farthest = amble_max(fabsf(point.x), amble_max(fabsf(point.y), fabsf(point.z)));
    return decoder->unbounded || farthest <= AMBLE_MAX_COORDINATE ||
           amble_fail(decoder->error, AMBLE_INVALID, "",
                      "lies %.0f m from the world's origin, and the limit is %.0f m", farthest,
                      AMBLE_MAX_COORDINATE);
}

static bool decode_pair(const Decoder *decoder, const Axes *axes, const Field *field, const cJSON *json,
                        AmbleVec2 *value) {
    double pair[2] = {0};
    if (!read_numbers(field, json, 2, pair, decoder->error)) {
        return false;
    }
    if (field->kind == FIELD_PAIR) {
        *value = (AmbleVec2){(float)pair[0], (float)pair[1]};
        return true;
    }
    double client[3] = {pair[0], axes->origin[1], axes->origin[2]};
    client[axes->up == UP_Z ? 1 : 2] = pair[1];
    AmbleVec3 point = axes_point_in(axes, client);
    *value = amble_ground(point);
    return check_reach(decoder, point);
}

static bool decode_triple(const Decoder *decoder, const Axes *axes, const Field *field, const cJSON *json,
                          void *value) {
    double client[3] = {0};
    if (!read_numbers(field, json, 3, client, decoder->error)) {
        return false;
    }
    if (field->kind == FIELD_POINT) {
        *(AmbleVec3 *)value = axes_point_in(axes, client);
        return check_reach(decoder, *(AmbleVec3 *)value);
    }
    if (field->kind == FIELD_GROUND_DIRECTION) {
        *(AmbleVec2 *)value = amble_ground(axes_direction_in(axes, client));
    } else {
        *(AmbleVec3 *)value = axes_direction_in(axes, client);
    }
    return true;
}

static bool decode_elevation(const Decoder *decoder, const Axes *axes, const cJSON *json, float *value) {
    double height = 0;
    if (!read_number(json, AMBLE_MAX_CLIENT_COORDINATE, &height, decoder->error)) {
        return false;
    }
    *value = (float)(height - axes_origin_height(axes));
    return check_reach(decoder, (AmbleVec3){0, *value, 0});
}

bool decode_plain_value(const Decoder *decoder, const Field *field, const cJSON *json, void *value) {
    const Axes *axes = decoder->axes ? decoder->axes : &unchanged_axes;
    switch (field->kind) {
    case FIELD_BOOL:
        *(bool *)value = cJSON_IsTrue(json);
        return cJSON_IsBool(json) || fail_wrong_type(decoder->error, "true or false", json);
    case FIELD_INT:
    case FIELD_UINT64:
        return decode_whole(field, json, value, decoder->error);
    case FIELD_FLOAT:
    case FIELD_DOUBLE:
    case FIELD_YAW:
        return decode_real(field, json, value, decoder->error);
    case FIELD_ENUM:
        return decode_enum(field, json, value, decoder->error);
    case FIELD_ID:
    case FIELD_LABEL:
    case FIELD_TEXT:
        return decode_text(decoder, field, json, value);
    case FIELD_JSON:
        return decode_json(decoder, field, json, value);
    case FIELD_GROUND_POINT:
    case FIELD_PAIR:
        return decode_pair(decoder, axes, field, json, value);
    case FIELD_ELEVATION:
        return decode_elevation(decoder, axes, json, value);
    default:
        return decode_triple(decoder, axes, field, json, value);
    }
}
