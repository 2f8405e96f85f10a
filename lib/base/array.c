#include "base/array.h"

#include <limits.h>
#include <string.h>

bool amble_array_grow(void *items, int *capacity, int wanted, size_t item_size) {
    int roomy = *capacity < INT_MAX / 2 ? *capacity + *capacity / 2 + 4 : INT_MAX;
    int grown = wanted > roomy ? wanted : roomy;
    void *block;
    memcpy(&block, items, sizeof block);
    block = reallocarray(block, (size_t)grown, item_size);
    if (!block) {
        return false;
    }
    memcpy(items, &block, sizeof block);
    *capacity = grown;
    return true;
}
