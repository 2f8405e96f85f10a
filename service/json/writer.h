/* Writes JSON straight into a buffer, and puts in the commas. A zeroed writer is ready. */
#ifndef SERVICE_JSON_WRITER_H
#define SERVICE_JSON_WRITER_H

#include <stdint.h>

#include "base/buffer.h"

typedef struct JsonWriter {
    Buffer buffer;
    bool needs_comma;
} JsonWriter;

void json_begin_object(JsonWriter *writer);

void json_end_object(JsonWriter *writer);

void json_begin_array(JsonWriter *writer);

void json_end_array(JsonWriter *writer);

/* Returns `writer`, so that the value can follow: json_int(json_key(writer, "step"), 3). */
JsonWriter *json_key(JsonWriter *writer, const char *key);

/* NULL is written as null, and bytes that are not UTF-8 as U+FFFD. */
void json_string(JsonWriter *writer, const char *text);

void json_bool(JsonWriter *writer, bool value);

void json_null(JsonWriter *writer);

void json_int(JsonWriter *writer, int64_t value);

/* The shortest form that reads back as the same value. Here and below, null if it is not finite. */
void json_float(JsonWriter *writer, float value);

void json_double(JsonWriter *writer, double value);

/* The shortest form of origin + value from which taking `origin` gives the same float again. */
void json_shifted_float(JsonWriter *writer, float value, double origin);

/* Rounded to four decimals. Fast, for frames. */
void json_fixed(JsonWriter *writer, double value);

/* A value that is JSON already. */
void json_raw(JsonWriter *writer, const char *json);

/* For writing a value in place: returns room for `size` bytes, or NULL. Then say where the value ended. */
char *json_begin_value(JsonWriter *writer, size_t size);

void json_end_value(JsonWriter *writer, const char *end);

/* Adds JSON that has no white space to `out`, with one member a line. */
void json_indent(Buffer *out, const char *json, size_t size);

#endif
