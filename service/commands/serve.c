/* amble serve: runs the daemon until SIGTERM or SIGINT. */
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "command.h"
#include "http/server.h"
#include "http/stream.h"
#include "sessions/registry.h"
#include "settings.h"
#include "store/registry.h"

#define TENDING_SECONDS 0.2
#define DRAIN_POLL_SECONDS 0.005

static sigset_t stop_signals(void) {
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGTERM);
    sigaddset(&signals, SIGINT);
    return signals;
}

static bool wait_for_stop_signal(double seconds) {
    sigset_t signals = stop_signals();
    struct timespec timeout = steady_timespec(seconds);
    return sigtimedwait(&signals, NULL, &timeout) > 0;
}

/* Call before any thread starts, so that only this one takes the signals. */
static void take_over_signals(void) {
    sigset_t signals = stop_signals();
    pthread_sigmask(SIG_BLOCK, &signals, NULL);
    /* A write to a closed pipe, or past a limit on file size, should fail rather than end the daemon. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

static int core_count(void) {
    cpu_set_t cores;
    int count = sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
    return count < AMBLE_MAX_THREADS ? count : AMBLE_MAX_THREADS;
}

static bool start(Service *service, AmbleError *error) {
    const Settings *settings = service->settings;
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

/* Standard output gets this one line, for people and for scripts that asked for port 0. */
static void announce(const Service *service) {
    Address address = server_address(service->server);
    char url[2 * HOST_SIZE];
    snprintf(url, sizeof url, strchr(address.host, ':') ? "http://[%s]:%d" : "http://%s:%d", address.host,
             address.port);
    log_message(LOG_LEVEL_INFO, "daemon.started",
                "Amble " AMBLE_VERSION " listens on %s, with %s and %d threads", url, service->settings->db,
                amble_pool_threads(service->pool));
    printf("Amble is listening on %s\n", url);
    fflush(stdout);
}

/* Lets the requests in flight finish, until the grace is over or a second signal comes. */
static void drain(Service *service) {
    log_message(LOG_LEVEL_INFO, "daemon.stopping", "finishing the requests in flight");
    service->draining = true;
    streams_end(server_streams(service->server), "stopping");
    double deadline = steady_seconds() + service->settings->shutdown_grace;
    bool is_patient = true;
    while (is_patient && server_requests_in_flight(service->server) && steady_seconds() < deadline) {
        is_patient = !wait_for_stop_signal(DRAIN_POLL_SECONDS);
    }
}

/* Each part goes before those that it uses. Any may be missing. */
static void stop(Service *service) {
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

static int serve(const void *options, char *const *operands, int operand_count) {
    (void)operands;
    (void)operand_count;
    const Settings *settings = options;
    Service service = {.settings = settings, .memory.limit = (size_t)settings->max_memory * MEGABYTE};
    AmbleError error;
    take_over_signals();
    log_set_level(settings->log_level);
    log_start_writer();
    bool started = start(&service, &error);
    if (started) {
        announce(&service);
        do {
            memory_tidy(&service.memory);
            streams_tend(server_streams(service.server));
            sessions_expire(service.sessions);
        } while (!wait_for_stop_signal(TENDING_SECONDS));
        drain(&service);
    }
    stop(&service);
    if (started) {
        log_message(LOG_LEVEL_INFO, "daemon.stopped", "stopped");
    }
    log_stop_writer();
    return started ? EXIT_SUCCESS : command_fail(&error);
}

const Command serve_command = {
    .name = "serve",
    .summary = "Run the daemon.",
    .options = &settings_schema,
    .reads_environment = true,
    .run = serve,
};
