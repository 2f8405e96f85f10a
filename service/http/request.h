/* A request as its handler sees it, and the reply that the handler builds. Functions that return bool fill
 * request->error when they fail, so a handler can return their result.
 *
 * An error becomes a problem reply: AMBLE_INVALID 422, AMBLE_NOT_FOUND 404, AMBLE_CONFLICT 409,
 * AMBLE_TOO_LARGE 413 and AMBLE_NO_MEMORY 503. Its field is the `pointer`. */
#ifndef SERVICE_HTTP_REQUEST_H
#define SERVICE_HTTP_REQUEST_H

#include "http/route.h"
#include "service.h"

#define MAX_PATH_PARAMETERS 6

enum {
    HTTP_OK = 200,
    HTTP_CREATED = 201,
    HTTP_ACCEPTED = 202,
    HTTP_NO_CONTENT = 204,
    HTTP_NOT_MODIFIED = 304,
    HTTP_BAD_REQUEST = 400,
    HTTP_UNAUTHORIZED = 401,
    HTTP_FORBIDDEN = 403,
    HTTP_NOT_FOUND = 404,
    HTTP_METHOD_NOT_ALLOWED = 405,
    HTTP_REQUEST_TIMEOUT = 408,
    HTTP_CONFLICT = 409,
    HTTP_PRECONDITION_FAILED = 412,
    HTTP_TOO_LARGE = 413,
    HTTP_UNPROCESSABLE = 422,
    HTTP_TOO_MANY_REQUESTS = 429,
    HTTP_INTERNAL_ERROR = 500,
    HTTP_UNAVAILABLE = 503,
    HTTP_INSUFFICIENT_STORAGE = 507,
};

typedef struct NamedText {
    const char *name, *value;
} NamedText;

typedef ARRAY_OF(NamedText) NamedTexts;

typedef struct Reply {
    int status;        /* 0 for 200, or for 204 if nothing is written */
    const char *media; /* NULL for application/json */
    JsonWriter json;   /* json.buffer takes bytes that are not JSON */
    NamedTexts headers;
    const char *problem_code;
    struct Stream *stream; /* a reply that goes on: see http/stream.h */
} Reply;

struct Request {
    Service *service;
    const Route *route;
    const char *id; /* in the log and in X-Request-Id */
    const char *method, *path;
    NamedTexts headers, arguments;
    NamedText parameters[MAX_PATH_PARAMETERS];
    int parameter_count;
    const struct Token *token; /* NULL when the daemon has none */
    Buffer body;
    cJSON *json;             /* the parsed body, if the route has a `body` */
    struct Session *session; /* under SESSION_PATH */
    Axes axes;               /* for decoding and replies; a handler under WORLD_PATH sets them first */
    Arena arena;             /* freed when the reply has gone */
    size_t reserved;         /* of the memory budget */
    AmbleError error;
    Reply reply;
};

/* A parameter of the path, already checked to be an id. NULL if the route has none of that name. */
const char *request_parameter(const Request *request, const char *name);

/* NULL if it was not sent. */
const char *request_header(const Request *request, const char *name);

/* Whether Accept names that media type, and prefers it to JSON. */
bool request_accepts(const Request *request, const char *media);

/* Whether its token reaches that world. For listings: the guards check paths. */
bool request_may_see_world(const Request *request, const char *world);

/* As arena_array, with the error filled on failure. */
void *request_array(Request *request, size_t count, size_t item_size);

/* Call before work that will take much memory. Fails with 503 if the daemon's budget has no room for it. */
bool request_reserve(Request *request, size_t bytes);

Decoder request_decoder(Request *request);

/* These read into the struct of the route's `query` or `body`. */

bool request_query(Request *request, void *query);

bool request_decode(Request *request, void *body);

/* For a PUT: puts `id` in place of any that the body has. */
bool request_name_body(Request *request, const char *id);

/* request_name_body, then request_decode. */
bool request_decode_named(Request *request, const char *id, void *body);

/* For a PATCH: `body` holds the current value. An id in the patch is ignored. */
bool request_patch(Request *request, void *body);

/* Fails with a status and a `code` (a constant) that no AmbleStatus stands for. Returns false. */
bool request_refuse(Request *request, int status, const char *code, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

/* Fails with 404: there is no `kind` of that name. Returns false. */
bool request_not_found(Request *request, const char *kind, const char *name);

/* Writes the struct of the route's `reply`. Returns true: a lack of memory is noticed later. */
bool reply_object(Request *request, const void *object);

/* The same, with 201 if `created`. */
bool reply_saved(Request *request, bool created, const void *object);

/* Copies the bytes. `media` must be a constant. */
bool reply_bytes(Request *request, const char *media, const void *bytes, size_t size);

/* Copies the value. `name` must be a constant. */
bool reply_header(Request *request, const char *name, const char *value);

/* Frees all that the request holds. The server does this. */
void request_free(Request *request);

#endif
