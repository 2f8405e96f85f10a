/* The field tables of a world. */
#include "store/documents.h"

static void bake_defaults(void *object) {
    AmbleBakeSettings settings = amble_default_world_def().bake;
    *(StoredBake *)object = (StoredBake){
        .agent_radius = exact_from_float(settings.agent_radius),
        .agent_height = exact_from_float(settings.agent_height),
        .max_climb = exact_from_float(settings.max_climb),
        .max_slope = exact_from_float(settings.max_slope),
    };
}

static const Field bake_fields[] = {
    {"agent_radius", FIELD_DOUBLE, AT(StoredBake, agent_radius), "Metres that the navmesh keeps from walls.",
     RANGE(0, AMBLE_MAX_RADIUS)},
    {"agent_height", FIELD_DOUBLE, AT(StoredBake, agent_height), "Metres of headroom that a walker needs.",
     .flags = FIELD_ABOVE_MIN, RANGE(0, AMBLE_MAX_HEIGHT)},
    {"max_climb", FIELD_DOUBLE, AT(StoredBake, max_climb), "The highest step, in metres.",
     RANGE(0, AMBLE_MAX_HEIGHT)},
    {"max_slope", FIELD_DOUBLE, AT(StoredBake, max_slope), "The steepest ground, in radians.",
     RANGE(0, M_PI_2)},
    {"cell_size", FIELD_DOUBLE, AT(StoredBake, cell_size),
     "The grain of the bake, in metres. Null chooses one from the level.",
     .flags = FIELD_NULLABLE | FIELD_ABOVE_MIN, RANGE(0, AMBLE_MAX_COORDINATE)},
    {"chosen_cell_size", FIELD_DOUBLE, AT(StoredBake, chosen_cell_size),
     "The cell size again if the daemon chose it, or else null. While the two are equal the daemon goes on "
     "choosing, "
     "so sending a world back does not fix its cell size.",
     .flags = FIELD_NULLABLE | FIELD_ABOVE_MIN, RANGE(0, AMBLE_MAX_COORDINATE)},
};

const Schema bake_schema = {"BakeSettings", "For whom the navmesh is made.", FIELDS(StoredBake, bake_fields),
                            .defaults = bake_defaults};

static const Field mesh_summary_fields[] = {
    {"format", FIELD_LABEL, AT(MeshSummary, format), "obj, gltf, glb, fbx, collada, ply or stl."},
    {"scale", FIELD_DOUBLE, AT(MeshSummary, scale), "Metres for each of the file's units.", MESH_SCALE_RANGE},
    {"up", FIELD_ENUM, AT(MeshSummary, up), "The file's up axis.", .names = up_axis_names},
    {"bytes", FIELD_INT, AT(MeshSummary, bytes), "The file's size.", RANGE(0, AMBLE_MAX_MESH_BYTES)},
    {"triangle_count", FIELD_INT, AT(MeshSummary, triangle_count), "With its instances.",
     RANGE(0, AMBLE_MAX_TRIANGLES)},
};

const Schema mesh_summary_schema = {"MeshSummary", "A world's 3D file.",
                                    FIELDS(MeshSummary, mesh_summary_fields)};

static const Field navmesh_summary_fields[] = {
    {"min", FIELD_CUSTOM, AT(NavmeshSummary, min), "The low corner of a box round the level.", EXACT_POINT},
    {"max", FIELD_CUSTOM, AT(NavmeshSummary, max), "Its high corner.", EXACT_POINT},
    {"tile_count", FIELD_INT, AT(NavmeshSummary, tile_count), "The pieces in which it is baked."},
    {"polygon_count", FIELD_INT, AT(NavmeshSummary, polygon_count), "Its convex polygons."},
    {"walkable_area", FIELD_DOUBLE, AT(NavmeshSummary, walkable_area), "In square metres."},
};

const Schema navmesh_summary_schema = {"NavmeshSummary", "What the bake made.",
                                       FIELDS(NavmeshSummary, navmesh_summary_fields)};

static const Field failure_fields[] = {
    {"detail", FIELD_TEXT, AT(BakeFailure, detail), "The cause."},
    {"pointer", FIELD_TEXT, AT(BakeFailure, pointer), "The field at fault as a JSON pointer, or empty."},
};

static const Schema failure_schema = {"BakeFailure", "Why a background bake failed.",
                                      FIELDS(BakeFailure, failure_fields)};

static const char *const status_names[] = {
    [WORLD_READY] = "ready", [WORLD_BAKING] = "baking", [WORLD_FAILED] = "failed", NULL};

#define SHOWN_IF(flag) .flags = FIELD_READ_ONLY | FIELD_NULLABLE, PRESENT(WorldDocument, flag)

/* The geometry comes last, so that the summary is the start of the same table. */
enum {
    GEOMETRY_FIELDS = 4
};

static const Field world_fields[] = {
    {"id", FIELD_ID, AT(WorldDocument, id), "Its id.", .flags = FIELD_READ_ONLY},
    {"up", FIELD_ENUM, AT(WorldDocument, axes.up), "The axis that points up in every point of this world.",
     .names = up_axis_names},
    {"bake", FIELD_OBJECT, AT(WorldDocument, bake), "The settings of its navmesh.", .schema = &bake_schema},
    {"status", FIELD_ENUM, AT(WorldDocument, status),
     "Of its latest bake. While one runs and after one fails, the world is as it was before.",
     .flags = FIELD_READ_ONLY, .names = status_names},
    {"progress", FIELD_DOUBLE, AT(WorldDocument, progress), "The share of that bake that is done.",
     .flags = FIELD_READ_ONLY, RANGE(0, 1)},
    {"failure", FIELD_OBJECT, AT(WorldDocument, failure), "Null unless that bake failed.",
     SHOWN_IF(has_failure), .schema = &failure_schema},
    {"mesh", FIELD_OBJECT, AT(WorldDocument, mesh), "Its 3D file, or null.", SHOWN_IF(has_mesh),
     .schema = &mesh_summary_schema},
    {"navmesh", FIELD_OBJECT, AT(WorldDocument, navmesh), "Null until its first bake is done.",
     SHOWN_IF(has_navmesh), .schema = &navmesh_summary_schema},
    {"floors", FIELD_LIST, AT(WorldDocument, floors.items), "Flat ground.",
     LIST(WorldDocument, floors.count, OBJECTS(floor_schema)), RANGE(0, AMBLE_MAX_FLOORS)},
    {"obstacles", FIELD_LIST, AT(WorldDocument, obstacles.items), "Solids.",
     LIST(WorldDocument, obstacles.count, OBJECTS(obstacle_schema)), RANGE(0, AMBLE_MAX_OBSTACLES)},
    {"areas", FIELD_LIST, AT(WorldDocument, areas.items), "Ground with a cost of its own.",
     LIST(WorldDocument, areas.count, OBJECTS(area_schema)), RANGE(0, AMBLE_MAX_AREAS)},
    {"links", FIELD_LIST, AT(WorldDocument, links.items), "Lifts, ladders and jumps.",
     LIST(WorldDocument, links.count, OBJECTS(link_schema)), RANGE(0, AMBLE_MAX_LINKS)},
};

const Schema world_schema = {"World", "A level, made of floors, obstacles and a 3D file in any mix.",
                             FIELDS(WorldDocument, world_fields)};

const Schema world_summary_schema = {"WorldSummary", "A world without its geometry.",
                                     .size = sizeof(WorldDocument), .fields = world_fields,
                                     .field_count = COUNT_OF(world_fields) - GEOMETRY_FIELDS};
