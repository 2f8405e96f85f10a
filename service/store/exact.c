/* Points, pairs and sizes that stay doubles. */
#include <float.h>
#include <stdio.h>

#include "store/documents.h"

const Field exact_coordinate = {.kind = FIELD_DOUBLE, COORDINATE_RANGE};
const Field exact_length = {
    .kind = FIELD_DOUBLE, .flags = FIELD_ABOVE_MIN, RANGE(0, 2 * AMBLE_MAX_COORDINATE)};

static bool decode_numbers(const Decoder *decoder, const cJSON *json, const Field *number, int count,
                           double *values) {
    if (!cJSON_IsArray(json) || cJSON_GetArraySize(json) != count) {
        return amble_fail(decoder->error, AMBLE_INVALID, "", "must be a list of %s",
                          count == 2 ? "two numbers: a point on the ground" : "three numbers: [x, y, z]");
    }
    const cJSON *item = json->child;
    for (int i = 0; i < count; i++, item = item->next) {
        if (!fields_decode_value(decoder, number, item, &values[i])) {
            return amble_fail_within(decoder->error, "/%d", i);
        }
    }
    return true;
}

static void encode_numbers(JsonWriter *writer, int count, const double *values) {
    json_begin_array(writer);
    for (int i = 0; i < count; i++) {
        json_double(writer, values[i]);
    }
    json_end_array(writer);
}

static bool decode_point(const Decoder *decoder, const cJSON *json, bool patching, void *value) {
    (void)patching;
    return decode_numbers(decoder, json, &exact_coordinate, 3, value);
}

static bool decode_size(const Decoder *decoder, const cJSON *json, bool patching, void *value) {
    (void)patching;
    return decode_numbers(decoder, json, &exact_length, 3, value);
}

static bool decode_pair(const Decoder *decoder, const cJSON *json, bool patching, void *value) {
    (void)patching;
    return decode_numbers(decoder, json, &exact_coordinate, 2, value);
}

static void encode_triple(JsonWriter *writer, const Axes *axes, const void *value) {
    (void)axes;
    encode_numbers(writer, 3, value);
}

static void encode_pair(JsonWriter *writer, const Axes *axes, const void *value) {
    (void)axes;
    encode_numbers(writer, 2, value);
}

const FieldCodec exact_point_codec = {decode_point, encode_triple};
const FieldCodec exact_size_codec = {decode_size, encode_triple};
const FieldCodec exact_pair_codec = {decode_pair, encode_pair};

double exact_from_float(float value) {
    char text[32];
    for (int digits = FLT_DIG; digits <= FLT_DECIMAL_DIG; digits++) {
        snprintf(text, sizeof text, "%.*g", digits, value);
        if ((float)strtod(text, NULL) == value) {
            break;
        }
    }
    return strtod(text, NULL);
}
