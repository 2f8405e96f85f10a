#include "settings.h"

#define DEFAULT_SHUTDOWN_GRACE_SECONDS 3
#define MAX_COUNT 1000000
#define MAX_MEGABYTES 1e8
#define MAX_SECONDS 1e8
#define MAX_PATH_BYTES 4096
#define MAX_TOKENS_BYTES 65536

static void settings_defaults(void *settings) {
    *(Settings *)settings = (Settings){
        .listen = "127.0.0.1:8080",
        .db = "amble.db",
        .max_sessions = AMBLE_DEFAULT_MAX_SESSIONS,
        .max_streams = AMBLE_DEFAULT_MAX_STREAMS,
        .max_connections = AMBLE_DEFAULT_MAX_CONNECTIONS,
        .max_queued_requests = AMBLE_DEFAULT_MAX_QUEUED_REQUESTS,
        .max_memory = AMBLE_DEFAULT_MAX_MEMORY_MEGABYTES,
        .idle_timeout = AMBLE_DEFAULT_IDLE_SECONDS,
        .session_expiry = AMBLE_DEFAULT_SESSION_EXPIRY_SECONDS,
        .shutdown_grace = DEFAULT_SHUTDOWN_GRACE_SECONDS,
        .log_level = LOG_LEVEL_INFO,
    };
}

static const Field settings_fields[] = {
    {"listen", FIELD_TEXT, AT(Settings, listen), "HOST:PORT to listen on. Port 0 takes a free one."},
    {"db", FIELD_TEXT, AT(Settings, db), "The SQLite file, which is made if need be.", .max = MAX_PATH_BYTES},
    {"threads", FIELD_INT, AT(Settings, threads), "Threads that share a step or a bake; 0 for one a core.",
     RANGE(0, AMBLE_MAX_THREADS)},
    {"demo", FIELD_BOOL, AT(Settings, demo), "Add the world \"demo\" unless there is one."},
    {"tokens_file", FIELD_TEXT, AT(Settings, tokens_file),
     "A file of bearer tokens, one a line: SECRET [read|write] [WORLD,...].", .max = MAX_PATH_BYTES},
    {"tokens", FIELD_TEXT, AT(Settings, tokens),
     "The same lines, with ; between them. Set the variable: other users can see a flag.",
     .max = MAX_TOKENS_BYTES},
    {"allow_anonymous", FIELD_BOOL, AT(Settings, allow_anonymous), "Listen beyond loopback without tokens."},
    {"allow_origin", FIELD_LIST, AT(Settings, origins.items),
     "Web origins whose pages may call the daemon, such as https://app.example, or *.",
     LIST(Settings, origins.count, ITEMS(FIELD_TEXT))},
    {"allow_host", FIELD_LIST, AT(Settings, hosts.items),
     "More names by which a daemon without tokens may be called, or *.",
     LIST(Settings, hosts.count, ITEMS(FIELD_TEXT))},
    {"max_sessions", FIELD_INT, AT(Settings, max_sessions), "Sessions at once.", RANGE(1, MAX_COUNT)},
    {"max_streams", FIELD_INT, AT(Settings, max_streams), "Streams at once.", RANGE(1, MAX_COUNT)},
    {"max_connections", FIELD_INT, AT(Settings, max_connections), "Connections at once.",
     RANGE(1, MAX_COUNT)},
    {"max_queued_requests", FIELD_INT, AT(Settings, max_queued_requests),
     "Requests that wait their turn; one session or world may have a quarter of them.", RANGE(1, MAX_COUNT)},
    {"max_memory", FIELD_INT, AT(Settings, max_memory),
     "Megabytes beyond which work that needs more is refused; 0 for no limit.", RANGE(0, MAX_MEGABYTES)},
    {"idle_timeout", FIELD_DOUBLE, AT(Settings, idle_timeout),
     "Seconds after which an idle or very slow client is cut off.", RANGE(1, MAX_SECONDS)},
    {"session_expiry", FIELD_DOUBLE, AT(Settings, session_expiry),
     "Seconds after which a session with no request and no stream ends; 0 for never.", RANGE(0, MAX_SECONDS)},
    {"shutdown_grace", FIELD_DOUBLE, AT(Settings, shutdown_grace),
     "Seconds that requests in flight get to finish after SIGTERM.", RANGE(0, MAX_SECONDS)},
    {"log_level", FIELD_ENUM, AT(Settings, log_level), "The least that is logged.", .names = log_level_names},
};

const Schema settings_schema = {"Settings", "The daemon's flags.", FIELDS(Settings, settings_fields),
                                .defaults = settings_defaults};
