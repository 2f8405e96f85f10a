/* What the fuzzers share. Beside the sanitizers' checks, each states promises of the code that it runs. */
#ifndef TESTS_FUZZ_FUZZ_H
#define TESTS_FUZZ_FUZZ_H

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "json/parse.h"

#define promise(condition) ((condition) ? (void)0 : promise_broken(#condition, __FILE__, __LINE__))

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

_Noreturn static inline void promise_broken(const char *text, const char *file, int line) {
    fprintf(stderr, "%s:%d: broken promise: %s\n", file, line, text);
    abort();
}

/* A copy with a terminator, for free. */
static inline char *terminated_copy(const void *bytes, size_t size) {
    char *copy = calloc(size + 1, 1);
    promise(copy);
    return memcpy(copy, bytes, size);
}

static inline void promise_explained(bool succeeded, const AmbleError *error) {
    promise(succeeded ||
            (error->status != AMBLE_OK && error->status != AMBLE_NO_MEMORY && error->message[0]));
}

static inline void promise_json(const Buffer *text) {
    AmbleError error = {0};
    cJSON *json = json_parse(text->bytes, text->size, &error);
    promise(json || error.status == AMBLE_TOO_LARGE);
    cJSON_Delete(json);
}

#endif
