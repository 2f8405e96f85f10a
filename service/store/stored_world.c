/* One world in memory: its references, its current version and its frame. */
#include "store/state.h"

StoredWorld *stored_world_retain(StoredWorld *world) {
    world->references++;
    return world;
}

void stored_world_release(StoredWorld *world) {
    if (!world || --world->references > 0) {
        return;
    }
    stored_world_drop_compiled(world);
    amble_world_release(world->version);
    pthread_mutex_destroy(&world->loading);
    pthread_mutex_destroy(&world->writing);
    pthread_mutex_destroy(&world->lock);
    free(world);
}

const char *stored_world_id(const StoredWorld *world) {
    return world->id;
}

bool stored_world_is_deleted(const StoredWorld *world) {
    return world->deleted;
}

uint64_t stored_world_changes(const StoredWorld *world) {
    return world->changes;
}

AmbleWorld *stored_world_version(StoredWorld *world, Axes *axes) {
    pthread_mutex_lock(&world->lock);
    AmbleWorld *version = world->version ? amble_world_retain(world->version) : NULL;
    if (axes) {
        *axes = world->axes;
    }
    pthread_mutex_unlock(&world->lock);
    return version;
}

bool stored_world_pin_frame(StoredWorld *world, AmbleError *error) {
    if (world->deleted) {
        return fail_no_world(world->id, error);
    }
    pthread_mutex_lock(&world->lock);
    bool is_steady = !world->reframing;
    world->pins += is_steady;
    pthread_mutex_unlock(&world->lock);
    return is_steady ||
           amble_fail(error, AMBLE_CONFLICT, "", "The world \"%s\" is being replaced. Try again.", world->id);
}

void stored_world_unpin_frame(StoredWorld *world) {
    pthread_mutex_lock(&world->lock);
    world->pins--;
    pthread_mutex_unlock(&world->lock);
}

bool stored_world_check_saved(const StoredWorld *world, AmbleError *error) {
    if (world->deleted) {
        return fail_no_world(world->id, error);
    }
    return world->key || amble_fail(error, AMBLE_CONFLICT, "",
                                    "The world \"%s\" is not baked yet. Its status tells why.", world->id);
}

void stored_world_publish(StoredWorld *world, AmbleWorld *version, const Axes *axes) {
    pthread_mutex_lock(&world->lock);
    AmbleWorld *previous = world->version;
    world->version = version;
    world->axes = *axes;
    world->failure = (AmbleError){0};
    pthread_mutex_unlock(&world->lock);
    world->changes++;
    amble_world_release(previous);
}

static bool is_loaded(StoredWorld *world) {
    pthread_mutex_lock(&world->lock);
    bool loaded = world->version != NULL;
    pthread_mutex_unlock(&world->lock);
    return loaded;
}

/* The stored cell size is used even if it was chosen, so that a restart gives the same navmesh. */
static AmbleWorld *bake_stored(StoredWorld *world, Axes *axes, AmbleError *error) {
    Arena arena = {0};
    WorldDocument document;
    MeshFile mesh = {0};
    Transaction transaction = database_read(world->store->database);
    int64_t key = world_read_summary(&transaction, world->id, &arena, &document);
    world_read_geometry(&transaction, key, &arena, &document);
    world_read_triangles(&transaction, key, &mesh);
    bool found = transaction_end(&transaction, key == world->key || fail_no_world(world->id, error), error);
    AmbleWorld *version = found ? bake_document(world, &document, &mesh, false, error) : NULL;
    *axes = document.axes;
    mesh_file_free(&mesh);
    arena_free(&arena);
    return version;
}

bool stored_world_load(StoredWorld *world, AmbleError *error) {
    if (!stored_world_check_saved(world, error)) {
        return false;
    }
    if (is_loaded(world)) {
        return true;
    }
    pthread_mutex_lock(&world->loading);
    Axes axes;
    AmbleWorld *version = is_loaded(world) ? NULL : bake_stored(world, &axes, error);
    if (version) {
        /* An edit that has been saved meanwhile has published its own version by the time it lets go. */
        pthread_mutex_lock(&world->writing);
        if (is_loaded(world)) {
            amble_world_release(version);
        } else {
            stored_world_publish(world, version, &axes);
        }
        pthread_mutex_unlock(&world->writing);
    }
    pthread_mutex_unlock(&world->loading);
    return is_loaded(world);
}
