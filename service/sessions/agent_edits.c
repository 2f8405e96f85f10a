#include "sessions/agents.h"

#include <string.h>

#include "base/names.h"
#include "fields/values.h"
#include "sessions/state.h"

/* What the crowd keeps for an agent, and its share of the reply. */
#define BYTES_PER_AGENT 3072

typedef enum EditKind {
    EDIT_ADD,
    EDIT_REPLACE,
    EDIT_PATCH,
} EditKind;

/* One resource's fields for one agent of a batch, decoded and prepared. */
typedef struct Prepared {
    const AgentFields *fields;
    const void *values;
    int item;
} Prepared;

typedef struct Batch {
    Request *request;
    EditKind kind;
    AmbleAgentId *agents; /* by item; those that are added get theirs last */
    ARRAY_OF(Prepared) prepared;
} Batch;

static bool has_member(const cJSON *json, const char *name) {
    return cJSON_GetObjectItemCaseSensitive(json, name);
}

static bool has_value(const cJSON *json, const char *name) {
    return has_member(json, name) && !cJSON_IsNull(cJSON_GetObjectItemCaseSensitive(json, name));
}

/* What a patch is laid over: an earlier patch of the same agent, or else what the resource keeps. */
static void read_current(const Batch *batch, const AgentFields *fields, int item, bool repeats,
                         void *values) {
    for (int i = batch->prepared.count - 1; repeats && i >= 0; i--) {
        const Prepared *earlier = &batch->prepared.items[i];
        if (earlier->fields == fields &&
            amble_same_agent(batch->agents[earlier->item], batch->agents[item])) {
            memcpy(values, earlier->values, fields->schema->size);
            return;
        }
    }
    fields->read(batch->request->session, batch->agents[item], values);
}

static bool prepare_resources(Batch *batch, int item, const AmbleAgentDef *def, const cJSON *json,
                              bool repeats) {
    Request *request = batch->request;
    Decoder decoder = request_decoder(request);
    for (int i = 0; agent_fields_at(i); i++) {
        const AgentFields *fields = agent_fields_at(i);
        if (batch->kind != EDIT_REPLACE && !fields_any_given(fields->schema, json)) {
            continue;
        }
        void *values = request_array(request, 1, fields->schema->size);
        if (!values) {
            return false;
        }
        fields_set_defaults(fields->schema, values);
        if (batch->kind == EDIT_PATCH) {
            read_current(batch, fields, item, repeats, values);
        }
        if (!fields_patch_companion(&decoder, fields->schema, json, values) ||
            (fields->prepare && !fields->prepare(request->session, def, values, &request->error))) {
            return false;
        }
        if (!ARRAY_PUSH(&batch->prepared, (Prepared){fields, values, item})) {
            return amble_fail_no_memory(&request->error);
        }
    }
    return true;
}

/* Applies the resources' fields if the crowd took the batch. Returns `succeeded`. */
static bool finish(Batch *batch, bool succeeded) {
    for (int i = 0; succeeded && i < batch->prepared.count; i++) {
        const Prepared *prepared = &batch->prepared.items[i];
        prepared->fields->apply(batch->request->session, batch->agents[prepared->item], prepared->values);
    }
    ARRAY_FREE(&batch->prepared);
    return succeeded;
}

void agent_list_attach(AgentList *list, const Request *request) {
    const cJSON *agents = cJSON_GetObjectItemCaseSensitive(request->json, "agents");
    list->json = agents ? agents->child : NULL;
}

static bool check_id_is_free(Session *session, const char *id, AmbleError *error) {
    for (int i = 0; i < session->extension_count; i++) {
        const SessionHooks *hooks = session->extensions[i].hooks;
        const char *holder = hooks->id_holder ? hooks->id_holder(session, id) : NULL;
        if (holder) {
            return amble_fail(error, AMBLE_CONFLICT, "/id", "a %s already has the id \"%s\"", holder, id);
        }
    }
    return true;
}

static bool add_all(Batch *batch, const AgentList *list) {
    Request *request = batch->request;
    AmbleAgentDef *defs = request_array(request, (size_t)list->count, sizeof *defs);
    batch->agents = request_array(request, (size_t)list->count, sizeof *batch->agents);
    if (!defs || !batch->agents) {
        return false;
    }
    const cJSON *json = list->json;
    for (int i = 0; i < list->count; i++, json = json->next) {
        defs[i] = list->items[i].def;
        if (!check_id_is_free(request->session, defs[i].name, &request->error) ||
            !prepare_resources(batch, i, &defs[i], json, false)) {
            return amble_fail_within(&request->error, "/%d", i);
        }
    }
    if (!amble_crowd_add_agents(request->session->crowd, defs, list->count, batch->agents, &request->error)) {
        return false;
    }
    session_change_roster(request->session);
    return true;
}

const AmbleAgentId *agents_add(Request *request, const AgentList *list) {
    Batch batch = {request, EDIT_ADD};
    bool added = request_reserve(request, (size_t)list->count * BYTES_PER_AGENT) && add_all(&batch, list);
    return finish(&batch, added) ? batch.agents : NULL;
}

static AmbleAgentChange change_of(AmbleAgentId agent, const AgentBody *body, const cJSON *json) {
    return (AmbleAgentChange){.agent = agent,
                              .def = body->def,
                              .sets_position = has_member(json, "position"),
                              .sets_yaw = has_member(json, "yaw"),
                              .sets_goal = has_member(json, "goal"),
                              .has_time = body->has_time,
                              .time = body->time,
                              .has_velocity = has_value(json, "velocity"),
                              .velocity = amble_ground(body->velocity)};
}

bool agent_replace(Request *request, AmbleAgentId agent, const AgentBody *body) {
    AmbleCrowd *crowd = request->session->crowd;
    AmbleAgentChange change = change_of(agent, body, request->json);
    change.sets_yaw = true;
    /* An agent that is sent back as it was read stays with its director. */
    change.sets_goal =
        body->def.goal.kind != AMBLE_GOAL_NONE || amble_agent_def(crowd, agent)->goal.kind != AMBLE_GOAL_NONE;
    Batch batch = {request, EDIT_REPLACE, &agent};
    return finish(&batch, prepare_resources(&batch, 0, &body->def, request->json, false) &&
                              amble_crowd_change_agents(crowd, &change, 1, &request->error));
}

static const char *name_of_change(const void *changes, int index) {
    return ((const AmbleAgentChange *)changes)[index].def.name;
}

static bool find_patched_agent(Request *request, const cJSON *json, AmbleAgentId *agent) {
    if (!cJSON_IsObject(json)) {
        return fail_wrong_type(&request->error, "an object", json);
    }
    const cJSON *id = cJSON_GetObjectItemCaseSensitive(json, "id");
    if (!cJSON_IsString(id)) {
        return amble_fail(&request->error, AMBLE_INVALID, "/id",
                          "is required, as the id of the agent to change");
    }
    return session_find_agent(request->session, id->valuestring, "/id", agent, &request->error);
}

/* The crowd may free its own list while it applies an earlier change of the batch. */
static bool copy_behaviors(Request *request, AmbleAgentDef *def) {
    if (!def->behavior_count) {
        return true;
    }
    AmbleBehavior *copy = request_array(request, (size_t)def->behavior_count, sizeof *copy);
    def->behaviors = copy ? memcpy(copy, def->behaviors, def->behavior_count * sizeof *copy) : NULL;
    return copy;
}

/* `latest` finds the last change so far of each agent, since a second patch builds on the first. */
static bool read_patch(Batch *batch, int item, const cJSON *json, AmbleAgentChange *changes,
                       NameIndex *latest) {
    Request *request = batch->request;
    if (!find_patched_agent(request, json, &batch->agents[item])) {
        return false;
    }
    AgentBody body = agent_read(request->session, batch->agents[item]);
    int earlier = amble_names_find(latest, body.def.name);
    if (earlier >= 0) {
        body.def = changes[earlier].def;
        amble_names_remove(latest, body.def.name);
    }
    Decoder decoder = request_decoder(request);
    if (!copy_behaviors(request, &body.def) || !fields_patch(&decoder, &agent_schema, json, &body)) {
        return false;
    }
    changes[item] = change_of(batch->agents[item], &body, json);
    amble_names_insert(latest, body.def.name, item);
    return prepare_resources(batch, item, &body.def, json, earlier >= 0);
}

bool agents_patch(Request *request, const cJSON *first) {
    int count = 0;
    for (const cJSON *json = first; json; json = json->next) {
        count++;
    }
    if (!count) {
        return true;
    }
    AmbleAgentChange *changes = request_array(request, (size_t)count, sizeof *changes);
    Batch batch = {request, EDIT_PATCH, request_array(request, (size_t)count, sizeof(AmbleAgentId))};
    NameIndex latest = {name_of_change, changes};
    if (!changes || !batch.agents || !amble_names_reserve(&latest, count)) {
        return amble_fail_no_memory(&request->error);
    }
    bool read = true;
    int item = 0;
    for (const cJSON *json = first; read && json; json = json->next, item++) {
        read = read_patch(&batch, item, json, changes, &latest) ||
               amble_fail_within(&request->error, "/%d", item);
    }
    amble_names_free(&latest);
    return finish(
        &batch, read && amble_crowd_change_agents(request->session->crowd, changes, count, &request->error));
}
