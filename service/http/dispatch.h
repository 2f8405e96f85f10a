/* Running a request that has arrived whole. No sockets are involved. */
#ifndef SERVICE_HTTP_DISPATCH_H
#define SERVICE_HTTP_DISPATCH_H

#include "http/request.h"

/* A body up to this size is let in whatever the memory budget says. */
#define SMALL_BODY_BYTES 65536

/* Whether the route's handler gets its session found and locked. */
bool route_uses_session(const Route *route);

/* Parses the body and runs the route's handler. Always leaves a reply, if only a problem. */
void dispatch(Request *request);

#endif
