/* Moving a crate in a 200 m level, and baking a city. */
#include "bench/support/measure.h"
#include "support/probe.h"

enum {
    MOVES = 51,
    BLOCKS = 30,
    HOUSES_PER_SIDE = 2
};

static const float BLOCK_SIZE = 50, LOT_SIZE = 19;

static void move_crates(void) {
    AmbleRandom random = amble_random(1, 0);
    Level level = level_rectangle(-100, -100, 100, 100);
    for (int i = 0; i < 1000; i++) {
        AmbleObstacle *box = level_add_box(&level, 0, 0, 1, amble_random_between(&random, 1, 6));
        box->center.x = amble_random_between(&random, -95, 95);
        box->center.z = amble_random_between(&random, -95, 95);
        box->yaw = amble_random_between(&random, 0, AMBLE_PI);
    }
    AmbleWorld *world = level_bake(&level);
    double times[MOVES];
    for (int i = 0; i < MOVES; i++) {
        AmbleObstacle crate = {"crate", AMBLE_BOX, .center = {3 * i - 75, 0.5f, 2 * i - 50},
                               .size = {1, 1, 1}};
        AmbleError error;
        double start = now_ms();
        AmbleWorld *next = amble_world_with_obstacle(world, &crate, NULL, &error);
        must_succeed(next != NULL, &error);
        amble_world_release(world);
        times[i] = now_ms() - start;
        world = next;
    }
    report_against("moving a crate in a 200 m level", median(times, MOVES), "ms", AT_MOST, 20);
    report_figure("moving a crate, slowest", percentile(times, MOVES, 1), "ms");
    amble_world_release(world);
    level_free(&level);
}

static void add_block(Level *level, float x, float z, AmbleRandom *random) {
    for (int row = 0; row < HOUSES_PER_SIDE; row++) {
        for (int column = 0; column < HOUSES_PER_SIDE; column++) {
            AmbleObstacle *house =
                level_add_box(level, x + (column - 0.5f) * LOT_SIZE, z + (row - 0.5f) * LOT_SIZE, 1, 1);
            house->size.x = amble_random_between(random, 10, 16);
            house->size.y = amble_random_between(random, 6, 40);
            house->size.z = amble_random_between(random, 10, 16);
            house->center.y = house->size.y / 2;
        }
    }
}

static void bake_city(void) {
    AmbleRandom random = amble_random(2, 0);
    Level level = level_rectangle(0, 0, BLOCKS * BLOCK_SIZE, BLOCKS * BLOCK_SIZE);
    for (int row = 0; row < BLOCKS; row++) {
        for (int column = 0; column < BLOCKS; column++) {
            add_block(&level, (column + 0.5f) * BLOCK_SIZE, (row + 0.5f) * BLOCK_SIZE, &random);
        }
    }
    AmbleWorldDef def = {
        .bake = level.bake,
        .floors = &(AmbleFloor){.outline = {level.corners, COUNT_OF(level.corners)}},
        .floor_count = 1,
        .obstacles = level.boxes.items,
        .obstacle_count = level.boxes.count,
    };
    AmbleBakeJob job = {.pool = amble_pool_create(2)};
    AmbleError error;
    double start = now_ms();
    AmbleWorld *world = amble_world_create(&def, &job, &error);
    must_succeed(world != NULL, &error);
    report_against("baking a 1500 m city of 3600 houses, two threads", (now_ms() - start) / 1000, "s",
                   AT_MOST, 30);
    report_against("baking that city, peak memory", peak_megabytes(), "MB", AT_MOST, 1024);
    amble_world_release(world);
    amble_pool_destroy(job.pool);
    level_free(&level);
}

int main(void) {
    move_crates();
    bake_city();
    return 0;
}
