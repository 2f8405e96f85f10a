#include "http/page.h"
#include "http/resource.h"
#include "sessions/session.h"
#include "store/archive.h"
#include "store/handlers.h"

static bool write_summary(Request *request, const char *id, int index, void *context) {
    (void)index;
    (void)context;
    WorldDocument world;
    if (request_read_world(request, id, false, &world)) {
        return reply_object(request, &world);
    }
    /* It may have been deleted since it was listed. */
    return request->error.status == AMBLE_NOT_FOUND;
}

static bool list_worlds(Request *request) {
    int count = 0, visible = 0;
    const char **ids = store_world_ids(request->service->store, &request->arena, &count);
    if (!ids) {
        return amble_fail_no_memory(&request->error);
    }
    for (int i = 0; i < count; i++) {
        if (request_may_see_world(request, ids[i])) {
            ids[visible++] = ids[i];
        }
    }
    return reply_page(request, ids, visible, write_summary, NULL);
}

static bool get_world(Request *request) {
    const char *id = request_parameter(request, "world");
    WorldDocument world;
    /* Viewers poll with If-None-Match, which should not cost reading every obstacle. */
    bool is_conditional = request_header(request, "If-None-Match") != NULL;
    if (!request_read_world(request, id, !is_conditional, &world)) {
        return false;
    }
    if (is_conditional && world.status == WORLD_READY && request_knows_revision(request, world.revision)) {
        return !reply_revision(request, world.revision);
    }
    if (is_conditional && !request_read_world(request, id, true, &world)) {
        return false;
    }
    if (world.revision) {
        reply_etag(request, world.revision);
    }
    return reply_object(request, &world);
}

static bool prepare_put(Request *request, WorldEdit *edit) {
    return edit_decode(edit, request->json, &request->error);
}

static bool put_world(Request *request) {
    return request_edit_world(request, true, prepare_put);
}

static bool prepare_patch(Request *request, WorldEdit *edit) {
    Decoder decoder = {.arena = &edit->arena, .error = &request->error};
    edit->replaces_parts = true;
    return fields_patch(&decoder, &world_schema, request->json, &edit->document);
}

static bool patch_world(Request *request) {
    return request_edit_world(request, false, prepare_patch);
}

static bool check_stored_revision(Request *request, const StoredWorld *world) {
    Transaction transaction = database_read(world->store->database);
    bool exists = SQL(&transaction, "SELECT revision FROM worlds WHERE key = ?", SQL_INTEGER(world->key));
    int64_t revision = exists ? sql_integer(&transaction, 0) : 0;
    return transaction_end(&transaction, true, &request->error) && request_check_revision(request, revision);
}

static bool delete_world(Request *request) {
    StoredWorld *world =
        store_look_up(request->service->store, request_parameter(request, "world"), &request->error);
    if (!world) {
        return false;
    }
    pthread_mutex_lock(&world->writing);
    bool deleted = check_stored_revision(request, world) && world_delete(world, &request->error);
    pthread_mutex_unlock(&world->writing);
    if (deleted) {
        sessions_close_world(request->service->sessions, world->id);
    }
    stored_world_release(world);
    return deleted;
}

static bool export_world(Request *request) {
    request->reply.media = ARCHIVE_MEDIA;
    return archive_write(request->service->store->database, request_parameter(request, "world"),
                         &request->reply.json, &request->error);
}

static bool prepare_import(Request *request, WorldEdit *edit) {
    return archive_read(edit, request->body.bytes, request->body.size, &request->error);
}

static bool import_world(Request *request) {
    return request_edit_world(request, true, prepare_import);
}

static const Route routes[] = {
    {"GET", "/v1/worlds", "listWorlds", list_worlds, "List worlds", .flags = ROUTE_PAGED,
     .reply = &world_summary_schema},
    {"GET", WORLD_PATH, "getWorld", get_world, "Read a world", .flags = STORED_READ, .reply = &world_schema},
    {"PUT", WORLD_PATH, "putWorld", put_world, "Create or replace a world",
     "Answers once the navmesh is baked. The world's mesh, lists, graphs and sessions stay.",
     .flags = WORLD_BAKE | ROUTE_CREATES, .body = &world_schema, .reply = &world_schema},
    {"PATCH", WORLD_PATH, "patchWorld", patch_world, "Change a world", .flags = WORLD_BAKE,
     .body = &world_schema, .reply = &world_schema},
    {"DELETE", WORLD_PATH, "deleteWorld", delete_world, "Delete a world",
     "Its mesh, lists, graphs and sessions go with it, and a background bake is cancelled.",
     .flags = WORLD_CHANGE},
    {"GET", WORLD_PATH "/archive", "exportWorld", export_world, "Export a world",
     "With its mesh, lists and graphs, as they are at one moment.", .reply_media = ARCHIVE_MEDIA},
    {"PUT", WORLD_PATH "/archive", "importWorld", import_world, "Import a world",
     "Replaces the world, its mesh and all of its lists and graphs, in one write.",
     .flags = WORLD_BAKE | ROUTE_CREATES, .body_media = ARCHIVE_MEDIA, .reply = &world_schema},
};

const ApiResource worlds_resource = {"Worlds", "Levels and their navigation meshes. They are stored.",
                                     ROUTES(routes)};
