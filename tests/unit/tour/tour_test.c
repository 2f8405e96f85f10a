/* Whole tours through seeded random rooms. The API tests cover what a host can ask of one. */
#include "support/check.h"

#include <stdio.h>

#include "amble/random.h"
#include "amble/tour.h"
#include "support/audience.h"

#define DT 0.1f

enum {
    MOST_FOLLOWERS = 40,
    STOPS = 3,
    MOST_STEPS = 900,
};

typedef struct Visit {
    AmbleCrowd *crowd;
    AmbleTour *tour;
    int followers;
    AmbleAgentId agents[MOST_FOLLOWERS + 1]; /* the guide comes last */
    char names[MOST_FOLLOWERS][AMBLE_NAME_SIZE];
    AmbleTourStop stops[STOPS];
    float yaw; /* by which the level is turned */
} Visit;

/* Two rooms with a door between them and a few tables, which keep off the stops and the start. */
static AmbleWorld *build_museum(AmbleRandom *random, float yaw) {
    Level level = level_rectangle(-15, -8, 15, 8);
    level_add_wall_with_gap(&level, amble_random_between(random, 1.2f, 2), 0.3f, 8);
    for (int i = 0; i < 4; i++) {
        float x = amble_random_between(random, 3, 9), z = amble_random_between(random, -6, 6);
        level_add_furniture(&level, x, z, 1.5f, 0.7f, i % 2 ? 0.8f : 2.2f)->yaw = x * z;
    }
    level_move(&level, yaw, (AmbleVec2){0, 0});
    AmbleWorld *world = level_bake(&level);
    level_free(&level);
    return world;
}

static AmbleVec3 point_at(const Visit *visit, float x, float z) {
    return amble_lift(level_move_point((AmbleVec2){x, z}, visit->yaw, (AmbleVec2){0, 0}), 0);
}

static void add_people(Visit *visit, AmbleRandom *random, bool mixed_bodies) {
    for (int i = 0; i <= visit->followers; i++) {
        AmbleAgentDef def = amble_default_agent_def();
        snprintf(def.name, sizeof def.name, i < visit->followers ? "f%d" : "guide", i);
        int row = i / 7;
        def.position = point_at(visit, -13.0f + row, -3.0f + i % 7);
        def.engagement = amble_random_between(random, 0, 1);
        if (mixed_bodies) {
            def.radius = amble_random_between(random, 0.18f, 0.35f);
            def.speed = amble_random_between(random, 1.0f, 1.6f);
        }
        require(amble_crowd_add_agents(visit->crowd, &def, 1, &visit->agents[i], NULL));
        if (i < visit->followers) {
            snprintf(visit->names[i], sizeof visit->names[i], "%s", def.name);
        }
    }
}

static void open_visit(Visit *visit, uint64_t seed, AmblePool *pool) {
    AmbleRandom random = amble_random(seed, 0);
    *visit = (Visit){.followers = 10 + (int)amble_random_below(&random, MOST_FOLLOWERS - 9)};
    visit->yaw = amble_random_between(&random, -3, 3);
    AmbleCrowdDef crowd = {.world = build_museum(&random, visit->yaw), .pool = pool, .dt = DT, .seed = seed};
    visit->crowd = amble_crowd_create(&crowd, NULL);
    amble_world_release(crowd.world);
    require(visit->crowd);
    add_people(visit, &random, seed % 2);
    const float stop_x[STOPS] = {-4, 12, -12};
    for (int i = 0; i < STOPS; i++) {
        visit->stops[i].position = point_at(visit, stop_x[i], amble_random_between(&random, -6, 6));
        visit->stops[i].has_yaw = true;
        visit->stops[i].yaw = amble_random_between(&random, -3, 3);
    }
    AmbleTourDef def = {"guide",      visit->names, visit->followers,
                        visit->stops, STOPS,        .options = amble_default_placement_options()};
    visit->tour = amble_tour_put(visit->crowd, "visit", &def, NULL);
    require(visit->tour);
}

static void assert_nobody_touches(const Visit *visit) {
    for (int i = 0; i <= visit->followers; i++) {
        const AmblePose *a = amble_agent_pose(visit->crowd, visit->agents[i]);
        for (int j = 0; j < i; j++) {
            const AmblePose *b = amble_agent_pose(visit->crowd, visit->agents[j]);
            assert_at_least(amble_ground_distance(a->spot.position, b->spot.position),
                            a->radius + b->radius - 0.01f);
        }
    }
}

static void assert_stands_at(const Visit *visit, int agent, AmbleVec3 position, float yaw) {
    const AmblePose *pose = amble_agent_pose(visit->crowd, visit->agents[agent]);
    assert_at_most(amble_ground_distance(pose->spot.position, position), 0.3f);
    assert_near(amble_wrap_angle(pose->yaw - yaw), 0, 0.3f);
}

static void walk_to_stop(Visit *visit) {
    for (int step = 0; step < MOST_STEPS && amble_tour_state(visit->tour) == AMBLE_TOUR_WALKING; step++) {
        amble_crowd_step(visit->crowd);
        assert_nobody_touches(visit);
    }
    assert_int_equal(amble_tour_state(visit->tour), AMBLE_TOUR_PRESENTING);
    const AmbleTourStop *stop = &visit->stops[amble_tour_stop(visit->tour)];
    assert_stands_at(visit, visit->followers, stop->position, stop->yaw);
    for (int i = 0; i < visit->followers; i++) {
        const AmblePlacement *placement = amble_tour_placement(visit->tour, i);
        require(placement && placement->placed);
        assert_stands_at(visit, i, placement->position, placement->yaw);
    }
}

static uint64_t run_visit(uint64_t seed, AmblePool *pool) {
    Visit visit;
    open_visit(&visit, seed, pool);
    for (int stop = 0; stop < STOPS; stop++) {
        walk_to_stop(&visit);
        assert_true(amble_tour_advance(visit.crowd, visit.tour, NULL));
    }
    assert_int_equal(amble_tour_state(visit.tour), AMBLE_TOUR_FINISHED);
    uint64_t hash = amble_crowd_hash(visit.crowd);
    amble_crowd_destroy(visit.crowd);
    return hash;
}

static void everyone_takes_its_place_without_touching(UNUSED_STATE) {
    for (uint64_t seed = 0; seed < 8; seed++) {
        run_visit(seed, NULL);
    }
}

static void threads_change_nothing(UNUSED_STATE) {
    AmblePool *pool = amble_pool_create(3);
    assert_int_equal(run_visit(1, pool), run_visit(1, NULL));
    amble_pool_destroy(pool);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(everyone_takes_its_place_without_touching),
        cmocka_unit_test(threads_change_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
