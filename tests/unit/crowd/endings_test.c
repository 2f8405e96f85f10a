/* How walks end: arriving, settling, keeping still, and having no way. */
#include "support/check.h"

#include "support/stage.h"

static void brakes_without_overshoot_at_any_speed(UNUSED_STATE) {
    const float speeds[] = {0.3f, 1.3f, 4, 12};
    const float steps[] = {0.02f, 0.1f, 0.2f};
    Scene scene = {.level = level_rectangle(-30, -2, 10, 2)};
    AmbleAgentDef *agent = scene_add_walker(&scene, (AmbleVec2){-25, 0}, (AmbleVec2){0, 0});
    AmbleWorld *world = level_bake(&scene.level);
    for (int i = 0; i < COUNT_OF(speeds) * COUNT_OF(steps); i++) {
        float dt = steps[i % COUNT_OF(steps)];
        agent->speed = agent->max_speed = speeds[i / COUNT_OF(steps)];
        AmbleCrowd *crowd = scene_open_in(&scene, (AmbleCrowdDef){.world = world, .dt = dt});
        while (amble_crowd_time(crowd) < 25 / agent->speed + 6) {
            float before = stage_pose(crowd, 0)->velocity.x;
            amble_crowd_step(crowd);
            assert_at_most(stage_ground(crowd, 0).x, 0.01);
            assert_at_most(fabsf(stage_pose(crowd, 0)->velocity.x - before),
                           agent->max_acceleration * dt + 0.02f);
        }
        assert_near(stage_ground(crowd, 0).x, 0, 0.03);
        assert_int_equal(stage_pose(crowd, 0)->state, AMBLE_ARRIVED);
        assert_int_equal(stage_count_events(crowd, &amble_event_arrived), 1);
        amble_crowd_destroy(crowd);
    }
    amble_world_release(world);
    scene_free(&scene);
}

static void turns_smoothly_and_ends_as_the_goal_asks(UNUSED_STATE) {
    Scene scene = stage_square(5);
    AmbleAgentDef *agent = scene_add_walker(&scene, (AmbleVec2){3, 0}, (AmbleVec2){-3, 0});
    agent->goal.has_yaw = true;
    agent->goal.yaw = 2;
    AmbleCrowd *crowd = scene_open(&scene, 0.05f, NULL);
    for (int step = 0; step < 180; step++) {
        float before = stage_pose(crowd, 0)->yaw;
        amble_crowd_step(crowd);
        assert_at_most(fabsf(amble_wrap_angle(stage_pose(crowd, 0)->yaw - before)), 0.26);
        if (step == 50) {
            assert_near(stage_pose(crowd, 0)->yaw, -AMBLE_PI / 2, 0.01);
        }
    }
    assert_near(stage_pose(crowd, 0)->yaw, 2, 1e-6);
    assert_true(stage_keeps_still(crowd, 3));
    stage_close(&scene, crowd);
}

static void many_sent_to_one_point_gather_and_keep_still(UNUSED_STATE) {
    const int counts[] = {2, 20, 80};
    for (int i = 0; i < COUNT_OF(counts); i++) {
        Scene scene = stage_square(15);
        for (int k = 0; k < counts[i]; k++) {
            scene_add_walker(&scene, block_point((AmbleVec2){-8, 0}, 8, 10, 1, k), (AmbleVec2){4, 1});
        }
        AmbleCrowd *crowd = scene_open(&scene, 0.1f, NULL);
        stage_run(crowd, 60);
        for (int k = 0; k < counts[i]; k++) {
            assert_int_equal(stage_pose(crowd, k)->state, AMBLE_ARRIVED);
            assert_at_most(amble_distance2(stage_ground(crowd, k), (AmbleVec2){4, 1}),
                           0.55f * sqrtf((float)counts[i]));
        }
        assert_int_equal(stage_count_events(crowd, &amble_event_arrived), counts[i]);
        assert_at_most(stage_overlap(&scene, crowd), 0.02);
        assert_true(stage_keeps_still(crowd, 5));
        stage_close(&scene, crowd);
    }
}

static void latecomers_reach_free_goals_among_those_who_stand(UNUSED_STATE) {
    const float pitches[] = {0.7f, 0.8f, 1};
    for (int i = 0; i < COUNT_OF(pitches); i++) {
        Scene scene = stage_square(12);
        for (int k = 0; k < 25; k++) {
            /* The first to come take the nearest row, which the rest must pass. */
            scene_add_walker(&scene, block_point((AmbleVec2){-6, 0}, 5, 5, 2, 24 - k),
                             block_point((AmbleVec2){5, 0}, 5, 5, pitches[i], k));
        }
        AmbleCrowd *crowd = scene_open(&scene, 0.1f, NULL);
        stage_run(crowd, 40);
        for (int k = 0; k < scene.agents.count; k++) {
            assert_at_most(
                amble_distance2(stage_ground(crowd, k), amble_ground(scene.agents.items[k].goal.position)),
                0.1);
        }
        assert_true(stage_keeps_still(crowd, 3));
        stage_close(&scene, crowd);
    }
}

static void those_created_on_one_point_part_and_keep_still(UNUSED_STATE) {
    for (int yields = 0; yields <= 1; yields++) {
        Scene scene = stage_square(8);
        for (int i = 0; i < 50; i++) {
            scene_add_stander(&scene, (AmbleVec2){1, 1})->yields = yields;
        }
        AmbleCrowd *crowd = scene_open(&scene, 0.1f, NULL);
        stage_run(crowd, 20);
        assert_at_most(stage_overlap(&scene, crowd), 0.02);
        for (int i = 0; i < 50; i++) {
            assert_at_most(amble_distance2(stage_ground(crowd, i), (AmbleVec2){1, 1}), 4);
        }
        assert_true(stage_keeps_still(crowd, 5));
        stage_close(&scene, crowd);
    }
}

static void a_goal_inside_a_solid_is_unreachable(UNUSED_STATE) {
    Scene scene = stage_square(8);
    level_add_box(&scene.level, 0, 0, 6, 6);
    scene_add_walker(&scene, (AmbleVec2){-6, 0}, (AmbleVec2){-0.5f, 0});
    AmbleCrowd *crowd = scene_open(&scene, 0.1f, NULL);
    stage_run(crowd, 10);
    assert_int_equal(stage_pose(crowd, 0)->state, AMBLE_UNREACHABLE);
    assert_between(stage_ground(crowd, 0).x, -3.4, -3.2);
    assert_int_equal(stage_count_events(crowd, &amble_event_unreachable), 1);
    assert_int_equal(stage_count_events(crowd, &amble_event_arrived), 0);
    stage_close(&scene, crowd);
}

static void a_door_too_narrow_for_the_body_is_no_way(UNUSED_STATE) {
    Scene scene = stage_square(6);
    level_add_wall_with_gap(&scene.level, 0.9f, 0.2f, 6);
    scene_add_walker(&scene, (AmbleVec2){-4, 1}, (AmbleVec2){4, 1})->radius = 0.6f;
    AmbleCrowd *crowd = scene_open(&scene, 0.1f, NULL);
    Score score = score_run(&scene, crowd, 15, NULL, NULL);
    assert_at_most(score.wall, 0.05);
    assert_int_equal(stage_pose(crowd, 0)->state, AMBLE_UNREACHABLE);
    stage_close(&scene, crowd);
}

static void a_long_route_is_walked_to_its_end(UNUSED_STATE) {
    Scene scene = {.level = level_rectangle(0, -3, 256, 3)};
    for (int wall = 1; wall < 64; wall++) {
        level_add_box(&scene.level, 4 * (float)wall, wall % 2 ? 1 : -1, 0.3f, 4);
    }
    scene_add_walker(&scene, (AmbleVec2){1, 0}, (AmbleVec2){255, 0});
    AmbleCrowd *crowd = scene_open(&scene, 0.1f, NULL);
    Score score = score_run(&scene, crowd, 300, NULL, NULL);
    assert_int_equal(score.stragglers, 0);
    assert_true(score_is_clean(score));
    stage_close(&scene, crowd);
}

static void a_long_step_does_not_tunnel(UNUSED_STATE) {
    Scene scene = stage_square(10);
    level_add_box(&scene.level, 0, 0, 0.05f, 14);
    AmbleAgentDef *runner = scene_add_walker(&scene, (AmbleVec2){-6, 0}, (AmbleVec2){6, 0});
    runner->speed = runner->max_speed = 6;
    AmbleCrowd *whole = scene_open(&scene, 2, NULL);
    AmbleCrowd *parts = scene_open(&scene, 0.1f, NULL);
    for (int step = 0; step < 5; step++) {
        stage_run(whole, 2);
        stage_run(parts, 2);
        assert_int_equal(amble_crowd_hash(whole), amble_crowd_hash(parts));
    }
    assert_int_equal(stage_pose(whole, 0)->state, AMBLE_ARRIVED);
    amble_crowd_destroy(parts);
    stage_close(&scene, whole);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(brakes_without_overshoot_at_any_speed),
        cmocka_unit_test(turns_smoothly_and_ends_as_the_goal_asks),
        cmocka_unit_test(many_sent_to_one_point_gather_and_keep_still),
        cmocka_unit_test(latecomers_reach_free_goals_among_those_who_stand),
        cmocka_unit_test(those_created_on_one_point_part_and_keep_still),
        cmocka_unit_test(a_goal_inside_a_solid_is_unreachable),
        cmocka_unit_test(a_door_too_narrow_for_the_body_is_no_way),
        cmocka_unit_test(a_long_route_is_walked_to_its_end),
        cmocka_unit_test(a_long_step_does_not_tunnel),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
