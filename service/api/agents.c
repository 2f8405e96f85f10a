#include <string.h>

#include "http/page.h"
#include "http/resource.h"
#include "sessions/agents.h"
#include "sessions/state.h"

#define AGENT_PATH SESSION_PATH "/agents/{agent}"

typedef struct RouteBody {
    const AmbleVec3 *points;
    int count;
} RouteBody;

static const Field batch_fields[] = {
    {"agents", FIELD_LIST, AT(AgentList, items), "Each with an id that is not in use.",
     .flags = FIELD_REQUIRED, LIST(AgentList, count, OBJECTS(agent_schema)), RANGE(0, AMBLE_MAX_AGENTS)},
};

static const Schema batch_schema = {"AgentBatch", "Agents that are added together.",
                                    FIELDS(AgentList, batch_fields)};

static const Field route_fields[] = {
    {"points", FIELD_LIST, AT(RouteBody, points), "The corners still ahead, ending where it will stop.",
     .flags = FIELD_ROUNDED, LIST(RouteBody, count, ITEMS(FIELD_POINT))},
};

static const Schema route_schema = {"AgentRoute", "The way that an agent means to walk.",
                                    FIELDS(RouteBody, route_fields)};

/* A single agent is handled as a batch of one, whose index means nothing to the client. */
static bool fail_as_single(AmbleError *error) {
    size_t length = strlen("/0");
    if (strncmp(error->field, "/0", length) == 0) {
        memmove(error->field, error->field + length, strlen(error->field) - length + 1);
    }
    return false;
}

static bool add_agents(Request *request) {
    AgentList list;
    if (!request_decode(request, &list)) {
        return false;
    }
    agent_list_attach(&list, request);
    const AmbleAgentId *added = agents_add(request, &list);
    if (!added) {
        return amble_fail_within(&request->error, "/agents");
    }
    request->reply.status = HTTP_CREATED;
    json_begin_object(&request->reply.json);
    json_key(&request->reply.json, "agents");
    agents_write(request, added, list.count);
    json_end_object(&request->reply.json);
    return true;
}

static bool write_listed(Request *request, const char *name, int index, void *context) {
    (void)name;
    (void)context;
    int count;
    agent_write(request, amble_crowd_agents(request->session->crowd, &count)[index]);
    return true;
}

static bool list_agents(Request *request) {
    int count;
    const AmbleAgentId *agents = amble_crowd_agents(request->session->crowd, &count);
    const char **names = request_array(request, (size_t)count, sizeof *names);
    for (int i = 0; names && i < count; i++) {
        names[i] = amble_agent_name(request->session->crowd, agents[i]);
    }
    return names && reply_page(request, names, count, write_listed, NULL);
}

static bool get_agent(Request *request) {
    AmbleAgentId agent;
    if (!request_agent(request, "agent", &agent)) {
        return false;
    }
    agent_write(request, agent);
    return true;
}

static bool put_agent(Request *request) {
    AgentBody body;
    if (!request_decode_named(request, request_parameter(request, "agent"), &body)) {
        return false;
    }
    AmbleAgentId agent;
    bool exists = amble_crowd_find_agent(request->session->crowd, body.def.name, &agent);
    bool saved = exists ? agent_replace(request, agent, &body)
                        : agents_add(request, &(AgentList){&body, 1, request->json}) != NULL;
    if (!saved) {
        return fail_as_single(&request->error);
    }
    request->reply.status = exists ? HTTP_OK : HTTP_CREATED;
    return get_agent(request);
}

static bool patch_agent(Request *request) {
    AmbleAgentId agent;
    if (!request_agent(request, "agent", &agent) ||
        !request_name_body(request, request_parameter(request, "agent"))) {
        return false;
    }
    return agents_patch(request, request->json) ? get_agent(request) : fail_as_single(&request->error);
}

static bool delete_agent(Request *request) {
    AmbleAgentId agent;
    if (!request_agent(request, "agent", &agent)) {
        return false;
    }
    amble_crowd_remove_agent(request->session->crowd, agent);
    session_change_roster(request->session);
    return true;
}

static bool get_route(Request *request) {
    AmbleAgentId agent;
    if (!request_agent(request, "agent", &agent)) {
        return false;
    }
    int count = amble_agent_route(request->session->crowd, agent, NULL, 0);
    AmbleVec3 *points = request_array(request, (size_t)count, sizeof *points);
    if (!points) {
        return false;
    }
    amble_agent_route(request->session->crowd, agent, points, count);
    return reply_object(request, &(RouteBody){points, count});
}

static const Route routes[] = {
    {"GET", SESSION_PATH "/agents", "listAgents", list_agents, "List a session's agents",
     .flags = ROUTE_PAGED, .reply = &agent_schema},
    {"POST", SESSION_PATH "/agents", "addAgents", add_agents, "Add agents, all or none",
     .flags = ROUTE_CREATES, .body = &batch_schema, .reply = &batch_schema},
    {"PUT", AGENT_PATH, "putAgent", put_agent, "Add or replace an agent",
     "The id is the one in the path. An agent that is replaced keeps its place in frames.",
     .flags = ROUTE_CREATES, .body = &agent_schema, .reply = &agent_schema},
    {"PATCH", AGENT_PATH, "patchAgent", patch_agent, "Change an agent, or report where it is",
     .body = &agent_schema, .reply = &agent_schema},
    {"GET", AGENT_PATH, "getAgent", get_agent, "Read an agent with its live state", .reply = &agent_schema},
    {"DELETE", AGENT_PATH, "deleteAgent", delete_agent, "Remove an agent"},
    {"GET", AGENT_PATH "/route", "getAgentRoute", get_route, "Read the route ahead of an agent",
     .reply = &route_schema},
};

const ApiResource agents_resource = {"Agents", "The characters of a session.", ROUTES(routes)};
