/* What the parts of a running daemon share. */
#ifndef SERVICE_SERVICE_H
#define SERVICE_SERVICE_H

#include "amble/pool.h"
#include "base/memory.h"
#include "base/metrics.h"

typedef struct Service {
    const struct Settings *settings;
    AmblePool *pool;
    struct Workers *workers;
    struct Store *store;
    struct Sessions *sessions;
    struct Server *server;
    Metrics metrics;
    MemoryBudget memory;
    atomic_bool draining; /* since SIGTERM: no new work is taken */
    atomic_bool stopping; /* the grace after it is over: long work ends early */
} Service;

#endif
