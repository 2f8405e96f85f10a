#include "http/router.h"

#include <assert.h>
#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "fields/table.h"
#include "fields/values.h"
#include "http/resource.h"

#define API_PREFIX "/v1/"

char *url_decode(Arena *arena, const char *text, size_t size) {
    char *decoded = arena_array(arena, size + 1, 1);
    for (size_t i = 0, length = 0; decoded && i < size; i++) {
        long code = 0;
        if (text[i] == '%' && i + 2 < size && isxdigit((unsigned char)text[i + 1]) &&
            isxdigit((unsigned char)text[i + 2])) {
            code = strtol((char[]){text[i + 1], text[i + 2], '\0'}, NULL, 16);
        }
        decoded[length++] = (char)(code ? code : text[i]);
        i += code ? 2 : 0;
    }
    return decoded;
}

static bool takes_rest(const char *parameter) {
    return parameter[strcspn(parameter, "*}")] == '*';
}

/* How much of the path a {parameter} takes. */
static size_t value_length(const char *parameter, const char *path) {
    return takes_rest(parameter) ? strlen(path) : strcspn(path, "/");
}

static bool matches(const char *pattern, const char *path) {
    while (*pattern) {
        if (*pattern == '{') {
            size_t length = value_length(pattern, path);
            if (!length) {
                return false;
            }
            path += length;
            pattern = strchr(pattern, '}') + 1;
        } else if (*pattern++ != *path++) {
            return false;
        }
    }
    return !*path;
}

static bool serves_path(const Route *route, const char *path) {
    bool in_api = strncmp(path, API_PREFIX, strlen(API_PREFIX)) == 0;
    return in_api == (strncmp(route->path, API_PREFIX, strlen(API_PREFIX)) == 0) &&
           matches(route->path, path);
}

static bool read_parameters(Request *request) {
    const char *path = request->path;
    for (const char *pattern = request->route->path; *pattern; pattern++) {
        if (*pattern != '{') {
            path++;
            continue;
        }
        size_t length = value_length(pattern, path);
        NamedText parameter = {url_decode(&request->arena, pattern + 1, strcspn(pattern + 1, "*}")),
                               url_decode(&request->arena, path, length)};
        if (!parameter.name || !parameter.value) {
            return amble_fail_no_memory(&request->error);
        }
        request->parameters[request->parameter_count++] = parameter;
        path += length;
        pattern = strchr(pattern, '}');
    }
    return true;
}

static bool refuse_unrouted(Request *request) {
    char allowed[AMBLE_NAME_SIZE] = "";
    for (int i = 0, count = route_count(); i < count; i++) {
        const Route *route = route_at(i);
        if (serves_path(route, request->path) && !strstr(allowed, route->method)) {
            size_t used = strlen(allowed);
            snprintf(allowed + used, sizeof allowed - used, "%s%s", used ? ", " : "", route->method);
        }
    }
    if (!allowed[0]) {
        return request_refuse(request, HTTP_NOT_FOUND, "unknown_route",
                              "there is no route %.200s; /openapi.json lists them", request->path);
    }
    return reply_header(request, "Allow", allowed) &&
           request_refuse(request, HTTP_METHOD_NOT_ALLOWED, "method_not_allowed",
                          "this path takes %s, not %.20s", allowed, request->method);
}

bool router_find(Request *request, int *index) {
    const char *method = strcmp(request->method, "HEAD") == 0 ? "GET" : request->method;
    *index = 0;
    for (const ApiResource *const *resource = api_resources; *resource; resource++) {
        for (int i = 0; i < (*resource)->route_count; i++, ++*index) {
            const Route *route = &(*resource)->routes[i];
            if (strcmp(route->method, method) == 0 && serves_path(route, request->path)) {
                request->route = route;
                return read_parameters(request);
            }
        }
    }
    return refuse_unrouted(request);
}

bool router_check_ids(Request *request) {
    int ids = request->parameter_count - (strchr(request->route->path, '*') != NULL);
    for (int i = 0; i < ids; i++) {
        const NamedText *parameter = &request->parameters[i];
        if (!is_valid_id(parameter->value)) {
            return request_refuse(request, HTTP_UNPROCESSABLE, "invalid_id",
                                  "the %s in the path must be an id (" ID_RULE "), not \"%.80s\"",
                                  parameter->name, parameter->value);
        }
    }
    return true;
}

int route_count(void) {
    int count = 0;
    for (const ApiResource *const *resource = api_resources; *resource; resource++) {
        count += (*resource)->route_count;
    }
    return count;
}

const Route *route_at(int index) {
    const ApiResource *const *resource = api_resources;
    assert(*resource);
    while (resource[1] && index >= (*resource)->route_count) {
        index -= (*resource++)->route_count;
    }
    return &(*resource)->routes[index];
}

bool routes_verify(AmbleError *error) {
    for (int i = 0, count = route_count(); i < count; i++) {
        const Route *route = route_at(i);
        const Schema *schemas[] = {route->query, route->body, route->reply};
        for (int k = 0; k < COUNT_OF(schemas); k++) {
            if (schemas[k] && !schema_verify(schemas[k], error)) {
                return false;
            }
        }
    }
    return true;
}
