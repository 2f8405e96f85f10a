/* What a model may rely on when it plugs into a crowd. */
#include "support/check.h"

#include "amble/director.h"
#include "support/stage.h"

typedef struct Probe {
    const char *name;
    int steps, departures, destroyed;
    AmbleDeparture why;
    AmbleZone zone;
    bool quits_when_left;
} Probe;

static const AmbleDirectorType probe_type;

static void direct(void *self, AmbleCrowd *crowd, float dt) {
    (void)dt;
    Probe *probe = self;
    probe->steps++;
    if (probe->zone.radius > 0) {
        amble_crowd_post_zone(crowd, &probe->zone);
    }
}

static void steer(void *self, const AmbleCrowd *crowd, AmbleAgentId agent, AmbleIntent *intent, float dt) {
    (void)self, (void)crowd, (void)agent, (void)dt;
    *intent = (AmbleIntent){.velocity = {1, 0}, .has_gaze = true, .gaze = 1};
}

static void agent_left(void *self, AmbleCrowd *crowd, AmbleAgentId agent, AmbleDeparture why) {
    (void)agent;
    Probe *probe = self;
    probe->departures++;
    probe->why = why;
    if (probe->quits_when_left) {
        amble_crowd_remove_director(crowd, &probe_type, probe->name);
        assert_int_equal(probe->destroyed, 0);
    }
}

static void destroy(void *self) {
    ((Probe *)self)->destroyed++;
}

static const AmbleDirectorType probe_type = {
    .kind = "probe", .direct = direct, .steer = steer, .agent_left = agent_left, .destroy = destroy};

static void claim(AmbleCrowd *crowd, int index, Probe *probe) {
    amble_crowd_add_director(crowd, &probe_type, probe->name, probe, NULL);
    amble_crowd_claim(crowd, stage_agent(crowd, index), &probe_type, probe->name);
}

static void a_director_hears_why_an_agent_left(UNUSED_STATE) {
    Scene scene = stage_square(4);
    scene_add_stander(&scene, (AmbleVec2){0, 0});
    AmbleCrowd *crowd = scene_open(&scene, 0.2f, NULL);
    Probe first = {.name = "first"};
    Probe second = {.name = "second", .quits_when_left = true};
    claim(crowd, 0, &first);
    claim(crowd, 0, &second);
    assert_int_equal(first.why, AMBLE_AGENT_CLAIMED);
    AmbleAgentChange change = stage_change(crowd, 0);
    change.sets_goal = true;
    stage_apply(crowd, change);
    assert_int_equal(second.why, AMBLE_AGENT_GIVEN_GOAL);
    assert_int_equal(second.destroyed, 1);
    assert_null(amble_crowd_find_director(crowd, &probe_type, "second"));
    claim(crowd, 0, &first);
    amble_crowd_remove_agent(crowd, stage_agent(crowd, 0));
    assert_int_equal(first.why, AMBLE_AGENT_REMOVED);
    amble_crowd_step(crowd);
    assert_int_equal(first.steps, 2);
    stage_close(&scene, crowd);
    assert_int_equal(first.destroyed + second.destroyed, 2);
}

static void scale_by_weight(AmbleBehavior *behavior, const AmbleEntity *entity, AmbleIntent *intent) {
    (void)entity;
    intent->velocity = amble_scale2(intent->velocity, behavior->weight);
}

static void behaviours_correct_what_a_director_steers(UNUSED_STATE) {
    static const AmbleBehaviorType scale = {"scale", scale_by_weight};
    const AmbleBehavior behaviors[] = {{.type = &scale, .enabled = true, .weight = 0.5f}, {.type = &scale}};
    Scene scene = stage_square(4);
    AmbleAgentDef *agent = scene_add_stander(&scene, (AmbleVec2){0, 0});
    agent->behaviors = behaviors;
    agent->behavior_count = COUNT_OF(behaviors);
    AmbleCrowd *crowd = scene_open(&scene, 0.1f, NULL);
    Probe probe = {.name = "p"};
    claim(crowd, 0, &probe);
    amble_order_steer(crowd, stage_agent(crowd, 0), AMBLE_MOVING);
    stage_run(crowd, 3);
    assert_near(stage_pose(crowd, 0)->velocity.x, 0.5, 0.01);
    assert_near(stage_pose(crowd, 0)->gaze, 1, 1e-6);
    amble_crowd_remove_director(crowd, &probe_type, "p");
    stage_run(crowd, 2);
    assert_int_equal(stage_pose(crowd, 0)->state, AMBLE_IDLE);
    assert_false(stage_pose(crowd, 0)->has_gaze);
    assert_true(stage_keeps_still(crowd, 1));
    stage_close(&scene, crowd);
}

static float nearest_pass_of_zone(float half_width) {
    Scene scene = {.level = level_rectangle(-8, -half_width, 8, half_width)};
    scene_add_walker(&scene, (AmbleVec2){-6, 0}, (AmbleVec2){6, 0});
    AmbleCrowd *crowd = scene_open(&scene, 0.1f, NULL);
    Probe probe = {.name = "p", .zone = {.radius = 1}};
    amble_crowd_add_director(crowd, &probe_type, "p", &probe, NULL);
    float nearest = INFINITY;
    for (int step = 0; step < 180; step++) {
        amble_crowd_step(crowd);
        nearest = amble_min(nearest, amble_length2(stage_ground(crowd, 0)));
    }
    assert_int_equal(stage_pose(crowd, 0)->state, AMBLE_ARRIVED);
    stage_close(&scene, crowd);
    return nearest;
}

static void a_zone_is_walked_round_unless_it_fills_the_way(UNUSED_STATE) {
    assert_at_least(nearest_pass_of_zone(4), 1.2);
    assert_at_most(nearest_pass_of_zone(0.8f), 0.6);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_director_hears_why_an_agent_left),
        cmocka_unit_test(behaviours_correct_what_a_director_steers),
        cmocka_unit_test(a_zone_is_walked_round_unless_it_fills_the_way),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
