#include "http/server.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/random.h>
#include <sys/resource.h>
#include <unistd.h>

#include "http/exchange.h"
#include "http/router.h"

/* Connections past the limit that are taken only to be told so. */
#define SURPLUS_CONNECTIONS 256
/* For the database, the importer, lingering sockets and the like. */
#define SPARE_DESCRIPTORS 256
/* For a request's line and headers, and for the bytes of a body on their way. */
#define CONNECTION_MEMORY 65536
#define POLL_MICROSECONDS 2000
/* How long the last replies may take to leave. */
#define FLUSH_SECONDS 0.5

static void track_connection(void *context, struct MHD_Connection *link, void **state,
                             enum MHD_ConnectionNotificationCode change) {
    Server *server = context;
    if (change == MHD_CONNECTION_NOTIFY_STARTED) {
        int socket = MHD_get_connection_info(link, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd;
        *state = connections_add(server->connections, socket);
    } else {
        connections_remove(server->connections, *state);
    }
}

/* The router decodes each segment itself. The library would let %2F divide a path and %00 end it. */
static size_t leave_escaped(void *context, struct MHD_Connection *link, char *text) {
    (void)context;
    (void)link;
    return strlen(text);
}

static void raise_descriptor_limit(int connections) {
    rlim_t wanted = (rlim_t)connections + SURPLUS_CONNECTIONS + SPARE_DESCRIPTORS;
    struct rlimit limit;
    if (getrlimit(RLIMIT_NOFILE, &limit) != 0 || limit.rlim_cur >= wanted) {
        return;
    }
    limit.rlim_cur = wanted < limit.rlim_max ? wanted : limit.rlim_max;
    if (setrlimit(RLIMIT_NOFILE, &limit) != 0 || limit.rlim_cur < wanted) {
        log_message(LOG_LEVEL_WARNING, "daemon.few_descriptors",
                    "--max-connections needs %ju open files, which is more than `ulimit -n` allows",
                    (uintmax_t)wanted);
    }
}

static bool prepare(Server *server, AmbleError *error) {
    const Settings *settings = server->service->settings;
    if (!routes_verify(error) || !guard_open(&server->guard, settings, error)) {
        return false;
    }
    server->listener =
        socket_listen(settings->listen, server->guard.tokens.count || settings->allow_anonymous, error);
    if (server->listener < 0) {
        return false;
    }
    server->address = socket_address(server->listener);
    if (getrandom(&server->run_id, sizeof server->run_id, GRND_NONBLOCK) < 0) {
        server->run_id = (uint32_t)time(NULL);
    }
    raise_descriptor_limit(settings->max_connections);
    server->connections = connections_create(settings->max_connections, settings->idle_timeout);
    server->streams = streams_create(settings->max_streams);
    server->counts = calloc((size_t)route_count() + 1, sizeof *server->counts);
    return (server->connections && server->streams && server->counts) || amble_fail_no_memory(error);
}

Server *server_create(Service *service, AmbleError *error) {
    Server *server = calloc(1, sizeof *server);
    if (!server) {
        amble_fail_no_memory(error);
        return NULL;
    }
    server->service = service;
    server->listener = -1;
    if (!prepare(server, error)) {
        server_destroy(server);
        return NULL;
    }
    return server;
}

bool server_start(Server *server, AmbleError *error) {
    const Settings *settings = server->service->settings;
    // clang-format off
    server->daemon = MHD_start_daemon(
        MHD_USE_EPOLL_INTERNAL_THREAD | MHD_ALLOW_SUSPEND_RESUME, 0, NULL, NULL, exchange_advance, server,
        MHD_OPTION_LISTEN_SOCKET, server->listener,
        MHD_OPTION_CONNECTION_LIMIT, (unsigned)(settings->max_connections + SURPLUS_CONNECTIONS),
        MHD_OPTION_CONNECTION_TIMEOUT, (unsigned)ceil(settings->idle_timeout),
        MHD_OPTION_CONNECTION_MEMORY_LIMIT, (size_t)CONNECTION_MEMORY,
        MHD_OPTION_NOTIFY_CONNECTION, track_connection, server,
        MHD_OPTION_NOTIFY_COMPLETED, exchange_finish, server,
        MHD_OPTION_UNESCAPE_CALLBACK, leave_escaped, NULL,
        MHD_OPTION_END);
    // clang-format on
    server->listener = -1;
    return server->daemon || amble_fail(error, AMBLE_NO_MEMORY, "", "the HTTP server could not start");
}

Address server_address(const Server *server) {
    return server->address;
}

Streams *server_streams(const Server *server) {
    return server->streams;
}

int server_requests_in_flight(const Server *server) {
    return server->in_flight;
}

static const char *operation_at(int index) {
    return index < route_count() ? route_at(index)->operation : "none";
}

static void write_request_metrics(const Server *server, Buffer *out) {
    int count = route_count() + 1;
    metrics_write_heading(out, "amble_requests_total", "counter", "Requests answered.");
    for (int i = 0; i < count; i++) {
        for (int status = 0; status < STATUS_END; status++) {
            uint64_t answered = server->counts[i].by_status[status];
            if (answered) {
                buffer_printf(out, "amble_requests_total{operation=\"%s\",status=\"%d\"} %" PRIu64 "\n",
                              operation_at(i), status, answered);
            }
        }
    }
    const char *name = "amble_request_duration_seconds";
    metrics_write_heading(out, name, "histogram", "From the head of a request until its reply is ready.");
    for (int i = 0; i < count; i++) {
        char labels[2 * AMBLE_NAME_SIZE];
        snprintf(labels, sizeof labels, "operation=\"%s\"", operation_at(i));
        if (histogram_count(&server->counts[i].durations)) {
            metrics_write_histogram(out, name, labels, &server->counts[i].durations);
        }
    }
}

void server_write_metrics(Server *server, Buffer *out) {
    write_request_metrics(server, out);
    metrics_write_value(out, "amble_requests_queued", "gauge", "Requests that wait their turn.",
                        workers_queued(server->service->workers));
    metrics_write_value(out, "amble_connections", "gauge", "Open connections.",
                        connections_count(server->connections));
    metrics_write_value(out, "amble_streams", "gauge", "Open streams.", streams_count(server->streams));
}

static void stop(Server *server) {
    streams_end(server->streams, "stopping");
    while (server->suspended) {
        usleep(POLL_MICROSECONDS);
    }
    double deadline = steady_seconds() + FLUSH_SECONDS;
    while (server->in_flight && steady_seconds() < deadline) {
        usleep(POLL_MICROSECONDS);
    }
    MHD_stop_daemon(server->daemon);
}

void server_destroy(Server *server) {
    if (!server) {
        return;
    }
    if (server->daemon) {
        stop(server);
    }
    if (server->listener >= 0) {
        close(server->listener);
    }
    connections_destroy(server->connections);
    streams_destroy(server->streams);
    guard_close(&server->guard);
    free(server->counts);
    free(server);
}
