/* The five routes of a session's named directors, such as its tours: list, PUT, PATCH, GET and DELETE. */
#ifndef SERVICE_SESSIONS_DIRECTORS_H
#define SERVICE_SESSIONS_DIRECTORS_H

#include "amble/director.h"
#include "sessions/session.h"

/* `body` is the struct of the routes' schema: the definition, and the live state as read-only fields. The
 * schema has an `id` (FIELD_ID, FIELD_READ_ONLY), which is filled in for both functions. */
typedef struct DirectorApi {
    const AmbleDirectorType *type;
    const char *(*name_of)(const void *self);
    /* Fills `body`, which holds the defaults. It may point into `self`, or at request_array memory. */
    bool (*read)(Request *request, const void *self, void *body);
    /* Creates it if `self` is NULL, and otherwise replaces it: all or nothing. */
    bool (*put)(Request *request, const char *name, void *self, const void *body);
    /* Optional, in place of `put` for a PATCH, which should keep what it can of the live state. In both,
     * `body` may still hold the pointers that `read` gave it. */
    bool (*patch)(Request *request, const char *name, void *self, const void *body);
    /* Optional, in place of amble_crowd_remove_director. */
    bool (*remove)(Request *request, const char *name, void *self);
} DirectorApi;

Handler director_list, director_put, director_patch, director_get, director_delete;

/* For a resource's other routes. Returns the `self` that the parameter named as type->kind names, or NULL
 * with a 404. */
void *request_director(Request *request, const DirectorApi *api);

/* Answers with that director, by the route's `reply`. */
bool reply_director(Request *request, const DirectorApi *api, const void *self);

/* Five rows of a route table: DIRECTOR_ROUTES("tour", "Tour", tour_schema, tour_api). `kind` is the type's.
 */
// clang-format off
#define DIRECTOR_ROUTES(kind, Kind, schema, api)                                                             \
    {"GET", SESSION_PATH "/" kind "s", "list" Kind "s", director_list, "List a session's " kind "s",         \
     .flags = ROUTE_PAGED, .reply = &(schema), .context = &(api)},                                           \
    {"PUT", SESSION_PATH "/" kind "s/{" kind "}", "put" Kind, director_put, "Create or replace a " kind,     \
     .flags = ROUTE_CREATES, .body = &(schema), .reply = &(schema), .context = &(api)},                      \
    {"PATCH", SESSION_PATH "/" kind "s/{" kind "}", "patch" Kind, director_patch, "Change a " kind,          \
     .body = &(schema), .reply = &(schema), .context = &(api)},                                              \
    {"GET", SESSION_PATH "/" kind "s/{" kind "}", "get" Kind, director_get,                                  \
     "Read a " kind " with its live state", .reply = &(schema), .context = &(api)},                          \
    {"DELETE", SESSION_PATH "/" kind "s/{" kind "}", "delete" Kind, director_delete, "End a " kind,          \
     .context = &(api)}
// clang-format on

#endif
