/* An obstacle as an upright prism. It is immutable, and shared by the versions of a world. */
#ifndef AMBLE_WORLD_SOLID_H
#define AMBLE_WORLD_SOLID_H

#include <stdatomic.h>

#include "amble/world.h"

typedef struct Solid {
    atomic_int references;
    AmbleBounds bounds;
    float radius; /* above 0 for a cylinder, whose outline is then a polygon just round it */
    AmbleVec2 center;
    AmbleOutline outline;
    int *cap; /* three outline points for each triangle of the top */
    int cap_triangles;
    AmbleVec2 points[];
} Solid;

Solid *amble_solid_create(const AmbleObstacle *obstacle);

Solid *amble_solid_retain(Solid *solid);

void amble_solid_release(Solid *solid);

bool amble_solid_covers(const Solid *solid, AmbleVec2 point);

AmbleVec2 amble_solid_nearest_side(const Solid *solid, AmbleVec2 point);

#endif
