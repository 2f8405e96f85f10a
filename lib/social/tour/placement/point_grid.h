/* A growing set of points on the ground, numbered as they are added, that can be searched by distance. */
#ifndef AMBLE_TOUR_POINT_GRID_H
#define AMBLE_TOUR_POINT_GRID_H

#include "amble/math.h"
#include "base/array.h"

typedef struct GridPoint {
    AmbleVec2 position;
    int next; /* in its bucket, counted from 1 */
} GridPoint;

typedef struct PointGrid {
    float cell_size;
    int side; /* cells wrap round after this many, which is a power of two */
    int *buckets;
    ARRAY_OF(GridPoint) points;
} PointGrid;

/* It holds any number of points, and is fastest with up to `expected`. */
bool amble_point_grid_init(PointGrid *grid, float cell_size, int expected);

bool amble_point_grid_add(PointGrid *grid, AmbleVec2 position);

/* Stores the numbers of points within `range`, which is at most the cell size, and returns how many. */
int amble_point_grid_near(const PointGrid *grid, AmbleVec2 position, float range, int *found, int capacity);

bool amble_point_grid_has_near(const PointGrid *grid, AmbleVec2 position, float range);

void amble_point_grid_free(PointGrid *grid);

#endif
