/* Who gives way to whom, and what a walker does when nobody will. */
#include "support/check.h"

#include "support/stage.h"

static void all_arrive_cleanly(const Scene *scene, AmbleCrowd *crowd, float seconds) {
    Score score = score_run(scene, crowd, seconds, NULL, NULL);
    assert_int_equal(score.stragglers, 0);
    assert_at_most(score.overlap, 0.02);
    assert_at_most(score.wall, 0.05);
}

static Scene single_lane(void) {
    Scene scene = {.level = level_rectangle(-10, -4, 10, 4)};
    level_add_wall_with_gap(&scene.level, 0.85f, 8, 4);
    return scene;
}

static void three_each_way_cross_a_bridge(UNUSED_STATE) {
    Scene scene = {.level = level_rectangle(-12, -0.75f, 12, 0.75f)};
    for (int i = 0; i < 3; i++) {
        scene_add_walker(&scene, (AmbleVec2){-6 - (float)i, 0}, (AmbleVec2){11 - (float)i, 0});
        scene_add_walker(&scene, (AmbleVec2){6 + (float)i, 0}, (AmbleVec2){-11 + (float)i, 0});
    }
    AmbleCrowd *crowd = scene_open(&scene, 0.1f, NULL);
    all_arrive_cleanly(&scene, crowd, 18);
    stage_close(&scene, crowd);
}

static void one_waits_outside_a_lane_for_a_higher_priority(UNUSED_STATE) {
    for (int first = 0; first < 2; first++) {
        Scene scene = single_lane();
        scene_add_walker(&scene, (AmbleVec2){-8, 0}, (AmbleVec2){9, 0})->priority = first == 0;
        scene_add_walker(&scene, (AmbleVec2){8, 0}, (AmbleVec2){-9, 0})->priority = first == 1;
        AmbleCrowd *crowd = scene_open(&scene, 0.1f, NULL);
        stage_run(crowd, 6.5f);
        assert_near(stage_ground(crowd, first).x, 0, 1);
        assert_at_least(fabsf(stage_ground(crowd, 1 - first).x), 4.5);
        assert_int_equal(stage_pose(crowd, 1 - first)->state, AMBLE_WAITING);
        all_arrive_cleanly(&scene, crowd, 20);
        stage_close(&scene, crowd);
    }
}

static void files_that_meet_inside_a_lane_back_out(UNUSED_STATE) {
    for (int file = 1; file <= 3; file++) {
        Scene scene = single_lane();
        for (int i = 0; i < file; i++) {
            scene_add_walker(&scene, (AmbleVec2){-1 - (float)i, 0}, (AmbleVec2){9, (float)i});
            scene_add_walker(&scene, (AmbleVec2){1 + (float)i, 0}, (AmbleVec2){-9, (float)i});
        }
        AmbleCrowd *crowd = scene_open(&scene, 0.1f, NULL);
        all_arrive_cleanly(&scene, crowd, 40);
        stage_close(&scene, crowd);
    }
}

static void the_higher_priority_keeps_its_line(UNUSED_STATE) {
    Scene scene = stage_square(7);
    scene_add_walker(&scene, (AmbleVec2){-5, 0}, (AmbleVec2){5, 0});
    scene_add_walker(&scene, (AmbleVec2){5, 0}, (AmbleVec2){-5, 0})->priority = 1;
    AmbleCrowd *crowd = scene_open(&scene, 0.1f, NULL);
    stage_run(crowd, 4);
    assert_at_least(fabsf(stage_ground(crowd, 0).z), 0.38);
    assert_at_most(fabsf(stage_ground(crowd, 1).z), 0.15);
    stage_close(&scene, crowd);
}

static void bystanders_step_aside_and_return(UNUSED_STATE) {
    Scene scene = {.level = level_rectangle(-6, -1.5f, 6, 1.5f)};
    scene_add_walker(&scene, (AmbleVec2){-5, 0}, (AmbleVec2){5, 0});
    for (int i = 0; i < 12; i++) {
        scene_add_stander(&scene, block_point((AmbleVec2){0, 0}, 3, 4, 0.72f, i));
    }
    AmbleCrowd *crowd = scene_open(&scene, 0.1f, NULL);
    all_arrive_cleanly(&scene, crowd, 16);
    stage_run(crowd, 10);
    for (int i = 1; i < scene.agents.count; i++) {
        assert_at_most(amble_distance2(stage_ground(crowd, i), amble_ground(scene.agents.items[i].position)),
                       0.1);
        assert_int_equal(stage_pose(crowd, i)->state, AMBLE_IDLE);
    }
    assert_int_equal(stage_count_events(crowd, &amble_event_arrived), 1);
    assert_true(stage_keeps_still(crowd, 3));
    stage_close(&scene, crowd);
}

static void a_bystander_leaves_a_lane_and_goes_back(UNUSED_STATE) {
    Scene scene = single_lane();
    scene_add_walker(&scene, (AmbleVec2){-8, 0}, (AmbleVec2){9, 0});
    scene_add_stander(&scene, (AmbleVec2){1, 0});
    AmbleCrowd *crowd = scene_open(&scene, 0.1f, NULL);
    all_arrive_cleanly(&scene, crowd, 25);
    stage_run(crowd, 10);
    assert_near(stage_ground(crowd, 1).x, 1, 0.1);
    stage_close(&scene, crowd);
}

static void a_row_that_does_not_yield_is_walked_round(UNUSED_STATE) {
    const int lengths[] = {1, 3, 9, 25};
    for (int i = 0; i < COUNT_OF(lengths); i++) {
        Scene scene = stage_square(10);
        scene_add_walker(&scene, (AmbleVec2){-6, 0}, (AmbleVec2){6, 0});
        for (int k = 0; k < lengths[i]; k++) {
            scene_add_stander(&scene, block_point((AmbleVec2){0, 0}, 1, lengths[i], 0.6f, k))->yields = false;
        }
        AmbleCrowd *crowd = scene_open(&scene, 0.1f, NULL);
        all_arrive_cleanly(&scene, crowd, 11 + 0.4f * (float)lengths[i]);
        for (int k = 1; k < scene.agents.count; k++) {
            assert_near(amble_distance2(stage_ground(crowd, k), amble_ground(scene.agents.items[k].position)),
                        0, 0);
        }
        stage_close(&scene, crowd);
    }
}

static void a_barred_door_sends_it_by_another(UNUSED_STATE) {
    const float lengths[] = {5, 19, 27, 40};
    for (int i = 0; i < COUNT_OF(lengths); i++) {
        Scene scene = {.level = level_rectangle(-5, -3, 5, lengths[i] + 2)};
        level_add_box(&scene.level, 0, -1.75f, 0.3f, 2.5f);
        level_add_box(&scene.level, 0, 0.5f + lengths[i] / 2, 0.3f, lengths[i]);
        scene_add_walker(&scene, (AmbleVec2){-4, 0}, (AmbleVec2){4, 0});
        scene_add_stander(&scene, (AmbleVec2){0, 0})->yields = false;
        AmbleCrowd *crowd = scene_open(&scene, 0.1f, NULL);
        all_arrive_cleanly(&scene, crowd, 14 + 1.6f * lengths[i]);
        stage_close(&scene, crowd);
    }
}

static void with_no_way_round_it_is_blocked_until_the_way_clears(UNUSED_STATE) {
    Scene scene = single_lane();
    scene_add_walker(&scene, (AmbleVec2){-8, 0}, (AmbleVec2){8, 0});
    scene_add_stander(&scene, (AmbleVec2){0, 0})->yields = false;
    AmbleCrowd *crowd = scene_open(&scene, 0.1f, NULL);
    stage_run(crowd, 15);
    assert_int_equal(stage_pose(crowd, 0)->state, AMBLE_BLOCKED);
    assert_true(stage_keeps_still(crowd, 20));
    assert_int_equal(stage_count_events(crowd, &amble_event_blocked), 1);
    amble_crowd_remove_agent(crowd, stage_agent(crowd, 1));
    stage_run(crowd, 4);
    assert_int_equal(stage_pose(crowd, 0)->state, AMBLE_MOVING);
    stage_run(crowd, 8);
    assert_int_equal(stage_pose(crowd, 0)->state, AMBLE_ARRIVED);
    stage_close(&scene, crowd);
}

static void a_displaced_walker_plans_again(UNUSED_STATE) {
    Scene scene = stage_square(10);
    level_add_box(&scene.level, 0, 3, 14, 0.2f);
    scene_add_walker(&scene, (AmbleVec2){-6, 0}, (AmbleVec2){4, 0});
    AmbleCrowd *crowd = scene_open(&scene, 0.1f, NULL);
    stage_run(crowd, 2);
    stage_put(crowd, 0, (AmbleVec2){3, 4});
    all_arrive_cleanly(&scene, crowd, 9);
    stage_close(&scene, crowd);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(three_each_way_cross_a_bridge),
        cmocka_unit_test(one_waits_outside_a_lane_for_a_higher_priority),
        cmocka_unit_test(files_that_meet_inside_a_lane_back_out),
        cmocka_unit_test(the_higher_priority_keeps_its_line),
        cmocka_unit_test(bystanders_step_aside_and_return),
        cmocka_unit_test(a_bystander_leaves_a_lane_and_goes_back),
        cmocka_unit_test(a_row_that_does_not_yield_is_walked_round),
        cmocka_unit_test(a_barred_door_sends_it_by_another),
        cmocka_unit_test(with_no_way_round_it_is_blocked_until_the_way_clears),
        cmocka_unit_test(a_displaced_walker_plans_again),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
