/* The crowd's flat arrays. */
#include <string.h>
#include <sys/mman.h>

#include "crowd/state.h"
#include "crowd/steer/kernel.h"

enum {
    PAGE = 4096,
    HUGE_PAGE = 2 << 20,
};

typedef struct Column {
    void *pointer; /* the address of the array's pointer */
    size_t item_size;
} Column;

#define COLUMN(array) ((Column){&(array), sizeof *(array)})

enum {
    MAX_COLUMNS = 12
};

typedef struct Table {
    Column columns[MAX_COLUMNS]; /* up to the first without a pointer */
} Table;

static Table slot_table(AmbleCrowd *crowd) {
    return (Table){{
        COLUMN(crowd->walkers),
        COLUMN(crowd->poses),
        COLUMN(crowd->shown),
        COLUMN(crowd->records),
        COLUMN(crowd->wall_caches),
        COLUMN(crowd->narrows),
        COLUMN(crowd->notices),
        COLUMN(crowd->roused),
        COLUMN(crowd->tended),
    }};
}

static Table body_table(AmbleCrowd *crowd) {
    return (Table){{
        COLUMN(crowd->sources),
        COLUMN(crowd->cells),
        COLUMN(crowd->bodies),
        COLUMN(crowd->motions),
        COLUMN(crowd->contact_counts),
        COLUMN(crowd->island_of),
        COLUMN(crowd->columns.x),
        COLUMN(crowd->columns.z),
        COLUMN(crowd->columns.velocity_x),
        COLUMN(crowd->columns.velocity_z),
        COLUMN(crowd->columns.radius),
    }};
}

static void *block_of(Column column) {
    void *block;
    memcpy(&block, column.pointer, sizeof block);
    return block;
}

/* Agents are visited in the grid's order, all over these arrays, so with small pages most visits miss the
 * TLB. */
static void ask_for_huge_pages(char *block, size_t size) {
    size_t skipped = (PAGE - (uintptr_t)block % PAGE) % PAGE;
    if (size >= HUGE_PAGE) {
        madvise(block + skipped, (size - skipped) / PAGE * PAGE, MADV_HUGEPAGE);
    }
}

/* Aligned, so that a body or a pose lies in one cache line. The new part is zeroed. */
static bool grow_column(Column column, int count, int capacity) {
    size_t kept = (size_t)count * column.item_size;
    size_t size = ((size_t)(capacity + WIDEST_VECTOR) * column.item_size / CACHE_LINE + 1) * CACHE_LINE;
    char *grown = aligned_alloc(CACHE_LINE, size);
    if (!grown) {
        return false;
    }
    ask_for_huge_pages(grown, size);
    if (kept > 0) {
        memcpy(grown, block_of(column), kept);
    }
    memset(grown + kept, 0, size - kept);
    free(block_of(column));
    memcpy(column.pointer, &grown, sizeof grown);
    return true;
}

static bool grow_table(Table table, int *capacity, int wanted) {
    if (wanted <= *capacity) {
        return true;
    }
    int roomy = *capacity + *capacity / 4 + WIDEST_VECTOR;
    int grown = wanted > roomy ? wanted : roomy;
    for (const Column *column = table.columns; column->pointer; column++) {
        if (!grow_column(*column, *capacity, grown)) {
            return false;
        }
    }
    *capacity = grown;
    return true;
}

bool amble_reserve_bodies(AmbleCrowd *crowd, int count) {
    return grow_table(body_table(crowd), &crowd->body_capacity, count);
}

bool amble_reserve_slots(AmbleCrowd *crowd, int count) {
    return grow_table(slot_table(crowd), &crowd->slot_capacity, count) &&
           amble_reserve_bodies(crowd, count) && ARRAY_RESERVE(&crowd->order, count) &&
           ARRAY_RESERVE(&crowd->free_slots, count) && ARRAY_RESERVE(&crowd->route_queue, count) &&
           amble_names_reserve(&crowd->by_name, count) &&
           amble_reserve_grid(&crowd->grids[GRID_ORDINARY], count) &&
           amble_reserve_grid(&crowd->grids[GRID_FAR_REACHING], count);
}

static void free_table(Table table) {
    for (const Column *column = table.columns; column->pointer; column++) {
        free(block_of(*column));
    }
}

void amble_free_storage(AmbleCrowd *crowd) {
    for (int slot = 0; slot < crowd->slot_count; slot++) {
        free(crowd->walkers[slot].route.several);
        free(crowd->records[slot].behaviors);
    }
    free_table(slot_table(crowd));
    free_table(body_table(crowd));
    for (int i = 0; i < GRID_COUNT; i++) {
        ARRAY_FREE(&crowd->grids[i].starts);
    }
    amble_names_free(&crowd->by_name);
    ARRAY_FREE(&crowd->order);
    ARRAY_FREE(&crowd->free_slots);
    ARRAY_FREE(&crowd->route_queue);
    ARRAY_FREE(&crowd->extras);
    ARRAY_FREE(&crowd->passages);
    ARRAY_FREE(&crowd->solver.found);
    ARRAY_FREE(&crowd->solver.pairs);
    ARRAY_FREE(&crowd->solver.islands);
    ARRAY_FREE(&crowd->solver.touched);
    ARRAY_FREE(&crowd->solver.members);
    free(crowd->events.ring);
}
