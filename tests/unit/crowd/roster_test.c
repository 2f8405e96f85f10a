/* Adding, changing, finding and removing agents, and the log of events. */
#include "support/check.h"

#include <string.h>

#include "amble/random.h"
#include "support/stage.h"

static void refuse_second(AmbleCrowd *crowd, const AmbleAgentDef *batch, const char *field) {
    AmbleError error;
    assert_false(amble_crowd_add_agents(crowd, batch, 2, NULL, &error));
    assert_string_equal(error.field, field);
    assert_false(amble_crowd_find_agent(crowd, batch[0].name, NULL));
}

static void a_batch_with_a_fault_adds_nobody(UNUSED_STATE) {
    Scene scene = stage_square(4);
    AmbleCrowd *crowd = scene_open(&scene, 0.1f, NULL);
    scene_add_stander(&scene, (AmbleVec2){0, 0});
    AmbleAgentDef *second = scene_add_stander(&scene, (AmbleVec2){1, 0});
    const AmbleAgentDef good = *second;
    second->radius = NAN;
    refuse_second(crowd, scene.agents.items, "/1/radius");
    *second = good;
    second->position.x = 50;
    refuse_second(crowd, scene.agents.items, "/1/position");
    *second = good;
    second->goal = (AmbleGoal){.kind = AMBLE_GOAL_AGENT, .target = "nobody"};
    refuse_second(crowd, scene.agents.items, "/1/goal/agent");
    *second = scene.agents.items[0];
    refuse_second(crowd, scene.agents.items, "/1/id");
    stage_close(&scene, crowd);
}

static void a_batch_with_a_fault_changes_nobody(UNUSED_STATE) {
    Scene scene = stage_square(4);
    scene_add_stander(&scene, (AmbleVec2){0, 0});
    AmbleCrowd *crowd = scene_open(&scene, 0.1f, NULL);
    AmbleAgentChange changes[] = {stage_change(crowd, 0), stage_change(crowd, 0)};
    changes[0].sets_position = true;
    changes[0].def.position.x = 2;
    changes[1].def.speed = -1;
    AmbleError error;
    assert_false(amble_crowd_change_agents(crowd, changes, 2, &error));
    assert_string_equal(error.field, "/1/speed");
    assert_near(stage_ground(crowd, 0).x, 0, 0);
    stage_close(&scene, crowd);
}

static void a_reused_slot_keeps_the_order_and_not_the_id(UNUSED_STATE) {
    Scene scene = stage_square(4);
    for (int i = 0; i < 3; i++) {
        scene_add_walker(&scene, (AmbleVec2){(float)i, 0}, (AmbleVec2){(float)i, 3});
    }
    AmbleCrowd *crowd = scene_open(&scene, 0.1f, NULL);
    AmbleAgentId gone = stage_agent(crowd, 0);
    amble_crowd_remove_agent(crowd, gone);
    assert_true(amble_crowd_add_agents(crowd, scene.agents.items, 1, NULL, NULL));
    assert_false(amble_crowd_has_agent(crowd, gone));
    assert_string_equal(amble_agent_name(crowd, stage_agent(crowd, 0)), "a1");
    assert_string_equal(amble_agent_name(crowd, stage_agent(crowd, 2)), "a0");
    stage_run(crowd, 5);
    assert_int_equal(stage_count_events(crowd, &amble_event_arrived), 3);
    stage_close(&scene, crowd);
}

static void the_index_finds_just_those_who_are_near(UNUSED_STATE) {
    AmbleRandom random = amble_random(5, 0);
    Scene scene = stage_square(2);
    for (int i = 0; i < 300; i++) {
        /* Clusters far apart share cells of the grid, and every tenth body reaches far. */
        AmbleVec2 at = {amble_random_between(&random, 0, 30), amble_random_between(&random, 0, 9)};
        AmbleAgentDef *agent =
            scene_add_stander(&scene, amble_add2(at, (AmbleVec2){(float)(i % 3) * 900, 0}));
        agent->control = AMBLE_EXTERNAL;
        agent->radius = i % 10 ? 0.25f : 3;
    }
    AmbleCrowd *crowd = scene_open(&scene, 0.1f, NULL);
    amble_crowd_refresh_index(crowd);
    for (int i = 0; i < scene.agents.count; i++) {
        AmbleVec3 center = scene.agents.items[i].position;
        float radius = i % 7 ? amble_random_between(&random, 0, 12) : 1000;
        int expected = 0;
        for (int k = 0; k < scene.agents.count; k++) {
            expected += amble_distance3(scene.agents.items[k].position, center) <= radius;
        }
        assert_int_equal(amble_crowd_agents_near(crowd, center, radius, NULL, 0), expected);
    }
    stage_close(&scene, crowd);
}

static void the_log_keeps_the_newest_events(UNUSED_STATE) {
    static const AmbleEventType tick = {.name = "tick", .number_key = "count"};
    Scene scene = stage_square(2);
    AmbleCrowd *crowd = scene_open(&scene, 0.1f, NULL);
    for (int i = 1; i <= 10000; i++) {
        amble_crowd_emit(crowd, (AmbleEventDef){.type = &tick, .number = i});
    }
    uint64_t first = amble_crowd_first_event(crowd);
    assert_int_equal(first, 10001 - AMBLE_MIN_EVENTS_KEPT);
    assert_null(amble_crowd_event(crowd, first - 1));
    for (uint64_t seq = first; seq <= 10000; seq++) {
        assert_int_equal(amble_crowd_event(crowd, seq)->number, seq);
    }
    stage_close(&scene, crowd);
}

static void time_is_exact_across_a_change_of_step(UNUSED_STATE) {
    Scene scene = stage_square(2);
    AmbleCrowd *crowd = scene_open(&scene, 0.1f, NULL);
    stage_run(crowd, 1000);
    assert_false(amble_crowd_set_dt(crowd, 0, NULL));
    assert_true(amble_crowd_set_dt(crowd, 0.02f, NULL));
    stage_run(crowd, 1);
    assert_near(amble_crowd_time(crowd), 1001, 0);
    stage_close(&scene, crowd);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_batch_with_a_fault_adds_nobody),
        cmocka_unit_test(a_batch_with_a_fault_changes_nobody),
        cmocka_unit_test(a_reused_slot_keeps_the_order_and_not_the_id),
        cmocka_unit_test(the_index_finds_just_those_who_are_near),
        cmocka_unit_test(the_log_keeps_the_newest_events),
        cmocka_unit_test(time_is_exact_across_a_change_of_step),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
