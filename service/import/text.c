/* Makes text files, however they were saved, look alike. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/unicode.h"
#include "import/reader.h"

#define UTF8_MARK "\xEF\xBB\xBF"
#define NO_BREAK_SPACE "\xC2\xA0"
#define DOS_END_OF_FILE '\x1A'

bool source_starts_with(const Source *source, const char *prefix) {
    return strncmp(source->bytes, prefix, strlen(prefix)) == 0;
}

void source_replace(Source *source, char *bytes, size_t size) {
    free(source->bytes);
    source->bytes = bytes;
    source->size = size;
    bytes[size] = '\0';
}

uint32_t source_word_at(const Source *source, size_t offset) {
    const unsigned char *at = (const unsigned char *)source->bytes + offset;
    return at[0] | at[1] << 8 | at[2] << 16 | (uint32_t)at[3] << 24;
}

static void decode_utf16(Source *source) {
    Buffer converted = {0};
    text_as_utf8(source->bytes, source->size, &converted);
    if (converted.bytes && buffer_text(&converted)) {
        source_replace(source, converted.bytes, converted.size);
    } else {
        buffer_free(&converted);
    }
}

bool source_decode_text(Source *source) {
    decode_utf16(source);
    const char *in = source->bytes, *end = in + source->size;
    while (end > in && (end[-1] == '\0' || end[-1] == DOS_END_OF_FILE)) {
        end--;
    }
    if (memchr(in, '\0', end - in)) {
        return false;
    }
    while (in < end && (isspace((unsigned char)*in) || strncmp(in, UTF8_MARK, strlen(UTF8_MARK)) == 0)) {
        in += isspace((unsigned char)*in) ? 1 : strlen(UTF8_MARK);
    }
    char *out = source->bytes;
    for (; in < end; in++) {
        if (in[0] == NO_BREAK_SPACE[0] && in[1] == NO_BREAK_SPACE[1]) {
            *out++ = ' ';
            in++;
        } else if (*in != '\r') {
            *out++ = *in;
        } else if (in[1] != '\n' && in[1] != '\r') {
            *out++ = '\n';
        }
    }
    *out = '\0';
    source->size = out - source->bytes;
    return true;
}

void source_unindent(Source *source) {
    char *out = source->bytes;
    for (const char *in = source->bytes; *in; in++) {
        bool at_line_start = out == source->bytes || out[-1] == '\n';
        if (!at_line_start || !isspace((unsigned char)*in)) {
            *out++ = *in;
        }
    }
    *out = '\0';
    source->size = out - source->bytes;
}
