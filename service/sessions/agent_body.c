#include "sessions/agents.h"

#include "amble/director.h"
#include "sessions/frame.h"
#include "sessions/shared_fields.h"
#include "sessions/state.h"

const char *const agent_state_names[] = {"idle",    "waiting",     "moving", "arrived",
                                         "blocked", "unreachable", NULL};
const char *const control_names[] = {"simulated", "external", "advised", NULL};

const AgentFields *agent_fields_at(int index) {
    for (int i = 0; session_hooks_at(i); i++) {
        if (session_hooks_at(i)->agent_fields && index-- == 0) {
            return session_hooks_at(i)->agent_fields;
        }
    }
    return NULL;
}

static const Schema *agent_companion(int index) {
    return agent_fields_at(index) ? agent_fields_at(index)->schema : NULL;
}

static void agent_defaults(void *body) {
    ((AgentBody *)body)->def = amble_default_agent_def();
}

static const Field agent_table[] = {
    {"id", FIELD_ID, AT(AgentBody, def.name), "Its id, which no other agent or group of the session has.",
     .flags = FIELD_REQUIRED},
    {"position", FIELD_POINT, AT(AgentBody, def.position),
     "Of its feet. Setting it teleports a simulated agent, and reports where any other is.",
     .flags = FIELD_REQUIRED | FIELD_ROUNDED},
    {"yaw", FIELD_YAW, AT(AgentBody, def.yaw), "The way its body faces, in radians.", .flags = FIELD_ROUNDED},
    {"velocity", FIELD_DIRECTION, AT(AgentBody, velocity),
     "In m/s. A host that knows it may report it, in place of the estimate. Ignored for a new agent.",
     .flags = FIELD_ROUNDED},
    {"time", FIELD_DOUBLE, AT(AgentBody, time),
     "When a reported position held, in seconds on any steady clock of the host's.",
     .flags = FIELD_WRITE_ONLY, PRESENT(AgentBody, has_time)},
    {"radius", FIELD_FLOAT, AT(AgentBody, def.radius), "Of its body, in metres.",
     RANGE(AMBLE_MIN_RADIUS, AMBLE_MAX_RADIUS)},
    {"height", FIELD_FLOAT, AT(AgentBody, def.height), "Of its body, in metres.",
     RANGE(AMBLE_MIN_HEIGHT, AMBLE_MAX_HEIGHT)},
    {"speed", FIELD_FLOAT, AT(AgentBody, def.speed), "The speed that it prefers, in m/s.",
     RANGE(0, AMBLE_MAX_SPEED)},
    {"max_speed", FIELD_FLOAT, AT(AgentBody, def.max_speed),
     "Its top speed in m/s; null for a third above `speed`.", RANGE(0, AMBLE_MAX_SPEED),
     .flags = FIELD_NULLABLE | FIELD_ABOVE_MIN},
    {"max_acceleration", FIELD_FLOAT, AT(AgentBody, def.max_acceleration), "In m/s².",
     RANGE(AMBLE_MIN_ACCELERATION, AMBLE_MAX_ACCELERATION)},
    {"priority", FIELD_INT, AT(AgentBody, def.priority), "The higher has the right of way.",
     RANGE(-AMBLE_MAX_PRIORITY, AMBLE_MAX_PRIORITY)},
    {"yields", FIELD_BOOL, AT(AgentBody, def.yields),
     "When standing, it steps aside for others and then returns."},
    {"engagement", FIELD_FLOAT, AT(AgentBody, def.engagement), "How keen it is, for the social models.",
     RANGE(0, 1)},
    {"role", FIELD_LABEL, AT(AgentBody, def.role),
     "A word of the client's, which a formation's slots can ask for."},
    {"control", FIELD_ENUM, AT(AgentBody, def.control),
     "Who moves it: the service, the host, or the host by the service's advice.", .names = control_names},
    {"goal", FIELD_CUSTOM, AT(AgentBody, def.goal),
     "Where it is bound. Setting it takes the agent out of its tour, conversation or group.", GOAL},
    {"behaviors", FIELD_LIST, AT(AgentBody, def.behaviors), "What corrects its walk, in order.",
     LIST(AgentBody, def.behavior_count, BEHAVIORS), RANGE(0, AMBLE_MAX_BEHAVIORS)},
    {"state", FIELD_ENUM, AT(AgentBody, state), "What it is doing.", .flags = FIELD_READ_ONLY,
     .names = agent_state_names},
    {"directed_by", FIELD_TEXT, AT(AgentBody, director),
     "The kind of thing that it obeys, such as `tour`, or null.", .flags = FIELD_READ_ONLY | FIELD_NULLABLE},
    {"gaze", FIELD_YAW, AT(AgentBody, gaze), "The yaw of its head, when it looks at something.",
     .flags = FIELD_READ_ONLY | FIELD_ROUNDED, PRESENT(AgentBody, has_gaze)},
    {"advice", FIELD_OBJECT, AT(AgentBody, advice), "For an advised agent.", .flags = FIELD_READ_ONLY,
     .schema = &advice_schema, PRESENT(AgentBody, has_advice)},
};

const Schema agent_schema = {"Agent", "One character.", FIELDS(AgentBody, agent_table),
                             .defaults = agent_defaults, .companion = agent_companion};

AgentBody agent_read(const Session *session, AmbleAgentId agent) {
    const AmblePose *pose = amble_agent_pose(session->crowd, agent);
    const AmbleDirectorType *director = NULL;
    bool is_directed = amble_agent_director(session->crowd, agent, &director);
    AgentBody body = {.def = *amble_agent_def(session->crowd, agent),
                      .velocity = pose->velocity,
                      .state = pose->state,
                      .gaze = pose->gaze,
                      .advice = pose->advice,
                      .director = is_directed ? director->kind : NULL,
                      .has_gaze = pose->has_gaze,
                      .has_advice = pose->control == AMBLE_ADVISED};
    body.def.position = pose->spot.position;
    body.def.yaw = pose->yaw;
    return body;
}

static void write_resource_fields(Request *request, const AgentFields *fields, AmbleAgentId agent) {
    JsonWriter *writer = &request->reply.json;
    void *values = malloc(fields->schema->size);
    if (!values) {
        writer->buffer.failed = true;
        return;
    }
    fields_set_defaults(fields->schema, values);
    fields->read(request->session, agent, values);
    fields_encode_members(writer, &request->axes, fields->schema, values);
    free(values);
}

void agent_write(Request *request, AmbleAgentId agent) {
    AgentBody body = agent_read(request->session, agent);
    json_begin_object(&request->reply.json);
    fields_encode_members(&request->reply.json, &request->axes, &agent_schema, &body);
    for (int i = 0; agent_fields_at(i); i++) {
        write_resource_fields(request, agent_fields_at(i), agent);
    }
    json_end_object(&request->reply.json);
}

void agents_write(Request *request, const AmbleAgentId *agents, int count) {
    json_begin_array(&request->reply.json);
    for (int i = 0; i < count; i++) {
        agent_write(request, agents[i]);
    }
    json_end_array(&request->reply.json);
}
