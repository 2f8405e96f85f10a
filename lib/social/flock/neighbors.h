/* What each animal senses of the others, from a copy of them all sorted into columns of space. */
#ifndef AMBLE_FLOCK_NEIGHBORS_H
#define AMBLE_FLOCK_NEIGHBORS_H

#include "amble/flock.h"

typedef struct Neighborhood {
    int count;
    AmbleVec3 to_middle;
    AmbleVec3 velocity; /* their mean */
    AmbleVec3 away;     /* from those that are too near */
} Neighborhood;

/* The columns wrap round, so a table of fixed size serves any spread. */
typedef struct NeighborGrid {
    int count, bucket_count, row_length;
    int *starts; /* of each bucket in the sorted arrays, and of the end */
    int *order;  /* the animal at each sorted place */
    float *x, *y, *z, *vx, *vy, *vz;
    float range;
    float shrink; /* of the range in a throng, which would otherwise cost the square of its size */
    long pairs_tested;
} NeighborGrid;

bool amble_grid_init(NeighborGrid *grid, int count);

void amble_grid_free(NeighborGrid *grid);

void amble_grid_fill(NeighborGrid *grid, const AmbleAnimal *animals, float range);

/* For the animal at sorted place `place`. */
Neighborhood amble_grid_sense(NeighborGrid *grid, int place, float spacing);

#endif
