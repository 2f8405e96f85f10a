#include <stdio.h>
#include <string.h>

#include "store/handlers.h"

AmbleWorld *request_world(Request *request) {
    StoredWorld *world =
        store_find_world(request->service->store, request_parameter(request, "world"), &request->error);
    AmbleWorld *version = world ? stored_world_version(world, &request->axes) : NULL;
    stored_world_release(world);
    return version;
}

StoredWorld *request_stored_world(Request *request) {
    StoredWorld *world =
        store_look_up(request->service->store, request_parameter(request, "world"), &request->error);
    if (world && !stored_world_check_saved(world, &request->error)) {
        stored_world_release(world);
        return NULL;
    }
    return world;
}

static bool show_failure(Request *request, const AmbleError *failure, WorldDocument *document) {
    char detail[sizeof failure->field + sizeof ": " + sizeof failure->message];
    snprintf(detail, sizeof detail, "%s%s%s", failure->field, failure->field[0] ? ": " : "",
             failure->message);
    document->has_failure = true;
    document->failure =
        (BakeFailure){arena_text(&request->arena, detail), arena_text(&request->arena, failure->field)};
    return (document->failure.detail && document->failure.pointer) || amble_fail_no_memory(&request->error);
}

bool request_read_world(Request *request, const char *id, bool with_geometry, WorldDocument *document) {
    StoredWorld *world = store_look_up(request->service->store, id, &request->error);
    if (!world) {
        return false;
    }
    /* The state is read first, so that "ready" never comes with the rows from before the bake. */
    pthread_mutex_lock(&world->lock);
    WorldStatus status = world->status;
    double progress = world->progress;
    AmbleError failure = world->failure;
    pthread_mutex_unlock(&world->lock);
    stored_world_release(world);

    Transaction transaction = database_read(request->service->store->database);
    int64_t key = world_read_summary(&transaction, id, &request->arena, document);
    if (with_geometry) {
        world_read_geometry(&transaction, key, &request->arena, document);
    }
    document->status = status;
    document->progress = status == WORLD_READY ? 1 : progress;
    bool exists = key || status != WORLD_READY || fail_no_world(id, &request->error);
    return transaction_end(&transaction, exists, &request->error) &&
           (status != WORLD_FAILED || show_failure(request, &failure, document));
}

static bool prefers_async(const Request *request) {
    const char *preferences = request_header(request, "Prefer");
    return (request->route->flags & ROUTE_ACCEPTS) && preferences && strcasestr(preferences, "respond-async");
}

/* The reply is written first, as the edit belongs to its thread once that runs. */
static bool accept_edit(Request *request, WorldEdit *edit) {
    char location[sizeof "/v1/worlds/" + AMBLE_MAX_NAME];
    snprintf(location, sizeof location, "/v1/worlds/%s", edit->document.id);
    WorldDocument shown;
    if (!edit_check(edit, &request->error) || !request_read_world(request, edit->document.id, true, &shown) ||
        !reply_header(request, "Location", location) ||
        !reply_header(request, "Preference-Applied", "respond-async")) {
        return false;
    }
    request->reply.status = HTTP_ACCEPTED;
    return reply_object(request, &shown) && edit_run_in_background(edit, &request->error);
}

bool request_edit_world(Request *request, bool create, bool (*prepare)(Request *request, WorldEdit *edit)) {
    WorldEdit *edit =
        edit_begin(request->service->store, request_parameter(request, "world"), create, &request->error);
    bool succeeded = edit && request_check_revision(request, edit->old_revision) && prepare(request, edit);
    if (succeeded && prefers_async(request)) {
        if (accept_edit(request, edit)) {
            return true;
        }
        succeeded = false;
    }
    succeeded = succeeded && edit_run(edit, &request->error);
    if (succeeded && request->route->reply) {
        reply_etag(request, edit->document.revision);
        reply_saved(request, edit->old_revision == 0, &edit->document);
    }
    edit_end(edit);
    return succeeded;
}
