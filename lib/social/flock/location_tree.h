/* A k-d tree over points. It orders them so that each node is a run, which a set of bits can be asked about.
 */
#ifndef AMBLE_FLOCK_LOCATION_TREE_H
#define AMBLE_FLOCK_LOCATION_TREE_H

#include "amble/locations.h"

typedef struct TreePoint {
    float at[3];
    int source; /* its index before ordering */
} TreePoint;

/* How many boxes a tree of `count` points needs. */
int amble_location_tree_size(int count);

/* Orders the points and fills the boxes. */
void amble_location_tree_build(TreePoint *points, int count, AmbleBounds *boxes);

/* `locations` must be in the order that the build left. */
int amble_location_tree_nearest(const AmbleBounds *boxes, const AmbleLocation *locations, int count,
                                const AmbleLocationQuery *query);

#endif
