/* Routes. One row gives the router, the guards, the metrics and the OpenAPI document all that they need. */
#ifndef SERVICE_HTTP_ROUTE_H
#define SERVICE_HTTP_ROUTE_H

#include "fields/fields.h"

#define WORLD_PATH "/v1/worlds/{world}"
#define SESSION_PATH WORLD_PATH "/sessions/{session}"

typedef struct Request Request;

/* Runs on a worker thread, and may take its time. Returns false with request->error filled. */
typedef bool Handler(Request *request);

typedef enum RouteFlag {
    ROUTE_CREATES = 1 << 0,      /* may answer 201 */
    ROUTE_ACCEPTS = 1 << 1,      /* may answer 202, for Prefer: respond-async */
    ROUTE_READS = 1 << 2,        /* changes nothing, though it is no GET: a read-only token will do */
    ROUTE_PUBLIC = 1 << 3,       /* needs no token */
    ROUTE_PAGED = 1 << 4,        /* `reply` describes one item of a page; see http/page.h */
    ROUTE_VERSIONED = 1 << 5,    /* its handler gives an ETag and honours If-Match */
    ROUTE_EDITS_WORLD = 1 << 6,  /* those of one world run one at a time, and wait without holding a worker */
    ROUTE_OWN_SESSION = 1 << 7,  /* the handler finds its session itself */
    ROUTE_UNDOCUMENTED = 1 << 8, /* left out of the OpenAPI document */
    ROUTE_IMMEDIATE = 1 << 9,    /* never waits for anything, so it runs without a worker */
} RouteFlag;

/* Under SESSION_PATH a handler runs with its session found and locked, and request->axes set. */
typedef struct Route {
    const char *method;
    const char *path;      /* each {parameter} is one id; a last {name*} takes the rest of the path */
    const char *operation; /* the operationId: "putTour" */
    Handler *handle;
    const char *summary;
    const char *description; /* optional */
    unsigned flags;
    const Schema *query;     /* the query parameters; any other is refused */
    const Schema *body;      /* for PATCH it is shown as a merge patch */
    const Schema *reply;     /* without this or reply_media the answer is 204 */
    const char *body_media;  /* for a body of bytes, which is not parsed: up to AMBLE_MAX_MESH_BYTES */
    const char *reply_media; /* a reply that is not JSON, beside or in place of `reply` */
    const void *context;     /* for handlers that serve several routes */
} Route;

/* Its query parameters, of which there may be none. */
const Schema *route_query(const Route *route);

#endif
