/* Keeps a session's crowd and the stored social graph that the session names in step, both ways. */
#ifndef SERVICE_MODELS_SESSION_GRAPH_H
#define SERVICE_MODELS_SESSION_GRAPH_H

#include "sessions/hooks.h"

extern const SessionHooks session_graph_hooks;

#endif
