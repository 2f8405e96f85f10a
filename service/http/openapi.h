/* The OpenAPI 3.1 document, from the routes and their field tables. */
#ifndef SERVICE_HTTP_OPENAPI_H
#define SERVICE_HTTP_OPENAPI_H

#include "fields/json_schema.h"
#include "http/route.h"

bool openapi_document(Buffer *out, AmbleError *error);

/* How the schemas show the route's body. */
SchemaUse route_body_use(const Route *route);

#endif
