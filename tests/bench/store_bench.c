/* What one change costs through the store, with its sync to the disk, and what kept tiles save at a restart.
 */
#include <stdio.h>
#include <unistd.h>

#include "base/log.h"
#include "bench/support/measure.h"
#include "store/edit.h"
#include "support/level.h"

enum {
    CHANGES = 41,
    CRATES_A_SIDE = 30,
    MANY = 100000
};

#define HALF_SIDE 100.0
#define CRATE_TARGET_MS 20

static AmbleError error;

static void *must_have(void *pointer) {
    must_succeed(pointer != NULL, &error);
    return pointer;
}

static StoredObstacle crate_at(int number, double x, double z) {
    StoredObstacle crate = {.shape = AMBLE_BOX, .center = {x, 0.5, z}, .size = {1, 1, 1}};
    snprintf(crate.id, sizeof crate.id, "crate-%d", number);
    return crate;
}

static void create_level(Store *store) {
    static const double corners[4][2] = {
        {-HALF_SIDE, -HALF_SIDE}, {HALF_SIDE, -HALF_SIDE}, {HALF_SIDE, HALF_SIDE}, {-HALF_SIDE, HALF_SIDE}};
    static StoredObstacle crates[CRATES_A_SIDE * CRATES_A_SIDE];
    double spacing = 2 * HALF_SIDE / CRATES_A_SIDE;
    for (int i = 0; i < COUNT_OF(crates); i++) {
        int row = i / CRATES_A_SIDE, column = i % CRATES_A_SIDE;
        crates[i] = crate_at(i, (column + 0.5) * spacing - HALF_SIDE, (row + 0.5) * spacing - HALF_SIDE);
    }
    WorldEdit *edit = must_have(edit_begin(store, "level", true, &error));
    edit->document.floors = (Parts){&(StoredFloor){{corners, 4}, 0}, 1};
    edit->document.obstacles = (Parts){crates, COUNT_OF(crates)};
    edit->replaces_parts = true;
    must_succeed(edit_run(edit, &error), &error);
    edit_end(edit);
}

static double time_crate_moves(Store *store) {
    double samples[CHANGES];
    StoredWorld *world = must_have(store_claim(store, "level", false, &error));
    for (int i = 0; i < CHANGES; i++) {
        StoredObstacle crate = crate_at(-1, 0.7 * i, 0.3 * i);
        double start = now_ms();
        must_succeed(world_change_part(world, &obstacle_parts, &crate, false, new_revision(), &error),
                     &error);
        samples[i] = now_ms() - start;
    }
    stored_world_unclaim(world, NULL);
    return median(samples, CHANGES);
}

static void make_location(void *part, int number) {
    StoredLocation *location = part;
    snprintf(location->id, sizeof location->id, "place-%d", number);
    location->position[0] = fmod(number * 0.37, HALF_SIDE);
    location->position[2] = fmod(number * 0.011, HALF_SIDE);
}

static void make_relation(void *part, int number) {
    StoredRelation *relation = part;
    snprintf(relation->a, sizeof relation->a, "person-%d", number);
    snprintf(relation->b, sizeof relation->b, "person-%d", number + 1);
}

static double time_one_among_many(StoredWorld *world, const CollectionKind *kind, void (*make)(void *, int)) {
    Parts parts = {must_have(calloc(MANY + CHANGES, kind->parts->schema->size)), MANY};
    for (int i = 0; i < MANY + CHANGES; i++) {
        make(part_at(kind->parts, parts, i), i);
    }
    double samples[CHANGES];
    pthread_mutex_lock(&world->writing);
    must_succeed(collection_save(world, kind, &(CollectionDocument){.id = "many", .parts = parts}, &error),
                 &error);
    for (int i = 0; i < CHANGES; i++) {
        void *part = part_at(kind->parts, parts, MANY + i);
        double start = now_ms();
        must_succeed(collection_change_part(world, kind, "many", part, false, new_revision(), &error),
                     &error);
        samples[i] = now_ms() - start;
    }
    pthread_mutex_unlock(&world->writing);
    free(parts.items);
    return median(samples, CHANGES);
}

static void run(const char *path) {
    Store *store = must_have(store_open(&(StoreOptions){.path = path}, &error));
    double start = now_ms();
    create_level(store);
    report_figure("store: first bake of a 200 m level, one thread", now_ms() - start, "ms");
    report_against("store: a crate's move, baked and synced", time_crate_moves(store), "ms", AT_MOST,
                   CRATE_TARGET_MS);
    store_close(store);

    start = now_ms();
    store = must_have(store_open(&(StoreOptions){.path = path}, &error));
    StoredWorld *world = must_have(store_find_world(store, "level", &error));
    report_figure("store: the same level after a restart", now_ms() - start, "ms");
    report_figure("store: one location added to 100,000",
                  time_one_among_many(world, &location_lists, make_location), "ms");
    report_figure("store: one relation added to 100,000",
                  time_one_among_many(world, &social_graphs, make_relation), "ms");
    stored_world_release(world);
    store_close(store);
}

int main(void) {
    log_set_level(LOG_LEVEL_ERROR);
    /* Not in /tmp, which may be memory, where a sync is free. */
    char path[] = "build/store-bench-XXXXXX", tiles_path[sizeof path + sizeof "-tiles"];
    int descriptor = mkstemp(path);
    if (descriptor < 0) {
        perror(path);
        return EXIT_FAILURE;
    }
    close(descriptor);
    run(path);
    snprintf(tiles_path, sizeof tiles_path, "%s-tiles", path);
    return unlink(path) || unlink(tiles_path) ? EXIT_FAILURE : EXIT_SUCCESS;
}
