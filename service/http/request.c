#include "http/request.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "fields/text.h"
#include "http/page.h"
#include "http/tokens.h"

const char *request_parameter(const Request *request, const char *name) {
    for (int i = 0; i < request->parameter_count; i++) {
        if (strcmp(request->parameters[i].name, name) == 0) {
            return request->parameters[i].value;
        }
    }
    return NULL;
}

const char *request_header(const Request *request, const char *name) {
    for (int i = 0; i < request->headers.count; i++) {
        if (strcasecmp(request->headers.items[i].name, name) == 0) {
            return request->headers.items[i].value;
        }
    }
    return NULL;
}

/* The q that an Accept header gives a media type by name, or 0. */
static double quality_of(const char *accept, const char *media) {
    while (accept && *accept) {
        accept += strspn(accept, ", \t");
        size_t length = strcspn(accept, ",");
        if (strcspn(accept, ",; \t") == strlen(media) && strncasecmp(accept, media, strlen(media)) == 0) {
            const char *quality = memmem(accept, length, "q=", strlen("q="));
            return quality ? strtod(quality + strlen("q="), NULL) : 1;
        }
        accept += length;
    }
    return 0;
}

bool request_accepts(const Request *request, const char *media) {
    const char *accept = request_header(request, "Accept");
    double quality = quality_of(accept, media);
    return quality > 0 && quality >= quality_of(accept, "application/json");
}

bool request_may_see_world(const Request *request, const char *world) {
    return !request->token || token_reaches(request->token, world);
}

void *request_array(Request *request, size_t count, size_t item_size) {
    void *items = arena_array(&request->arena, count, item_size);
    if (!items) {
        amble_fail_no_memory(&request->error);
    }
    return items;
}

bool request_reserve(Request *request, size_t bytes) {
    MemoryBudget *budget = &request->service->memory;
    if (!memory_reserve(budget, bytes)) {
        return request_refuse(request, HTTP_UNAVAILABLE, "memory_limit",
                              "this would take the daemon past its %zu MB of memory (--max-memory); send "
                              "less, or delete sessions or worlds",
                              budget->limit / MEGABYTE);
    }
    request->reserved += bytes;
    return true;
}

Decoder request_decoder(Request *request) {
    return (Decoder){.axes = &request->axes, .arena = &request->arena, .error = &request->error};
}

bool request_query(Request *request, void *query) {
    const Schema *schema = route_query(request->route);
    cJSON *given = cJSON_CreateObject();
    bool gathered = given;
    for (int i = 0; gathered && i < request->arguments.count; i++) {
        const NamedText *argument = &request->arguments.items[i];
        /* Forms send the parameters that were left blank. */
        if (*argument->value && strcmp(argument->name, TOKEN_PARAMETER) != 0) {
            gathered = fields_add_text(given, schema, argument->name, argument->value);
        }
    }
    Decoder decoder = request_decoder(request);
    bool decoded =
        gathered ? fields_decode(&decoder, schema, given, query) : amble_fail_no_memory(&request->error);
    cJSON_Delete(given);
    if (!decoded && request->error.status == AMBLE_INVALID) {
        request->reply.problem_code = "invalid_parameter";
    }
    return decoded;
}

const Schema *route_query(const Route *route) {
    static const Schema no_parameters = {"NoParameters"};
    if (route->query) {
        return route->query;
    }
    return route->flags & ROUTE_PAGED ? &page_schema : &no_parameters;
}

bool request_decode(Request *request, void *body) {
    Decoder decoder = request_decoder(request);
    return fields_decode(&decoder, request->route->body, request->json, body);
}

static void drop_id(Request *request) {
    if (cJSON_IsObject(request->json)) {
        cJSON_DeleteItemFromObjectCaseSensitive(request->json, "id");
    }
}

bool request_name_body(Request *request, const char *id) {
    drop_id(request);
    return !cJSON_IsObject(request->json) || cJSON_AddStringToObject(request->json, "id", id) ||
           amble_fail_no_memory(&request->error);
}

bool request_decode_named(Request *request, const char *id, void *body) {
    return request_name_body(request, id) && request_decode(request, body);
}

bool request_patch(Request *request, void *body) {
    Decoder decoder = request_decoder(request);
    drop_id(request);
    return fields_patch(&decoder, request->route->body, request->json, body);
}

bool request_refuse(Request *request, int status, const char *code, const char *format, ...) {
    request->reply.status = status;
    request->reply.problem_code = code;
    request->error = (AmbleError){.status = AMBLE_INVALID};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(request->error.message, sizeof request->error.message, format, arguments);
    va_end(arguments);
    return false;
}

bool request_not_found(Request *request, const char *kind, const char *name) {
    return amble_fail(&request->error, AMBLE_NOT_FOUND, "", "there is no %s \"%s\"", kind, name);
}

bool reply_object(Request *request, const void *object) {
    fields_encode(&request->reply.json, &request->axes, request->route->reply, object);
    return true;
}

bool reply_saved(Request *request, bool created, const void *object) {
    request->reply.status = created ? HTTP_CREATED : HTTP_OK;
    return reply_object(request, object);
}

bool reply_bytes(Request *request, const char *media, const void *bytes, size_t size) {
    request->reply.media = media;
    buffer_add(&request->reply.json.buffer, bytes, size);
    return true;
}

bool reply_header(Request *request, const char *name, const char *value) {
    const char *copy = arena_text(&request->arena, value);
    return (copy && ARRAY_PUSH(&request->reply.headers, (NamedText){name, copy})) ||
           amble_fail_no_memory(&request->error);
}

void request_free(Request *request) {
    memory_release(&request->service->memory, request->reserved);
    ARRAY_FREE(&request->headers);
    ARRAY_FREE(&request->arguments);
    ARRAY_FREE(&request->reply.headers);
    buffer_free(&request->body);
    buffer_free(&request->reply.json.buffer);
    cJSON_Delete(request->json);
    arena_free(&request->arena);
}
