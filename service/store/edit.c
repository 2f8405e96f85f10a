#include "store/edit.h"

#include "base/log.h"
#include "store/level.h"

static void unless_pinned_choose_again(StoredBake *bake) {
    if (bake->cell_size == bake->chosen_cell_size) {
        bake->cell_size = 0;
    }
    bake->chosen_cell_size = 0;
}

WorldEdit *edit_begin(Store *store, const char *id, bool create, AmbleError *error) {
    WorldEdit *edit = calloc(1, sizeof *edit);
    if (!edit) {
        amble_fail_no_memory(error);
        return NULL;
    }
    edit->world = store_claim(store, id, create, error);
    if (!edit->world) {
        free(edit);
        return NULL;
    }
    Transaction transaction = database_read(store->database);
    int64_t key = world_read_summary(&transaction, id, &edit->arena, &edit->document);
    world_read_geometry(&transaction, key, &edit->arena, &edit->document);
    if (!transaction_end(&transaction, create || stored_world_check_saved(edit->world, error), error)) {
        edit_end(edit);
        return NULL;
    }
    edit->old_revision = edit->document.revision;
    unless_pinned_choose_again(&edit->document.bake);
    return edit;
}

bool edit_decode(WorldEdit *edit, const cJSON *json, AmbleError *error) {
    WorldDocument given;
    if (!fields_decode(&(Decoder){.arena = &edit->arena, .error = error}, &world_schema, json, &given)) {
        return false;
    }
    amble_copy_name(given.id, edit->document.id);
    given.has_mesh = edit->document.has_mesh;
    given.mesh = edit->document.mesh;
    edit->document = given;
    edit->replaces_parts = true;
    return true;
}

static void end_with(WorldEdit *edit, const AmbleError *failure) {
    stored_world_unclaim(edit->world, failure);
    buffer_free(&edit->upload.bytes);
    ARRAY_FREE(&edit->collections);
    arena_free(&edit->arena);
    free(edit);
}

void edit_end(WorldEdit *edit) {
    if (edit) {
        end_with(edit, NULL);
    }
}

static bool read_upload(WorldEdit *edit, MeshFile *mesh, AmbleError *error) {
    const MeshUpload *upload = &edit->upload;
    MeshBudget budget = {AMBLE_MAX_IMPORT_SECONDS, AMBLE_MAX_IMPORT_MEGABYTES,
                         edit->world->store->options.stopping};
    if (!mesh_file_read(upload->bytes.bytes, upload->bytes.size, budget, mesh, error)) {
        return false;
    }
    UpAxis declared_up = mesh->facts.z_up ? UP_Z : UP_Y;
    edit->document.has_mesh = true;
    edit->document.mesh = (MeshSummary){
        .scale = upload->scale > 0 ? upload->scale : mesh->facts.unit,
        .up = upload->has_up ? upload->up : declared_up,
        .bytes = (int)upload->bytes.size,
        .triangle_count = mesh->facts.triangle_count,
    };
    amble_copy_name(edit->document.mesh.format, mesh->facts.format);
    return true;
}

static bool gather_mesh(WorldEdit *edit, MeshFile *mesh, AmbleError *error) {
    if (edit->replaces_mesh) {
        return read_upload(edit, mesh, error);
    }
    if (!edit->document.has_mesh) {
        return true;
    }
    Transaction transaction = database_read(edit->world->store->database);
    world_read_triangles(&transaction, edit->world->key, mesh);
    return transaction_end(&transaction, true, error);
}

static bool refuse_reframing(const StoredWorld *world, AmbleError *error) {
    return amble_fail(
        error, AMBLE_CONFLICT, "",
        "The world \"%s\" has sessions, which cannot follow it to another up axis or to a place "
        "over %.0f m away. Delete them first.",
        world->id, AMBLE_MAX_COORDINATE);
}

static bool choose_axes(WorldEdit *edit, const MeshFile *mesh, AmbleError *error) {
    StoredWorld *world = edit->world;
    pthread_mutex_lock(&world->lock);
    Axes old = world->axes;
    bool is_pinned = world->pins > 0;
    pthread_mutex_unlock(&world->lock);
    return level_choose_origin(&edit->document, mesh, is_pinned ? &old : NULL, error) &&
           (!is_pinned || axes_equal(&old, &edit->document.axes) || refuse_reframing(world, error));
}

static bool check_collections(const WorldEdit *edit, AmbleError *error) {
    for (int i = 0; i < edit->collections.count; i++) {
        const ArchivedCollection *collection = &edit->collections.items[i];
        void *compiled = collection->kind->compile(collection->document.parts, &edit->document.axes, error);
        if (!compiled) {
            return false;
        }
        collection->kind->release(compiled);
    }
    return true;
}

static void show_baking(StoredWorld *world) {
    pthread_mutex_lock(&world->lock);
    world->status = WORLD_BAKING;
    world->progress = 0;
    pthread_mutex_unlock(&world->lock);
}

bool edit_check(WorldEdit *edit, AmbleError *error) {
    show_baking(edit->world);
    if (edit->replaces_mesh) {
        return true;
    }
    Arena arena = {0};
    MeshFile mesh = {0};
    AmbleWorldDef def;
    unless_pinned_choose_again(&edit->document.bake);
    bool passed = gather_mesh(edit, &mesh, error) && choose_axes(edit, &mesh, error) &&
                  level_define(&edit->document, &mesh, &arena, &def, error) && amble_world_check(&def, error);
    mesh_file_free(&mesh);
    arena_free(&arena);
    return passed;
}

static void describe_result(WorldDocument *document, const AmbleWorld *version) {
    if (document->bake.cell_size == 0) {
        document->bake.cell_size = exact_from_float(amble_world_def(version)->bake.cell_size);
        document->bake.chosen_cell_size = document->bake.cell_size;
    }
    document->navmesh = level_summary(version, &document->axes);
    document->has_navmesh = true;
    document->progress = 1;
    document->revision = new_revision();
}

static void write_collections(Transaction *transaction, int64_t key, WorldEdit *edit) {
    SQL(transaction, location_lists.sql.remove_all, SQL_INTEGER(key));
    SQL(transaction, social_graphs.sql.remove_all, SQL_INTEGER(key));
    for (int i = 0; i < edit->collections.count; i++) {
        ArchivedCollection *collection = &edit->collections.items[i];
        collection->document.revision = edit->document.revision;
        collection_write(transaction, collection->kind, key, &collection->document);
    }
}

/* Returns the world's key, or 0. */
static int64_t write_rows(WorldEdit *edit, const MeshFile *mesh, AmbleError *error) {
    const WorldDocument *document = &edit->document;
    Transaction transaction = database_write(edit->world->store->database);
    int64_t key = world_write_summary(&transaction, document);
    if (edit->replaces_parts) {
        world_write_geometry(&transaction, key, document);
    }
    if (edit->replaces_mesh) {
        world_write_mesh(&transaction, key, &document->mesh, mesh, &edit->upload.bytes);
    } else if (!document->has_mesh) {
        world_remove_mesh(&transaction, key);
    }
    if (edit->replaces_collections) {
        write_collections(&transaction, key, edit);
    }
    return transaction_end(&transaction, true, error) ? key : 0;
}

/* A session may have started during the bake. Once this succeeds, none can until it is called with false. */
static bool set_reframing(StoredWorld *world, bool reframing, AmbleError *error) {
    pthread_mutex_lock(&world->lock);
    bool allowed = !reframing || world->pins == 0;
    world->reframing = reframing && allowed;
    pthread_mutex_unlock(&world->lock);
    return allowed || refuse_reframing(world, error);
}

static bool save(WorldEdit *edit, const MeshFile *mesh, AmbleWorld *version, AmbleError *error) {
    StoredWorld *world = edit->world;
    describe_result(&edit->document, version);
    pthread_mutex_lock(&world->writing);
    bool reframes = !axes_equal(&world->axes, &edit->document.axes);
    bool may_write =
        (!world->deleted || fail_no_world(world->id, error)) && set_reframing(world, reframes, error);
    int64_t key = may_write ? write_rows(edit, mesh, error) : 0;
    if (key) {
        if (reframes || edit->replaces_collections) {
            stored_world_drop_compiled(world);
        }
        stored_world_publish(world, amble_world_retain(version), &edit->document.axes);
        world->key = key;
    }
    set_reframing(world, false, error);
    pthread_mutex_unlock(&world->writing);
    return key != 0;
}

/* Also clears away what a failed bake left. A stored world that is not loaded cannot tell its tiles. */
static void prune_tiles(StoredWorld *world) {
    AmbleWorld *version = world->deleted ? NULL : stored_world_version(world, NULL);
    if (version || world->deleted || !world->key) {
        tiles_keep_only(world->store->tiles, world->id, version);
    }
    amble_world_release(version);
}

bool edit_run(WorldEdit *edit, AmbleError *error) {
    show_baking(edit->world);
    unless_pinned_choose_again(&edit->document.bake);
    MeshFile mesh = {0};
    bool is_ready =
        gather_mesh(edit, &mesh, error) && choose_axes(edit, &mesh, error) && check_collections(edit, error);
    AmbleWorld *version = is_ready ? bake_document(edit->world, &edit->document, &mesh, true, error) : NULL;
    bool saved = version && save(edit, &mesh, version, error);
    amble_world_release(version);
    mesh_file_free(&mesh);
    prune_tiles(edit->world);
    return saved;
}

static void leave_background(Store *store) {
    pthread_mutex_lock(&store->lock);
    store->background_edits--;
    pthread_cond_broadcast(&store->background_ended);
    pthread_mutex_unlock(&store->lock);
}

static void *run_and_end(void *argument) {
    WorldEdit *edit = argument;
    Store *store = edit->world->store;
    AmbleError error = {0};
    bool succeeded = edit_run(edit, &error);
    if (!succeeded) {
        log_message(LOG_LEVEL_WARNING, "world.bake_failed", "%s: %s %s", edit->world->id, error.field,
                    error.message);
    }
    end_with(edit, succeeded ? NULL : &error);
    leave_background(store);
    return NULL;
}

bool edit_run_in_background(WorldEdit *edit, AmbleError *error) {
    Store *store = edit->world->store;
    pthread_mutex_lock(&store->lock);
    bool has_room = ++store->background_edits <= AMBLE_MAX_BACKGROUND_BAKES;
    pthread_mutex_unlock(&store->lock);
    pthread_t thread;
    if (!has_room || pthread_create(&thread, NULL, run_and_end, edit) != 0) {
        leave_background(store);
        return amble_fail(error, AMBLE_NO_MEMORY, "",
                          "Too many bakes are running in the background. Try again later.");
    }
    pthread_detach(thread);
    return true;
}

static bool save_part(StoredWorld *world, const PartKind *kind, void *part, bool remove, int64_t revision,
                      const NavmeshSummary *navmesh, AmbleError *error) {
    Transaction transaction = database_write(world->store->database);
    world_write_revision(&transaction, world->key, revision, navmesh);
    if (remove) {
        part_remove(&transaction, kind, world->key, part);
    } else {
        parts_save(&transaction, kind, world->key, (Parts){part, 1}, revision);
    }
    return transaction_end(&transaction, true, error);
}

/* The engine's error is about another part, such as a link that ends on this one. */
static bool refuse_removal(const PartKind *kind, AmbleError *error) {
    AmbleError cause = *error;
    return amble_fail(error, AMBLE_CONFLICT, "", "The world needs this %s. Without it, %s: %s", kind->noun,
                      cause.field, cause.message);
}

bool world_change_part(StoredWorld *world, const PartKind *kind, void *part, bool remove, int64_t revision,
                       AmbleError *error) {
    if (!stored_world_load(world, error)) {
        return false;
    }
    Axes axes;
    AmbleWorld *before = stored_world_version(world, &axes);
    Bake bake;
    bake_begin(&bake, world, false);
    const char *id = part;
    AmbleWorld *after =
        bake_end(&bake, level_change(before, &axes, kind, id, remove ? NULL : part, &bake.job, error), error);
    amble_world_release(before);
    if (!after) {
        return remove && error->status == AMBLE_INVALID && refuse_removal(kind, error);
    }
    NavmeshSummary navmesh = level_summary(after, &axes);
    pthread_mutex_lock(&world->writing);
    bool saved = stored_world_check_saved(world, error) &&
                 save_part(world, kind, part, remove, revision, &navmesh, error);
    if (saved) {
        stored_world_publish(world, amble_world_retain(after), &axes);
    }
    pthread_mutex_unlock(&world->writing);
    amble_world_release(after);
    prune_tiles(world);
    return saved;
}

bool world_delete(StoredWorld *world, AmbleError *error) {
    if (world->deleted) {
        return fail_no_world(world->id, error);
    }
    Transaction transaction = database_write(world->store->database);
    SQL(&transaction, "DELETE FROM worlds WHERE key = ?", SQL_INTEGER(world->key));
    if (!transaction_end(&transaction, true, error)) {
        return false;
    }
    store_forget(world);
    prune_tiles(world);
    return true;
}
