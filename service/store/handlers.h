/* What the routes of stored things share. */
#ifndef STORE_HANDLERS_H
#define STORE_HANDLERS_H

#include "http/request.h"
#include "store/edit.h"

#define STORED_READ ROUTE_VERSIONED
#define WORLD_CHANGE (ROUTE_VERSIONED | ROUTE_EDITS_WORLD)
#define WORLD_BAKE (WORLD_CHANGE | ROUTE_ACCEPTS)

/* The current version of the world that the path names, for the caller to release. Sets request->axes. */
AmbleWorld *request_world(Request *request);

/* The same world, if it is saved, without loading it. The caller releases it. */
StoredWorld *request_stored_world(Request *request);

/* Fails with 412 if If-Match or If-None-Match forbids a change. `revision` is 0 for what does not exist. */
bool request_check_revision(Request *request, int64_t revision);

/* Whether If-None-Match names it. */
bool request_knows_revision(const Request *request, int64_t revision);

void reply_etag(Request *request, int64_t revision);

/* For a GET: gives the ETag, and tells whether the body is wanted. If not, the answer is 304. */
bool reply_revision(Request *request, int64_t revision);

/* Reads the world that the path names, or `id`, with the state of its latest bake. */
bool request_read_world(Request *request, const char *id, bool with_geometry, WorldDocument *document);

/* Claims the world, checks the preconditions, lets `prepare` say what changes, and bakes, now or in the
 * background. Answers with the world, if the route has a reply. */
bool request_edit_world(Request *request, bool create, bool (*prepare)(Request *request, WorldEdit *edit));

/* The context of the routes of parts. */
typedef struct PartRoutes {
    const PartKind *kind;
    const CollectionKind *collection; /* NULL for a part of the world itself */
    const char *collection_parameter;
} PartRoutes;

Handler list_parts, get_part, put_part, patch_part, delete_part;

/* These take the same context. */
Handler list_collections, get_collection, put_collection, delete_collection;

/* `Name` and `noun` are as in "Obstacle" and "obstacle". */
#define PART_ROUTES(collection_path, item_path, Name, noun, routes, body_schema, reply_schema, change_flags) \
    {"GET",                                                                                                  \
     collection_path,                                                                                        \
     "list" Name "s",                                                                                        \
     list_parts,                                                                                             \
     "List " noun "s",                                                                                       \
     .flags = ROUTE_PAGED,                                                                                   \
     .reply = &(reply_schema),                                                                               \
     .context = &(routes)},                                                                                  \
        {"GET",                                                                                              \
         collection_path item_path,                                                                          \
         "get" Name,                                                                                         \
         get_part,                                                                                           \
         "Read one " noun,                                                                                   \
         .flags = STORED_READ,                                                                               \
         .reply = &(reply_schema),                                                                           \
         .context = &(routes)},                                                                              \
        {"PUT",                                                                                              \
         collection_path item_path,                                                                          \
         "put" Name,                                                                                         \
         put_part,                                                                                           \
         "Add or replace one " noun,                                                                         \
         .flags = (change_flags) | ROUTE_CREATES,                                                            \
         .body = &(body_schema),                                                                             \
         .reply = &(reply_schema),                                                                           \
         .context = &(routes)},                                                                              \
        {"PATCH",                                                                                            \
         collection_path item_path,                                                                          \
         "patch" Name,                                                                                       \
         patch_part,                                                                                         \
         "Change one " noun,                                                                                 \
         .flags = (change_flags),                                                                            \
         .body = &(body_schema),                                                                             \
         .reply = &(reply_schema),                                                                           \
         .context = &(routes)},                                                                              \
    {                                                                                                        \
        "DELETE", collection_path item_path, "delete" Name, delete_part, "Remove one " noun,                 \
            .flags = (change_flags), .context = &(routes)                                                    \
    }

#define COLLECTION_ROUTES(collection_path, item_path, Name, noun, routes, schema, summary_schema)            \
    {"GET",                                                                                                  \
     collection_path,                                                                                        \
     "list" Name "s",                                                                                        \
     list_collections,                                                                                       \
     "List " noun "s",                                                                                       \
     .flags = ROUTE_PAGED,                                                                                   \
     .reply = &(summary_schema),                                                                             \
     .context = &(routes)},                                                                                  \
        {"GET",          collection_path item_path, "get" Name,         get_collection,                      \
         "Read a " noun, .flags = STORED_READ,      .reply = &(schema), .context = &(routes)},               \
        {"PUT",                                                                                              \
         collection_path item_path,                                                                          \
         "put" Name,                                                                                         \
         put_collection,                                                                                     \
         "Create or replace a " noun,                                                                        \
         .flags = ROUTE_VERSIONED | ROUTE_CREATES,                                                           \
         .body = &(schema),                                                                                  \
         .reply = &(schema),                                                                                 \
         .context = &(routes)},                                                                              \
    {                                                                                                        \
        "DELETE", collection_path item_path, "delete" Name, delete_collection, "Delete a " noun,             \
            "Sessions that use it go on with the copy that they hold.", .flags = ROUTE_VERSIONED,            \
                                                                        .context = &(routes)                 \
    }

#endif
