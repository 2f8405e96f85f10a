/* Growing bytes. A zeroed buffer is empty. When memory runs out it sets `failed` and ignores all further
 * writes, so a writer checks once, at the end. */
#ifndef SERVICE_BASE_BUFFER_H
#define SERVICE_BASE_BUFFER_H

#include <stdbool.h>
#include <stddef.h>

typedef struct Buffer {
    char *bytes; /* from malloc */
    size_t size, capacity;
    bool failed;
} Buffer;

/* Room for `size` more bytes, or NULL. Write there, then add what was written to `size`. */
char *buffer_room(Buffer *buffer, size_t size);

void buffer_add(Buffer *buffer, const void *bytes, size_t size);

void buffer_add_text(Buffer *buffer, const char *text);

void buffer_printf(Buffer *buffer, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* The contents with a terminator, which `size` does not count. NULL if the buffer has failed. */
const char *buffer_text(Buffer *buffer);

void buffer_free(Buffer *buffer);

#endif
