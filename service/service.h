/* What the parts of a running daemon share. */
#ifndef SERVICE_SERVICE_H
#define SERVICE_SERVICE_H

#include "amble/pool.h"
#include "base/metrics.h"

typedef struct Service {
    const struct Settings *settings;
    AmblePool *pool;
    struct Store *store;
    struct Sessions *sessions;
    struct Server *server;
    Metrics metrics;
    atomic_bool stopping; /* set by SIGTERM: long work ends early */
} Service;

#endif
