/* Paths across a world, and random places in it. */
#ifndef AMBLE_PATH_H
#define AMBLE_PATH_H

#include "amble/surface.h"

/* Scratch memory for searches, which grows to what they need. Each thread needs its own; it serves any
 * world. Results never depend on what it was used for before. */
typedef struct AmblePathfinder AmblePathfinder;

/* A place to keep away from: a route that passes within `radius` counts as `cost` metres longer. */
typedef struct AmbleHindrance {
    AmbleVec3 position;
    float radius;
    float cost;
} AmbleHindrance;

typedef struct AmblePathRequest {
    AmbleSpot from, to;
    /* Of the body. Above the bake's agent_radius, gaps that it cannot pass are closed. The corners still lie
     * on the mesh's edge. */
    float radius;
    /* For groups. A gap narrower than `width`, wall to wall, counts as up to `narrowing_cost` metres of
     * detour, in proportion to the share of `width` that is missing. */
    float width, narrowing_cost;
    const AmbleHindrance *hindrances;
    int hindrance_count;
} AmblePathRequest;

typedef struct AmbleWaypoint {
    AmbleSpot spot;
    int link; /* the index of the link that leads from here to the next waypoint, or -1 for a walk */
} AmbleWaypoint;

/* Each leg is a link or a clear straight walk. Legs do not follow the ground's height. */
typedef struct AmblePath {
    const AmbleWaypoint *points; /* from the start to the end; the pathfinder's, until its next search */
    int count;
    float length;
    bool complete; /* if not, there is no way, and the path ends as near as one can get */
    int effort;    /* polygons visited: a measure of the work that is the same on any machine */
} AmblePath;

typedef struct AmbleRandomPointsRequest {
    uint64_t seed;
    int count;
    bool has_near; /* then all lie within `radius` of `near` and can be reached from it */
    AmbleVec3 near;
    float radius;
} AmbleRandomPointsRequest;

AmblePathfinder *amble_pathfinder_create(void);

void amble_pathfinder_destroy(AmblePathfinder *finder);

/* The straight line when that is clear and cheapest, and otherwise a near-cheapest path, of any length.
 * Fails only when memory runs out. */
bool amble_find_path(AmblePathfinder *finder, const AmbleWorld *world, const AmblePathRequest *request,
                     AmblePath *path);

/* Fills `points` with request->count points, uniform by area. */
bool amble_random_points(const AmbleWorld *world, const AmbleRandomPointsRequest *request, AmbleVec3 *points,
                         AmbleError *error);

#endif
