/* Who may call: the checks of Host, Origin and the token, and CORS. */
#ifndef SERVICE_HTTP_GUARD_H
#define SERVICE_HTTP_GUARD_H

#include "http/request.h"
#include "http/tokens.h"
#include "settings.h"

typedef struct Guard {
    const Settings *settings;
    Tokens tokens;
} Guard;

/* Reads the tokens and checks the origins. Call guard_close even if it fails. */
bool guard_open(Guard *guard, const Settings *settings, AmbleError *error);

void guard_close(Guard *guard);

/* Keeps web pages from using a visitor's browser to reach the daemon. Adds the CORS headers. */
bool guard_check_site(const Guard *guard, Request *request, int socket);

bool is_preflight(const Request *request);

bool reply_preflight(Request *request);

/* Needs the route. Sets request->token. */
bool guard_check_token(const Guard *guard, Request *request);

#endif
