#include "base/buffer.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define FIRST_CAPACITY 512

char *buffer_room(Buffer *buffer, size_t size) {
    if (buffer->failed) {
        return NULL;
    }
    if (!buffer->bytes || buffer->capacity - buffer->size < size) {
        size_t doubled = buffer->capacity ? 2 * buffer->capacity : FIRST_CAPACITY;
        size_t capacity = buffer->size + size > doubled ? buffer->size + size : doubled;
        char *bytes = realloc(buffer->bytes, capacity);
        if (!bytes) {
            buffer->failed = true;
            return NULL;
        }
        buffer->bytes = bytes;
        buffer->capacity = capacity;
    }
    return buffer->bytes + buffer->size;
}

void buffer_add(Buffer *buffer, const void *bytes, size_t size) {
    char *room = size ? buffer_room(buffer, size) : NULL;
    if (room) {
        memcpy(room, bytes, size);
        buffer->size += size;
    }
}

void buffer_add_text(Buffer *buffer, const char *text) {
    buffer_add(buffer, text, strlen(text));
}

void buffer_printf(Buffer *buffer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    size_t size = (size_t)vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    char *room = buffer_room(buffer, size + 1);
    if (room) {
        va_start(arguments, format);
        vsnprintf(room, size + 1, format, arguments);
        va_end(arguments);
        buffer->size += size;
    }
}

const char *buffer_text(Buffer *buffer) {
    char *end = buffer_room(buffer, 1);
    if (!end) {
        return NULL;
    }
    *end = '\0';
    return buffer->bytes;
}

void buffer_free(Buffer *buffer) {
    free(buffer->bytes);
    *buffer = (Buffer){0};
}
