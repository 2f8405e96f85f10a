/* The routes of a whole location list or social graph. */
#include "http/page.h"
#include "store/handlers.h"

typedef struct Listing {
    Transaction transaction;
    int64_t world;
} Listing;

static const CollectionKind *kind_of(const Request *request) {
    return ((const PartRoutes *)request->route->context)->collection;
}

static const char *id_of(const Request *request) {
    return request_parameter(request, ((const PartRoutes *)request->route->context)->collection_parameter);
}

static bool write_summary(Request *request, const char *id, int index, void *context) {
    (void)index;
    Listing *listing = context;
    CollectionDocument collection;
    int64_t key = collection_find(&listing->transaction, kind_of(request), listing->world, id, &collection);
    collection.parts.count = parts_count(&listing->transaction, kind_of(request)->parts, key);
    return reply_object(request, &collection);
}

bool list_collections(Request *request) {
    StoredWorld *world = request_stored_world(request);
    if (!world) {
        return false;
    }
    Listing listing = {database_read(world->store->database), world->key};
    stored_world_release(world);
    CollectionIds ids =
        collection_ids(&listing.transaction, kind_of(request), listing.world, &request->arena);
    bool listed = reply_page(request, ids.items, ids.count, write_summary, &listing);
    ARRAY_FREE(&ids);
    return transaction_end(&listing.transaction, listed, &request->error);
}

bool get_collection(Request *request) {
    const CollectionKind *kind = kind_of(request);
    StoredWorld *world = request_stored_world(request);
    if (!world) {
        return false;
    }
    CollectionDocument collection;
    Transaction transaction = database_read(world->store->database);
    int64_t key = collection_find(&transaction, kind, world->key, id_of(request), &collection);
    stored_world_release(world);
    bool wants_body = key && reply_revision(request, collection.revision);
    if (wants_body) {
        collection.parts = parts_read(&transaction, kind->parts, key, &request->arena);
    }
    return transaction_end(&transaction, key || fail_no_collection(kind, collection.id, &request->error),
                           &request->error) &&
           (!wants_body || reply_object(request, &collection));
}

/* Puts `replacement` in the collection's place, or with NULL deletes it. The caller holds `writing`. */
static bool replace_locked(Request *request, StoredWorld *world, CollectionDocument *replacement) {
    const CollectionKind *kind = kind_of(request);
    AmbleError *error = &request->error;
    CollectionDocument old;
    Transaction transaction = database_read(world->store->database);
    bool exists = collection_find(&transaction, kind, world->key, id_of(request), &old) != 0;
    bool is_possible = stored_world_check_saved(world, error) &&
                       (exists || replacement || fail_no_collection(kind, old.id, error));
    if (!transaction_end(&transaction, is_possible, error) ||
        !request_check_revision(request, old.revision)) {
        return false;
    }
    if (!replacement) {
        return collection_delete(world, kind, old.id, error);
    }
    amble_copy_name(replacement->id, old.id);
    request->reply.status = exists ? HTTP_OK : HTTP_CREATED;
    return collection_save(world, kind, replacement, error);
}

static bool replace(Request *request, CollectionDocument *replacement) {
    StoredWorld *world = request_stored_world(request);
    bool succeeded = world && (!replacement || request_decode(request, replacement));
    if (succeeded) {
        pthread_mutex_lock(&world->writing);
        succeeded = replace_locked(request, world, replacement);
        pthread_mutex_unlock(&world->writing);
    }
    stored_world_release(world);
    return succeeded;
}

bool put_collection(Request *request) {
    CollectionDocument collection;
    if (!replace(request, &collection)) {
        return false;
    }
    reply_etag(request, collection.revision);
    return reply_object(request, &collection);
}

bool delete_collection(Request *request) {
    return replace(request, NULL);
}
