/* Guided tours in a session. */
#include "amble/tour.h"
#include "base/names.h"
#include "http/page.h"
#include "http/resource.h"
#include "models/placement_fields.h"
#include "models/session_graph.h"
#include "sessions/directors.h"

typedef struct TourBody {
    char id[AMBLE_NAME_SIZE];
    AmbleTourDef def;
    int stop;
    AmbleTourState state;
    Audience audience;
} TourBody;

typedef struct AdvanceBody {
    bool has_stop;
    int stop;
} AdvanceBody;

static const char *const state_names[] = {"walking", "presenting", "finished", NULL};

static const Field stop_fields[] = {
    {"position", FIELD_POINT, AT(AmbleTourStop, position), "Where the guide stands.",
     .flags = FIELD_REQUIRED},
    {"yaw", FIELD_YAW, AT(AmbleTourStop, yaw), "Which way it faces. Without one, back the way that it came.",
     .flags = FIELD_NULLABLE, PRESENT(AmbleTourStop, has_yaw)},
    {"dwell", FIELD_FLOAT, AT(AmbleTourStop, dwell),
     "Seconds to stay once all are in place. Without one, until the tour is advanced.",
     .flags = FIELD_NULLABLE, PRESENT(AmbleTourStop, has_dwell), RANGE(0, AMBLE_MAX_DWELL)},
};

static const Schema stop_schema = {"TourStop", "A place where the guide presents.",
                                   FIELDS(AmbleTourStop, stop_fields)};

static void tour_defaults(void *body) {
    ((TourBody *)body)->def = amble_default_tour_def();
}

static const Field tour_fields[] = {
    {"id", FIELD_ID, AT(TourBody, id), "Its id.", .flags = FIELD_READ_ONLY},
    {"guide", FIELD_ID, AT(TourBody, def.guide), "The agent who leads.", .flags = FIELD_REQUIRED},
    {"followers", FIELD_LIST, AT(TourBody, def.followers), "The agents who follow.",
     LIST(TourBody, def.follower_count, ITEMS(FIELD_ID)), RANGE(0, AMBLE_MAX_FOLLOWERS)},
    {"stops", FIELD_LIST, AT(TourBody, def.stops), "In order. An external guide needs none.",
     LIST(TourBody, def.stop_count, OBJECTS(stop_schema)), RANGE(0, AMBLE_MAX_TOUR_STOPS)},
    {"loop", FIELD_BOOL, AT(TourBody, def.loop), "Whether the first stop follows the last."},
    {"options", FIELD_OBJECT, AT(TourBody, def.options), "How the audience stands.",
     .schema = &placement_options_schema},
    {"stop", FIELD_INT, AT(TourBody, stop), "The stop that it is at or bound for, from 0.",
     .flags = FIELD_READ_ONLY},
    {"state", FIELD_ENUM, AT(TourBody, state), "It is presenting once all are in place.",
     .flags = FIELD_READ_ONLY, .names = state_names},
    {NULL, FIELD_EMBEDDED, AT(TourBody, audience), .schema = &audience_schema},
};

static const Schema tour_schema = {"Tour", "A guide, its audience and its stops.",
                                   FIELDS(TourBody, tour_fields), .defaults = tour_defaults};

static const Field advance_fields[] = {
    {"stop", FIELD_INT, AT(AdvanceBody, stop), "The stop to go to, if not the next.",
     PRESENT(AdvanceBody, has_stop), RANGE(0, AMBLE_MAX_TOUR_STOPS)},
};

static const Schema advance_schema = {"TourAdvance", "Where a tour goes next.",
                                      FIELDS(AdvanceBody, advance_fields)};

static const char *tour_name(const void *tour) {
    return amble_tour_name(tour);
}

static bool read_tour(Request *request, const void *tour, void *tour_body) {
    TourBody *body = tour_body;
    body->def = amble_tour_def(tour);
    body->stop = amble_tour_stop(tour);
    body->state = amble_tour_state(tour);
    if (!audience_reserve(request, &body->audience, body->def.follower_count)) {
        return false;
    }
    for (int i = 0; i < body->def.follower_count; i++) {
        const AmblePlacement *placement = amble_tour_placement(tour, i);
        if (placement) {
            audience_add(&body->audience, body->def.followers[i], placement);
        }
    }
    return true;
}

static bool put_tour(Request *request, const char *name, __attribute__((unused)) void *tour,
                     const void *body) {
    return amble_tour_put(session_crowd(request->session), name, &((const TourBody *)body)->def,
                          &request->error);
}

static const DirectorApi tour_api = {&amble_tour_type, tour_name, read_tour, put_tour};

static bool advance_tour(Request *request) {
    AmbleCrowd *crowd = session_crowd(request->session);
    AmbleTour *tour = request_director(request, &tour_api);
    AdvanceBody body;
    if (!tour || !request_decode(request, &body)) {
        return false;
    }
    bool advanced = body.has_stop ? amble_tour_go_to(crowd, tour, body.stop, &request->error)
                                  : amble_tour_advance(crowd, tour, &request->error);
    return advanced && reply_director(request, &tour_api, tour);
}

typedef struct FollowerBody {
    char id[AMBLE_NAME_SIZE];
    bool is_placed;
    NamedPlacement placement;
} FollowerBody;

static const Field follower_fields[] = {
    {"id", FIELD_ID, AT(FollowerBody, id), "The agent.", .flags = FIELD_READ_ONLY},
    {"placement", FIELD_OBJECT, AT(FollowerBody, placement), "Its spot, if it has one now.",
     .flags = FIELD_READ_ONLY | FIELD_NULLABLE, PRESENT(FollowerBody, is_placed),
     .schema = &placement_schema},
};

static const Schema follower_schema = {"TourFollower", "One who follows a tour.",
                                       FIELDS(FollowerBody, follower_fields)};

static bool write_follower(Request *request, const char *name, int index, void *tour) {
    const AmblePlacement *placement = amble_tour_placement(tour, index);
    FollowerBody body = {.is_placed = placement && placement->placed};
    amble_copy_name(body.id, name);
    if (placement) {
        amble_copy_name(body.placement.id, name);
        body.placement.placement = *placement;
    }
    return reply_object(request, &body);
}

static bool list_followers(Request *request) {
    AmbleTour *tour = request_director(request, &tour_api);
    if (!tour) {
        return false;
    }
    AmbleTourDef def = amble_tour_def(tour);
    const char **names = request_array(request, (size_t)def.follower_count + 1, sizeof *names);
    for (int i = 0; names && i < def.follower_count; i++) {
        names[i] = def.followers[i];
    }
    return names && reply_page(request, names, def.follower_count, write_follower, tour);
}

static bool get_follower(Request *request) {
    AmbleTour *tour = request_director(request, &tour_api);
    if (!tour) {
        return false;
    }
    const char *name = request_parameter(request, "agent");
    int index = amble_tour_find_follower(tour, name);
    return index >= 0 ? write_follower(request, name, index, tour)
                      : request_not_found(request, "follower", name);
}

static bool put_follower(Request *request) {
    AmbleTour *tour = request_director(request, &tour_api);
    const char *name = request_parameter(request, "agent");
    AmbleAgentId agent;
    if (!tour || !request_agent(request, "agent", &agent)) {
        return false;
    }
    bool is_new = amble_tour_find_follower(tour, name) < 0;
    if (!amble_tour_join(session_crowd(request->session), tour, name, &request->error)) {
        return false;
    }
    request->reply.status = is_new ? HTTP_CREATED : HTTP_OK;
    return get_follower(request);
}

static bool delete_follower(Request *request) {
    AmbleTour *tour = request_director(request, &tour_api);
    return tour && amble_tour_leave(session_crowd(request->session), tour,
                                    request_parameter(request, "agent"), &request->error);
}

#define TOUR_PATH SESSION_PATH "/tours/{tour}"

static const Route routes[] = {
    DIRECTOR_ROUTES("tour", "Tour", tour_schema, tour_api),
    {"POST", TOUR_PATH "/advance", "advanceTour", advance_tour, "Go on to the next stop",
     "After the last stop the tour finishes, unless it loops.", .body = &advance_schema,
     .reply = &tour_schema},
    {"PUT", TOUR_PATH "/followers/{agent}", "putTourFollower", put_follower, "Take in a follower",
     "The others keep their spots. It also hands back a follower that was given a goal.",
     .flags = ROUTE_CREATES, .reply = &follower_schema},
    {"GET", TOUR_PATH "/followers", "listTourFollowers", list_followers, "List a tour's followers",
     .flags = ROUTE_PAGED, .reply = &follower_schema},
    {"GET", TOUR_PATH "/followers/{agent}", "getTourFollower", get_follower, "Read a follower's spot",
     .reply = &follower_schema},
    {"DELETE", TOUR_PATH "/followers/{agent}", "deleteTourFollower", delete_follower, "Let a follower go"},
};

const ApiResource tours_resource = {"Tours", "A guide leads an audience from stop to stop.", ROUTES(routes),
                                    .hooks = &session_graph_hooks};
