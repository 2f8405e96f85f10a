#include "http/guard.h"

#include <string.h>

#include "http/address.h"

#define SCHEME_END "://"
#define BEARER "Bearer "

static bool check_origin_setting(const char *origin, AmbleError *error) {
    const char *scheme_end = strstr(origin, SCHEME_END);
    const char *path = scheme_end ? strchr(scheme_end + strlen(SCHEME_END), '/') : NULL;
    bool is_origin = scheme_end && (!path || !path[1]);
    return is_origin || strcmp(origin, "*") == 0 || strcmp(origin, "null") == 0 ||
           amble_fail(error, AMBLE_INVALID, "",
                      "--allow-origin must be like https://app.example or http://localhost:5173, not \"%s\"",
                      origin);
}

bool guard_open(Guard *guard, const Settings *settings, AmbleError *error) {
    *guard = (Guard){settings};
    for (int i = 0; i < settings->origins.count; i++) {
        if (!check_origin_setting(settings->origins.items[i], error)) {
            return false;
        }
    }
    if (settings->tokens_file && !tokens_read_file(&guard->tokens, settings->tokens_file, error)) {
        return false;
    }
    return !settings->tokens ||
           tokens_parse(&guard->tokens, settings->tokens, strlen(settings->tokens), "AMBLE_TOKENS", error);
}

void guard_close(Guard *guard) {
    tokens_free(&guard->tokens);
}

/* An entry may end in a slash, as origins copied from a browser do. */
static bool is_listed(const TextList *list, const char *text) {
    size_t length = strlen(text);
    for (int i = 0; i < list->count; i++) {
        const char *entry = list->items[i];
        bool is_same =
            strncasecmp(entry, text, length) == 0 && (!entry[length] || !strcmp(entry + length, "/"));
        if (is_same || strcmp(entry, "*") == 0) {
            return true;
        }
    }
    return false;
}

static bool is_own_host(const Guard *guard, const char *host, int socket) {
    Address called;
    Address listening;
    if (!address_parse(host, &called) || !called.host[0]) {
        return false;
    }
    const Settings *settings = guard->settings;
    return host_is_loopback(called.host) || is_listed(&settings->hosts, called.host) ||
           is_listed(&settings->hosts, host) ||
           (address_parse(settings->listen, &listening) && strcasecmp(called.host, listening.host) == 0) ||
           strcasecmp(called.host, socket_address(socket).host) == 0;
}

static bool is_own_origin(const char *origin, const char *host) {
    const char *scheme_end = strstr(origin, SCHEME_END);
    return host && scheme_end && strcasecmp(scheme_end + strlen(SCHEME_END), host) == 0;
}

bool guard_check_site(const Guard *guard, Request *request, int socket) {
    const char *host = request_header(request, "Host");
    const char *origin = request_header(request, "Origin");
    /* A page can point its own name at this address, and so pass as the same origin. It has no token. */
    if (host && !guard->tokens.count && !is_own_host(guard, host, socket)) {
        return request_refuse(request, HTTP_FORBIDDEN, "host_not_allowed",
                              "this daemon has no tokens, so it answers to \"%.100s\" only if --allow-host "
                              "names that",
                              host);
    }
    if (guard->settings->origins.count && !reply_header(request, "Vary", "Origin")) {
        return false;
    }
    if (origin && is_listed(&guard->settings->origins, origin)) {
        return reply_header(request, "Access-Control-Allow-Origin", origin) &&
               reply_header(request, "Access-Control-Expose-Headers",
                            "Allow, ETag, Location, Preference-Applied, Retry-After, X-Request-Id");
    }
    return !origin || is_own_origin(origin, host) ||
           request_refuse(request, HTTP_FORBIDDEN, "origin_not_allowed",
                          "pages from \"%.100s\" may call this daemon only if --allow-origin names that",
                          origin);
}

bool is_preflight(const Request *request) {
    return strcmp(request->method, "OPTIONS") == 0 &&
           request_header(request, "Access-Control-Request-Method");
}

bool reply_preflight(Request *request) {
    return reply_header(request, "Access-Control-Allow-Methods", "GET, PUT, PATCH, POST, DELETE") &&
           reply_header(request, "Access-Control-Allow-Headers",
                        "Accept, Authorization, Cache-Control, Content-Type, If-Match, If-None-Match, "
                        "Last-Event-ID, Prefer, X-Request-Id") &&
           reply_header(request, "Access-Control-Max-Age", "7200");
}

static const char *find_secret(const Request *request, bool is_get) {
    const char *header = request_header(request, "Authorization");
    if (header && strncasecmp(header, BEARER, strlen(BEARER)) == 0) {
        header += strlen(BEARER);
        return header + strspn(header, " ");
    }
    for (int i = 0; is_get && i < request->arguments.count; i++) {
        if (strcmp(request->arguments.items[i].name, TOKEN_PARAMETER) == 0) {
            return request->arguments.items[i].value;
        }
    }
    return NULL;
}

bool guard_check_token(const Guard *guard, Request *request) {
    const Route *route = request->route;
    if (!guard->tokens.count || (route->flags & ROUTE_PUBLIC)) {
        return true;
    }
    bool is_get = strcmp(route->method, "GET") == 0;
    const char *secret = find_secret(request, is_get);
    request->token = secret ? tokens_find(&guard->tokens, secret) : NULL;
    if (!request->token) {
        return reply_header(request, "WWW-Authenticate", "Bearer") &&
               request_refuse(request, HTTP_UNAUTHORIZED, "unauthorized", "%s",
                              secret ? "this daemon does not know that token"
                                     : "this daemon needs a token: send Authorization: Bearer TOKEN");
    }
    const char *world = request_parameter(request, "world");
    if (world && !token_reaches(request->token, world)) {
        return request_refuse(request, HTTP_FORBIDDEN, "world_not_allowed",
                              "this token is not for the world \"%.64s\"", world);
    }
    return is_get || (route->flags & ROUTE_READS) || request->token->writes ||
           request_refuse(request, HTTP_FORBIDDEN, "read_only_token", "this token may only read");
}
