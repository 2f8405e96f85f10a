#include "base/log.h"
#include "base/metrics.h"
#include "store/level.h"
#include "store/state.h"

static bool is_stopping(const Store *store) {
    return store->closing || (store->options.stopping && *store->options.stopping);
}

static bool on_progress(void *context, int tiles_done, int tiles_total) {
    const Bake *bake = context;
    StoredWorld *world = bake->world;
    if (bake->shows_progress && tiles_total > 0) {
        pthread_mutex_lock(&world->lock);
        world->progress = fmax(world->progress, floor(100.0 * tiles_done / tiles_total) / 100);
        pthread_mutex_unlock(&world->lock);
    }
    return !world->deleted && !is_stopping(world->store);
}

void bake_begin(Bake *bake, StoredWorld *world, bool shows_progress) {
    Store *store = world->store;
    *bake = (Bake){
        .job = {.pool = store->options.pool,
                .cache = &bake->cache,
                .progress = on_progress,
                .progress_context = bake},
        .world = world,
        .tiles = {store->tiles, world->id},
        .shows_progress = shows_progress,
        .started = steady_seconds(),
    };
    bake->cache = tiles_cache(&bake->tiles);
}

AmbleWorld *bake_end(Bake *bake, AmbleWorld *result, AmbleError *error) {
    StoredWorld *world = bake->world;
    Store *store = world->store;
    double seconds = steady_seconds() - bake->started;
    int tiles_baked = result ? amble_world_summary(result).tiles_baked : 0;
    if (store->options.metrics) {
        metrics_record_bake(store->options.metrics, seconds, tiles_baked, result != NULL);
    }
    if (result) {
        log_message(bake->shows_progress ? LOG_LEVEL_INFO : LOG_LEVEL_DEBUG, "world.baked",
                    "%s: %d tiles baked in %.3f s", world->id, tiles_baked, seconds);
    } else if (world->deleted) {
        fail_no_world(world->id, error);
    } else if (is_stopping(store)) {
        amble_fail(error, AMBLE_STORAGE_FAILED, "",
                   "The daemon is stopping, so the bake was given up. Nothing was changed.");
    }
    return result;
}

AmbleWorld *bake_document(StoredWorld *world, const WorldDocument *document, const MeshFile *mesh,
                          bool shows_progress, AmbleError *error) {
    Arena arena = {0};
    AmbleWorldDef def;
    AmbleWorld *version = NULL;
    if (level_define(document, mesh, &arena, &def, error)) {
        Bake bake;
        bake_begin(&bake, world, shows_progress);
        version = bake_end(&bake, amble_world_create(&def, &bake.job, error), error);
    }
    arena_free(&arena);
    return version;
}
