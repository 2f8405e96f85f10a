/* Simple polygons on the ground. A point may repeat the one before it, and the last the first. */
#ifndef AMBLE_WORLD_OUTLINE_H
#define AMBLE_WORLD_OUTLINE_H

#include "amble/world.h"

/* Positive when the inside is on the right. */
double amble_outline_area(AmbleOutline outline);

/* Of two outlines that share an edge, a point on it is in exactly one. */
bool amble_outline_contains(AmbleOutline outline, AmbleVec2 point);

AmbleVec2 amble_outline_nearest(AmbleOutline outline, AmbleVec2 point);

AmbleBounds amble_outline_bounds(AmbleOutline outline, float low, float high);

/* If two edges cross, gives the numbers of the points at which they start. */
bool amble_outline_crosses_itself(AmbleOutline outline, int *first, int *second);

/* Writes three point numbers for each of at most count - 2 triangles, and returns how many triangles. */
int amble_outline_triangulate(AmbleOutline outline, int *indices);

#endif
