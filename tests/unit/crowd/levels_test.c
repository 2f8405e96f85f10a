/* Walkers in levels with storeys, links and dear ground, and in levels that change. */
#include "support/check.h"

#include <stdio.h>
#include <string.h>

#include "support/stage.h"

static const AmbleVec2 SQUARE[] = {{-8, -8}, {8, -8}, {8, 8}, {-8, 8}};
static const AmbleFloor TWO_STOREYS[] = {{{SQUARE, 4}, 0}, {{SQUARE, 4}, 4}};

static AmbleCrowd *open_in(const Scene *scene, AmbleWorldDef def) {
    AmbleError error;
    def.bake = amble_default_world_def().bake;
    AmbleWorld *world = amble_world_create(&def, NULL, &error);
    must_succeed(world != NULL, &error);
    AmbleCrowd *crowd = scene_open_in(scene, (AmbleCrowdDef){.world = world, .dt = 0.1f});
    amble_world_release(world);
    return crowd;
}

static void assert_at_goal(const Scene *scene, const AmbleCrowd *crowd, int index) {
    assert_int_equal(stage_pose(crowd, index)->state, AMBLE_ARRIVED);
    assert_at_most(
        amble_distance3(stage_pose(crowd, index)->spot.position, scene->agents.items[index].goal.position),
        0.2);
}

static void storeys_ignore_each_other(UNUSED_STATE) {
    Scene scene = {0};
    scene_add_walker(&scene, (AmbleVec2){-5, 0}, (AmbleVec2){5, 0});
    AmbleAgentDef *above = scene_add_walker(&scene, (AmbleVec2){5, 0}, (AmbleVec2){-5, 0});
    above->position.y = above->goal.position.y = 4;
    AmbleCrowd *crowd = open_in(&scene, (AmbleWorldDef){.floors = TWO_STOREYS, .floor_count = 2});
    for (int step = 0; step < 100; step++) {
        amble_crowd_step(crowd);
        assert_near(stage_ground(crowd, 0).z, 0, 1e-4);
    }
    assert_at_goal(&scene, crowd, 0);
    assert_at_goal(&scene, crowd, 1);
    stage_close(&scene, crowd);
}

static void a_goal_overhead_is_reached_by_the_stairs(UNUSED_STATE) {
    static const AmbleVec2 gallery[] = {{-8, -8}, {0, -8}, {0, 8}, {-8, 8}};
    const AmbleFloor floors[] = {{{SQUARE, 4}, 0}, {{gallery, 4}, 3}};
    AmbleObstacle stairs[15];
    for (int i = 0; i < COUNT_OF(stairs); i++) {
        float height = 3 - 0.2f * (float)i;
        stairs[i] =
            (AmbleObstacle){.center = {0.15f + 0.3f * (float)i, height / 2, 5}, .size = {0.3f, height, 2}};
        snprintf(stairs[i].name, sizeof stairs[i].name, "step%d", i);
    }
    Scene scene = {0};
    scene_add_walker(&scene, (AmbleVec2){-4, 0}, (AmbleVec2){-4, 0})->goal.position.y = 3;
    AmbleCrowd *crowd = open_in(&scene, (AmbleWorldDef){.floors = floors,
                                                        .floor_count = 2,
                                                        .obstacles = stairs,
                                                        .obstacle_count = COUNT_OF(stairs)});
    stage_run(crowd, 25);
    assert_at_goal(&scene, crowd, 0);
    stage_close(&scene, crowd);
}

static void walkers_go_round_dear_ground(UNUSED_STATE) {
    static const AmbleVec2 patch[] = {{-2, -3}, {2, -3}, {2, 3}, {-2, 3}};
    AmbleArea lawn = {.name = "lawn", .outline = {patch, 4}, .cost = 10};
    Scene scene = {0};
    scene_add_walker(&scene, (AmbleVec2){-6, 0}, (AmbleVec2){6, 0});
    AmbleCrowd *crowd = open_in(
        &scene, (AmbleWorldDef){.floors = TWO_STOREYS, .floor_count = 1, .areas = &lawn, .area_count = 1});
    for (int step = 0; step < 140; step++) {
        amble_crowd_step(crowd);
        AmbleVec2 at = stage_ground(crowd, 0);
        assert_true(fabsf(at.x) > 1.9f || fabsf(at.z) > 2.9f);
    }
    assert_at_goal(&scene, crowd, 0);
    stage_close(&scene, crowd);
}

static void assert_nobody_shares_space(const AmbleCrowd *crowd, int count) {
    for (int i = 0; i < count * count; i++) {
        AmbleVec3 a = stage_pose(crowd, i / count)->spot.position;
        AmbleVec3 b = stage_pose(crowd, i % count)->spot.position;
        if (i / count != i % count && fabsf(a.y - b.y) < 1.7f) {
            assert_at_least(amble_ground_distance(a, b), 0.48);
        }
    }
}

static void a_lift_is_shared_by_turns(UNUSED_STATE) {
    AmbleLink lift = {.name = "lift", .from = {0, 0, 0}, .to = {0, 4, 0}, .two_way = true};
    Scene scene = {0};
    for (int i = 0; i < 3; i++) {
        scene_add_walker(&scene, (AmbleVec2){-5, (float)i}, (AmbleVec2){5, (float)i})->goal.position.y = 4;
        scene_add_walker(&scene, (AmbleVec2){4, (float)-i}, (AmbleVec2){-5, (float)-i})->position.y = 4;
    }
    scene_add_stander(&scene, (AmbleVec2){0, 0})->position.y = 4;
    AmbleCrowd *crowd = open_in(
        &scene, (AmbleWorldDef){.floors = TWO_STOREYS, .floor_count = 2, .links = &lift, .link_count = 1});
    for (int step = 0; step < 600; step++) {
        amble_crowd_step(crowd);
        assert_nobody_shares_space(crowd, scene.agents.count);
    }
    for (int i = 0; i < 6; i++) {
        assert_at_goal(&scene, crowd, i);
    }
    assert_int_equal(stage_count_events(crowd, &amble_event_link_entered), 6);
    assert_int_equal(stage_count_events(crowd, &amble_event_link_left), 6);
    assert_string_equal(amble_crowd_event(crowd, 1)->object, "lift");
    stage_close(&scene, crowd);
}

static void set_obstacle(AmbleCrowd *crowd, const AmbleObstacle *obstacle, bool present) {
    AmbleError error;
    AmbleWorld *before = amble_crowd_def(crowd)->world;
    AmbleWorld *after = present ? amble_world_with_obstacle(before, obstacle, NULL, &error)
                                : amble_world_without_obstacle(before, obstacle->name, NULL, &error);
    must_succeed(after != NULL, &error);
    amble_crowd_set_world(crowd, after);
    amble_world_release(after);
}

static void a_new_wall_is_walked_round_and_moves_out_whom_it_catches(UNUSED_STATE) {
    Scene scene = stage_square(8);
    scene_add_walker(&scene, (AmbleVec2){-6, 0}, (AmbleVec2){6, 0});
    scene_add_stander(&scene, (AmbleVec2){0.2f, 2});
    AmbleCrowd *crowd = scene_open(&scene, 0.1f, NULL);
    stage_run(crowd, 2);
    set_obstacle(crowd, level_add_box(&scene.level, 0, 0, 1, 8), true);
    Score score = score_run(&scene, crowd, 13, NULL, NULL);
    assert_int_equal(score.stragglers, 0);
    assert_at_most(score.wall, 0.05);
    assert_int_equal(stage_count_events(crowd, &amble_event_displaced), 1);
    stage_close(&scene, crowd);
}

static void a_gate_that_opens_ends_being_unreachable(UNUSED_STATE) {
    Scene scene = stage_square(6);
    AmbleObstacle gate = *level_add_box(&scene.level, 0, 0, 0.3f, 12);
    AmbleObstacle crate = {.name = "crate", .center = {-4, 0.5f, 4}, .size = {1, 1, 1}};
    scene_add_walker(&scene, (AmbleVec2){-4, 0}, (AmbleVec2){4, 0});
    AmbleCrowd *crowd = scene_open(&scene, 0.1f, NULL);
    stage_run(crowd, 6);
    set_obstacle(crowd, &crate, true);
    stage_run(crowd, 2);
    assert_int_equal(stage_count_events(crowd, &amble_event_unreachable), 1);
    set_obstacle(crowd, &gate, false);
    stage_run(crowd, 6);
    assert_at_goal(&scene, crowd, 0);
    stage_close(&scene, crowd);
}

static void an_obstacle_as_a_goal_is_followed_until_it_is_gone(UNUSED_STATE) {
    Scene scene = stage_square(6);
    AmbleObstacle statue = *level_add_box(&scene.level, 3, 0, 1, 1);
    AmbleAgentDef *visitor = scene_add_stander(&scene, (AmbleVec2){-4, 0});
    visitor->goal.kind = AMBLE_GOAL_OBSTACLE;
    memcpy(visitor->goal.target, statue.name, sizeof statue.name);
    AmbleCrowd *crowd = scene_open(&scene, 0.1f, NULL);
    stage_run(crowd, 8);
    assert_near(stage_ground(crowd, 0).x, 2, 0.1);
    assert_near(stage_pose(crowd, 0)->yaw, AMBLE_PI / 2, 0.05);
    statue.center.x = -3;
    set_obstacle(crowd, &statue, true);
    stage_run(crowd, 8);
    assert_near(stage_ground(crowd, 0).x, -2, 0.1);
    assert_int_equal(stage_count_events(crowd, &amble_event_arrived), 2);
    set_obstacle(crowd, &statue, false);
    assert_int_equal(stage_pose(crowd, 0)->state, AMBLE_IDLE);
    assert_int_equal(stage_count_events(crowd, &amble_event_goal_lost), 1);
    stage_close(&scene, crowd);
}

static void an_obstacle_upstairs_is_not_reached_from_below(UNUSED_STATE) {
    const AmbleFloor floors[] = {{{SQUARE, 4}, 0}, {{SQUARE, 4}, 2.4f}};
    const AmbleLink lift = {.name = "lift", .from = {5, 0, 0}, .to = {5, 2.4f, 0}};
    const AmbleObstacle statue = {.name = "statue", .center = {0, 2.9f, 0}, .size = {1, 1, 1}};
    for (int lifts = 0; lifts <= 1; lifts++) {
        Scene scene = {0};
        scene_add_stander(&scene, (AmbleVec2){1, 0})->goal =
            (AmbleGoal){.kind = AMBLE_GOAL_OBSTACLE, .target = "statue"};
        AmbleWorldDef def = {.floors = floors,
                             .floor_count = 2,
                             .obstacles = &statue,
                             .obstacle_count = 1,
                             .links = &lift,
                             .link_count = lifts};
        AmbleCrowd *crowd = open_in(&scene, def);
        stage_run(crowd, 14);
        assert_int_equal(stage_pose(crowd, 0)->state, lifts ? AMBLE_ARRIVED : AMBLE_UNREACHABLE);
        assert_near(stage_pose(crowd, 0)->spot.position.y, 2.4 * lifts, 0.01);
        stage_close(&scene, crowd);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(storeys_ignore_each_other),
        cmocka_unit_test(a_goal_overhead_is_reached_by_the_stairs),
        cmocka_unit_test(walkers_go_round_dear_ground),
        cmocka_unit_test(a_lift_is_shared_by_turns),
        cmocka_unit_test(a_new_wall_is_walked_round_and_moves_out_whom_it_catches),
        cmocka_unit_test(an_obstacle_upstairs_is_not_reached_from_below),
        cmocka_unit_test(a_gate_that_opens_ends_being_unreachable),
        cmocka_unit_test(an_obstacle_as_a_goal_is_followed_until_it_is_gone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
