/* The set of worlds. */
#include <string.h>

#include "store/state.h"

static const char *name_of_world(const void *store, int index) {
    return ((const Store *)store)->worlds.items[index]->id;
}

/* The caller holds the store's lock, and the registry gets the one reference. */
static StoredWorld *add_world(Store *store, const char *id) {
    int count = store->worlds.count + 1;
    bool has_room = ARRAY_RESERVE(&store->worlds, count) && amble_names_reserve(&store->names, count);
    StoredWorld *world = has_room ? calloc(1, sizeof *world) : NULL;
    if (!world) {
        return NULL;
    }
    world->store = store;
    world->references = 1;
    amble_copy_name(world->id, id);
    pthread_mutex_init(&world->loading, NULL);
    pthread_mutex_init(&world->writing, NULL);
    pthread_mutex_init(&world->lock, NULL);
    store->worlds.items[store->worlds.count++] = world;
    amble_names_insert(&store->names, world->id, count - 1);
    return world;
}

/* The caller holds the store's lock and a reference. */
static void remove_world(Store *store, StoredWorld *world) {
    world->deleted = true;
    world->changes++;
    int index = amble_names_find(&store->names, world->id);
    if (index < 0 || store->worlds.items[index] != world) {
        return;
    }
    StoredWorld *last = store->worlds.items[store->worlds.count - 1];
    amble_names_remove(&store->names, world->id);
    if (last != world) {
        amble_names_remove(&store->names, last->id);
        store->worlds.items[index] = last;
        amble_names_insert(&store->names, last->id, index);
    }
    store->worlds.count--;
    world->references--;
}

static bool read_worlds(Store *store, AmbleError *error) {
    Transaction transaction = database_read(store->database);
    for (bool row = sql_run(&transaction,
                            "SELECT id, key, origin_x, origin_y, origin_z, up = 'z' FROM worlds", NULL);
         row; row = sql_next_row(&transaction)) {
        StoredWorld *world = add_world(store, sql_text(&transaction, 0));
        if (!world) {
            transaction_fail(&transaction, SQLITE_NOMEM);
            break;
        }
        world->key = sql_integer(&transaction, 1);
        for (int axis = 0; axis < 3; axis++) {
            world->axes.origin[axis] = sql_real(&transaction, 2 + axis);
        }
        world->axes.up = sql_integer(&transaction, 5) ? UP_Z : UP_Y;
    }
    return transaction_end(&transaction, true, error);
}

Store *store_open(const StoreOptions *options, AmbleError *error) {
    Store *store = calloc(1, sizeof *store);
    if (!store) {
        amble_fail_no_memory(error);
        return NULL;
    }
    store->options = *options;
    store->names = (NameIndex){.name_of = name_of_world, .owner = store};
    pthread_mutex_init(&store->lock, NULL);
    pthread_cond_init(&store->background_ended, NULL);
    store->tiles = tiles_open(options->path);
    if (store->tiles) {
        store->database = database_open(options->path, DATABASE_OWN, error);
    } else {
        amble_fail_no_memory(error);
    }
    if (!store->database || !read_worlds(store, error)) {
        store_close(store);
        return NULL;
    }
    return store;
}

void store_close(Store *store) {
    if (!store) {
        return;
    }
    store->closing = true;
    pthread_mutex_lock(&store->lock);
    while (store->background_edits > 0) {
        pthread_cond_wait(&store->background_ended, &store->lock);
    }
    pthread_mutex_unlock(&store->lock);
    for (int i = 0; i < store->worlds.count; i++) {
        stored_world_release(store->worlds.items[i]);
    }
    ARRAY_FREE(&store->worlds);
    amble_names_free(&store->names);
    tiles_close(store->tiles);
    database_close(store->database);
    pthread_cond_destroy(&store->background_ended);
    pthread_mutex_destroy(&store->lock);
    free(store);
}

int store_world_count(Store *store) {
    pthread_mutex_lock(&store->lock);
    int count = store->worlds.count;
    pthread_mutex_unlock(&store->lock);
    return count;
}

const char **store_world_ids(Store *store, Arena *arena, int *count) {
    pthread_mutex_lock(&store->lock);
    *count = store->worlds.count;
    const char **ids = arena_array(arena, *count, sizeof *ids);
    for (int i = 0; ids && i < *count; i++) {
        ids[i] = arena_text(arena, store->worlds.items[i]->id);
        ids = ids[i] ? ids : NULL;
    }
    pthread_mutex_unlock(&store->lock);
    return ids;
}

bool fail_no_world(const char *id, AmbleError *error) {
    return amble_fail(error, AMBLE_NOT_FOUND, "", "There is no world \"%s\".", id);
}

StoredWorld *store_look_up(Store *store, const char *id, AmbleError *error) {
    pthread_mutex_lock(&store->lock);
    int index = amble_names_find(&store->names, id);
    StoredWorld *world = index < 0 ? NULL : stored_world_retain(store->worlds.items[index]);
    pthread_mutex_unlock(&store->lock);
    if (!world) {
        fail_no_world(id, error);
    }
    return world;
}

StoredWorld *store_find_world(Store *store, const char *id, AmbleError *error) {
    StoredWorld *world = store_look_up(store, id, error);
    if (world && !stored_world_load(world, error)) {
        stored_world_release(world);
        return NULL;
    }
    return world;
}

static bool claim(StoredWorld *world, AmbleError *error) {
    pthread_mutex_lock(&world->lock);
    bool was_free = !world->claimed;
    world->claimed = true;
    pthread_mutex_unlock(&world->lock);
    return was_free ||
           amble_fail(error, AMBLE_CONFLICT, "",
                      "The world \"%s\" is being baked. Try again when its status is no longer \"baking\".",
                      world->id);
}

StoredWorld *store_claim(Store *store, const char *id, bool create, AmbleError *error) {
    pthread_mutex_lock(&store->lock);
    int index = amble_names_find(&store->names, id);
    StoredWorld *world = index >= 0 ? store->worlds.items[index] : NULL;
    if (!world && !create) {
        fail_no_world(id, error);
    } else if (!world && (world = add_world(store, id))) {
        world->status = WORLD_BAKING;
    } else if (!world) {
        amble_fail_no_memory(error);
    }
    world = world && claim(world, error) ? stored_world_retain(world) : NULL;
    pthread_mutex_unlock(&store->lock);
    return world;
}

void stored_world_unclaim(StoredWorld *world, const AmbleError *failure) {
    Store *store = world->store;
    pthread_mutex_lock(&store->lock);
    pthread_mutex_lock(&world->lock);
    world->claimed = false;
    if (failure) {
        world->failure = *failure;
    }
    bool shows_failure = world->failure.status != AMBLE_OK;
    world->status = shows_failure ? WORLD_FAILED : WORLD_READY;
    pthread_mutex_unlock(&world->lock);
    if (!world->key && !shows_failure) {
        remove_world(store, world);
    }
    pthread_mutex_unlock(&store->lock);
    stored_world_release(world);
}

void store_forget(StoredWorld *world) {
    pthread_mutex_lock(&world->store->lock);
    remove_world(world->store, world);
    pthread_mutex_unlock(&world->store->lock);
}
