/* Questions in 3D about the level's own geometry: floors, obstacles and the mesh it was given.
 * Any thread may ask them, and none allocates. */
#ifndef AMBLE_SIGHT_H
#define AMBLE_SIGHT_H

#include "amble/world.h"

typedef struct AmbleHit {
    AmbleVec3 position;
    AmbleVec3 normal; /* of unit length, facing the one who asked */
    float distance;
    int obstacle; /* its index in the world's definition, or -1 for a floor or the mesh */
} AmbleHit;

/* Whether nothing lies between two points. If something does, `hit` gets the first; with NULL it is faster.
 * A line that starts inside an obstacle is blocked at once. */
bool amble_sight_clear(const AmbleWorld *world, AmbleVec3 from, AmbleVec3 to, AmbleHit *hit);

/* Finds the nearest surface within `reach` of a point. */
bool amble_sight_nearest_solid(const AmbleWorld *world, AmbleVec3 point, float reach, AmbleHit *hit);

/* Whether a point is inside an obstacle or a closed solid of the mesh. */
bool amble_sight_inside_solid(const AmbleWorld *world, AmbleVec3 point);

#endif
