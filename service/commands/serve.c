/* amble serve: runs the daemon until SIGTERM or SIGINT. */
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

#include "command.h"
#include "http/server.h"
#include "http/stream.h"
#include "settings.h"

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

static int serve(const void *options, char *const *operands, int operand_count) {
    (void)operands;
    (void)operand_count;
    const Settings *settings = options;
    Service service = {.settings = settings};
    AmbleError error;
    take_over_signals();
    log_set_level(settings->log_level);
    log_start_writer();
    bool started = service_start(&service, &error);
    if (started) {
        announce(&service);
        do {
            service_tend(&service);
        } while (!wait_for_stop_signal(TENDING_SECONDS));
        drain(&service);
    }
    service_stop(&service);
    if (started) {
        log_message(LOG_LEVEL_INFO, "daemon.stopped", "stopped");
    }
    log_stop_writer();
    return started ? EXIT_SUCCESS : command_fail(&error);
}

const Command serve_command = {
    .name = "serve",
    .summary = "Run the daemon",
    .options = &settings_schema,
    .reads_environment = true,
    .run = serve,
};
