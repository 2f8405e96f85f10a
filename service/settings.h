/* The flags of `amble serve`. */
#ifndef SERVICE_SETTINGS_H
#define SERVICE_SETTINGS_H

#include "base/log.h"
#include "fields/fields.h"

typedef struct TextList {
    const char *const *items;
    int count;
} TextList;

typedef struct Settings {
    const char *listen, *db;
    int threads;
    bool demo;
    const char *tokens, *tokens_file;
    bool allow_anonymous;
    TextList origins, hosts;
    int max_sessions, max_streams, max_connections, max_queued_requests;
    int max_memory; /* megabytes */
    double idle_timeout, session_expiry, shutdown_grace;
    LogLevel log_level;
} Settings;

extern const Schema settings_schema;

#endif
