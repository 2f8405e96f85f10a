/* Checks that a PLY file has all that its header promises. Given less, Assimp hangs or repeats a line. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "import/reader.h"

#define HEADER_END "end_header"

typedef struct PlyProperty {
    int count_bytes; /* 0 unless it is a list */
    int value_bytes;
} PlyProperty;

typedef struct PlyElement {
    unsigned long count;
    int first_property, end_property;
} PlyElement;

typedef struct PlyLayout {
    ARRAY_OF(PlyElement) elements;
    ARRAY_OF(PlyProperty) properties;
    bool is_binary, is_big_endian;
} PlyLayout;

static int bytes_of_type(const char *type) {
    if (!type || strstr(type, "char") || strstr(type, "int8")) {
        return 1;
    }
    if (strstr(type, "short") || strstr(type, "16")) {
        return 2;
    }
    return strstr(type, "double") || strstr(type, "64") ? 8 : 4;
}

static bool read_header_line(PlyLayout *layout, char *line) {
    char *words[4] = {0}, *rest = NULL;
    for (int i = 0; i < COUNT_OF(words); i++) {
        words[i] = strtok_r(i == 0 ? line : NULL, " \t", &rest);
    }
    if (!words[2]) {
        return true;
    }
    int property_count = layout->properties.count;
    if (strcmp(words[0], "format") == 0) {
        layout->is_binary = strcmp(words[1], "ascii") != 0;
        layout->is_big_endian = strcmp(words[1], "binary_big_endian") == 0;
    } else if (strcmp(words[0], "element") == 0) {
        PlyElement element = {strtoul(words[2], NULL, 10), property_count, property_count};
        return ARRAY_PUSH(&layout->elements, element);
    } else if (strcmp(words[0], "property") == 0 && layout->elements.count > 0) {
        bool is_list = strcmp(words[1], "list") == 0;
        PlyProperty property = {is_list ? bytes_of_type(words[2]) : 0, bytes_of_type(words[is_list ? 3 : 1])};
        layout->elements.items[layout->elements.count - 1].end_property++;
        return ARRAY_PUSH(&layout->properties, property);
    }
    return true;
}

static bool read_header(PlyLayout *layout, const char *text, size_t size) {
    char *header = strndup(text, size), *rest = NULL;
    bool succeeded = header != NULL;
    for (char *line = header ? strtok_r(header, "\r\n", &rest) : NULL; line && succeeded;
         line = strtok_r(NULL, "\r\n", &rest)) {
        succeeded = read_header_line(layout, line);
    }
    free(header);
    return succeeded;
}

/* Each of these two returns where the property ends, or NULL if that is past `end`. */
static const char *skip_binary(const PlyLayout *layout, PlyProperty property, const char *at,
                               const char *end) {
    if (end - at < property.count_bytes) {
        return NULL;
    }
    uint32_t count = property.count_bytes ? 0 : 1;
    for (int i = 0; i < property.count_bytes; i++) {
        count = count << 8 | (unsigned char)at[layout->is_big_endian ? i : property.count_bytes - 1 - i];
    }
    size_t size = property.count_bytes + (size_t)count * property.value_bytes;
    return size <= (size_t)(end - at) ? at + size : NULL;
}

static const char *skip_text(PlyProperty property, const char *at, const char *end) {
    unsigned long words = property.count_bytes ? 1UL + (uint32_t)strtoul(at, NULL, 10) : 1;
    for (; words > 0; words--) {
        at += strspn(at, " \t\n");
        if (at >= end || !*at) {
            return NULL;
        }
        at += strcspn(at, " \t\n");
    }
    return at;
}

static bool body_is_whole(const PlyLayout *layout, const char *at, const char *end) {
    for (int e = 0; e < layout->elements.count; e++) {
        PlyElement element = layout->elements.items[e];
        for (unsigned long i = 0; at && i < element.count && element.first_property < element.end_property;
             i++) {
            for (int p = element.first_property; at && p < element.end_property; p++) {
                PlyProperty property = layout->properties.items[p];
                at =
                    layout->is_binary ? skip_binary(layout, property, at, end) : skip_text(property, at, end);
            }
        }
    }
    return at != NULL;
}

/* Assimp takes a line feed that opens a binary body for part of the header's last line end, and so reads the
 * body one byte late. With CRLF there, it starts at the right byte whatever that is. */
static bool end_header_with_crlf(Source *source, size_t header_size, size_t body_start) {
    size_t body_size = source->size - body_start;
    char *bytes = malloc(header_size + 2 + body_size + 1);
    if (!bytes) {
        return false;
    }
    char *out = bytes;
    for (size_t i = 0; i < header_size; i++) {
        if (source->bytes[i] != '\r') {
            *out++ = source->bytes[i];
        }
    }
    *out++ = '\r';
    *out++ = '\n';
    memcpy(out, source->bytes + body_start, body_size);
    source_replace(source, bytes, out - bytes + body_size);
    return true;
}

/* Assimp misreads a last line that has no line end. */
static bool tidy_text(Source *source) {
    source_unindent(source);
    char *text = NULL;
    int size = asprintf(&text, "%s\n", source->bytes);
    if (size >= 0) {
        source_replace(source, text, size);
    }
    return size >= 0;
}

bool ply_prepare(Source *source, AmbleError *error) {
    if (!strstr(source->bytes, "format binary_") && !tidy_text(source)) {
        return amble_fail_no_memory(error);
    }
    const char *header_end = strstr(source->bytes, "\n" HEADER_END);
    const char *line_end = header_end ? strchr(header_end + 1, '\n') : NULL;
    if (!line_end) {
        return REFUSE(error, "The PLY file is cut off inside its header. " CUT_OFF_REMEDY);
    }
    size_t header_size = header_end + strlen("\n" HEADER_END) - source->bytes;
    size_t body_start = line_end + 1 - source->bytes;
    PlyLayout layout = {0};
    bool has_memory = read_header(&layout, source->bytes, header_size);
    bool whole = has_memory && body_is_whole(&layout, line_end + 1, source->bytes + source->size);
    ARRAY_FREE(&layout.elements);
    ARRAY_FREE(&layout.properties);
    if (!has_memory ||
        (whole && layout.is_binary && !end_header_with_crlf(source, header_size, body_start))) {
        return amble_fail_no_memory(error);
    }
    return whole ||
           REFUSE(error, "The PLY file is cut off: it has less than its header lists. " CUT_OFF_REMEDY);
}
