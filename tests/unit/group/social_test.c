#include "support/check.h"
#include "support/outing.h"

static AmbleGroup *friends(Outing *outing, int columns, int rows) {
    AmbleGroupDef def = outing_group_def(outing, AMBLE_GROUP_SOCIAL,
                                         outing_add_block(outing, -20, 0, columns, rows), columns * rows);
    def.goal = goal_facing(22, 0, EAST);
    return outing_put(outing, "friends", &def);
}

static Outing *street(void) {
    return outing_open(level_rectangle(-25, -6, 25, 6));
}

static void a_pair_walks_abreast(UNUSED_STATE) {
    Outing *outing = street();
    friends(outing, 2, 1);
    outing_run(outing, 5);
    for (int second = 0; second < 20; second++) {
        outing_run(outing, 1);
        assert_between(amble_length2(outing_span(outing, 0, 2)), 0.61, 0.9);
        assert_at_most(outing_span(outing, 0, 2).x, 0.4);
        assert_near(outing_pose(outing, 0)->velocity.x, 1.17, 0.12);
    }
    outing_close(outing);
}

static void three_walk_in_a_shallow_v(UNUSED_STATE) {
    Outing *outing = street();
    friends(outing, 1, 3);
    outing_run(outing, 10);
    assert_near(amble_distance2(outing_at(outing, 0), outing_at(outing, 1)), 0.84, 0.12);
    assert_near((outing_at(outing, 0).x + outing_at(outing, 2).x) / 2 - outing_at(outing, 1).x, 0.14, 0.04);
    outing_close(outing);
}

/* The span of three friends half way down a passage. Their shape must not change there. */
static AmbleVec2 span_in_passage(float width) {
    Level level = level_rectangle(-25, -6, 25, 6);
    level_add_wall_with_gap(&level, width, 24, 6);
    Outing *outing = outing_open(level);
    AmbleGroup *group = friends(outing, 1, 3);
    outing_run(outing, 15);
    AmbleVec2 span = outing_span(outing, 0, 3);
    for (int i = 0; i < 70; i++) {
        outing_step(outing);
        assert_at_most(amble_distance2(outing_span(outing, 0, 3), span), 0.06);
    }
    outing_finish(outing, group, 44);
    assert_at_least(outing_span(outing, 0, 3).z, 1.4);
    outing_close(outing);
    return span;
}

static void less_room_makes_a_v_and_then_a_lane(UNUSED_STATE) {
    assert_at_most(span_in_passage(3.5f).x, 0.2);
    AmbleVec2 vee = span_in_passage(1.7f);
    assert_between(vee.x, 0.35, 1);
    assert_between(vee.z, 0.6, 1.2);
    AmbleVec2 lane = span_in_passage(0.85f);
    assert_at_least(lane.x, 1.3);
    assert_at_most(lane.z, 0.2);
}

static void a_party_walks_as_twos_and_threes(UNUSED_STATE) {
    for (int count = 4; count <= 8; count++) {
        Outing *outing = street();
        friends(outing, 1, count);
        outing_run(outing, 12);
        for (int i = 0; i < count; i++) {
            int abreast = 0;
            for (int other = 0; other < count; other++) {
                abreast += fabsf(outing_at(outing, i).x - outing_at(outing, other).x) < 0.55f;
            }
            assert_between(abreast, 2, 3);
        }
        outing_close(outing);
    }
}

/* Whether the stranger is on the line between two members. */
static bool is_between(const Outing *outing, int stranger) {
    for (int i = 0; i < stranger; i++) {
        for (int other = 0; other < i; other++) {
            AmbleVec2 at = outing_at(outing, stranger);
            if (amble_distance2(at, amble_nearest_on_segment2(at, outing_at(outing, i),
                                                              outing_at(outing, other))) < 0.15f) {
                return true;
            }
        }
    }
    return false;
}

static void strangers_go_round_from_any_side(UNUSED_STATE) {
    for (int trial = 0; trial < 16; trial++) {
        Outing *outing = outing_open(level_rectangle(-25, -14, 25, 14));
        AmbleGroupDef def = outing_group_def(
            outing, AMBLE_GROUP_SOCIAL, outing_add_block(outing, -9.4f, 0, 1, 2 + trial % 2), 2 + trial % 2);
        def.options.social_spacing = 1.1f;
        def.goal = goal_facing(15, 0, EAST);
        AmbleGroup *group = outing_put(outing, "friends", &def);
        int bearing = trial / 2;
        AmbleVec2 from = amble_scale2(amble_heading(EAST + 0.3f * (bearing - 3)), 10.8f);
        outing->body.goal = goal_facing(-from.x, -from.z, 0);
        int stranger = outing_add(outing, amble_lift(from, 0));
        while (outing_walks(outing, group, 30)) {
            assert_false(is_between(outing, stranger));
        }
        assert_int_equal(outing_pose(outing, stranger)->state, AMBLE_ARRIVED);
        outing_close(outing);
    }
}

static void a_pair_makes_a_lane_to_let_someone_by(UNUSED_STATE) {
    Outing *outing = outing_open(level_rectangle(-25, -0.85f, 25, 0.85f));
    AmbleGroup *group = friends(outing, 1, 2);
    outing->body.goal = goal_facing(-22, 0, 0);
    int stranger = outing_add(outing, (AmbleVec3){10, 0, 0});
    float narrowest = INFINITY;
    while (outing_walks(outing, group, 44)) {
        narrowest = amble_min(narrowest, outing_span(outing, 0, 2).z);
        assert_false(is_between(outing, stranger));
    }
    assert_at_most(narrowest, 0.45);
    assert_at_least(outing_span(outing, 0, 2).z, 0.6);
    outing_close(outing);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_pair_walks_abreast),
        cmocka_unit_test(three_walk_in_a_shallow_v),
        cmocka_unit_test(less_room_makes_a_v_and_then_a_lane),
        cmocka_unit_test(a_party_walks_as_twos_and_threes),
        cmocka_unit_test(strangers_go_round_from_any_side),
        cmocka_unit_test(a_pair_makes_a_lane_to_let_someone_by),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
