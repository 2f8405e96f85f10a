/* The tiles of one version, joined into flat arrays for fast queries.
 *
 * Invariants: polygons are convex, with the inside on the right of each edge; an edge is a wall or has
 * exactly one twin, whose ends match its own within a few units of a tile; polygon 0 is not used. */
#ifndef AMBLE_WORLD_NAVMESH_H
#define AMBLE_WORLD_NAVMESH_H

#include <stdatomic.h>

#include "amble/surface.h"
#include "base/array.h"

enum {
    NO_TWIN = -1,
    NO_LINK = -1
};

typedef struct Edge {
    AmbleVec2 a, b;
    AmbleVec2 outward; /* of unit length */
    int twin;
    unsigned beyond : 31;   /* the twin's polygon, or 0 for a wall */
    unsigned continues : 1; /* it carries on the edge before it, which was split to meet the next tile */
} Edge;

typedef struct Relief {
    const float *heights; /* its tile's */
    AmbleVec2 origin;
    float samples_per_metre;
    int columns, rows;
} Relief;

typedef struct Polygon {
    int first_edge, edge_count;
    const Relief *relief; /* NULL if it is flat, at the height of its bounds */
    AmbleBounds bounds;
    float cost;
    int island;     /* polygons that edges join */
    int first_exit; /* 2 * link + end, for a link that starts here, or NO_LINK */
} Polygon;

typedef struct LinkEnds {
    AmbleSpot spots[2]; /* a link with an end off the mesh is closed */
    int next_exit[2];   /* from the same polygon */
} LinkEnds;

typedef struct Island {
    float area;
    int group; /* islands that two-way links join */
    int row;   /* of its group in `reachable`, or -1 if no one-way link touches that */
} Island;

typedef struct Gaps Gaps;

typedef struct NavMesh {
    ARRAY_OF(Polygon) polygons;
    ARRAY_OF(Edge) edges;
    float tolerance; /* metres within which a point is on an edge */
    float lowest_cost;
    bool has_costs;
    Relief *reliefs;
    int *first_polygon; /* by tile, and one past the last */
    LinkEnds *link_ends;
    ARRAY_OF(Island) islands;
    uint64_t *reachable; /* a bit for each pair of rows */
    int words_per_row;
    _Atomic(Gaps *) gaps; /* one allocation, made by the first search that needs it */
} NavMesh;

/* Which polygons a search for the nearest point may use. */
typedef struct NearestFilter {
    int reachable_from; /* an island, or -1 for any */
    float highest;      /* height of the point */
} NearestFilter;

typedef void PolygonVisitor(void *context, uint32_t polygon);

/* Both fail only when memory runs out. The first makes polygons and edges, the second islands and links. */
bool amble_navmesh_join_tiles(AmbleWorld *world);

bool amble_navmesh_connect(AmbleWorld *world);

void amble_navmesh_free(NavMesh *mesh);

bool amble_navmesh_reaches(const NavMesh *mesh, int from_island, int to_island);

bool amble_navmesh_nearest(const AmbleWorld *world, AmbleVec3 position, float reach, NearestFilter filter,
                           AmbleSpot *spot);

AmbleSpot amble_navmesh_nearest_in(const NavMesh *mesh, uint32_t polygon, AmbleVec2 point);

/* As amble_surface_walk, and shows each polygon on the way to `visit`. */
bool amble_navmesh_trace(const NavMesh *mesh, AmbleSpot from, AmbleVec2 target, AmbleWalkEnd *end,
                         PolygonVisitor *visit, void *context);

static inline const Edge *polygon_edges(const NavMesh *mesh, const Polygon *polygon) {
    return &mesh->edges.items[polygon->first_edge];
}

static inline int edge_after(const Polygon *polygon, int edge) {
    return edge + 1 < polygon->first_edge + polygon->edge_count ? edge + 1 : polygon->first_edge;
}

static inline int edge_before(const Polygon *polygon, int edge) {
    return edge > polygon->first_edge ? edge - 1 : polygon->first_edge + polygon->edge_count - 1;
}

/* How far a point is outside an edge's line. */
static inline float edge_excess(const Edge *edge, AmbleVec2 point) {
    return amble_dot2(edge->outward, amble_sub2(point, edge->a));
}

/* Not above 0 for a point inside the polygon. */
static inline float polygon_excess(const NavMesh *mesh, const Polygon *polygon, AmbleVec2 point) {
    const Edge *edges = polygon_edges(mesh, polygon);
    float excess = -INFINITY;
    for (int i = 0; i < polygon->edge_count; i++) {
        excess = amble_max(excess, edge_excess(&edges[i], point));
    }
    return excess;
}

static inline float relief_height(const Relief *relief, AmbleVec2 point) {
    AmbleVec2 at = amble_scale2(amble_sub2(point, relief->origin), relief->samples_per_metre);
    int column = (int)amble_clamp(at.x, 0, relief->columns - 2);
    int row = (int)amble_clamp(at.z, 0, relief->rows - 2);
    const float *near = &relief->heights[row * relief->columns + column];
    const float *far = near + relief->columns;
    float near_y = near[0] + (near[1] - near[0]) * (at.x - column);
    float far_y = far[0] + (far[1] - far[0]) * (at.x - column);
    return near_y + (far_y - near_y) * (at.z - row);
}

static inline float polygon_height(const Polygon *polygon, AmbleVec2 point) {
    return polygon->relief ? relief_height(polygon->relief, point) : polygon->bounds.min.y;
}

static inline AmbleSpot spot_in(const NavMesh *mesh, uint32_t polygon, AmbleVec2 point) {
    return (AmbleSpot){amble_lift(point, polygon_height(&mesh->polygons.items[polygon], point)), polygon};
}

#endif
