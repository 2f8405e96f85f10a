/* Memory that is freed all at once, such as all that one request decodes. A zeroed arena is empty. */
#ifndef SERVICE_BASE_ARENA_H
#define SERVICE_BASE_ARENA_H

#include <stddef.h>

typedef struct ArenaBlock ArenaBlock;

typedef struct Arena {
    ArenaBlock *newest;
} Arena;

/* Zeroed room for `count` items, which may be none. NULL only when memory runs out. */
void *arena_array(Arena *arena, size_t count, size_t item_size);

char *arena_text(Arena *arena, const char *text);

void arena_free(Arena *arena);

#endif
