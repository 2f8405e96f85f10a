/* What the registry holds in memory, for the files of store/ alone.
 *
 * The database is the truth: GET reads it, and memory holds only what the engine made from it. A change is
 * made in the engine first, then written, then published, so one that fails leaves no trace.
 *
 * Locks are taken in this order: loading, writing, the database's, the store's, a world's own. */
#ifndef STORE_STATE_H
#define STORE_STATE_H

#include <pthread.h>

#include "base/names.h"
#include "store/registry.h"
#include "store/tiles.h"
#include "store/world_rows.h"

struct Store {
    StoreOptions options;
    Database *database;
    Tiles *tiles;
    atomic_bool closing;

    pthread_mutex_t lock; /* for all below; never held for long */
    ARRAY_OF(StoredWorld *) worlds;
    NameIndex names;
    int background_edits;
    pthread_cond_t background_ended;
};

/* A list or graph as the engine has it. */
typedef struct Compiled {
    const struct CollectionKind *kind;
    char id[AMBLE_NAME_SIZE];
    void *value;
} Compiled;

struct StoredWorld {
    Store *store;
    char id[AMBLE_NAME_SIZE];
    atomic_int references;
    atomic_uint_least64_t changes;
    atomic_int_least64_t key; /* of its row; 0 until the first bake is saved */
    atomic_bool deleted;
    pthread_mutex_t loading; /* so that one thread loads it, and the others wait for that one */
    pthread_mutex_t writing; /* from reading what a write depends on to publishing it; never during a bake */

    pthread_mutex_t lock; /* for all below; never held for long */
    AmbleWorld *version;  /* NULL until it is first used */
    Axes axes;            /* changed only with `writing` held too, as is `compiled` */
    ARRAY_OF(Compiled) compiled;
    int pins;
    bool reframing;
    bool claimed; /* by the one edit of its geometry that may run */
    WorldStatus status;
    double progress;
    AmbleError failure;
};

/* As store_find_world, but it neither loads the world nor asks that it be baked. */
StoredWorld *store_look_up(Store *store, const char *id, AmbleError *error);

/* Fails unless the world is in the database. */
bool stored_world_check_saved(const StoredWorld *world, AmbleError *error);

bool stored_world_load(StoredWorld *world, AmbleError *error);

/* Finds a world, or with `create` adds one that is not saved yet, and gives the caller the sole right to
 * change its geometry. Fails with AMBLE_CONFLICT while another has that. */
StoredWorld *store_claim(Store *store, const char *id, bool create, AmbleError *error);

/* Gives up the claim and its reference. `failure`, unless NULL, stays on show; without one, a world that was
 * never saved is forgotten. */
void stored_world_unclaim(StoredWorld *world, const AmbleError *failure);

/* Takes a world out of the registry. The caller holds a reference. */
void store_forget(StoredWorld *world);

/* The ids of all worlds. NULL when memory runs out. */
const char **store_world_ids(Store *store, Arena *arena, int *count);

/* Takes over the reference to `version`. The caller holds `writing`. */
void stored_world_publish(StoredWorld *world, AmbleWorld *version, const Axes *axes);

/* The caller holds `writing`, or the last reference. */
void stored_world_drop_compiled(StoredWorld *world);

bool fail_no_world(const char *id, AmbleError *error);

/* One bake, with the tile cache, progress, cancelling and the metrics. It must not be moved. */
typedef struct Bake {
    AmbleBakeJob job;
    StoredWorld *world;
    WorldTiles tiles;
    AmbleTileCache cache;
    bool shows_progress;
    double started;
} Bake;

void bake_begin(Bake *bake, StoredWorld *world, bool shows_progress);

/* Returns `result`, which is NULL if the bake failed. */
AmbleWorld *bake_end(Bake *bake, AmbleWorld *result, AmbleError *error);

AmbleWorld *bake_document(StoredWorld *world, const WorldDocument *document, const MeshFile *mesh,
                          bool shows_progress, AmbleError *error);

#endif
