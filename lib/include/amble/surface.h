/* Local questions about the walkable surface. Any thread may ask them, and none allocates.
 *
 * The mesh is where the centre of a body of the bake's agent_radius may be, so its edges already lie that
 * far from the level's walls. */
#ifndef AMBLE_SURFACE_H
#define AMBLE_SURFACE_H

#include "amble/world.h"

/* A point on the mesh. `polygon` holds only for the version of the world that gave it, and 0 is none. */
typedef struct AmbleSpot {
    AmbleVec3 position;
    uint32_t polygon;
} AmbleSpot;

/* An edge of the mesh. The walkable side is on the right of someone who walks from a to b. */
typedef struct AmbleWall {
    AmbleVec2 a, b;
} AmbleWall;

typedef struct AmbleWalkEnd {
    AmbleSpot spot;   /* the target, or where the first wall stopped the walk */
    AmbleVec2 normal; /* of that wall, toward the walkable side */
    float cost;       /* of the way so far: its ground length weighted by area costs */
} AmbleWalkEnd;

/* Finds the nearest point of the mesh within `reach` metres, which may be INFINITY. A point over the mesh
 * and within a step's height of it keeps its x and z. */
bool amble_surface_nearest(const AmbleWorld *world, AmbleVec3 position, float reach, AmbleSpot *spot);

/* Moves a short way toward `target`, sliding along walls, and follows the ground's height. */
AmbleSpot amble_surface_slide(const AmbleWorld *world, AmbleSpot from, AmbleVec2 target);

/* Walks a straight line of any length, and tells whether it reached `target`. A line that runs along a wall
 * or grazes a corner is clear. `end` may be NULL. Compare heights to tell a target from the storey below. */
bool amble_surface_walk(const AmbleWorld *world, AmbleSpot from, AmbleVec2 target, AmbleWalkEnd *end);

/* Fills `walls` with the nearest edges within `range` that are joined to `from` by mesh within that range,
 * nearest first, and returns how many. */
int amble_surface_walls(const AmbleWorld *world, AmbleSpot from, float range, AmbleWall *walls, int capacity);

/* Whether there is a way from one to the other, links included. Much cheaper than a path. */
bool amble_surface_connected(const AmbleWorld *world, AmbleSpot from, AmbleSpot to);

#endif
