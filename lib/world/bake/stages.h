/* The bake of one tile, as a chain of plain functions that each fail only when memory runs out.
 *
 * Voxels decide only what is joined to what. Heights and the lines of walls are then taken from the triangles
 * themselves, so the mesh is far more exact than its cells.
 *
 * Here x and z are in cells, with the centres of the field's cells at whole numbers. Heights stay in metres.
 */
#ifndef AMBLE_WORLD_STAGES_H
#define AMBLE_WORLD_STAGES_H

#include "world/version.h"

enum {
    DIRECTIONS = 4,
    NO_STAND = -1,
    NO_BARRIER = -1,
    NO_REGION = -1
};

/* Each direction is a quarter turn to the right of the one before. */
static const int STEP_X[DIRECTIONS] = {1, 0, -1, 0};
static const int STEP_Z[DIRECTIONS] = {0, 1, 0, -1};

typedef ARRAY_OF(int) IntList;

typedef struct Face {
    AmbleVec3 corners[3]; /* with the inside on the right, seen from above */
    AmbleBounds bounds;
    AmbleVec2 gradient; /* metres of rise a cell, if it is walkable */
    bool walkable;
} Face;

/* A place in a cell with ground to stand on and headroom. */
typedef struct Stand {
    float y, ceiling;
    float rise; /* of its ground, in metres a cell */
    int next[DIRECTIONS];
    int barrier; /* the nearest */
    float squared_clearance;
    float cost;
    int region;
    short x, z;
    bool supported;       /* a face lies under the very centre, and `y` is exact */
    bool open;            /* an agent's centre may be here */
    unsigned char traced; /* a bit for each direction */
} Stand;

/* A piece of a wall or of a ledge. */
typedef struct Barrier {
    AmbleVec2 a, b;
} Barrier;

/* Open stands of one cost that are joined, and of which none is above another. */
typedef struct Region {
    int first_member, member_count;
    int first_contour, contour_count;
    int relief; /* or FLAT */
    float y, cost;
} Region;

typedef struct ContourPoint {
    TilePoint at;
    int beyond;       /* the segment that starts here: a region, BEYOND_WALL or BEYOND_TILE */
    AmbleVec2 anchor; /* in units: the point of a barrier that keeps it where it is */
    bool has_anchor;
    bool is_junction;
    bool kept;
} ContourPoint;

typedef ARRAY_OF(ContourPoint) ContourPoints;

/* A loop with its region on the right. */
typedef struct Contour {
    int first, count;
} Contour;

typedef struct HalfEdge {
    int origin;
    int twin;
    int next, previous;
    int beyond; /* for one on a contour */
    bool on_contour, inside;
} HalfEdge;

typedef struct Vertex {
    TilePoint at;
    int edge; /* any that starts here */
} Vertex;

typedef struct Triangulation {
    ARRAY_OF(Vertex) vertices;
    ARRAY_OF(HalfEdge) edges;
    IntList pending, numbers;
    bool out_of_memory;
} Triangulation;

/* An edge of the tile, with the regions on its two sides. */
typedef struct Seam {
    int key[6];
    int edge;
} Seam;

/* One worker's state. Its arrays keep their room from tile to tile. */
typedef struct Baker {
    const AmbleWorld *world;
    AmbleBakeSettings settings;
    float keep_off;            /* cells between barriers and the contour's points */
    int margin;                /* cells round the tile that can affect it */
    int side;                  /* of the field, in cells */
    double origin_x, origin_z; /* of the field, in the world */
    uint64_t key;
    float layer_height;
    Tile *tile;

    ARRAY_OF(Face) faces;
    IntList areas;
    ARRAY_OF(Stand) stands;
    IntList first_stand; /* by cell, and one past the last */
    IntList bucket_starts, bucket_faces;
    ARRAY_OF(Barrier) barriers;
    ARRAY_OF(Region) regions;
    IntList members, claims, queue;
    ARRAY_OF(float) samples;
    ARRAY_OF(Contour) contours, loops;
    ContourPoints traced, simplified;
    Triangulation triangulation;
    ARRAY_OF(Seam) seams;
} Baker;

typedef enum Outcome {
    BUILT,
    TANGLED, /* simplified contours cross */
    OUT_OF_MEMORY,
} Outcome;

/* Each level of detail is tried in turn. The last keeps every point, and cannot tangle. */
enum {
    DETAIL_LEVELS = 5
};

/* Collects the faces and areas that touch a tile, and hashes them into `key`. */
bool amble_bake_gather(Baker *baker, int column, int row);

/* Finds the stands, with their exact heights, and joins those between which one can step. */
bool amble_bake_stands(Baker *baker);

/* Whether the faces are one flat floor that covers the whole field. */
bool amble_bake_is_open_floor(Baker *baker);

/* Finds the barriers, and closes the stands that are too near one. */
bool amble_bake_erode(Baker *baker);

float amble_bake_cost_at(const Baker *baker, AmbleVec2 point, float y);

/* Groups the tile's open stands, and drops the groups that are inside solids. */
bool amble_bake_regions(Baker *baker);

bool amble_bake_reliefs(Baker *baker);

/* Sets the heights of a polygon of a region, whose edges are in the tile. */
void amble_bake_polygon_heights(const Tile *tile, const Region *region, TilePolygon *polygon);

bool amble_bake_contours(Baker *baker);

/* Fills `loops` and `simplified` from a region's contours. */
bool amble_bake_simplify(Baker *baker, const Region *region, int detail);

/* Makes a constrained Delaunay triangulation of the loops, and marks the half-edges inside them. */
Outcome amble_triangulate(Triangulation *mesh, const ContourPoint *points, const Contour *loops,
                          int loop_count);

/* Fills the tile with convex polygons, and pairs their edges. */
bool amble_bake_polygons(Baker *baker);

static inline bool resize_ints(IntList *list, int count, int value) {
    if (!ARRAY_RESERVE(list, count)) {
        return false;
    }
    for (list->count = 0; list->count < count; list->count++) {
        list->items[list->count] = value;
    }
    return true;
}

static inline int clamp_int(int value, int low, int high) {
    if (value < low) {
        return low;
    }
    return value > high ? high : value;
}

/* The cells of the field from `low` to `high`, both included. Empty if `first` is past `last`. */
typedef struct CellRange {
    int first, last;
} CellRange;

static inline CellRange cells_between(const Baker *baker, float low, float high) {
    low = amble_clamp(low, 0, baker->side);
    high = amble_clamp(high, -1, baker->side - 1);
    return (CellRange){(int)low + (low > (int)low), (int)(high + 1) - 1};
}

static inline bool is_in_tile(const Baker *baker, int x, int z) {
    return (unsigned)(x - baker->margin) <= TILE_CELLS && (unsigned)(z - baker->margin) <= TILE_CELLS;
}

static inline AmbleVec2 stand_centre(const Stand *stand) {
    return (AmbleVec2){stand->x, stand->z};
}

static inline AmbleVec2 field_to_world(const Baker *baker, AmbleVec2 point) {
    double cell = baker->settings.cell_size;
    return (AmbleVec2){baker->origin_x + point.x * cell, baker->origin_z + point.z * cell};
}

static inline float face_height(const Face *face, AmbleVec2 point) {
    return face->corners[0].y + amble_dot2(face->gradient, amble_sub2(point, amble_ground(face->corners[0])));
}

/* Metres of height within which nearby things are on the same storey. */
static inline float storey_reach(const Baker *baker) {
    return (baker->settings.agent_height + baker->settings.max_climb) / 2;
}

/* Positive when c is to the right of the line from a to b. */
static inline int64_t tile_turn(TilePoint a, TilePoint b, TilePoint c) {
    return (int64_t)(b.x - a.x) * (c.z - a.z) - (int64_t)(b.z - a.z) * (c.x - a.x);
}

static inline bool tile_points_equal(TilePoint a, TilePoint b) {
    return a.x == b.x && a.z == b.z;
}

static inline bool tile_point_precedes(TilePoint a, TilePoint b) {
    return a.x < b.x || (a.x == b.x && a.z < b.z);
}

static inline AmbleVec2 tile_vector(TilePoint point) {
    return (AmbleVec2){point.x, point.z};
}

#endif
