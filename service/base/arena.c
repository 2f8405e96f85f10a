#include "base/arena.h"

#include <stdalign.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define BLOCK_BYTES 8192

struct ArenaBlock {
    ArenaBlock *older;
    size_t used, size;
    alignas(max_align_t) char bytes[];
};

/* A large request gets a block to itself, behind the newest, whose room is then not wasted. */
static ArenaBlock *add_block(Arena *arena, size_t wanted) {
    bool is_large = wanted > BLOCK_BYTES / 4;
    size_t size = is_large ? wanted : BLOCK_BYTES;
    ArenaBlock *block = calloc(1, sizeof *block + size);
    if (!block) {
        return NULL;
    }
    ArenaBlock **place = is_large && arena->newest ? &arena->newest->older : &arena->newest;
    block->size = size;
    block->older = *place;
    *place = block;
    return block;
}

void *arena_array(Arena *arena, size_t count, size_t item_size) {
    if (item_size && count > SIZE_MAX / 2 / item_size) {
        return NULL;
    }
    size_t unit = alignof(max_align_t);
    size_t size = (count * item_size + unit - 1) / unit * unit;
    ArenaBlock *block = arena->newest;
    if (!block || block->size - block->used < size) {
        block = add_block(arena, size);
    }
    if (!block) {
        return NULL;
    }
    block->used += size;
    return block->bytes + block->used - size;
}

char *arena_text(Arena *arena, const char *text) {
    size_t size = strlen(text) + 1;
    char *copy = arena_array(arena, size, 1);
    return copy ? memcpy(copy, text, size) : NULL;
}

void arena_free(Arena *arena) {
    while (arena->newest) {
        ArenaBlock *older = arena->newest->older;
        free(arena->newest);
        arena->newest = older;
    }
}
