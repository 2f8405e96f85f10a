/* The daemon inside a test, called without sockets. These functions abort on failure. */
#ifndef TESTS_SUPPORT_LOCAL_SERVICE_H
#define TESTS_SUPPORT_LOCAL_SERVICE_H

#include "http/request.h"

#define LOCAL_WORLD "/v1/worlds/yard"
#define LOCAL_SESSION LOCAL_WORLD "/sessions/s"

typedef struct Call {
    const char *method, *path;
    const char *body; /* or NULL. A ' in it stands for a ". */
} Call;

/* It has one thread for bakes and steps, and a database of its own. There is one at a time. */
Service *local_service_start(void);

void local_service_stop(Service *service);

/* A request that has found its route, for dispatch and then request_free. */
Request local_request(Service *service, Call call);

bool was_refused(const Request *request);

/* Aborts if the call is refused. */
void local_call(Service *service, Call call);

/* Makes LOCAL_WORLD afresh: 10 m by 10 m, with one of each part, the list `sights` and the graph `friends`.
 */
void local_reset_world(Service *service);

/* Makes LOCAL_SESSION afresh: agents a to h, of whom g and h are free, tour t, flock f, conversation c and
 * group p. */
void local_reset_session(Service *service);

#endif
