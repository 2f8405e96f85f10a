#include <string.h>

#include "amble/path.h"
#include "http/resource.h"
#include "store/handlers.h"

/* Searches for each turn of a worker. */
enum {
    PATHS_PER_CHUNK = 8
};

typedef struct PathQuery {
    AmbleVec3 from, to;
    float radius;
} PathQuery;

typedef enum PathStatus {
    PATH_COMPLETE,
    PATH_PARTIAL,
} PathStatus;

typedef struct PathLink {
    char id[AMBLE_NAME_SIZE];
    int index;
} PathLink;

typedef struct PathResult {
    PathStatus status;
    float length;
    AmbleVec3 *points;
    PathLink *links;
    int point_count, link_count;
} PathResult;

static const Field query_fields[] = {
    {"from", FIELD_POINT, AT(PathQuery, from), "The start, which must be on or near the navmesh.",
     .flags = FIELD_REQUIRED},
    {"to", FIELD_POINT, AT(PathQuery, to), "The goal.", .flags = FIELD_REQUIRED},
    {"radius", FIELD_FLOAT, AT(PathQuery, radius),
     "Of the walker, in metres. Above the bake's agent_radius, gaps that it cannot pass are closed.",
     RANGE(0, AMBLE_MAX_RADIUS)},
};

static const Schema query_schema = {"PathQuery", "Two places to find a way between.",
                                    FIELDS(PathQuery, query_fields)};

static const Field link_fields[] = {
    {"id", FIELD_ID, AT(PathLink, id), "The link."},
    {"index", FIELD_INT, AT(PathLink, index), "It leads from this one of the points to the next."},
};

static const Schema path_link_schema = {"PathLink", "A leg that is not walked.",
                                        FIELDS(PathLink, link_fields)};

static const char *const status_names[] = {[PATH_COMPLETE] = "complete", [PATH_PARTIAL] = "partial", NULL};

static const Field result_fields[] = {
    {"status", FIELD_ENUM, AT(PathResult, status), "A partial path ends as near to the goal as one can get.",
     .names = status_names},
    {"length", FIELD_FLOAT, AT(PathResult, length), "In metres.", .flags = FIELD_ROUNDED},
    {"points", FIELD_LIST, AT(PathResult, points), "The start, each corner and the end.",
     .flags = FIELD_ROUNDED, LIST(PathResult, point_count, ITEMS(FIELD_POINT, .flags = FIELD_ROUNDED))},
    {"links", FIELD_LIST, AT(PathResult, links), "The links that it takes.",
     LIST(PathResult, link_count, OBJECTS(path_link_schema))},
};

static const Schema result_schema = {"Path", "A way across a world.", FIELDS(PathResult, result_fields)};

static const Field queries_fields[] = {
    {"queries", FIELD_LIST, AT(Parts, items), "All are answered from one version of the world.",
     .flags = FIELD_REQUIRED, LIST(Parts, count, OBJECTS(query_schema)), RANGE(0, AMBLE_MAX_PATH_QUERIES)},
};

static const Schema queries_schema = {"PathQueries", "A batch of path queries.",
                                      FIELDS(Parts, queries_fields)};

static const Field results_fields[] = {
    {"results", FIELD_LIST, AT(Parts, items), "In the order of the queries.",
     LIST(Parts, count, OBJECTS(result_schema))},
};

static const Schema results_schema = {"Paths", "A path for each query.", FIELDS(Parts, results_fields)};

typedef struct Searcher {
    AmblePathfinder *finder;
    Arena arena;
} Searcher;

typedef struct Batch {
    const AmbleWorld *world;
    const PathQuery *queries;
    AmbleSpot *starts;
    PathResult *results;
    Searcher *searchers; /* one for each of the pool's threads */
    atomic_bool failed;
} Batch;

static bool copy_path(const AmbleWorld *world, const AmblePath *path, Arena *arena, PathResult *result) {
    int link_count = 0;
    for (int i = 0; i < path->count; i++) {
        link_count += path->points[i].link >= 0;
    }
    result->length = path->length;
    result->points = arena_array(arena, path->count, sizeof *result->points);
    result->links = arena_array(arena, link_count, sizeof *result->links);
    if (!result->points || !result->links) {
        return false;
    }
    for (int i = 0; i < path->count; i++) {
        result->points[result->point_count++] = path->points[i].spot.position;
        if (path->points[i].link >= 0) {
            PathLink *link = &result->links[result->link_count++];
            amble_copy_name(link->id, amble_world_def(world)->links[path->points[i].link].name);
            link->index = i;
        }
    }
    return true;
}

static bool search(const Batch *batch, Searcher *searcher, int index) {
    const PathQuery *query = &batch->queries[index];
    AmblePathRequest request = {
        .from = batch->starts[index], .to = batch->starts[index], .radius = query->radius};
    bool is_on_mesh = amble_surface_nearest(batch->world, query->to, AMBLE_SNAP_DISTANCE, &request.to);
    if (!is_on_mesh) {
        amble_surface_nearest(batch->world, query->to, INFINITY, &request.to);
    }
    if (!searcher->finder) {
        searcher->finder = amble_pathfinder_create();
    }
    AmblePath path;
    if (!searcher->finder || !amble_find_path(searcher->finder, batch->world, &request, &path)) {
        return false;
    }
    batch->results[index].status = is_on_mesh && path.complete ? PATH_COMPLETE : PATH_PARTIAL;
    return copy_path(batch->world, &path, &searcher->arena, &batch->results[index]);
}

static void search_chunk(void *context, int begin, int end, int worker) {
    Batch *batch = context;
    for (int i = begin; i < end && !batch->failed; i++) {
        if (!search(batch, &batch->searchers[worker], i)) {
            batch->failed = true;
        }
    }
}

static bool snap_starts(Request *request, Batch *batch, int count, bool is_single) {
    for (int i = 0; i < count; i++) {
        if (!amble_surface_nearest(batch->world, batch->queries[i].from, AMBLE_SNAP_DISTANCE,
                                   &batch->starts[i])) {
            amble_fail(&request->error, AMBLE_INVALID, "/from", "is over %g m from any walkable surface",
                       AMBLE_SNAP_DISTANCE);
            return !is_single && amble_fail_within(&request->error, "/queries/%d", i);
        }
    }
    return true;
}

static bool answer(Request *request, const AmbleWorld *world, Parts queries, bool is_single) {
    AmblePool *pool = is_single ? NULL : request->service->pool;
    int threads = amble_pool_threads(pool);
    Batch batch = {
        .world = world,
        .queries = queries.items,
        .starts = request_array(request, queries.count, sizeof(AmbleSpot)),
        .results = request_array(request, queries.count, sizeof(PathResult)),
        .searchers = request_array(request, threads, sizeof(Searcher)),
    };
    if (!batch.starts || !batch.results || !batch.searchers ||
        !snap_starts(request, &batch, queries.count, is_single)) {
        return false;
    }
    amble_pool_run(pool, queries.count, PATHS_PER_CHUNK, search_chunk, &batch);
    Parts results = {batch.results, queries.count};
    bool succeeded = batch.failed ? amble_fail_no_memory(&request->error)
                                  : reply_object(request, is_single ? results.items : &results);
    for (int i = 0; i < threads; i++) {
        amble_pathfinder_destroy(batch.searchers[i].finder);
        arena_free(&batch.searchers[i].arena);
    }
    return succeeded;
}

static bool find_path(Request *request) {
    AmbleWorld *world = request_world(request);
    PathQuery query;
    bool succeeded =
        world && request_decode(request, &query) && answer(request, world, (Parts){&query, 1}, true);
    amble_world_release(world);
    return succeeded;
}

static bool find_paths(Request *request) {
    AmbleWorld *world = request_world(request);
    Parts queries;
    bool succeeded = world && request_decode(request, &queries) && answer(request, world, queries, false);
    amble_world_release(world);
    return succeeded;
}

static const Route routes[] = {
    {"POST", WORLD_PATH "/queries/path", "findPath", find_path, "Find a path", .flags = ROUTE_READS,
     .body = &query_schema, .reply = &result_schema},
    {"POST", WORLD_PATH "/queries/paths", "findPaths", find_paths, "Find many paths", .flags = ROUTE_READS,
     .body = &queries_schema, .reply = &results_schema},
};

const ApiResource paths_resource = {"Paths", "Ways across a world. They need no session.", ROUTES(routes)};
