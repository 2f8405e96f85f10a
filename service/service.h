/* What the parts of a running daemon share. */
#ifndef SERVICE_SERVICE_H
#define SERVICE_SERVICE_H

#include "amble/error.h"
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

/* Set `settings` and leave the rest zero. Call service_stop even if this fails. */
bool service_start(Service *service, AmbleError *error);

/* Housekeeping: call it a few times a second. */
void service_tend(Service *service);

/* Cuts long work short, and frees everything. */
void service_stop(Service *service);

#endif
