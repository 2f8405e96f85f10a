#include "http/dispatch.h"

#include <string.h>

#include "http/problem.h"
#include "http/server.h"
#include "http/stream.h"
#include "sessions/registry.h"
#include "json/parse.h"

bool route_uses_session(const Route *route) {
    return strncmp(route->path, SESSION_PATH, strlen(SESSION_PATH)) == 0 &&
           !(route->flags & ROUTE_OWN_SESSION);
}

/* A daemon that is short of memory still reads, steps and deletes, but makes nothing new. */
static bool reserve_for_body(Request *request) {
    const Buffer *body = &request->body;
    if (body->size <= SMALL_BODY_BYTES && strcmp(request->route->method, "PUT") != 0) {
        return true;
    }
    return request_reserve(request,
                           request->route->body ? json_memory_needed(body->bytes, body->size) : body->size);
}

static bool parse_body(Request *request) {
    if (request->route->body_media) {
        return true;
    }
    request->json = json_parse(request->body.bytes, request->body.size, &request->error);
    buffer_free(&request->body);
    if (!request->json && request->error.status == AMBLE_INVALID) {
        request->reply.status = HTTP_BAD_REQUEST;
        request->reply.problem_code = "invalid_json";
    }
    return request->json;
}

/* Where a route takes no parameters or no body, its handler would not notice those that were sent. */
static bool check_nothing_unexpected(Request *request) {
    const Route *route = request->route;
    char nothing;
    bool ignores_query = route_query(route)->field_count || (route->flags & ROUTE_PUBLIC);
    if (!ignores_query && request->arguments.count && !request_query(request, &nothing)) {
        return false;
    }
    Decoder decoder = request_decoder(request);
    return route->body || !request->json || strcmp(route->method, "POST") != 0 ||
           fields_decode(&decoder, &(Schema){"NoBody"}, request->json, &nothing);
}

/* A refusal would say that nothing changed, so a change whose reply found no memory goes without one. */
static bool do_without_reply(Request *request) {
    if (strcmp(request->route->method, "GET") == 0 || (request->route->flags & ROUTE_READS)) {
        return amble_fail_no_memory(&request->error);
    }
    Reply *reply = &request->reply;
    buffer_free(&reply->json.buffer);
    reply->media = NULL;
    reply->status = reply->status == HTTP_ACCEPTED ? HTTP_ACCEPTED : HTTP_NO_CONTENT;
    return true;
}

static bool run(Request *request) {
    const Route *route = request->route;
    bool is_immediate = route->flags & ROUTE_IMMEDIATE;
    if (request->service->stopping && !is_immediate) {
        return refuse_stopping(request);
    }
    bool has_body = route->body || route->body_media || strcmp(route->method, "POST") == 0;
    if (has_body && !(reserve_for_body(request) && parse_body(request))) {
        return false;
    }
    if (!check_nothing_unexpected(request)) {
        return false;
    }
    bool handled = route_uses_session(route) ? sessions_handle(request) : route->handle(request);
    return handled && (!request->reply.json.buffer.failed || do_without_reply(request));
}

void dispatch(Request *request) {
    Reply *reply = &request->reply;
    if (!run(request)) {
        stream_detach(reply->stream);
        reply->stream = NULL;
        reply_problem(request);
    }
    /* A large tree takes long to free, which the server's one thread should not spend. */
    cJSON_Delete(request->json);
    request->json = NULL;
    buffer_free(&request->body);
    /* What the request took now shows in what the daemon holds, however slowly the reply is read. */
    MemoryBudget *budget = &request->service->memory;
    if (request->reserved >= MEGABYTE) {
        memory_measure(budget);
    }
    memory_release(budget, request->reserved);
    request->reserved = 0;
}
