/* UTF-8, and the other forms in which people's tools save text. */
#ifndef SERVICE_BASE_UNICODE_H
#define SERVICE_BASE_UNICODE_H

#include "base/buffer.h"

typedef struct TextSpan {
    const char *bytes;
    size_t size;
} TextSpan;

/* The length of the well-formed character that the bytes start with, or 0. */
size_t utf8_length(const char *bytes, size_t size);

/* The text without its byte-order mark and, if it was UTF-16, converted into `spare`, whose `failed` the
 * caller checks. What is no character becomes a byte that is not UTF-8. */
TextSpan text_as_utf8(const char *bytes, size_t size, Buffer *spare);

#endif
