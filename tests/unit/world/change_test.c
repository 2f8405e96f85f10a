#include <string.h>

#include "support/check.h"
#include "support/probe.h"

enum {
    CACHE_ROOM = 64
};

typedef struct Shelf {
    uint64_t keys[CACHE_ROOM];
    size_t sizes[CACHE_ROOM];
    char *bytes[CACHE_ROOM];
    int count;
} Shelf;

static void *load_tile(void *context, uint64_t key, size_t *size) {
    const Shelf *shelf = context;
    for (int i = 0; i < shelf->count; i++) {
        if (shelf->keys[i] == key) {
            void *copy = malloc(*size = shelf->sizes[i]);
            return copy ? memcpy(copy, shelf->bytes[i], *size) : NULL;
        }
    }
    return NULL;
}

static void save_tile(void *context, uint64_t key, const void *bytes, size_t size) {
    Shelf *shelf = context;
    char *copy = malloc(size);
    require(copy && shelf->count < CACHE_ROOM);
    shelf->keys[shelf->count] = key;
    shelf->sizes[shelf->count] = size;
    shelf->bytes[shelf->count++] = memcpy(copy, bytes, size);
}

static AmbleWorld *rebake(const AmbleWorld *world, AmbleBakeJob job) {
    AmbleWorld *again = amble_world_create(amble_world_def(world), &job, NULL);
    require(again);
    assert_int_equal(mesh_fingerprint(again), mesh_fingerprint(world));
    return again;
}

static AmbleWorld *bake_slope(void) {
    static Model model;
    model.count = 0;
    model_add_ramp(&model, -20, -20, 20, 20, -2, 2);
    AmbleWorldDef def = model_def(&model);
    return bake_def(&def);
}

static void changes_give_the_mesh_of_a_fresh_bake(UNUSED_STATE) {
    static const AmbleVec2 wedge[] = {{-30, 1}, {2, 1}, {2, 4}, {0, 2}};
    const AmbleObstacle obstacles[] = {
        {.name = "a", .shape = AMBLE_BOX, .center = {5, 1, 5}, .size = {1, 2, 1}},
        {.name = "b", .shape = AMBLE_CYLINDER, .center = {0, 1, -13}, .radius = 2, .height = 3},
        {.name = "a", .shape = AMBLE_PRISM, .outline = {wedge, 4}, .elevation = -3, .height = 6},
    };
    AmblePool *pool = amble_pool_create(2);
    AmbleWorld *first = bake_slope();
    AmbleWorld *world = amble_world_retain(first);
    for (int i = 0; i < 5; i++) {
        AmbleWorld *next = i < 3 ? amble_world_with_obstacle(world, &obstacles[i], NULL, NULL)
                                 : amble_world_without_obstacle(world, obstacles[i - 3].name, NULL, NULL);
        require(next);
        AmbleBounds region;
        assert_true(amble_world_difference(world, next, &region));
        assert_at_most(region.max.z - region.min.z, 7);
        assert_between(amble_world_summary(next).tiles_baked, 1, i == 0 ? 1 : 8);
        assert_near(spot_near(next, 10, 1, 10).position.y, 1, 0.001);
        amble_world_release(rebake(next, (AmbleBakeJob){.pool = pool}));
        amble_world_release(world);
        world = next;
    }
    AmbleBounds region;
    AmbleError error;
    assert_false(amble_world_difference(first, world, &region));
    assert_int_equal(mesh_fingerprint(world), mesh_fingerprint(first));
    assert_null(amble_world_without_obstacle(world, "a", NULL, &error));
    assert_int_equal(error.status, AMBLE_NOT_FOUND);
    amble_world_release(first);
    amble_world_release(world);
    amble_pool_destroy(pool);
}

static void only_damaged_tiles_are_baked_again(UNUSED_STATE) {
    Shelf shelf = {0};
    AmbleTileCache cache = {&shelf, load_tile, save_tile};
    AmbleWorld *world = bake_slope();
    amble_world_release(rebake(world, (AmbleBakeJob){.cache = &cache}));
    require(shelf.count == amble_world_summary(world).tile_count && shelf.count > 2);
    shelf.bytes[0][shelf.sizes[0] - 1] ^= 1;
    shelf.sizes[1] /= 2;
    AmbleWorld *again = rebake(world, (AmbleBakeJob){.cache = &cache});
    assert_int_equal(amble_world_summary(again).tiles_baked, 2);
    for (int i = 0; i < shelf.count; i++) {
        free(shelf.bytes[i]);
    }
    amble_world_release(again);
    amble_world_release(world);
}

static bool stop_at_third(void *context, int done, int total) {
    *(int *)context = done;
    return done < 3 && done < total;
}

static void a_bake_can_be_cancelled(UNUSED_STATE) {
    AmbleWorld *world = bake_slope();
    int done = 0;
    AmbleError error;
    AmbleBakeJob job = {.progress = stop_at_third, .progress_context = &done};
    assert_null(amble_world_create(amble_world_def(world), &job, &error));
    assert_int_equal(error.status, AMBLE_CONFLICT);
    assert_int_equal(done, 3);
    amble_world_release(world);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(changes_give_the_mesh_of_a_fresh_bake),
        cmocka_unit_test(only_damaged_tiles_are_baked_again),
        cmocka_unit_test(a_bake_can_be_cancelled),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
