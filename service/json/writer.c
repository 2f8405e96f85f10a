#include "json/writer.h"

#include <string.h>

#include "base/unicode.h"
#include "json/number.h"

#define REPLACEMENT_CHARACTER "\xEF\xBF\xBD"

char *json_begin_value(JsonWriter *writer, size_t size) {
    char *at = buffer_room(&writer->buffer, size + 1);
    if (at && writer->needs_comma) {
        *at++ = ',';
    }
    return at;
}

void json_end_value(JsonWriter *writer, const char *end) {
    writer->buffer.size = (size_t)(end - writer->buffer.bytes);
    writer->needs_comma = true;
}

void json_raw(JsonWriter *writer, const char *json) {
    size_t size = strlen(json);
    char *at = json_begin_value(writer, size);
    if (at) {
        json_end_value(writer, mempcpy(at, json, size));
    }
}

static void open_bracket(JsonWriter *writer, const char *bracket) {
    json_raw(writer, bracket);
    writer->needs_comma = false;
}

static void close_bracket(JsonWriter *writer, const char *bracket) {
    buffer_add(&writer->buffer, bracket, 1);
    writer->needs_comma = true;
}

void json_begin_object(JsonWriter *writer) {
    open_bracket(writer, "{");
}

void json_end_object(JsonWriter *writer) {
    close_bracket(writer, "}");
}

void json_begin_array(JsonWriter *writer) {
    open_bracket(writer, "[");
}

void json_end_array(JsonWriter *writer) {
    close_bracket(writer, "]");
}

JsonWriter *json_key(JsonWriter *writer, const char *key) {
    json_string(writer, key);
    buffer_add(&writer->buffer, ":", 1);
    writer->needs_comma = false;
    return writer;
}

/* How many bytes from the start need no escape. */
static size_t plain_length(const char *text, size_t size) {
    size_t length = 0;
    while (length < size) {
        unsigned char byte = (unsigned char)text[length];
        size_t step = byte < 0x80 ? 1 : utf8_length(text + length, size - length);
        if (byte < ' ' || byte == '"' || byte == '\\' || !step) {
            break;
        }
        length += step;
    }
    return length;
}

static void add_escaped(Buffer *out, unsigned char byte) {
    static const char special[] = "\"\\\n\r\t";
    static const char letters[] = "\"\\nrt";
    const char *found = strchr(special, byte);
    if (found) {
        buffer_add(out, (char[]){'\\', letters[found - special]}, 2);
    } else if (byte < ' ') {
        buffer_printf(out, "\\u%04x", byte);
    } else {
        buffer_add_text(out, REPLACEMENT_CHARACTER);
    }
}

void json_string(JsonWriter *writer, const char *text) {
    if (!text) {
        json_null(writer);
        return;
    }
    json_raw(writer, "\"");
    const char *end = text + strlen(text);
    while (text < end) {
        size_t length = plain_length(text, (size_t)(end - text));
        buffer_add(&writer->buffer, text, length);
        text += length;
        if (text < end) {
            add_escaped(&writer->buffer, (unsigned char)*text++);
        }
    }
    buffer_add(&writer->buffer, "\"", 1);
}

void json_bool(JsonWriter *writer, bool value) {
    json_raw(writer, value ? "true" : "false");
}

void json_null(JsonWriter *writer) {
    json_raw(writer, "null");
}

void json_int(JsonWriter *writer, int64_t value) {
    char *at = json_begin_value(writer, NUMBER_BYTES);
    if (at) {
        json_end_value(writer, print_int(at, value));
    }
}

void json_float(JsonWriter *writer, float value) {
    json_shifted_float(writer, value, 0);
}

void json_double(JsonWriter *writer, double value) {
    char *at = json_begin_value(writer, NUMBER_BYTES);
    if (at) {
        json_end_value(writer, print_shortest_double(at, value));
    }
}

void json_shifted_float(JsonWriter *writer, float value, double origin) {
    char *at = json_begin_value(writer, NUMBER_BYTES);
    if (at) {
        json_end_value(writer, print_shortest_float(at, value, origin));
    }
}

void json_fixed(JsonWriter *writer, double value) {
    char *at = json_begin_value(writer, NUMBER_BYTES);
    if (at) {
        json_end_value(writer, print_fixed(at, value));
    }
}
