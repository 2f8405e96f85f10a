#include "social/tour/placement/point_grid.h"

enum {
    LEAST_SIDE = 16
};

bool amble_point_grid_init(PointGrid *grid, float cell_size, int expected) {
    *grid = (PointGrid){.cell_size = cell_size, .side = LEAST_SIDE};
    while (grid->side * grid->side < expected) {
        grid->side *= 2;
    }
    grid->buckets = calloc((size_t)grid->side * (size_t)grid->side, sizeof *grid->buckets);
    return grid->buckets != NULL;
}

static int cell_of(const PointGrid *grid, float coordinate) {
    return (int)floorf(coordinate / grid->cell_size);
}

static int *bucket_of(const PointGrid *grid, int x, int z) {
    int mask = grid->side - 1;
    return &grid->buckets[(z & mask) * grid->side + (x & mask)];
}

bool amble_point_grid_add(PointGrid *grid, AmbleVec2 position) {
    int *bucket = bucket_of(grid, cell_of(grid, position.x), cell_of(grid, position.z));
    if (!ARRAY_PUSH(&grid->points, (GridPoint){position, *bucket})) {
        return false;
    }
    *bucket = grid->points.count;
    return true;
}

int amble_point_grid_near(const PointGrid *grid, AmbleVec2 position, float range, int *found, int capacity) {
    int first_x = cell_of(grid, position.x - range), last_x = cell_of(grid, position.x + range);
    int first_z = cell_of(grid, position.z - range), last_z = cell_of(grid, position.z + range);
    int count = 0;
    for (int z = first_z; z <= last_z; z++) {
        for (int x = first_x; x <= last_x; x++) {
            int link = *bucket_of(grid, x, z);
            for (; link && count < capacity; link = grid->points.items[link - 1].next) {
                AmbleVec2 offset = amble_sub2(grid->points.items[link - 1].position, position);
                if (amble_dot2(offset, offset) < range * range) {
                    found[count++] = link - 1;
                }
            }
        }
    }
    return count;
}

bool amble_point_grid_has_near(const PointGrid *grid, AmbleVec2 position, float range) {
    int found = 0;
    return amble_point_grid_near(grid, position, range, &found, 1) > 0;
}

void amble_point_grid_free(PointGrid *grid) {
    free(grid->buckets);
    ARRAY_FREE(&grid->points);
}
