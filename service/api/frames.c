/* Stepping a session and reading what comes of it: positions, streams and events. */
#include "amble/events.h"
#include "fields/values.h"
#include "http/resource.h"
#include "http/server.h"
#include "sessions/agents.h"
#include "sessions/frame.h"
#include "sessions/registry.h"

#define MIN_STREAM_RATE 0.01
#define MAX_STREAM_RATE 1000

typedef struct StepBody {
    int steps;
    const cJSON *first_patch;
    bool positions;
} StepBody;

typedef struct StreamQuery {
    FrameFilter filter;
    double rate;
} StreamQuery;

typedef struct EventQuery {
    uint64_t after;
    int limit;
} EventQuery;

/* Each patch is read later, over the agent that it names. */
static bool keep_patches(const Decoder *decoder, const cJSON *json, bool patching, void *first_patch) {
    (void)patching;
    if (!cJSON_IsArray(json)) {
        return fail_wrong_type(decoder->error, "a list of patches, each with an id", json);
    }
    *(const cJSON **)first_patch = json->child;
    return cJSON_GetArraySize(json) <= AMBLE_MAX_AGENTS ||
           amble_fail(decoder->error, AMBLE_TOO_LARGE, "", "has more than %d items", AMBLE_MAX_AGENTS);
}

static const FieldCodec patches_codec = {keep_patches};

static void step_defaults(void *body) {
    *(StepBody *)body = (StepBody){.steps = 1, .positions = true};
}

static const Field step_fields[] = {
    {"steps", FIELD_INT, AT(StepBody, steps),
     "How many to take. While a real-time clock runs, only 0 is allowed.",
     RANGE(0, AMBLE_MAX_STEPS_PER_CALL)},
    {"agents", FIELD_CUSTOM, AT(StepBody, first_patch),
     "Merge patches, each with the `id` of its agent. They are applied first, in order, all or none.",
     .flags = FIELD_PATCHES, .item = OBJECTS(agent_schema), .codec = &patches_codec},
    {"positions", FIELD_BOOL, AT(StepBody, positions), "False leaves the positions out of the reply."},
};

static const Schema step_schema = {"Step", "Changes to agents, and then steps.",
                                   FIELDS(StepBody, step_fields), .defaults = step_defaults};

static const Field stream_fields[] = {
    {NULL, FIELD_EMBEDDED, AT(StreamQuery, filter), .schema = &frame_filter_schema},
    {"rate", FIELD_DOUBLE, AT(StreamQuery, rate),
     "The most frames a second. Without it, each change gives one.", RANGE(MIN_STREAM_RATE, MAX_STREAM_RATE),
     .flags = FIELD_NULLABLE},
};

static const Schema stream_schema = {"StreamQuery", "What a stream holds.",
                                     FIELDS(StreamQuery, stream_fields)};

static const Field event_query_fields[] = {
    {"after", FIELD_UINT64, AT(EventQuery, after), "Only those with a higher `seq`."},
    {"limit", FIELD_INT, AT(EventQuery, limit), "The most to give. Without it, all that are kept.",
     RANGE(1, AMBLE_MAX_STEP_EVENTS), .flags = FIELD_NULLABLE},
};

static const Schema event_query_schema = {"EventQuery", "Which events to give.",
                                          FIELDS(EventQuery, event_query_fields)};

static const Field event_list_fields[] = {
    {"items", FIELD_LIST, .description = "Oldest first.", .item = OBJECTS(event_schema)},
    {"dropped", FIELD_BOOL, .description = "Whether older ones that were asked for are no longer kept."},
    {"last", FIELD_UINT64, .description = "The `after` with which to go on."},
};

static const Schema event_list_schema = {"EventList", "A session's recent events.",
                                         DESCRIBES(event_list_fields)};

static bool reply_frame(Request *request, const FrameFilter *filter, const EventBatch *events) {
    if (request_accepts(request, PACKED_MEDIA)) {
        request->reply.media = PACKED_MEDIA;
        frame_write_packed(&request->reply.json.buffer, request->session, filter, events);
    } else {
        frame_write_json(&request->reply.json, request->session, filter, events);
    }
    return true;
}

static bool check_steps(Request *request, int steps) {
    if (steps && request->session->clock.is_running) {
        return amble_fail(&request->error, AMBLE_CONFLICT, "/steps",
                          "the service steps this session; pause it first, or send 0 to only change agents");
    }
    int agents;
    amble_crowd_agents(request->session->crowd, &agents);
    return (long long)steps * agents <= AMBLE_MAX_AGENT_STEPS_PER_CALL ||
           amble_fail(&request->error, AMBLE_TOO_LARGE, "/steps",
                      "one call may take %d agents at most %d steps", agents,
                      AMBLE_MAX_AGENT_STEPS_PER_CALL / agents);
}

/* Events are gathered as they come, since a long call makes more than the crowd keeps. */
static bool take_steps(Request *request, int steps, EventBatch *events) {
    Session *session = request->session;
    events_gather(events, session->crowd);
    int taken = 0;
    for (; taken < steps && !session->end_reason && !request->service->stopping; taken++) {
        session_step(session);
        events_gather(events, session->crowd);
    }
    if (taken) {
        session_finish_steps(session);
    }
    events_gather(events, session->crowd);
    session->events_reported = amble_crowd_last_event(session->crowd);
    events->dropped |= events->last < session->events_reported;
    return taken == steps ||
           (session->end_reason ? refuse_ended(request, session) : refuse_stopping(request));
}

static bool step(Request *request) {
    StepBody body;
    if (!request_decode(request, &body) || !check_steps(request, body.steps)) {
        return false;
    }
    if (!agents_patch(request, body.first_patch)) {
        return amble_fail_within(&request->error, "/agents");
    }
    EventBatch events = {.last = request->session->events_reported};
    bool stepped = take_steps(request, body.steps, &events) &&
                   reply_frame(request, body.positions ? &(FrameFilter){0} : NULL, &events);
    buffer_free(&events.json.buffer);
    return stepped;
}

static bool get_positions(Request *request) {
    FrameFilter filter;
    return request_query(request, &filter) && reply_frame(request, &filter, NULL);
}

static bool open_stream(Request *request) {
    StreamQuery query;
    return request_query(request, &query) && subscribe(request, &query.filter, query.rate);
}

static bool get_events(Request *request) {
    EventQuery query;
    if (!request_query(request, &query)) {
        return false;
    }
    /* A reader who is ahead was following a session that has since been replaced. */
    uint64_t newest = amble_crowd_last_event(request->session->crowd);
    EventBatch events = {.last = query.after < newest ? query.after : newest, .limit = query.limit};
    events_gather(&events, request->session->crowd);
    JsonWriter *json = &request->reply.json;
    json_begin_object(json);
    events_write(json_key(json, "items"), &events);
    json_bool(json_key(json, "dropped"), events.dropped);
    json_int(json_key(json, "last"), (int64_t)events.last);
    json_end_object(json);
    buffer_free(&events.json.buffer);
    return true;
}

static const Route routes[] = {
    {"POST", SESSION_PATH "/step", "step", step, "Change agents, step, and get the frame",
     "With `Accept: " PACKED_MEDIA "` the frame is packed.", .body = &step_schema,
     .reply = &step_frame_schema, .reply_media = PACKED_MEDIA},
    {"GET", SESSION_PATH "/positions", "getPositions", get_positions, "Read the current frame",
     "With `Accept: " PACKED_MEDIA "` it is packed.", .query = &frame_filter_schema, .reply = &frame_schema,
     .reply_media = PACKED_MEDIA},
    {"GET", SESSION_PATH "/stream", "streamFrames", open_stream, "Follow a session as Server-Sent Events",
     "Each `frame` event has a StepFrame as its data, and a last `end` event has a `reason`. A slow reader "
     "skips frames, but not their events.",
     .query = &stream_schema, .reply_media = STREAM_MEDIA},
    {"GET", SESSION_PATH "/events", "listEvents", get_events, "Read what has happened",
     .query = &event_query_schema, .reply = &event_list_schema},
};

const ApiResource frames_resource = {"Frames", "Stepping a session, and reading its positions and events.",
                                     ROUTES(routes)};
