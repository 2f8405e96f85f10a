/* What is stored, as the client gave it: in doubles and in its own axes, so that it reads back unchanged. */
#ifndef STORE_DOCUMENTS_H
#define STORE_DOCUMENTS_H

#include "amble/world.h"
#include "fields/fields.h"
#include "import/mesh_file.h"

/* Items of one of the structs below. */
typedef struct Parts {
    void *items;
    int count;
} Parts;

typedef struct StoredOutline {
    const double (*points)[2];
    int count;
} StoredOutline;

typedef struct StoredFloor {
    StoredOutline outline;
    double elevation;
} StoredFloor;

typedef struct StoredObstacle {
    char id[AMBLE_NAME_SIZE];
    AmbleShape shape;
    double center[3], size[3];
    double yaw, radius, height, elevation, salience;
    StoredOutline outline;
} StoredObstacle;

typedef struct StoredArea {
    char id[AMBLE_NAME_SIZE];
    StoredOutline outline;
    double cost, elevation;
    bool has_elevation;
} StoredArea;

typedef struct StoredLink {
    char id[AMBLE_NAME_SIZE];
    double from[3], to[3];
    bool two_way;
} StoredLink;

typedef struct StoredBake {
    double agent_radius, agent_height, max_climb, max_slope;
    /* The daemon is to choose the size when these two are equal. */
    double cell_size, chosen_cell_size;
} StoredBake;

typedef struct MeshSummary {
    char format[AMBLE_NAME_SIZE];
    double scale;
    UpAxis up;
    int bytes, triangle_count;
} MeshSummary;

typedef struct NavmeshSummary {
    double min[3], max[3];
    int tile_count, polygon_count;
    double walkable_area;
} NavmeshSummary;

typedef enum WorldStatus {
    WORLD_READY,
    WORLD_BAKING,
    WORLD_FAILED,
} WorldStatus;

typedef struct BakeFailure {
    const char *detail, *pointer;
} BakeFailure;

typedef struct WorldDocument {
    char id[AMBLE_NAME_SIZE];
    int64_t revision; /* 0 for a world that is not stored yet */
    Axes axes;
    StoredBake bake;
    Parts floors, obstacles, areas, links;
    bool has_mesh, has_navmesh, has_failure;
    MeshSummary mesh;
    NavmeshSummary navmesh;
    WorldStatus status;
    double progress;
    BakeFailure failure;
} WorldDocument;

typedef struct StoredLocation {
    char id[AMBLE_NAME_SIZE];
    double position[3];
    const char *name, *data;
    const char *const *tags;
    int tag_count;
} StoredLocation;

typedef struct StoredRelation {
    char a[AMBLE_NAME_SIZE], b[AMBLE_NAME_SIZE], learned_by[AMBLE_NAME_SIZE];
    double weight;
    bool is_learned;
} StoredRelation;

/* A location list or a social graph. */
typedef struct CollectionDocument {
    char id[AMBLE_NAME_SIZE];
    int64_t revision;
    Parts parts;
} CollectionDocument;

extern const Schema floor_schema, obstacle_schema, area_schema, link_schema;
extern const Schema bake_schema, mesh_summary_schema, navmesh_summary_schema;
extern const Schema world_schema, world_summary_schema;
extern const Schema location_schema, location_list_schema, location_list_summary_schema;
extern const Schema stored_relation_schema, relation_strength_schema, social_graph_schema,
    social_graph_summary_schema;

/* The rest of a FIELD_CUSTOM over a double[3]. */
extern const FieldCodec exact_point_codec, exact_size_codec, exact_pair_codec;
extern const Field exact_coordinate, exact_length;
#define EXACT_POINT .codec = &exact_point_codec, .item = &exact_coordinate, RANGE(3, 3)
#define EXACT_SIZE .codec = &exact_size_codec, .item = &exact_length, RANGE(3, 3)
#define COORDINATE_RANGE RANGE(-AMBLE_MAX_CLIENT_COORDINATE, AMBLE_MAX_CLIENT_COORDINATE)
#define MESH_SCALE_RANGE RANGE(1e-9, 1e9)

/* The double that is written as the float is: 0.1 for 0.1f. */
double exact_from_float(float value);

#endif
