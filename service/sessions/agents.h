/* Agents as the API has them: their body, and adding and changing them all or nothing. These use the
 * request's session. In a batch, an error's field starts with the index: "/3/radius". */
#ifndef SERVICE_SESSIONS_AGENTS_H
#define SERVICE_SESSIONS_AGENTS_H

#include "sessions/hooks.h"

typedef struct AgentBody {
    AmbleAgentDef def;
    AmbleVec3 velocity;
    double time;
    AmbleAgentState state;
    float gaze;
    AmbleAdvice advice;
    const char *director;
    bool has_time, has_gaze, has_advice;
} AgentBody;

/* Decoded agents, and the first of the JSON objects that they came from, which hold the resources' fields. */
typedef struct AgentList {
    const AgentBody *items;
    int count;
    const cJSON *json;
} AgentList;

extern const Schema agent_schema;

/* The resources' fields on an agent, by index until NULL. */
const AgentFields *agent_fields_at(int index);

AgentBody agent_read(const Session *session, AmbleAgentId agent);

void agent_write(Request *request, AmbleAgentId agent);

/* Writes a list. */
void agents_write(Request *request, const AmbleAgentId *agents, int count);

/* Finds the `json` of a list that was decoded from the `agents` of the request's body. */
void agent_list_attach(AgentList *list, const Request *request);

/* Returns their ids, or NULL on failure. */
const AmbleAgentId *agents_add(Request *request, const AgentList *list);

/* `body` was decoded from the request's JSON. */
bool agent_replace(Request *request, AmbleAgentId agent, const AgentBody *body);

/* Applies `first` and those that follow it, each a merge patch with an `id`. */
bool agents_patch(Request *request, const cJSON *first);

#endif
