/* One request and its reply, from libmicrohttpd's first call to its last. Private to the server. */
#ifndef SERVICE_HTTP_EXCHANGE_H
#define SERVICE_HTTP_EXCHANGE_H

#include <microhttpd.h>

#include "http/connections.h"
#include "http/guard.h"
#include "http/server.h"
#include "http/stream.h"
#include "http/workers.h"

#define STATUS_END 600

typedef struct RouteCounts {
    Histogram durations;
    atomic_uint_least64_t by_status[STATUS_END];
} RouteCounts;

struct Server {
    Service *service;
    Guard guard;
    int listener; /* the library's once it has started */
    Address address;
    struct MHD_Daemon *daemon;
    Connections *connections;
    Streams *streams;
    RouteCounts *counts; /* by route, and one more for requests that match none */
    uint32_t run_id;
    uint64_t request_count;
    atomic_int in_flight;
    atomic_int suspended; /* for a handler; the library must not stop while any is */
};

/* The library's callbacks, whose first argument is the server. */

enum MHD_Result exchange_advance(void *server, struct MHD_Connection *link, const char *path,
                                 const char *method, const char *version, const char *upload,
                                 size_t *upload_size, void **state);

void exchange_finish(void *context, struct MHD_Connection *link, void **state,
                     enum MHD_RequestTerminationCode how);

#endif
