#include "support/check.h"

#include "amble/random.h"
#include "social/flock/flight.h"

enum {
    COUNT = 400
};

static Neighborhood sense_by_scanning(const AmbleAnimal *animals, int own, float range) {
    Neighborhood near = {0};
    for (int i = 0; i < COUNT; i++) {
        AmbleVec3 offset = amble_sub3(animals[i].position, animals[own].position);
        if (i != own && amble_length3(offset) < range) {
            float share = 1.0f / ++near.count;
            near.to_middle = amble_lerp3(near.to_middle, offset, share);
            near.velocity = amble_lerp3(near.velocity, animals[i].velocity, share);
        }
    }
    return near;
}

static void the_grid_agrees_with_a_scan_however_far_it_wraps(UNUSED_STATE) {
    AmbleRandom random = amble_random(1, 0);
    static AmbleAnimal animals[COUNT];
    NeighborGrid grid;
    require(amble_grid_init(&grid, COUNT));
    for (int spread = 10; spread <= 160; spread *= 4) {
        for (int i = 0; i < COUNT; i++) {
            animals[i].position = amble_scale3(amble_random_in_cube(&random), spread);
            animals[i].position.y /= spread;
            animals[i].velocity = amble_random_in_cube(&random);
        }
        amble_grid_fill(&grid, animals, 3);
        for (int place = 0; place < COUNT; place++) {
            Neighborhood sensed = amble_grid_sense(&grid, place, 1);
            Neighborhood expected = sense_by_scanning(animals, grid.order[place], 3);
            assert_int_equal(sensed.count, expected.count);
            assert_at_most(amble_distance3(sensed.to_middle, expected.to_middle), 1e-4);
            assert_at_most(amble_distance3(sensed.velocity, expected.velocity), 1e-4);
        }
    }
    amble_grid_free(&grid);
}

static float push_at(float distance) {
    AmbleAnimal pair[] = {{.position = {0, 0, 0}}, {.position = {0, distance, 0}}};
    NeighborGrid grid;
    require(amble_grid_init(&grid, 2));
    amble_grid_fill(&grid, pair, 3);
    float push = -amble_grid_sense(&grid, 0, 1).away.y;
    amble_grid_free(&grid);
    return push;
}

static void separation_grows_with_nearness(UNUSED_STATE) {
    assert_near(push_at(1.1f), 0, 0);
    assert_between(push_at(0.8f), 0.1, push_at(0.4f));
    assert_between(push_at(0.4f), 1, push_at(0.2f));
    assert_near(push_at(0), 0, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_grid_agrees_with_a_scan_however_far_it_wraps),
        cmocka_unit_test(separation_grows_with_nearness),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
