#include "http/exchange.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "base/log.h"
#include "http/dispatch.h"
#include "http/problem.h"
#include "http/router.h"

#define MILLISECONDS 1000

typedef struct Exchange {
    Job job; /* first, so that a job is its exchange */
    Request request;
    Server *server;
    struct MHD_Connection *link;
    Connection *connection;
    int route_index;
    double started;
    size_t received, sent;
    bool has_reply; /* if it comes early, the rest of the body is discarded */
    bool was_queued, left_body_unread;
    char id[AMBLE_NAME_SIZE];
} Exchange;

bool refuse_stopping(Request *request) {
    return request_refuse(request, HTTP_UNAVAILABLE, "stopping", "the daemon is stopping");
}

static void answer_with_problem(Exchange *exchange) {
    reply_problem(&exchange->request);
    buffer_free(&exchange->request.body);
    exchange->has_reply = true;
}

/* A client has the idle time, and more for each byte at the slowest rate allowed. */
static void allow_time(Exchange *exchange, double from, size_t bytes) {
    double idle = exchange->server->service->settings->idle_timeout;
    exchange->connection->deadline = from + idle + (double)bytes / AMBLE_MIN_TRANSFER_RATE;
}

static enum MHD_Result add_value(void *context, enum MHD_ValueKind kind, const char *name,
                                 const char *value) {
    Request *request = context;
    NamedText entry = {name, value ? value : ""};
    if (kind == MHD_GET_ARGUMENT_KIND) {
        entry.name = url_decode(&request->arena, name, strlen(name));
        entry.value = url_decode(&request->arena, entry.value, strlen(entry.value));
    }
    NamedTexts *list = kind == MHD_HEADER_KIND ? &request->headers : &request->arguments;
    bool added = entry.name && entry.value && ARRAY_PUSH(list, entry);
    return added || amble_fail_no_memory(&request->error) ? MHD_YES : MHD_NO;
}

static void name_exchange(Exchange *exchange) {
    Server *server = exchange->server;
    const char *given = request_header(&exchange->request, "X-Request-Id");
    if (given && is_valid_id(given)) {
        snprintf(exchange->id, sizeof exchange->id, "%s", given);
    } else {
        snprintf(exchange->id, sizeof exchange->id, "%08" PRIx32 "-%" PRIu64, server->run_id,
                 ++server->request_count);
    }
    exchange->request.id = exchange->id;
}

static size_t body_limit(const Request *request) {
    return request->route && request->route->body_media ? AMBLE_MAX_MESH_BYTES : AMBLE_MAX_JSON_BYTES;
}

static size_t announced_size(const Request *request) {
    const char *length = request_header(request, "Content-Length");
    return length ? strtoull(length, NULL, 10) : 0;
}

static bool check_size(Request *request, size_t size) {
    return size <= body_limit(request) ||
           amble_fail(&request->error, AMBLE_TOO_LARGE, "",
                      "the body is larger than the %zu MB that this route takes",
                      body_limit(request) / MEGABYTE);
}

/* Memory is held only as the bytes come, so that announcing a large body keeps nobody else out. */
static bool check_announced_body(Request *request) {
    size_t size = announced_size(request);
    if (!check_size(request, size) || (size > SMALL_BODY_BYTES && !request_reserve(request, size))) {
        return false;
    }
    memory_release(&request->service->memory, request->reserved);
    request->reserved = 0;
    const char *encoding = request_header(request, "Content-Encoding");
    return !encoding || strcasecmp(encoding, "identity") == 0 ||
           request_refuse(request, MHD_HTTP_UNSUPPORTED_MEDIA_TYPE, "unsupported_encoding",
                          "the body must not be compressed, but its Content-Encoding is \"%.40s\"", encoding);
}

/* All that can be decided from the head of the request. */
static bool admit(Exchange *exchange) {
    Request *request = &exchange->request;
    Server *server = exchange->server;
    if (request->error.status != AMBLE_OK ||
        !guard_check_site(&server->guard, request, exchange->connection->socket)) {
        return false;
    }
    if (exchange->connection->is_surplus) {
        return request_refuse(request, HTTP_UNAVAILABLE, "too_many_connections",
                              "%d connections are open, which is the limit (--max-connections)",
                              server->service->settings->max_connections);
    }
    if (is_preflight(request)) {
        exchange->has_reply = true;
        return reply_preflight(request);
    }
    if (!router_find(request, &exchange->route_index) || !guard_check_token(&server->guard, request)) {
        return false;
    }
    if (server->service->draining && !(request->route->flags & ROUTE_IMMEDIATE)) {
        return refuse_stopping(request);
    }
    return router_check_ids(request) && check_announced_body(request);
}

static Exchange *begin(Server *server, struct MHD_Connection *link, const char *path, const char *method) {
    Connection *connection =
        MHD_get_connection_info(link, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;
    Exchange *exchange = connection ? calloc(1, sizeof *exchange) : NULL;
    if (!exchange) {
        return NULL;
    }
    *exchange = (Exchange){.request = {.service = server->service, .method = method, .path = path},
                           .server = server,
                           .link = link,
                           .connection = connection,
                           .route_index = route_count(),
                           .started = steady_seconds()};
    server->in_flight++;
    if (!connection->is_surplus) {
        allow_time(exchange, exchange->started, 0);
    }
    MHD_get_connection_values(link, MHD_HEADER_KIND | MHD_GET_ARGUMENT_KIND, add_value, &exchange->request);
    name_exchange(exchange);
    if (!admit(exchange)) {
        answer_with_problem(exchange);
    }
    return exchange;
}

static bool keep_upload(Exchange *exchange, const char *bytes, size_t size) {
    Request *request = &exchange->request;
    if (!check_size(request, exchange->received) ||
        (exchange->received > SMALL_BODY_BYTES && !request_reserve(request, size))) {
        return false;
    }
    buffer_add(&request->body, bytes, size);
    return !request->body.failed || amble_fail_no_memory(&request->error);
}

static enum MHD_Result receive(Exchange *exchange, const char *bytes, size_t size) {
    exchange->received += size;
    allow_time(exchange, exchange->started, exchange->received);
    if (!exchange->has_reply && !keep_upload(exchange, bytes, size)) {
        answer_with_problem(exchange);
    }
    /* The library cannot reply in the middle of a body, so one that never ends can only be cut off. */
    return exchange->received <= 2 * body_limit(&exchange->request) ? MHD_YES : MHD_NO;
}

static void resume(Exchange *exchange) {
    Server *server = exchange->server;
    exchange->has_reply = true;
    MHD_resume_connection(exchange->link); /* from here on the exchange may be freed */
    server->suspended--;
}

static void run_job(Job *job) {
    Exchange *exchange = (Exchange *)job;
    dispatch(&exchange->request);
    resume(exchange);
}

static bool submit(Exchange *exchange) {
    Request *request = &exchange->request;
    const char *world = request_parameter(request, "world");
    exchange->job.run = run_job;
    if (route_uses_session(request->route)) {
        job_set_lane(&exchange->job, world, request_parameter(request, "session"));
    } else if (request->route->flags & ROUTE_EDITS_WORLD) {
        job_set_lane(&exchange->job, world, NULL);
    }
    Submission outcome = workers_submit(request->service->workers, &exchange->job);
    if (outcome == JOB_LANE_FULL) {
        return request_refuse(request, HTTP_TOO_MANY_REQUESTS, "too_many_waiting",
                              "too many requests wait for this session or world (--max-queued-requests)");
    }
    return outcome == JOB_QUEUED ||
           request_refuse(request, HTTP_UNAVAILABLE, "overloaded",
                          "too many requests wait their turn (--max-queued-requests)");
}

/* Tells whether the connection was suspended. If not, the reply is ready. */
static bool start_work(Exchange *exchange) {
    Server *server = exchange->server;
    /* Counted before the flag is read, so that the one who stops the server sees either this or no more. */
    server->suspended++;
    if (server->service->stopping || (exchange->request.route->flags & ROUTE_IMMEDIATE)) {
        server->suspended--;
        dispatch(&exchange->request);
        return false;
    }
    exchange->connection->deadline = INFINITY;
    MHD_suspend_connection(exchange->link);
    if (!submit(exchange)) {
        answer_with_problem(exchange);
        resume(exchange);
    }
    return true;
}

static bool has_header(const Reply *reply, const char *name) {
    for (int i = 0; i < reply->headers.count; i++) {
        if (strcasecmp(reply->headers.items[i].name, name) == 0) {
            return true;
        }
    }
    return false;
}

static void add_headers(const Exchange *exchange, struct MHD_Response *response) {
    const Reply *reply = &exchange->request.reply;
    if (reply->media || exchange->sent) {
        MHD_add_response_header(response, "Content-Type", reply->media ? reply->media : "application/json");
    }
    MHD_add_response_header(response, "X-Request-Id", exchange->id);
    for (int i = 0; i < reply->headers.count; i++) {
        MHD_add_response_header(response, reply->headers.items[i].name, reply->headers.items[i].value);
    }
    static const NamedText usual[] = {{"Cache-Control", "no-cache"}, {"X-Content-Type-Options", "nosniff"}};
    for (int i = 0; i < COUNT_OF(usual); i++) {
        if (!has_header(reply, usual[i].name)) {
            MHD_add_response_header(response, usual[i].name, usual[i].value);
        }
    }
    if (exchange->connection->is_surplus || exchange->server->service->draining) {
        MHD_add_response_header(response, "Connection", "close");
    }
}

static enum MHD_Result respond(Exchange *exchange) {
    Reply *reply = &exchange->request.reply;
    const Buffer *body = &reply->json.buffer;
    struct MHD_Response *response;
    if (reply->stream) {
        response = stream_response(reply->stream, exchange->link, exchange->connection->socket);
    } else {
        /* The request, which owns the bytes, lives until they are sent. */
        exchange->sent = body->failed ? 0 : body->size;
        response = MHD_create_response_from_buffer(exchange->sent, body->bytes, MHD_RESPMEM_PERSISTENT);
        allow_time(exchange, steady_seconds(), exchange->sent);
    }
    if (!response) {
        return MHD_NO;
    }
    if (!reply->status) {
        reply->status = exchange->sent || reply->media ? HTTP_OK : HTTP_NO_CONTENT;
    }
    add_headers(exchange, response);
    enum MHD_Result queued = MHD_queue_response(exchange->link, (unsigned)reply->status, response);
    MHD_destroy_response(response);
    exchange->was_queued = queued == MHD_YES;
    RouteCounts *counts = &exchange->server->counts[exchange->route_index];
    counts->by_status[reply->status % STATUS_END]++;
    histogram_record(&counts->durations, steady_seconds() - exchange->started);
    return queued;
}

/* A refusal waits for a small body, which keeps the connection usable, but not for a large one. */
static bool should_reply_at_once(const Exchange *exchange) {
    const Request *request = &exchange->request;
    return exchange->has_reply &&
           (announced_size(request) > SMALL_BODY_BYTES || request_header(request, "Transfer-Encoding") ||
            request_header(request, "Expect"));
}

enum MHD_Result exchange_advance(void *server, struct MHD_Connection *link, const char *path,
                                 const char *method, const char *version, const char *upload,
                                 size_t *upload_size, void **state) {
    (void)version;
    Exchange *exchange = *state;
    if (!exchange) {
        *state = exchange = begin(server, link, path, method);
        if (!exchange) {
            return MHD_NO;
        }
        exchange->left_body_unread = should_reply_at_once(exchange);
        return exchange->left_body_unread ? respond(exchange) : MHD_YES;
    }
    if (*upload_size) {
        size_t size = *upload_size;
        *upload_size = 0;
        return receive(exchange, upload, size);
    }
    return !exchange->has_reply && start_work(exchange) ? MHD_YES : respond(exchange);
}

/* The query is left out, as it may hold a token. */
static void log_exchange(const Exchange *exchange, bool completed) {
    const Request *request = &exchange->request;
    int status = exchange->was_queued ? request->reply.status : 0;
    bool is_probe = request->route && (request->route->flags & ROUTE_IMMEDIATE) && status == HTTP_OK;
    LogLevel level = is_probe ? LOG_LEVEL_DEBUG : LOG_LEVEL_INFO;
    if (status >= HTTP_INTERNAL_ERROR) {
        level = status == HTTP_UNAVAILABLE ? LOG_LEVEL_WARNING : LOG_LEVEL_ERROR;
    }
    JsonWriter line;
    if (!log_begin(&line, level, "request")) {
        return;
    }
    json_string(json_key(&line, "request_id"), exchange->id);
    json_string(json_key(&line, "method"), request->method);
    json_string(json_key(&line, "path"), request->path);
    json_int(json_key(&line, "status"), status);
    json_fixed(json_key(&line, "milliseconds"), (steady_seconds() - exchange->started) * MILLISECONDS);
    json_int(json_key(&line, "bytes_in"), (int64_t)exchange->received);
    json_int(json_key(&line, "bytes_out"), (int64_t)exchange->sent);
    if (status >= HTTP_BAD_REQUEST) {
        json_string(json_key(&line, "code"), request->reply.problem_code);
    }
    if (status >= HTTP_INTERNAL_ERROR) {
        json_string(json_key(&line, "message"), request->error.message);
    }
    if (!completed) {
        json_bool(json_key(&line, "cut_off"), true);
    }
    log_end(&line);
}

void exchange_finish(void *context, struct MHD_Connection *link, void **state,
                     enum MHD_RequestTerminationCode how) {
    (void)link;
    Server *server = context;
    Exchange *exchange = *state;
    if (!exchange) {
        return;
    }
    if (exchange->left_body_unread) {
        connections_linger(server->connections, exchange->connection);
    }
    allow_time(exchange, steady_seconds(), 0);
    log_exchange(exchange, how == MHD_REQUEST_TERMINATED_COMPLETED_OK);
    stream_detach(exchange->request.reply.stream);
    request_free(&exchange->request);
    free(exchange);
    *state = NULL;
    server->in_flight--;
}
