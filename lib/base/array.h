/* Growable arrays of any type. A zeroed array is empty. */
#ifndef AMBLE_BASE_ARRAY_H
#define AMBLE_BASE_ARRAY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>

#define ARRAY_OF(Type)                                                                                       \
    struct {                                                                                                 \
        Type *items; /* NOLINT(bugprone-macro-parentheses): a type cannot stand in parentheses */            \
        int count, capacity;                                                                                 \
    }

#define COUNT_OF(fixed_array) ((int)(sizeof(fixed_array) / sizeof((fixed_array)[0])))

/* Both are false when memory runs out, and then leave the array as it was. */
#define ARRAY_RESERVE(array, wanted)                                                                         \
    ((wanted) <= (array)->capacity ||                                                                        \
     amble_array_grow(&(array)->items, &(array)->capacity, (wanted), sizeof(__typeof__(*(array)->items))))
#define ARRAY_PUSH(array, ...)                                                                               \
    (ARRAY_RESERVE(array, (array)->count + 1) && ((array)->items[(array)->count++] = (__VA_ARGS__), true))

#define ARRAY_FREE(array)                                                                                    \
    (free((array)->items), (array)->items = NULL, (array)->count = (array)->capacity = 0)

/* `items` is the address of the array's pointer. */
bool amble_array_grow(void *items, int *capacity, int wanted, size_t item_size);

#endif
