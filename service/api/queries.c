#include "amble/path.h"
#include "amble/sight.h"
#include "http/resource.h"
#include "store/handlers.h"

#define DEFAULT_REACH 10.0f
#define REACH_RANGE .flags = FIELD_ABOVE_MIN, RANGE(0, 4 * AMBLE_MAX_COORDINATE)
#define SHOWN_OR_NULL(Type, flag) .flags = FIELD_NULLABLE | FIELD_ROUNDED, PRESENT(Type, flag)

typedef struct Nearest {
    AmbleVec3 position;
    float radius;
    bool found;
} Nearest;

static void nearest_defaults(void *query) {
    ((Nearest *)query)->radius = DEFAULT_REACH;
}

static const Field nearest_query_fields[] = {
    {"position", FIELD_POINT, AT(Nearest, position), "Any point.", .flags = FIELD_REQUIRED},
    {"radius", FIELD_FLOAT, AT(Nearest, radius), "How far to look, in metres.", REACH_RANGE},
};

static const Schema nearest_query_schema = {"NearestQuery", "A point to put on the navmesh.",
                                            FIELDS(Nearest, nearest_query_fields),
                                            .defaults = nearest_defaults};

static const Field nearest_fields[] = {
    {"position", FIELD_POINT, AT(Nearest, position), "Null if there is none within the radius.",
     SHOWN_OR_NULL(Nearest, found)},
};

static const Schema nearest_schema = {"NearestPoint", "The nearest point of the navmesh.",
                                      FIELDS(Nearest, nearest_fields)};

static bool answer_nearest(Request *request, const AmbleWorld *world) {
    Nearest nearest;
    if (!request_decode(request, &nearest)) {
        return false;
    }
    AmbleSpot spot = {0};
    nearest.found = amble_surface_nearest(world, nearest.position, nearest.radius, &spot);
    nearest.position = spot.position;
    return reply_object(request, &nearest);
}

typedef struct Sight {
    AmbleVec3 from, to;
    bool visible, blocked;
    AmbleHit hit;
    char obstacle[AMBLE_NAME_SIZE];
} Sight;

static const Field sight_query_fields[] = {
    {"from", FIELD_POINT, AT(Sight, from), "The eye.", .flags = FIELD_REQUIRED},
    {"to", FIELD_POINT, AT(Sight, to), "What it looks at.", .flags = FIELD_REQUIRED},
};

static const Schema sight_query_schema = {"SightQuery", "A straight line in 3D.",
                                          FIELDS(Sight, sight_query_fields)};

static const Field sight_fields[] = {
    {"visible", FIELD_BOOL, AT(Sight, visible),
     "Whether no floor, obstacle or triangle of the mesh is in the way."},
    {"hit", FIELD_POINT, AT(Sight, hit.position), "Where the line is first blocked, or null.",
     SHOWN_OR_NULL(Sight, blocked)},
    {"normal", FIELD_DIRECTION, AT(Sight, hit.normal), "Of the surface there, toward the eye, or null.",
     SHOWN_OR_NULL(Sight, blocked)},
    {"obstacle", FIELD_ID, AT(Sight, obstacle), "What blocks it, if that is an obstacle.",
     .flags = FIELD_NULLABLE},
};

static const Schema sight_schema = {"Sight", "Whether one point can see another.",
                                    FIELDS(Sight, sight_fields)};

static bool answer_sight(Request *request, const AmbleWorld *world) {
    Sight sight;
    if (!request_decode(request, &sight)) {
        return false;
    }
    sight.visible = amble_sight_clear(world, sight.from, sight.to, &sight.hit);
    sight.blocked = !sight.visible;
    if (sight.blocked && sight.hit.obstacle >= 0) {
        amble_copy_name(sight.obstacle, amble_world_def(world)->obstacles[sight.hit.obstacle].name);
    }
    return reply_object(request, &sight);
}

typedef struct RandomQuery {
    AmbleRandomPointsRequest request;
    bool has_radius;
} RandomQuery;

static void random_defaults(void *object) {
    ((RandomQuery *)object)->request.count = 1;
}

static bool check_random(void *object, AmbleError *error) {
    RandomQuery *query = object;
    if (!query->has_radius) {
        query->request.radius = 4 * AMBLE_MAX_COORDINATE;
    }
    return !query->has_radius || query->request.has_near ||
           amble_fail(error, AMBLE_INVALID, "/near", "is required with a radius");
}

static const Field random_query_fields[] = {
    {"count", FIELD_INT, AT(RandomQuery, request.count), "How many points.",
     RANGE(0, AMBLE_MAX_RANDOM_POINTS)},
    {"seed", FIELD_UINT64, AT(RandomQuery, request.seed), "The same seed gives the same points."},
    {"near", FIELD_POINT, AT(RandomQuery, request.near), "With this, all can be reached from here.",
     PRESENT(RandomQuery, request.has_near)},
    {"radius", FIELD_FLOAT, AT(RandomQuery, request.radius),
     "With this, all lie within so many metres of `near`.", REACH_RANGE, PRESENT(RandomQuery, has_radius)},
};

static const Schema random_query_schema = {"RandomPointsQuery", "Where to pick points.",
                                           FIELDS(RandomQuery, random_query_fields),
                                           .defaults = random_defaults, .check = check_random};

static const Field random_fields[] = {
    {"points", FIELD_LIST, AT(Parts, items), "Uniform by area.", .flags = FIELD_ROUNDED,
     LIST(Parts, count, ITEMS(FIELD_POINT, .flags = FIELD_ROUNDED))},
};

static const Schema random_schema = {"RandomPoints", "Points on the navmesh.", FIELDS(Parts, random_fields)};

static bool answer_random(Request *request, const AmbleWorld *world) {
    RandomQuery query;
    if (!request_decode(request, &query)) {
        return false;
    }
    Parts points = {request_array(request, query.request.count, sizeof(AmbleVec3)), query.request.count};
    return points.items && amble_random_points(world, &query.request, points.items, &request->error) &&
           reply_object(request, &points);
}

typedef struct Query {
    bool (*answer)(Request *request, const AmbleWorld *world);
} Query;

static bool run_query(Request *request) {
    const Query *query = request->route->context;
    AmbleWorld *world = request_world(request);
    bool succeeded = world && query->answer(request, world);
    amble_world_release(world);
    return succeeded;
}

static const Route routes[] = {
    {"POST", WORLD_PATH "/queries/nearest", "findNearest", run_query, "Find the nearest walkable point",
     .flags = ROUTE_READS, .body = &nearest_query_schema, .reply = &nearest_schema,
     .context = &(const Query){answer_nearest}},
    {"POST", WORLD_PATH "/queries/sight", "testSight", run_query, "Test a line of sight",
     .flags = ROUTE_READS, .body = &sight_query_schema, .reply = &sight_schema,
     .context = &(const Query){answer_sight}},
    {"POST", WORLD_PATH "/queries/random-points", "pickRandomPoints", run_query,
     "Pick random walkable points", .flags = ROUTE_READS, .body = &random_query_schema,
     .reply = &random_schema, .context = &(const Query){answer_random}},
};

const ApiResource queries_resource = {"Queries", "Questions about a world. They need no session.",
                                      ROUTES(routes)};
