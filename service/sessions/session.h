/* A session: one crowd in one world, held in memory. Handlers and hooks get it locked. */
#ifndef SERVICE_SESSIONS_SESSION_H
#define SERVICE_SESSIONS_SESSION_H

#include "amble/crowd.h"
#include "http/request.h"

typedef struct Session Session;
typedef struct Sessions Sessions;

AmbleCrowd *session_crowd(const Session *session);

Service *session_service(const Session *session);

const char *session_name(const Session *session);

const char *session_world_name(const Session *session);

struct StoredWorld *session_world(const Session *session);

/* They hold for as long as the session does. */
const Axes *session_axes(const Session *session);

/* The id of the stored social graph that it names, or "". */
const char *session_social_graph(const Session *session);

/* Fails with AMBLE_INVALID at `field` if there is no such agent. */
bool session_find_agent(const Session *session, const char *name, const char *field, AmbleAgentId *agent,
                        AmbleError *error);

/* The agent that a parameter of the path names. Fails with 404. */
bool request_agent(Request *request, const char *parameter, AmbleAgentId *agent);

/* Ends the sessions of a world that has been deleted. It does not wait for them. */
void sessions_close_world(Sessions *sessions, const char *world);

#endif
