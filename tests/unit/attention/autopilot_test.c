#include "support/check.h"

#include <stdio.h>
#include <string.h>

#include "amble/autopilot.h"
#include "amble/director.h"
#include "amble/random.h"
#include "base/names.h"
#include "support/level.h"

#define DT 0.1f

typedef struct Stage {
    Level level;
    AmbleCrowd *crowd;
    uint64_t events_read;
} Stage;

static Stage open_floor(float half_width) {
    return (Stage){.level = level_rectangle(-half_width, -half_width, half_width, half_width)};
}

static AmbleObstacle exhibit(const char *name, float x, float z, float salience) {
    AmbleObstacle box = {.center = {x, 0.75f, z}, .size = {1, 1.5f, 1}, .salience = salience};
    amble_copy_name(box.name, name);
    return box;
}

static void add_exhibit(Stage *stage, AmbleObstacle obstacle) {
    *level_add_box(&stage->level, 0, 0, 1, 1) = obstacle;
}

static void begin(Stage *stage, AmblePool *pool) {
    AmbleCrowdDef def = amble_default_crowd_def();
    def.world = level_bake(&stage->level);
    def.dt = DT;
    def.pool = pool;
    stage->crowd = amble_crowd_create(&def, NULL);
    require(stage->crowd);
    amble_world_release(def.world);
}

static void end(Stage *stage) {
    amble_crowd_destroy(stage->crowd);
    level_free(&stage->level);
}

static AmbleAgentId add_agent(Stage *stage, AmbleVec2 at, float yaw, AmbleControl control) {
    AmbleAgentDef def = amble_default_agent_def();
    int count = 0;
    amble_crowd_agents(stage->crowd, &count);
    snprintf(def.name, sizeof def.name, "a%d", count);
    def.position = amble_lift(at, 0);
    def.yaw = yaw;
    def.control = control;
    AmbleAgentId agent;
    AmbleError error;
    must_succeed(amble_crowd_add_agents(stage->crowd, &def, 1, &agent, &error), &error);
    return agent;
}

/* Facing +z. */
static AmbleAgentId add_pilot(Stage *stage, float x, float z) {
    AmbleAgentId agent = add_agent(stage, (AmbleVec2){x, z}, 0, AMBLE_SIMULATED);
    AmbleAutopilotDef def = amble_default_autopilot_def();
    assert_true(amble_autopilot_start(stage->crowd, agent, &def, NULL));
    return agent;
}

static void take_up(Stage *stage, AmbleWorld *world) {
    require(world);
    amble_crowd_set_world(stage->crowd, world);
    amble_world_release(world);
}

static void put_obstacle(Stage *stage, AmbleObstacle obstacle) {
    take_up(stage, amble_world_with_obstacle(amble_crowd_def(stage->crowd)->world, &obstacle, NULL, NULL));
}

/* NULL if the autopilot says nothing within that time. */
static const AmbleEvent *next_event(Stage *stage, float seconds) {
    for (int steps = (int)(seconds / DT);; steps--) {
        while (stage->events_read < amble_crowd_last_event(stage->crowd)) {
            const AmbleEvent *event = amble_crowd_event(stage->crowd, ++stage->events_read);
            if (strstr(event->type->name, "autopilot.")) {
                return event;
            }
        }
        if (steps == 0) {
            return NULL;
        }
        amble_crowd_step(stage->crowd);
    }
}

/* `expected` reads "gave_up vase blocked". */
static void expect(Stage *stage, float seconds, const char *expected) {
    const AmbleEvent *event = next_event(stage, seconds);
    char told[256] = "nothing";
    if (event) {
        snprintf(told, sizeof told, "%s%s%s%s%s", strchr(event->type->name, '.') + 1,
                 *event->object ? " " : "", event->object, event->reason ? " " : "",
                 event->reason ? event->reason : "");
    }
    assert_string_equal(told, expected);
}

static float gap_to(const Stage *stage, AmbleAgentId agent, const char *name) {
    const AmblePose *pose = amble_agent_pose(stage->crowd, agent);
    const AmbleObstacle *obstacle = amble_world_find_obstacle(amble_crowd_def(stage->crowd)->world, name);
    AmbleVec2 at = amble_ground(pose->spot.position);
    return amble_distance2(at, amble_obstacle_nearest_edge(obstacle, at)) - pose->radius;
}

static void walks_up_faces_dwells_and_picks_again(UNUSED_STATE) {
    for (int turn = 0; turn < 6; turn++) {
        Stage stage = open_floor(10);
        add_exhibit(&stage, exhibit("vase", 0, 4, 1));
        add_exhibit(&stage, exhibit("bust", 7, -7, 1));
        level_add_box(&stage.level, 2, -4, 1, 1);
        float yaw = 1.1f * turn;
        AmbleVec2 shift = {37.3f * turn, -11.1f * turn};
        level_move(&stage.level, yaw, shift);
        begin(&stage, NULL);
        AmbleVec2 start = level_move_point((AmbleVec2){0, -2}, yaw, shift);
        AmbleAgentId agent = add_pilot(&stage, start.x, start.z);
        expect(&stage, 1, "chose vase");
        expect(&stage, 8, "reached vase");
        double reached_at = amble_crowd_time(stage.crowd);
        assert_between(gap_to(&stage, agent, "vase"), -0.02, 0.4);
        assert_near(amble_wrap_angle(amble_agent_pose(stage.crowd, agent)->yaw - yaw), 0, 0.4);
        expect(&stage, 4, "chose bust");
        assert_near(amble_crowd_time(stage.crowd) - reached_at, 3, 1.5 * DT);
        expect(&stage, 15, "reached bust");
        expect(&stage, 4, "chose vase");
        end(&stage);
    }
}

static void is_drawn_by_salience_nearness_and_view(UNUSED_STATE) {
    const struct {
        AmbleObstacle winner, loser;
        bool screened;
    } cases[] = {
        {exhibit("w", 3, 6, 1), exhibit("l", -3, 6, 0.5f), false},
        {exhibit("w", 1, 3, 1), exhibit("l", -3, 9, 1), false},
        {exhibit("w", 0, 8, 1), exhibit("l", 0, -4, 1), false},
        {exhibit("w", 6, 8, 1), exhibit("l", -3, 5, 1), true},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Stage stage = open_floor(10);
        add_exhibit(&stage, cases[i].loser);
        add_exhibit(&stage, cases[i].winner);
        if (cases[i].screened) {
            level_add_box(&stage.level, -2, 3, 3, 0.2f);
        }
        begin(&stage, NULL);
        add_pilot(&stage, 0, 0);
        expect(&stage, 1, "chose w");
        end(&stage);
    }
}

static void returns_to_a_lone_object_only_when_it_is_forgotten(UNUSED_STATE) {
    Stage stage = open_floor(6);
    add_exhibit(&stage, exhibit("vase", 0, 3, 1));
    begin(&stage, NULL);
    add_pilot(&stage, 0, 0);
    expect(&stage, 1, "chose vase");
    expect(&stage, 5, "reached vase");
    expect(&stage, 62, "nothing");
    expect(&stage, 2, "chose vase");
    expect(&stage, 2, "reached vase");
    end(&stage);
}

static void an_object_behind_a_thin_wall_or_overhead_is_unreachable(UNUSED_STATE) {
    for (int overhead = 0; overhead < 2; overhead++) {
        Stage stage = open_floor(6);
        AmbleObstacle vase = exhibit("vase", 0.6f, 0, 1);
        vase.center.y += overhead ? 4 : 0;
        add_exhibit(&stage, vase);
        if (!overhead) {
            level_add_box(&stage.level, 0, 0, 0.1f, 12);
        }
        begin(&stage, NULL);
        add_pilot(&stage, -4, 0);
        expect(&stage, 1, "chose vase");
        expect(&stage, 8, "gave_up vase unreachable");
        expect(&stage, 30, "nothing");
        end(&stage);
    }
}

static void goes_round_to_the_side_that_is_open(UNUSED_STATE) {
    Stage stage = open_floor(8);
    add_exhibit(&stage, exhibit("vase", 0.6f, 0, 1));
    level_add_box(&stage.level, 0, 0, 0.1f, 6);
    begin(&stage, NULL);
    AmbleAgentId agent = add_pilot(&stage, -4, 0);
    expect(&stage, 1, "chose vase");
    expect(&stage, 20, "reached vase");
    assert_at_least(amble_agent_pose(stage.crowd, agent)->spot.position.x, 0);
    end(&stage);
}

static void gives_up_as_blocked_after_the_timeout(UNUSED_STATE) {
    Stage stage = open_floor(8);
    level_add_wall_with_gap(&stage.level, 0.9f, 1, 8);
    add_exhibit(&stage, exhibit("vase", 3, 0, 1));
    begin(&stage, NULL);
    add_agent(&stage, (AmbleVec2){0, 0}, 0, AMBLE_EXTERNAL);
    add_pilot(&stage, -4, 0);
    expect(&stage, 1, "chose vase");
    expect(&stage, 15, "nothing");
    expect(&stage, 10, "gave_up vase blocked");
    end(&stage);
}

static void a_long_way_round_is_progress(UNUSED_STATE) {
    Stage stage = open_floor(30);
    level_add_box(&stage.level, 0, -2, 0.2f, 56);
    add_exhibit(&stage, exhibit("vase", 3, -25, 1));
    begin(&stage, NULL);
    add_pilot(&stage, -3, -25);
    expect(&stage, 1, "chose vase");
    expect(&stage, 90, "reached vase");
    assert_at_least(amble_crowd_time(stage.crowd), 60);
    end(&stage);
}

static void heeds_objects_that_appear_move_and_go(UNUSED_STATE) {
    Stage stage = open_floor(15);
    begin(&stage, NULL);
    AmbleAgentId agent = add_pilot(&stage, 0, -12);
    expect(&stage, 2, "nothing");
    put_obstacle(&stage, exhibit("vase", 0, 12, 0.3f));
    expect(&stage, 1, "chose vase");
    put_obstacle(&stage, exhibit("dull", 5, 12, 0.3f));
    expect(&stage, 2, "nothing");
    put_obstacle(&stage, exhibit("cart", 3, 0, 1));
    expect(&stage, 1, "gave_up vase distracted");
    expect(&stage, 0, "chose cart");
    for (int move = 1; move <= 8; move++) {
        put_obstacle(&stage, exhibit("cart", 3 - move, 0, 1));
        expect(&stage, 0.5f, "nothing");
    }
    expect(&stage, 10, "reached cart");
    assert_at_most(gap_to(&stage, agent, "cart"), 0.4);
    expect(&stage, 4, "chose vase");
    take_up(&stage, amble_world_without_obstacle(amble_crowd_def(stage.crowd)->world, "vase", NULL, NULL));
    expect(&stage, 1, "gave_up vase gone");
    expect(&stage, 1, "chose dull");
    expect(&stage, 20, "reached dull");
    end(&stage);
}

static void stops_for_a_goal_or_another_director(UNUSED_STATE) {
    static const AmbleDirectorType other = {.kind = "other"};
    Stage stage = open_floor(6);
    begin(&stage, NULL);
    AmbleAgentId agents[] = {add_pilot(&stage, 0, 0), add_pilot(&stage, 1, 0), add_pilot(&stage, 2, 0),
                             add_pilot(&stage, 3, 0), add_pilot(&stage, 4, 0)};
    AmbleAgentChange change = {.agent = agents[0], .def = *amble_agent_def(stage.crowd, agents[0])};
    change.sets_goal = true;
    change.def.goal.kind = AMBLE_GOAL_POSITION;
    assert_true(amble_crowd_change_agents(stage.crowd, &change, 1, NULL));
    expect(&stage, 0, "stopped goal");
    assert_true(amble_crowd_add_director(stage.crowd, &other, "other", &stage, NULL));
    amble_crowd_claim(stage.crowd, agents[1], &other, "other");
    expect(&stage, 0, "stopped claimed");
    change = (AmbleAgentChange){.agent = agents[2], .def = *amble_agent_def(stage.crowd, agents[2])};
    change.def.control = AMBLE_EXTERNAL;
    assert_true(amble_crowd_change_agents(stage.crowd, &change, 1, NULL));
    expect(&stage, 1, "stopped external");
    AmbleAutopilotView view;
    for (int i = 0; i < COUNT_OF(agents); i++) {
        assert_int_equal(amble_autopilot_view(stage.crowd, agents[i], &view), i >= 3);
    }
    amble_crowd_remove_agent(stage.crowd, agents[3]);
    put_obstacle(&stage, exhibit("vase", 4, 3, 1));
    expect(&stage, 1, "chose vase");
    expect(&stage, 5, "reached vase");
    end(&stage);
}

static void refuses_wrong_settings(UNUSED_STATE) {
    AmbleAutopilotDef def = amble_default_autopilot_def();
    AmbleError error;
    def.timeout = NAN;
    assert_false(amble_autopilot_check(&def, &error));
    assert_string_equal(error.field, "/timeout");
}

enum {
    VISITORS = 40
};

/* Checks every event against where its agent stands, and returns the crowd's hash. */
static uint64_t run_gallery(int exhibits, AmblePool *pool, int least_reached) {
    Stage stage = open_floor(12);
    for (int i = 0; i < exhibits; i++) {
        AmbleVec2 at = amble_scale2(amble_heading(2 * AMBLE_PI * i / exhibits), 8);
        add_exhibit(&stage, exhibit((char[]){(char)('a' + i), '\0'}, at.x, at.z, 1));
    }
    begin(&stage, pool);
    AmbleRandom random = amble_random(1, 0);
    for (int i = 0; i < VISITORS; i++) {
        add_pilot(&stage, amble_random_between(&random, -4, 4), amble_random_between(&random, -4, 4));
    }
    int reached[VISITORS] = {0};
    bool bound[VISITORS] = {false};
    while (amble_crowd_time(stage.crowd) < 120) {
        const AmbleEvent *event = next_event(&stage, 1);
        AmbleAgentId agent;
        if (event && amble_crowd_find_agent(stage.crowd, event->subject, &agent)) {
            bool chose = event->type == &amble_event_autopilot_chose;
            assert_int_not_equal(bound[agent.index], chose);
            bound[agent.index] = chose;
            if (event->type == &amble_event_autopilot_reached) {
                assert_at_most(gap_to(&stage, agent, event->object), 0.9);
                reached[agent.index]++;
            } else if (!chose) {
                assert_string_equal(event->reason, "blocked");
                assert_at_least(gap_to(&stage, agent, event->object), 0.6);
            }
        }
    }
    for (int i = 0; i < VISITORS; i++) {
        assert_at_least(reached[i], least_reached);
    }
    uint64_t hash = amble_crowd_hash(stage.crowd);
    end(&stage);
    return hash;
}

static void many_share_a_gallery_alike_on_any_number_of_threads(UNUSED_STATE) {
    AmblePool *pool = amble_pool_create(3);
    assert_int_equal(run_gallery(8, pool, 6), run_gallery(8, NULL, 6));
    amble_pool_destroy(pool);
}

static void those_behind_a_throng_have_not_reached_the_object(UNUSED_STATE) {
    run_gallery(1, NULL, 0);
    run_gallery(2, NULL, 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(walks_up_faces_dwells_and_picks_again),
        cmocka_unit_test(is_drawn_by_salience_nearness_and_view),
        cmocka_unit_test(returns_to_a_lone_object_only_when_it_is_forgotten),
        cmocka_unit_test(an_object_behind_a_thin_wall_or_overhead_is_unreachable),
        cmocka_unit_test(goes_round_to_the_side_that_is_open),
        cmocka_unit_test(gives_up_as_blocked_after_the_timeout),
        cmocka_unit_test(a_long_way_round_is_progress),
        cmocka_unit_test(heeds_objects_that_appear_move_and_go),
        cmocka_unit_test(stops_for_a_goal_or_another_director),
        cmocka_unit_test(refuses_wrong_settings),
        cmocka_unit_test(many_share_a_gallery_alike_on_any_number_of_threads),
        cmocka_unit_test(those_behind_a_throng_have_not_reached_the_object),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
