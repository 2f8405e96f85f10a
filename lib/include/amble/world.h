/* A level and its navigation mesh.
 *
 * An AmbleWorld is one immutable version, counted by reference, and any number of threads may query it.
 * A change gives a new version that shares the untouched tiles. Definitions are copied. */
#ifndef AMBLE_WORLD_H
#define AMBLE_WORLD_H

#include <stddef.h>
#include <stdint.h>

#include "amble/error.h"
#include "amble/limits.h"
#include "amble/math.h"
#include "amble/pool.h"

typedef struct AmbleWorld AmbleWorld;

/* A simple polygon on the ground, concave or not, wound either way. */
typedef struct AmbleOutline {
    const AmbleVec2 *points;
    int count;
} AmbleOutline;

typedef struct AmbleFloor {
    AmbleOutline outline;
    float elevation;
} AmbleFloor;

typedef enum AmbleShape {
    AMBLE_BOX,
    AMBLE_CYLINDER,
    AMBLE_PRISM,
} AmbleShape;

typedef struct AmbleObstacle {
    char name[AMBLE_NAME_SIZE];
    AmbleShape shape;
    AmbleVec3 center;     /* box, cylinder */
    AmbleVec3 size;       /* box */
    float yaw;            /* box */
    float radius;         /* cylinder */
    float height;         /* cylinder, prism */
    AmbleOutline outline; /* prism */
    float elevation;      /* prism: its underside */
    float salience;       /* how strongly it draws an autopilot; 0 for not at all */
} AmbleObstacle;

typedef struct AmbleArea {
    char name[AMBLE_NAME_SIZE];
    AmbleOutline outline;
    float cost;         /* of a metre here, against 1 elsewhere */
    bool has_elevation; /* without one it marks every storey */
    float elevation;
} AmbleArea;

/* A way between two places that the mesh does not join: a lift, a ladder, a jump. */
typedef struct AmbleLink {
    char name[AMBLE_NAME_SIZE];
    AmbleVec3 from, to;
    bool two_way;
} AmbleLink;

typedef struct AmbleMesh {
    const AmbleVec3 *vertices;
    int vertex_count;
    const uint32_t *indices; /* three a triangle, wound either way */
    int triangle_count;
} AmbleMesh;

typedef struct AmbleBakeSettings {
    float agent_radius; /* metres that the mesh keeps from walls */
    float agent_height; /* metres of headroom */
    float max_climb;    /* metres of one step */
    float max_slope;    /* radians */
    float cell_size;    /* metres; 0 chooses one from the level */
} AmbleBakeSettings;

/* Somewhere to keep baked tiles. A key covers all that a tile is made from, and loaded bytes are checked,
 * so a stale or damaged tile is baked again. Both functions are called from several threads at once. */
typedef struct AmbleTileCache {
    void *context;
    /* Returns bytes from malloc, which the bake frees, or NULL. */
    void *(*load)(void *context, uint64_t key, size_t *size);
    void (*save)(void *context, uint64_t key, const void *bytes, size_t size);
} AmbleTileCache;

/* How a bake runs. Every part may be NULL, as may the whole. */
typedef struct AmbleBakeJob {
    AmblePool *pool;
    const AmbleTileCache *cache;
    /* Called from any of the pool's threads. Returning false cancels the bake with AMBLE_CONFLICT. */
    bool (*progress)(void *context, int tiles_done, int tiles_total);
    void *progress_context;
} AmbleBakeJob;

typedef struct AmbleWorldDef {
    AmbleBakeSettings bake;
    AmbleMesh mesh;
    const AmbleFloor *floors;
    int floor_count;
    const AmbleObstacle *obstacles;
    int obstacle_count;
    const AmbleArea *areas;
    int area_count;
    const AmbleLink *links;
    int link_count;
} AmbleWorldDef;

typedef struct AmbleWorldSummary {
    AmbleBounds bounds; /* of all geometry */
    int tile_count;
    int tiles_baked; /* for this version: neither shared with the last nor found in the cache */
    int polygon_count;
    float walkable_area; /* square metres */
} AmbleWorldSummary;

AmbleWorldDef amble_default_world_def(void);

/* Makes the quick checks of amble_world_create, without baking. */
bool amble_world_check(const AmbleWorldDef *def, AmbleError *error);

/* Bakes a world. The caller holds its one reference. Returns NULL on failure. */
AmbleWorld *amble_world_create(const AmbleWorldDef *def, const AmbleBakeJob *job, AmbleError *error);

/* A new version, with the obstacle added or put in place of its namesake. */
AmbleWorld *amble_world_with_obstacle(const AmbleWorld *world, const AmbleObstacle *obstacle,
                                      const AmbleBakeJob *job, AmbleError *error);

AmbleWorld *amble_world_without_obstacle(const AmbleWorld *world, const char *name, const AmbleBakeJob *job,
                                         AmbleError *error);

/* Returns its argument. */
AmbleWorld *amble_world_retain(AmbleWorld *world);

/* Accepts NULL. */
void amble_world_release(AmbleWorld *world);

/* What the world was made from, with the cell size that was chosen. It lives as long as the version. */
const AmbleWorldDef *amble_world_def(const AmbleWorld *world);

AmbleWorldSummary amble_world_summary(const AmbleWorld *world);

/* NULL if there is none of that name. */
const AmbleObstacle *amble_world_find_obstacle(const AmbleWorld *world, const char *name);

/* Whether two versions differ, and if so a box round all that does. */
bool amble_world_difference(const AmbleWorld *before, const AmbleWorld *after, AmbleBounds *region);

/* Visits the key of each tile, so that a cache can drop all others. */
void amble_world_visit_tile_keys(const AmbleWorld *world, void (*visit)(void *context, uint64_t key),
                                 void *context);

/* Visits each polygon of the mesh. The corners run anticlockwise seen from above. */
void amble_world_visit_polygons(const AmbleWorld *world,
                                void (*visit)(void *context, const AmbleVec3 *corners, int count, float cost),
                                void *context);

AmbleBounds amble_obstacle_bounds(const AmbleObstacle *obstacle);

/* The point of the obstacle's footprint edge that is nearest to `point`. */
AmbleVec2 amble_obstacle_nearest_edge(const AmbleObstacle *obstacle, AmbleVec2 point);

#endif
