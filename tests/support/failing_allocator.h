/* Fails one chosen allocation. Include it in a program named no_memory_test, which mk/no_memory.mk links so
 * that the project's allocations come here. */
#ifndef TESTS_SUPPORT_FAILING_ALLOCATOR_H
#define TESTS_SUPPORT_FAILING_ALLOCATOR_H

#include <errno.h>
#include <stdbool.h>
#include <stddef.h>

static int allocations_left = -1; /* before the one that fails; negative for none */

static bool fails_now(void) {
    bool fails = allocations_left >= 0 && allocations_left-- == 0;
    if (fails) {
        errno = ENOMEM;
    }
    return fails;
}

/* NOLINTBEGIN(bugprone-macro-parentheses): the lists bring their own */
#define FAILING(name, parameters, arguments)                                                                 \
    void *real_##name parameters __asm__("__real_" #name);                                                   \
    void *failing_##name parameters __asm__("__wrap_" #name);                                                \
    void *failing_##name parameters {                                                                        \
        return fails_now() ? NULL : real_##name arguments;                                                   \
    }
/* NOLINTEND(bugprone-macro-parentheses) */

FAILING(malloc, (size_t size), (size))
FAILING(calloc, (size_t count, size_t size), (count, size))
FAILING(realloc, (void *block, size_t size), (block, size))
FAILING(reallocarray, (void *block, size_t count, size_t size), (block, count, size))
FAILING(aligned_alloc, (size_t alignment, size_t size), (alignment, size))
FAILING(strdup, (const char *text), (text))
FAILING(strndup, (const char *text, size_t size), (text, size))

#endif
