/* Agents that the host moves, and walkers who follow another. */
#include "support/check.h"

#include "amble/random.h"
#include "support/stage.h"

/* A player or vehicle drives along x at `speed`, through a walker and a bystander. */
static void drive_through(float radius, float speed, int steps_per_report) {
    const float dt = 0.05f;
    const float start = -8 * speed;
    Scene scene = {.level = level_rectangle(-12, -6, 12, 6)};
    AmbleAgentDef *driver = scene_add_stander(&scene, (AmbleVec2){start, 0});
    driver->control = AMBLE_EXTERNAL;
    driver->radius = radius;
    scene_add_walker(&scene, (AmbleVec2){10, 0}, (AmbleVec2){-10, 0});
    scene_add_stander(&scene, (AmbleVec2){4, 0});
    AmbleCrowd *crowd = scene_open(&scene, dt, NULL);
    AmbleVec2 reported = {start, 0};
    for (int step = 0; step < 500; step++) {
        AmbleVec2 truly = {start + speed * dt * (float)step, 0};
        if (step % steps_per_report == 0) {
            stage_put(crowd, 0, reported = truly);
        }
        assert_at_least(amble_distance2(stage_ground(crowd, 1), truly), radius + 0.23f);
        assert_at_least(amble_distance2(stage_ground(crowd, 2), truly), radius + 0.23f);
        amble_crowd_step(crowd);
        assert_near(amble_distance2(stage_ground(crowd, 0), reported), 0, 0);
    }
    assert_near(stage_pose(crowd, 0)->velocity.x, speed, 0.02);
    assert_int_equal(stage_pose(crowd, 1)->state, AMBLE_ARRIVED);
    assert_at_most(amble_distance2(stage_ground(crowd, 2), (AmbleVec2){4, 0}), 0.1);
    stage_close(&scene, crowd);
}

static void all_give_way_in_time(UNUSED_STATE) {
    drive_through(0.25f, 0.8f, 1);
    drive_through(0.25f, 1.2f, 1);
    drive_through(0.25f, 2.5f, 1);
    drive_through(0.25f, 1.5f, 8);
    drive_through(0.25f, 4, 2);
    drive_through(1.5f, 8, 1);
}

static void a_player_can_walk_up_to_someone(UNUSED_STATE) {
    Scene scene = stage_square(7);
    scene_add_stander(&scene, (AmbleVec2){0, 0})->control = AMBLE_EXTERNAL;
    scene_add_stander(&scene, (AmbleVec2){6, 0});
    AmbleCrowd *crowd = scene_open(&scene, 0.05f, NULL);
    for (int step = 0; step < 140; step++) {
        stage_put(crowd, 0, (AmbleVec2){amble_min(0.05f * (float)step, 5), 0});
        amble_crowd_step(crowd);
        assert_near(amble_distance2(stage_ground(crowd, 1), (AmbleVec2){6, 0}), 0, 0);
    }
    stage_close(&scene, crowd);
}

static void report_at(AmbleCrowd *crowd, double time) {
    AmbleAgentChange change = stage_change(crowd, 0);
    change.sets_position = change.has_time = true;
    change.time = 1e9 + time;
    change.def.position.x = 2 * (float)time;
    stage_apply(crowd, change);
}

static void timed_reports_may_be_uneven_and_out_of_order(UNUSED_STATE) {
    Scene scene = stage_square(3);
    scene_add_stander(&scene, (AmbleVec2){0, 0})->control = AMBLE_EXTERNAL;
    AmbleCrowd *crowd = scene_open(&scene, 0.05f, NULL);
    AmbleRandom random = amble_random(2, 0);
    for (int i = 0; i < 30; i++) {
        report_at(crowd, 0.1 * i);
        report_at(crowd, 0.1 * i - 0.05);
        assert_near(stage_ground(crowd, 0).x, 0.2 * i, 1e-5);
        assert_near(stage_pose(crowd, 0)->velocity.x, i > 0 ? 2 : 0, 0.01);
        stage_run(crowd, 0.05f * (float)amble_random_below(&random, 5));
    }
    stage_run(crowd, 1);
    assert_near(stage_pose(crowd, 0)->velocity.x, 0, 0);
    stage_close(&scene, crowd);
}

/* The host turns at a bounded rate, and walks forward at its own speed while it is advised to walk. */
static void obey_advice(AmbleCrowd *crowd, float speed, float dt) {
    const AmblePose *pose = stage_pose(crowd, 0);
    AmbleAgentChange change = stage_change(crowd, 0);
    change.sets_position = change.sets_yaw = true;
    change.def.yaw = pose->yaw + amble_clamp(pose->advice.turn, -4 * dt, 4 * dt);
    float stride = amble_length2(pose->advice.velocity) > 0 ? speed * dt : 0;
    change.def.position =
        amble_lift(amble_along2(stage_ground(crowd, 0), amble_heading(change.def.yaw), stride), 0);
    stage_apply(crowd, change);
}

static void an_avatar_is_steered_by_heading_alone(UNUSED_STATE) {
    const float speeds[] = {0.6f, 1.3f, 2.5f};
    for (int i = 0; i < COUNT_OF(speeds); i++) {
        Scene scene = stage_square(8);
        level_add_wall_with_gap(&scene.level, 1.2f, 0.3f, 8);
        scene_add_walker(&scene, (AmbleVec2){-6, -4}, (AmbleVec2){6, -4})->control = AMBLE_ADVISED;
        scene_add_stander(&scene, (AmbleVec2){3.2f, -2})->yields = false;
        AmbleCrowd *crowd = scene_open(&scene, 0.05f, NULL);
        while (amble_crowd_time(crowd) < 18 / speeds[i] + 2) {
            amble_crowd_step(crowd);
            obey_advice(crowd, speeds[i], 0.05f);
            assert_at_least(level_clearance(&scene.level, stage_ground(crowd, 0)), 0.2);
            assert_at_most(stage_overlap(&scene, crowd), 0.02);
        }
        assert_int_equal(stage_pose(crowd, 0)->state, AMBLE_ARRIVED);
        assert_at_most(amble_distance2(stage_ground(crowd, 0), (AmbleVec2){6, -4}), 0.4);
        stage_close(&scene, crowd);
    }
}

static void a_follower_keeps_up_and_stops_when_its_leader_is_gone(UNUSED_STATE) {
    Scene scene = stage_square(8);
    level_add_box(&scene.level, 0, 0, 0.3f, 10);
    scene_add_stander(&scene, (AmbleVec2){-7, 0})->goal =
        (AmbleGoal){.kind = AMBLE_GOAL_AGENT, .target = "a1"};
    scene_add_walker(&scene, (AmbleVec2){-5, 0}, (AmbleVec2){5, 0});
    AmbleCrowd *crowd = scene_open(&scene, 0.1f, NULL);
    for (int step = 0; step < 200; step++) {
        amble_crowd_step(crowd);
        assert_between(amble_distance2(stage_ground(crowd, 0), stage_ground(crowd, 1)), 0.6, 2.2);
    }
    AmbleVec2 to_leader = amble_sub2(stage_ground(crowd, 1), stage_ground(crowd, 0));
    assert_near(stage_pose(crowd, 0)->yaw, amble_yaw_of(to_leader), 0.02);
    assert_int_equal(stage_pose(crowd, 0)->state, AMBLE_ARRIVED);
    assert_true(stage_keeps_still(crowd, 2));
    amble_crowd_remove_agent(crowd, stage_agent(crowd, 1));
    assert_int_equal(stage_pose(crowd, 0)->state, AMBLE_IDLE);
    assert_int_equal(stage_count_events(crowd, &amble_event_goal_lost), 1);
    stage_close(&scene, crowd);
}

static void an_agent_handed_back_walks_on_to_its_goal(UNUSED_STATE) {
    Scene scene = stage_square(6);
    scene_add_walker(&scene, (AmbleVec2){-4, 0}, (AmbleVec2){4, 0});
    AmbleCrowd *crowd = scene_open(&scene, 0.1f, NULL);
    stage_run(crowd, 1);
    AmbleAgentChange change = stage_change(crowd, 0);
    change.def.control = AMBLE_EXTERNAL;
    stage_apply(crowd, change);
    stage_put(crowd, 0, (AmbleVec2){0, 3});
    stage_run(crowd, 3);
    assert_near(stage_ground(crowd, 0).z, 3, 0);
    change.def.control = AMBLE_SIMULATED;
    stage_apply(crowd, change);
    stage_run(crowd, 6);
    assert_at_most(amble_distance2(stage_ground(crowd, 0), (AmbleVec2){4, 0}), 0.05);
    stage_close(&scene, crowd);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(all_give_way_in_time),
        cmocka_unit_test(a_player_can_walk_up_to_someone),
        cmocka_unit_test(timed_reports_may_be_uneven_and_out_of_order),
        cmocka_unit_test(an_avatar_is_steered_by_heading_alone),
        cmocka_unit_test(a_follower_keeps_up_and_stops_when_its_leader_is_gone),
        cmocka_unit_test(an_agent_handed_back_walks_on_to_its_goal),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
