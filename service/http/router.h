/* From a method and a path to a route. */
#ifndef SERVICE_HTTP_ROUTER_H
#define SERVICE_HTTP_ROUTER_H

#include "http/request.h"

/* Sets the request's route and parameters, or fails with 404 or 405. `index` is the route's place among those
 * of all resources, and route_count() if there is none. */
bool router_find(Request *request, int *index);

/* Fails unless each parameter that should be an id is one. */
bool router_check_ids(Request *request);

int route_count(void);

const Route *route_at(int index);

/* Checks every route's tables against their structs. */
bool routes_verify(AmbleError *error);

/* A copy with each %XX decoded, but for %00, which would cut it short. NULL when memory runs out. */
char *url_decode(Arena *arena, const char *text, size_t size);

#endif
