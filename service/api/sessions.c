#include <string.h>

#include "base/names.h"
#include "http/page.h"
#include "http/resource.h"
#include "sessions/agents.h"
#include "sessions/registry.h"
#include "store/registry.h"

#define MIN_TIME_SCALE 0.01
#define MAX_TIME_SCALE 100

typedef struct SessionBody {
    SessionSummary summary;
    AgentList agents;
    bool has_agents;
} SessionBody;

typedef struct SessionQuery {
    bool agents;
} SessionQuery;

static const char *const clock_names[] = {"manual", "realtime", NULL};

static void summary_defaults(void *summary) {
    AmbleCrowdDef crowd = amble_default_crowd_def();
    ((SessionSummary *)summary)->settings =
        (SessionSettings){.dt = crowd.dt, .seed = crowd.seed, .time_scale = 1};
}

static const Field summary_fields[] = {
    {"id", FIELD_ID, AT(SessionSummary, settings.name), "Its id.", .flags = FIELD_READ_ONLY},
    {"dt", FIELD_FLOAT, AT(SessionSummary, settings.dt), "Simulated seconds a step.",
     RANGE(AMBLE_MIN_DT, AMBLE_MAX_DT)},
    {"seed", FIELD_UINT64, AT(SessionSummary, settings.seed),
     "The same requests with the same seed give the same replies. A PATCH cannot change it."},
    {"clock", FIELD_ENUM, AT(SessionSummary, settings.clock), "Who steps it: the client, or the service.",
     .names = clock_names},
    {"paused", FIELD_BOOL, AT(SessionSummary, settings.paused),
     "Holds a real-time clock. The client may then step the session."},
    {"time_scale", FIELD_FLOAT, AT(SessionSummary, settings.time_scale),
     "Simulated seconds for each real one, on a real-time clock.", RANGE(MIN_TIME_SCALE, MAX_TIME_SCALE)},
    {"social_graph", FIELD_ID, AT(SessionSummary, settings.social_graph),
     "The stored graph that says who knows whom.", .flags = FIELD_NULLABLE},
    {"step", FIELD_UINT64, AT(SessionSummary, step), "Steps taken so far.", .flags = FIELD_READ_ONLY},
    {"time", FIELD_DOUBLE, AT(SessionSummary, time), "Simulated seconds so far.",
     .flags = FIELD_READ_ONLY | FIELD_ROUNDED},
    {"agent_count", FIELD_INT, AT(SessionSummary, agent_count), "How many agents it has.",
     .flags = FIELD_READ_ONLY},
    {"behind", FIELD_BOOL, AT(SessionSummary, report.behind), "Whether it fails to keep up with its clock.",
     .flags = FIELD_READ_ONLY},
    {"lag", FIELD_DOUBLE, AT(SessionSummary, report.lag),
     "Seconds by which its clock's last step began late.", .flags = FIELD_READ_ONLY | FIELD_ROUNDED},
    {"dropped_steps", FIELD_UINT64, AT(SessionSummary, report.dropped_steps),
     "Steps that its clock gave up on, for being too late.", .flags = FIELD_READ_ONLY},
};

static const Schema summary_schema = {"SessionSummary", "A session without its agents.",
                                      FIELDS(SessionSummary, summary_fields), .defaults = summary_defaults};

static const Schema *session_companion(int index) {
    for (int i = 0; session_hooks_at(i); i++) {
        if (session_hooks_at(i)->session_fields && index-- == 0) {
            return session_hooks_at(i)->session_fields->schema;
        }
    }
    return NULL;
}

static const Field session_table[] = {
    {NULL, FIELD_EMBEDDED, AT(SessionBody, summary), .schema = &summary_schema},
    {"agents", FIELD_LIST, AT(SessionBody, agents.items),
     "Its agents, in order. A PATCH neither takes nor gives them.",
     LIST(SessionBody, agents.count, OBJECTS(agent_schema)), RANGE(0, AMBLE_MAX_AGENTS),
     PRESENT(SessionBody, has_agents)},
};

static const Schema session_schema = {"Session", "A crowd in a world, held in memory.",
                                      FIELDS(SessionBody, session_table), .companion = session_companion};

static void query_defaults(void *query) {
    ((SessionQuery *)query)->agents = true;
}

static const Field query_fields[] = {
    {"agents", FIELD_BOOL, AT(SessionQuery, agents), "False leaves the agents out of the reply."},
};

static const Schema query_schema = {"SessionQuery", "What the reply holds.",
                                    FIELDS(SessionQuery, query_fields), .defaults = query_defaults};

static bool reply_session(Request *request, bool with_agents) {
    Session *session = request->session;
    JsonWriter *json = &request->reply.json;
    SessionSummary summary = session_summarize(session);
    json_begin_object(json);
    fields_encode_members(json, &request->axes, &summary_schema, &summary);
    for (int i = 0; i < session->extension_count; i++) {
        const SessionFields *fields = session->extensions[i].hooks->session_fields;
        if (fields) {
            fields_encode_members(json, &request->axes, fields->schema, session->extensions[i].fields);
        }
    }
    if (with_agents) {
        int count;
        const AmbleAgentId *agents = amble_crowd_agents(session->crowd, &count);
        json_key(json, "agents");
        agents_write(request, agents, count);
    }
    json_end_object(json);
    return true;
}

static bool check_social_graph(Request *request, const char *name) {
    if (!name[0]) {
        return true;
    }
    AmbleSocialGraph *graph = stored_world_social_graph(request->session->world, name, &request->error);
    if (graph) {
        amble_social_graph_release(graph);
    } else if (request->error.status == AMBLE_NOT_FOUND) {
        amble_fail(&request->error, AMBLE_INVALID, "/social_graph", "this world has no social graph \"%s\"",
                   name);
    }
    return graph;
}

/* Lays the body over each resource's fields and lets the resource prepare. Returns the new fields by
 * extension, or NULL on failure. */
static void **prepare_resources(Request *request) {
    Session *session = request->session;
    Decoder decoder = request_decoder(request);
    void **values = request_array(request, (size_t)session->extension_count, sizeof *values);
    for (int i = 0; values && i < session->extension_count; i++) {
        const SessionFields *fields = session->extensions[i].hooks->session_fields;
        if (!fields) {
            continue;
        }
        values[i] = request_array(request, 1, fields->schema->size);
        if (!values[i]) {
            return NULL;
        }
        memcpy(values[i], session->extensions[i].fields, fields->schema->size);
        if (!fields_patch_companion(&decoder, fields->schema, request->json, values[i]) ||
            (fields->prepare && !fields->prepare(session, values[i], &request->error))) {
            return NULL;
        }
    }
    return values;
}

static void apply_resources(Session *session, void *const *values) {
    for (int i = 0; i < session->extension_count; i++) {
        const SessionFields *fields = session->extensions[i].hooks->session_fields;
        if (fields) {
            memcpy(session->extensions[i].fields, values[i], fields->schema->size);
        }
        if (fields && fields->apply) {
            fields->apply(session, session->extensions[i].fields);
        }
    }
    session_refresh(session);
}

static bool fill_session(Request *request, const SessionQuery *query) {
    SessionBody body;
    if (!request_decode(request, &body) || !check_social_graph(request, body.summary.settings.social_graph)) {
        return false;
    }
    agent_list_attach(&body.agents, request);
    if (!agents_add(request, &body.agents)) {
        return amble_fail_within(&request->error, "/agents");
    }
    void **values = prepare_resources(request);
    if (!values) {
        return false;
    }
    apply_resources(request->session, values);
    reply_session(request, query->agents);
    return !request->reply.json.buffer.failed || amble_fail_no_memory(&request->error);
}

/* The settings are read first, alone: the agents need the axes, which the new session holds fast. */
static bool put_session(Request *request) {
    SessionQuery query;
    SessionSummary summary;
    Decoder decoder = request_decoder(request);
    fields_set_defaults(&summary_schema, &summary);
    if (!request_query(request, &query) || !sessions_check_room(request) ||
        !fields_patch_companion(&decoder, &summary_schema, request->json, &summary)) {
        return false;
    }
    amble_copy_name(summary.settings.name, request_parameter(request, "session"));
    Session *session = session_create(request->service, request_parameter(request, "world"),
                                      &summary.settings, &request->error);
    if (!session) {
        return false;
    }
    request->session = session;
    request->axes = session->axes;
    bool replaced = false;
    bool added = fill_session(request, &query) && sessions_add(request, session, &replaced);
    if (added) {
        request->reply.status = replaced ? HTTP_OK : HTTP_CREATED;
    }
    request->session = NULL;
    session_release(session);
    return added;
}

static bool check_patch(Request *request, const SessionBody *body) {
    const SessionSettings *old = &request->session->settings;
    const SessionSettings *new = &body->summary.settings;
    if (cJSON_GetObjectItemCaseSensitive(request->json, "agents")) {
        return amble_fail(&request->error, AMBLE_INVALID, "/agents",
                          "cannot be patched here; use the routes of agents, or the agents of a step");
    }
    if (new->seed != old->seed) {
        return amble_fail(&request->error, AMBLE_INVALID, "/seed",
                          "cannot change; PUT the session to start afresh");
    }
    return strcmp(new->social_graph, old->social_graph) == 0 ||
           check_social_graph(request, new->social_graph);
}

static bool patch_session(Request *request) {
    Session *session = request->session;
    SessionBody body = {.summary = session_summarize(session)};
    if (!request_patch(request, &body) || !check_patch(request, &body)) {
        return false;
    }
    SessionSettings old = session->settings;
    session->settings = body.summary.settings;
    amble_copy_name(session->settings.name, session->name);
    void **values = prepare_resources(request);
    if (!values || (session->settings.dt != old.dt &&
                    !amble_crowd_set_dt(session->crowd, session->settings.dt, &request->error))) {
        session->settings = old;
        return false;
    }
    apply_resources(session, values);
    clock_follow_settings(session);
    return reply_session(request, false);
}

static bool get_session(Request *request) {
    SessionQuery query;
    return request_query(request, &query) && reply_session(request, query.agents);
}

static bool write_listed(Request *request, const char *name, int index, void *summaries) {
    (void)name;
    return reply_object(request, (const SessionSummary *)summaries + index);
}

static bool list_sessions(Request *request) {
    const char *world_name = request_parameter(request, "world");
    StoredWorld *world = store_find_world(request->service->store, world_name, &request->error);
    if (!world) {
        return false;
    }
    stored_world_release(world);
    int count;
    SessionSummary *summaries = sessions_list(request, world_name, &count);
    const char **names = summaries ? request_array(request, (size_t)count, sizeof *names) : NULL;
    for (int i = 0; names && i < count; i++) {
        names[i] = summaries[i].settings.name;
    }
    return names && reply_page(request, names, count, write_listed, summaries);
}

static const Route routes[] = {
    {"GET", WORLD_PATH "/sessions", "listSessions", list_sessions, "List a world's sessions",
     .flags = ROUTE_PAGED, .reply = &summary_schema},
    {"PUT", SESSION_PATH, "putSession", put_session, "Start a session",
     "One of the same id ends, with all that it held.", .flags = ROUTE_CREATES | ROUTE_OWN_SESSION,
     .query = &query_schema, .body = &session_schema, .reply = &session_schema},
    {"PATCH", SESSION_PATH, "patchSession", patch_session, "Pause, retime or otherwise change a session",
     .body = &session_schema, .reply = &session_schema},
    {"GET", SESSION_PATH, "getSession", get_session, "Read a session", .query = &query_schema,
     .reply = &session_schema},
    {"DELETE", SESSION_PATH, "deleteSession", sessions_remove, "End a session",
     "A step call that is running stops, and the streams end.", .flags = ROUTE_OWN_SESSION},
};

const ApiResource sessions_resource = {"Sessions", "Crowds that walk in a world, and their clocks.",
                                       ROUTES(routes)};
