/* The routes of one obstacle, area, link, location or relation. */
#include <string.h>

#include "http/page.h"
#include "store/handlers.h"
#include "store/merge_patch.h"

typedef enum PartChange {
    PART_PUT,
    PART_PATCH,
    PART_DELETE,
} PartChange;

/* The part that the path names. */
typedef struct Target {
    const PartRoutes *routes;
    StoredWorld *world;
    char key[PART_KEY_SIZE];
    void *part;
    int64_t revision; /* 0 if it does not exist */
} Target;

/* Returns the key of the world, list or graph, or 0 with the error filled. */
static int64_t find_owner(Request *request, Transaction *transaction, const StoredWorld *world) {
    const PartRoutes *routes = request->route->context;
    if (!routes->collection) {
        return world->key;
    }
    const char *id = request_parameter(request, routes->collection_parameter);
    CollectionDocument collection;
    int64_t key = collection_find(transaction, routes->collection, world->key, id, &collection);
    if (!key) {
        fail_no_collection(routes->collection, id, &request->error);
    }
    return key;
}

static bool read_target(Request *request, Target *target) {
    const PartKind *kind = target->routes->kind;
    if (kind == &relation_parts) {
        relation_key(request_parameter(request, "a"), request_parameter(request, "b"), target->key);
    } else {
        amble_copy_name(target->key, request_parameter(request, kind->noun));
    }
    target->part = request_array(request, 1, kind->schema->size);
    if (!target->part || !stored_world_check_saved(target->world, &request->error)) {
        return false;
    }
    Transaction transaction = database_read(target->world->store->database);
    int64_t owner = find_owner(request, &transaction, target->world);
    target->revision = part_read(&transaction, kind, owner, target->key, &request->arena, target->part);
    return transaction_end(&transaction, owner != 0, &request->error);
}

static bool must_exist(Request *request, const Target *target) {
    return target->revision || request_not_found(request, target->routes->kind->noun, target->key);
}

bool get_part(Request *request) {
    Target target = {.routes = request->route->context, .world = request_stored_world(request)};
    bool found = target.world && read_target(request, &target) && must_exist(request, &target);
    stored_world_release(target.world);
    return found && (!reply_revision(request, target.revision) || reply_object(request, target.part));
}

bool list_parts(Request *request) {
    const PartKind *kind = ((const PartRoutes *)request->route->context)->kind;
    StoredWorld *world = request_stored_world(request);
    Page page;
    if (!world || !page_begin(request, &page)) {
        stored_world_release(world);
        return false;
    }
    Transaction transaction = database_read(world->store->database);
    int64_t owner = find_owner(request, &transaction, world);
    Parts parts = parts_read_page(&transaction, kind, owner, page.cursor, page.limit + 1, &request->arena);
    stored_world_release(world);
    if (!transaction_end(&transaction, owner != 0, &request->error)) {
        return false;
    }
    char last[PART_KEY_SIZE] = "";
    for (int i = 0; i < parts.count && i < page.limit; i++) {
        reply_object(request, part_at(kind, parts, i));
        kind->write_key(part_at(kind, parts, i), i, last);
    }
    return page_end(request, parts.count > page.limit ? last : NULL);
}

static bool decode_replacement(Request *request, const Target *target) {
    if (target->routes->kind != &relation_parts) {
        return request_decode_named(request, target->key, target->part);
    }
    StoredRelation *relation = target->part;
    bool decoded = request_decode(request, relation);
    amble_copy_name(relation->a, request_parameter(request, "a"));
    amble_copy_name(relation->b, request_parameter(request, "b"));
    return decoded;
}

static bool decode_patch(Request *request, const Target *target) {
    const cJSON *data = cJSON_GetObjectItemCaseSensitive(request->json, "data");
    if (target->routes->kind != &location_parts || !cJSON_IsObject(data)) {
        return request_patch(request, target->part);
    }
    StoredLocation *location = target->part;
    const char *old_data = location->data;
    if (!request_patch(request, location)) {
        return false;
    }
    location->data = merge_patch_text(old_data, data, &request->arena, &request->error);
    return location->data ||
           (request->error.status != AMBLE_NO_MEMORY && amble_fail_within(&request->error, "/data"));
}

static bool apply_change(Request *request, Target *target, PartChange change) {
    const PartRoutes *routes = target->routes;
    if (!read_target(request, target) || (change != PART_PUT && !must_exist(request, target)) ||
        !request_check_revision(request, target->revision) ||
        (change == PART_PUT && !decode_replacement(request, target)) ||
        (change == PART_PATCH && !decode_patch(request, target))) {
        return false;
    }
    bool remove = change == PART_DELETE;
    int64_t revision = new_revision();
    bool saved =
        routes->collection
            ? collection_change_part(target->world, routes->collection,
                                     request_parameter(request, routes->collection_parameter), target->part,
                                     remove, revision, &request->error)
            : world_change_part(target->world, routes->kind, target->part, remove, revision, &request->error);
    if (saved && !remove) {
        reply_etag(request, revision);
        reply_saved(request, target->revision == 0, target->part);
    }
    return saved;
}

static bool change_part(Request *request, PartChange change) {
    Target target = {.routes = request->route->context};
    bool succeeded = false;
    if (!target.routes->collection) {
        target.world =
            store_claim(request->service->store, request_parameter(request, "world"), false, &request->error);
        if (target.world) {
            succeeded = apply_change(request, &target, change);
            stored_world_unclaim(target.world, NULL);
        }
    } else if ((target.world = request_stored_world(request))) {
        pthread_mutex_lock(&target.world->writing);
        succeeded = apply_change(request, &target, change);
        pthread_mutex_unlock(&target.world->writing);
        stored_world_release(target.world);
    }
    return succeeded;
}

bool put_part(Request *request) {
    return change_part(request, PART_PUT);
}

bool patch_part(Request *request) {
    return change_part(request, PART_PATCH);
}

bool delete_part(Request *request) {
    return change_part(request, PART_DELETE);
}
