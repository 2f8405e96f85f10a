/* All of a daemon's sessions, and the thread that wakes those whose clock or streams are due. Any thread may
 * call these, and only sessions_handle waits for a busy session. */
#ifndef SERVICE_SESSIONS_REGISTRY_H
#define SERVICE_SESSIONS_REGISTRY_H

#include "sessions/state.h"

typedef struct SessionTotals {
    int sessions, realtime, behind;
    long agents;
} SessionTotals;

/* NULL when memory or threads run out. */
Sessions *sessions_create(Service *service);

/* Queues no more ticks. Call it before the workers are destroyed, and sessions_destroy after. Both accept
 * NULL. */
void sessions_stop_clock(Sessions *sessions);

void sessions_destroy(Sessions *sessions);

/* Runs the route's handler with the session of the request's path. */
bool sessions_handle(Request *request);

/* Fails with 429 if the session of the request's path would be one too many. */
bool sessions_check_room(Request *request);

/* Puts a new session, which needs no lock yet, in place of any namesake, and starts its clock. The registry
 * takes a reference of its own. */
bool sessions_add(Request *request, Session *session, bool *replaced);

/* Ends the session of the request's path, or fails with 404. */
bool sessions_remove(Request *request);

/* Those of a world, as each was when last unlocked, in the request's arena. NULL on failure. */
SessionSummary *sessions_list(Request *request, const char *world, int *count);

SessionTotals sessions_totals(Sessions *sessions);

/* Ends those that have been unused for too long. Call it a few times a second. */
void sessions_expire(Sessions *sessions);

/* Fails with 404: the request's session ended while it ran or waited. Returns false. */
bool refuse_ended(Request *request, const Session *session);

#endif
