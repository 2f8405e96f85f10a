#include "amble/corrections.h"
#include "support/check.h"
#include "support/outing.h"

typedef struct Walk {
    float sway;    /* the farthest that the first agent strayed sideways */
    float nearest; /* that it came to SHOP */
    uint64_t hash;
} Walk;

static const AmbleVec3 SHOP = {0, 0, 4};

static AmbleBehavior noise(float weight) {
    AmbleBehavior behavior = amble_default_gait_noise();
    behavior.weight = weight;
    return behavior;
}

static AmbleBehavior attraction(float weight) {
    AmbleBehavior behavior = amble_default_attraction();
    behavior.point = SHOP;
    behavior.radius = 8;
    behavior.weight = weight;
    return behavior;
}

typedef enum Walker {
    ALONE,
    AS_MEMBER,
    AS_GROUP,
    AS_INNER_GROUP,
    WALKER_COUNT
} Walker;

static void set_off(Outing *outing, Walker walker, const AmbleBehavior *behaviors, int count) {
    AmbleGoal goal = goal_facing(15, 0, EAST);
    outing->body.goal = goal;
    outing->body.behaviors = behaviors;
    outing->body.behavior_count = walker <= AS_MEMBER ? count : 0;
    outing_add(outing, (AmbleVec3){-15, 0, 0});
    if (walker == ALONE) {
        return;
    }
    outing->body.behavior_count = 0;
    outing_add(outing, (AmbleVec3){-16, 0, 0});
    AmbleGroupDef def = outing_group_def(outing, AMBLE_GROUP_FORMATION, 0, 2);
    def.formation.shape = AMBLE_FORMATION_COLUMN;
    def.goal = goal;
    def.behaviors = behaviors;
    def.behavior_count = walker == AS_MEMBER ? 0 : count;
    outing_put(outing, "pair", &def);
    if (walker == AS_INNER_GROUP) {
        def.members = (const char[][AMBLE_NAME_SIZE]){"pair"};
        def.member_count = 1;
        def.behavior_count = 0;
        outing_put(outing, "outer", &def);
    }
}

/* Whatever its behaviours, it must arrive. */
static Walk walk(Walker walker, const AmbleBehavior *behaviors, int count) {
    Outing *outing = outing_open(level_rectangle(-20, -10, 20, 10));
    set_off(outing, walker, behaviors, count);
    Walk result = {.nearest = INFINITY};
    for (int step = 0; step < 450; step++) {
        outing_step(outing);
        result.sway = amble_max(result.sway, fabsf(outing_at(outing, 0).z));
        result.nearest = amble_min(result.nearest, amble_distance2(outing_at(outing, 0), amble_ground(SHOP)));
        result.hash = step == 150 ? amble_crowd_hash(outing->crowd) : result.hash;
    }
    assert_int_equal(outing_pose(outing, 0)->state, AMBLE_ARRIVED);
    assert_at_most(amble_distance2(outing_at(outing, 0), (AmbleVec2){15, 0}), 0.7);
    assert_at_most(outing->jolts, 1);
    outing_close(outing);
    return result;
}

static void noise_sways_by_its_weight(UNUSED_STATE) {
    for (int walker = 0; walker < WALKER_COUNT; walker++) {
        float gentle = walk(walker, (AmbleBehavior[]){noise(1)}, 1).sway;
        assert_at_most(walk(walker, (AmbleBehavior[]){noise(0)}, 1).sway, 0.02);
        assert_between(gentle, 0.08, 1.5);
        assert_at_least(walk(walker, (AmbleBehavior[]){noise(3)}, 1).sway, 1.5 * gentle);
    }
}

static void attraction_draws_by_its_weight(UNUSED_STATE) {
    for (int walker = 0; walker < WALKER_COUNT; walker++) {
        float weak = walk(walker, (AmbleBehavior[]){attraction(0.2f)}, 1).nearest;
        float usual = walk(walker, (AmbleBehavior[]){attraction(1)}, 1).nearest;
        assert_between(weak, usual + 0.2, 3.9);
        /* A member is fetched back once it is a metre and a half from its slot. */
        float nearest = walker == AS_MEMBER ? 3 : 1.7f;
        assert_at_most(usual, nearest);
        assert_at_most(walk(walker, (AmbleBehavior[]){attraction(100)}, 1).nearest,
                       walker == AS_MEMBER ? 3.9 : nearest);
    }
}

static void a_point_behind_a_wall_holds_nobody(UNUSED_STATE) {
    for (int walker = 0; walker < WALKER_COUNT; walker++) {
        Level level = level_rectangle(-20, -10, 20, 10);
        level_add_box(&level, -5, 3, 10, 0.4f);
        level_add_box(&level, -1, 2.2f, 0.4f, 2);
        Outing *outing = outing_open(level);
        set_off(outing, walker, (AmbleBehavior[]){attraction(10)}, 1);
        outing_run(outing, 45);
        assert_at_most(amble_distance2(outing_at(outing, 0), (AmbleVec2){15, 0}), 0.7);
        outing_close(outing);
    }
}

static void order_matters_and_the_disabled_do_nothing(UNUSED_STATE) {
    for (int walker = 0; walker < WALKER_COUNT; walker++) {
        AmbleBehavior pipeline[] = {noise(2), attraction(1), noise(2)};
        assert_int_not_equal(walk(walker, pipeline, 2).hash, walk(walker, pipeline + 1, 2).hash);
        pipeline[0].enabled = pipeline[1].enabled = false;
        assert_at_most(walk(walker, pipeline, 2).sway, 0.02);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(noise_sways_by_its_weight),
        cmocka_unit_test(attraction_draws_by_its_weight),
        cmocka_unit_test(a_point_behind_a_wall_holds_nobody),
        cmocka_unit_test(order_matters_and_the_disabled_do_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
