/* Placing an audience without a session. */
#include "http/resource.h"
#include "models/placement_fields.h"
#include "store/handlers.h"
#include "store/registry.h"

typedef struct PlacementBody {
    AmblePlacementRequest ask;
    char social_graph[AMBLE_NAME_SIZE];
} PlacementBody;

static void guide_defaults(void *guide) {
    *(AmbleGuide *)guide = amble_default_placement_request().guide;
}

static const Field guide_fields[] = {
    {"id", FIELD_ID, AT(AmbleGuide, name), "Its id, which no follower may then have.",
     .flags = FIELD_NULLABLE},
    {"position", FIELD_POINT, AT(AmbleGuide, position), "Where it will stand.", .flags = FIELD_REQUIRED},
    {"yaw", FIELD_YAW, AT(AmbleGuide, yaw), "Which way it will face."},
    {"speed", FIELD_FLOAT, AT(AmbleGuide, speed), "Its pace, in metres a second.", RANGE(0, AMBLE_MAX_SPEED)},
    {"radius", FIELD_FLOAT, AT(AmbleGuide, radius), "Of its body, in metres.",
     RANGE(AMBLE_MIN_RADIUS, AMBLE_MAX_RADIUS)},
};

static const Schema guide_schema = {"PlacementGuide", "The one whom the audience faces.",
                                    FIELDS(AmbleGuide, guide_fields), .defaults = guide_defaults};

static void follower_defaults(void *follower) {
    *(AmbleFollower *)follower = amble_default_follower();
}

static const Field follower_fields[] = {
    {"id", FIELD_ID, AT(AmbleFollower, name), "Its id.", .flags = FIELD_REQUIRED},
    {"position", FIELD_POINT, AT(AmbleFollower, position),
     "Where it sets off from. It is then placed only if it has a way, and so that few paths cross.",
     PRESENT(AmbleFollower, has_position)},
    {"engagement", FIELD_FLOAT, AT(AmbleFollower, engagement), "The higher, the better its spot.",
     RANGE(0, 1)},
    {"radius", FIELD_FLOAT, AT(AmbleFollower, radius), "Of its body, in metres.",
     RANGE(AMBLE_MIN_RADIUS, AMBLE_MAX_RADIUS)},
    {"spot", FIELD_POINT, AT(AmbleFollower, spot),
     "Its position in an earlier placement, which it keeps as long as the rules allow.",
     PRESENT(AmbleFollower, has_spot)},
};

static const Schema follower_schema = {"PlacementFollower", "One of the audience.",
                                       FIELDS(AmbleFollower, follower_fields), .defaults = follower_defaults};

static void relation_defaults(void *relation) {
    ((AmbleRelation *)relation)->weight = 1;
}

static const Field relation_fields[] = {
    {"a", FIELD_ID, AT(AmbleRelation, a), "A follower.", .flags = FIELD_REQUIRED},
    {"b", FIELD_ID, AT(AmbleRelation, b), "Another.", .flags = FIELD_REQUIRED},
    {"weight", FIELD_FLOAT, AT(AmbleRelation, weight), "The strongest ties are served first.", RANGE(0, 1)},
    {"learned_by", FIELD_ID, AT(AmbleRelation, learned_by), "Ignored, so that a stored relation can be sent.",
     .flags = FIELD_READ_ONLY | FIELD_NULLABLE},
};

static const Schema relation_schema = {"PlacementRelation", "Two followers who stand together.",
                                       FIELDS(AmbleRelation, relation_fields), .defaults = relation_defaults};

static void body_defaults(void *body) {
    ((PlacementBody *)body)->ask = amble_default_placement_request();
}

static const Field body_fields[] = {
    {"guide", FIELD_OBJECT, AT(PlacementBody, ask.guide), "The guide.", .flags = FIELD_REQUIRED,
     .schema = &guide_schema},
    {"followers", FIELD_LIST, AT(PlacementBody, ask.followers), "The audience.", .flags = FIELD_REQUIRED,
     LIST(PlacementBody, ask.follower_count, OBJECTS(follower_schema)), RANGE(0, AMBLE_MAX_FOLLOWERS)},
    {"relations", FIELD_LIST, AT(PlacementBody, ask.relations), "Who stands with whom.",
     LIST(PlacementBody, ask.relation_count, OBJECTS(relation_schema)), RANGE(0, AMBLE_MAX_RELATIONS)},
    {"social_graph", FIELD_ID, AT(PlacementBody, social_graph), "A stored graph, whose relations count too.",
     .flags = FIELD_NULLABLE},
    {"seed", FIELD_UINT64, AT(PlacementBody, ask.seed), "The same seed gives the same spots."},
    {"options", FIELD_OBJECT, AT(PlacementBody, ask.options), "How the audience stands.",
     .schema = &placement_options_schema},
};

static const Schema body_schema = {"PlacementRequest", "A guide and those who are to gather before it.",
                                   FIELDS(PlacementBody, body_fields), .defaults = body_defaults};

static AmbleSocialGraph *find_graph(Request *request, const char *name) {
    StoredWorld *world =
        store_find_world(request->service->store, request_parameter(request, "world"), &request->error);
    if (!world) {
        return NULL;
    }
    AmbleSocialGraph *graph = stored_world_social_graph(world, name, &request->error);
    stored_world_release(world);
    if (!graph && request->error.status == AMBLE_NOT_FOUND) {
        amble_fail(&request->error, AMBLE_INVALID, "/social_graph", "there is no social graph '%s'", name);
    }
    return graph;
}

static bool answer(Request *request, const AmbleWorld *world, const AmblePlacementRequest *ask) {
    Audience audience;
    AmblePlacement *placements = request_array(request, (size_t)ask->follower_count + 1, sizeof *placements);
    if (!placements || !audience_reserve(request, &audience, ask->follower_count)) {
        return false;
    }
    AmblePathfinder *finder = amble_pathfinder_create();
    if (!finder) {
        return amble_fail_no_memory(&request->error);
    }
    bool placed = amble_place_audience(finder, world, ask, placements, &request->error);
    amble_pathfinder_destroy(finder);
    for (int i = 0; placed && i < ask->follower_count; i++) {
        audience_add(&audience, ask->followers[i].name, &placements[i]);
    }
    return placed && reply_object(request, &audience);
}

static bool place_in(Request *request, const AmbleWorld *world) {
    PlacementBody body;
    if (!request_decode(request, &body)) {
        return false;
    }
    AmbleSocialGraph *graph = body.social_graph[0] ? find_graph(request, body.social_graph) : NULL;
    if (body.social_graph[0] && !graph) {
        return false;
    }
    body.ask.graph = graph;
    bool answered = answer(request, world, &body.ask);
    amble_social_graph_release(graph);
    return answered;
}

static bool place_audience(Request *request) {
    AmbleWorld *world = request_world(request);
    bool answered = world && place_in(request, world);
    amble_world_release(world);
    return answered;
}

static const Route routes[] = {
    {"POST", WORLD_PATH "/placements", "placeAudience", place_audience, "Place an audience before a guide",
     "Needs no session, so a host with its own walking can use it.", .flags = ROUTE_READS,
     .body = &body_schema, .reply = &audience_schema},
};

const ApiResource placements_resource = {"Placements", "Where a guide's audience stands.", ROUTES(routes)};
