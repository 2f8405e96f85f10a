/* The `autopilot` field of an agent. */
#include <string.h>

#include "amble/autopilot.h"
#include "http/resource.h"
#include "sessions/hooks.h"

typedef struct Autopilot {
    bool on;
    AmbleAutopilotView view;
} Autopilot;

/* Autopilots that the current request may start. Room is made for all before the first starts. */
typedef struct PendingStarts {
    int count;
} PendingStarts;

static const SessionHooks hooks;

static const char *const state_names[] = {"looking", "walking", "turning", "dwelling", NULL};

static const Field autopilot_fields[] = {
    {"dwell", FIELD_FLOAT, AT(AmbleAutopilotView, def.dwell), "Seconds that it stands before each object.",
     RANGE(0, AMBLE_AUTOPILOT_MAX_SECONDS)},
    {"timeout", FIELD_FLOAT, AT(AmbleAutopilotView, def.timeout),
     "Seconds without progress after which it gives an object up.",
     RANGE(AMBLE_AUTOPILOT_MIN_SECONDS, AMBLE_AUTOPILOT_MAX_SECONDS)},
    {"memory", FIELD_FLOAT, AT(AmbleAutopilotView, def.memory),
     "Seconds for which an object counts as visited lately.",
     RANGE(AMBLE_AUTOPILOT_MIN_SECONDS, AMBLE_AUTOPILOT_MAX_SECONDS)},
    {"reach", FIELD_FLOAT, AT(AmbleAutopilotView, def.reach),
     "Metres between body and object within which the object counts as reached.",
     RANGE(AMBLE_AUTOPILOT_MIN_REACH, AMBLE_AUTOPILOT_MAX_REACH)},
    {"view_distance", FIELD_FLOAT, AT(AmbleAutopilotView, def.view_distance), "Metres that it sees.",
     RANGE(0, AMBLE_MAX_COORDINATE)},
    {"view_angle", FIELD_FLOAT, AT(AmbleAutopilotView, def.view_angle),
     "Radians that it sees, from edge to edge.", RANGE(0, AMBLE_AUTOPILOT_MAX_VIEW_ANGLE)},
    {"state", FIELD_ENUM, AT(AmbleAutopilotView, state), "What it is doing.", .flags = FIELD_READ_ONLY,
     .names = state_names},
    {"target", FIELD_ID, AT(AmbleAutopilotView, target), "The obstacle that has its attention.",
     .flags = FIELD_READ_ONLY | FIELD_NULLABLE},
};

static void set_defaults(void *view) {
    ((AmbleAutopilotView *)view)->def = amble_default_autopilot_def();
}

static const Schema autopilot_schema = {
    "Autopilot", "How an agent wanders from one salient obstacle to the next.",
    FIELDS(AmbleAutopilotView, autopilot_fields), .defaults = set_defaults};

static bool decode(const Decoder *decoder, const cJSON *json, bool patching, void *value) {
    Autopilot *autopilot = value;
    if (cJSON_IsFalse(json)) {
        memset(autopilot, 0, sizeof *autopilot);
        return true;
    }
    if (!patching || !autopilot->on) {
        fields_set_defaults(&autopilot_schema, &autopilot->view);
    }
    autopilot->on = true;
    return cJSON_IsTrue(json) || fields_patch(decoder, &autopilot_schema, json, &autopilot->view);
}

static void encode(JsonWriter *writer, const Axes *axes, const void *value) {
    fields_encode(writer, axes, &autopilot_schema, &((const Autopilot *)value)->view);
}

static const FieldCodec codec = {decode, encode};

static const Field agent_fields[] = {
    {"autopilot", FIELD_CUSTOM, 0, sizeof(Autopilot),
     "Lets it pick its own goals among the obstacles that have a salience. True takes the default settings; "
     "false, null or a new goal switches it off.",
     .flags = FIELD_NULLABLE | FIELD_OR_BOOL, .schema = &autopilot_schema, .codec = &codec},
};

static const Schema agent_schema = {"AgentAutopilot", "An agent's autopilot.",
                                    FIELDS(Autopilot, agent_fields)};

static void read_autopilot(Session *session, AmbleAgentId agent, void *fields) {
    Autopilot *autopilot = fields;
    autopilot->on = amble_autopilot_view(session_crowd(session), agent, &autopilot->view);
}

/* An old goal gives way to the autopilot, but one that comes with it would be lost. */
static bool has_new_goal(const AmbleCrowd *crowd, const AmbleAgentDef *def) {
    AmbleAgentId agent;
    if (def->goal.kind == AMBLE_GOAL_NONE || !amble_crowd_find_agent(crowd, def->name, &agent)) {
        return def->goal.kind != AMBLE_GOAL_NONE;
    }
    const AmbleGoal *old = &amble_agent_def(crowd, agent)->goal;
    return old->kind != def->goal.kind || strcmp(old->target, def->goal.target) != 0 ||
           amble_distance3(old->position, def->goal.position) > 0;
}

static bool prepare(Session *session, const AmbleAgentDef *def, const void *fields, AmbleError *error) {
    if (!((const Autopilot *)fields)->on) {
        return true;
    }
    if (def->control == AMBLE_EXTERNAL) {
        return amble_fail(error, AMBLE_INVALID, "/autopilot",
                          "an external agent is not steered; make its control advised");
    }
    if (has_new_goal(session_crowd(session), def)) {
        return amble_fail(error, AMBLE_INVALID, "/autopilot",
                          "the autopilot picks its own goals; give either it or a goal");
    }
    PendingStarts *pending = session_state(session, &hooks);
    return amble_autopilot_reserve(session_crowd(session), ++pending->count, error);
}

static void apply(Session *session, AmbleAgentId agent, const void *fields) {
    const Autopilot *autopilot = fields;
    if (autopilot->on) {
        amble_autopilot_start(session_crowd(session), agent, &autopilot->view.def, NULL);
    } else {
        amble_autopilot_stop(session_crowd(session), agent);
    }
}

static void refresh(Session *session) {
    *(PendingStarts *)session_state(session, &hooks) = (PendingStarts){0};
}

static const SessionHooks hooks = {.agent_fields =
                                       &(const AgentFields){&agent_schema, read_autopilot, prepare, apply},
                                   .state_size = sizeof(PendingStarts),
                                   .refresh = refresh};

const ApiResource autopilot_resource = {"Autopilot", "Agents that pick their own goals.", .hooks = &hooks};
