/* A resource is one file, service/api/NAME.c, that defines `const ApiResource NAME_resource`. The build
 * lists them, in the order of their names. */
#ifndef SERVICE_HTTP_RESOURCE_H
#define SERVICE_HTTP_RESOURCE_H

#include "http/request.h"

typedef struct ApiResource {
    const char *title; /* its tag in the OpenAPI document: "Tours" */
    const char *description;
    const Route *routes;
    int route_count;
    const struct SessionHooks *hooks; /* what it adds to sessions, or NULL: see sessions/hooks.h */
} ApiResource;

#define ROUTES(table) .routes = (table), .route_count = COUNT_OF(table)

/* Ends in NULL. */
extern const ApiResource *const api_resources[];

#endif
