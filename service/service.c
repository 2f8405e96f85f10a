#include "service.h"

#include <sched.h>

#include "http/server.h"
#include "http/stream.h"
#include "sessions/registry.h"
#include "settings.h"
#include "store/registry.h"

static int core_count(void) {
    cpu_set_t cores;
    int count = sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
    return count < AMBLE_MAX_THREADS ? count : AMBLE_MAX_THREADS;
}

bool service_start(Service *service, AmbleError *error) {
    const Settings *settings = service->settings;
    service->memory.limit = (size_t)settings->max_memory * MEGABYTE;
    service->server = server_create(service, error);
    if (!service->server) {
        return false;
    }
    service->pool = amble_pool_create(settings->threads ? settings->threads : core_count());
    service->workers = workers_create(settings->max_queued_requests);
    service->sessions = sessions_create(service);
    if (!service->pool || !service->workers || !service->sessions) {
        return amble_fail(error, AMBLE_NO_MEMORY, "",
                          "there is not enough memory, or no more threads may start");
    }
    StoreOptions options = {.path = settings->db,
                            .pool = service->pool,
                            .metrics = &service->metrics,
                            .stopping = &service->stopping};
    service->store = store_open(&options, error);
    return service->store && (!settings->demo || store_add_demo_world(service->store, error)) &&
           server_start(service->server, error);
}

void service_tend(Service *service) {
    memory_tidy(&service->memory);
    streams_tend(server_streams(service->server));
    sessions_expire(service->sessions);
}

/* Each part goes before those that it uses. Any may be missing. */
void service_stop(Service *service) {
    service->stopping = true;
    server_destroy(service->server);
    sessions_stop_clock(service->sessions);
    workers_destroy(service->workers);
    sessions_destroy(service->sessions);
    if (service->store) {
        store_close(service->store);
    }
    if (service->pool) {
        amble_pool_destroy(service->pool);
    }
}
