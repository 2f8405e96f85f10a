#include "support/check.h"
#include "support/group_scene.h"

static AmbleGroup *friends(GroupScene *scene, int columns, int rows) {
    AmbleGroupDef def = scene_group_def(scene, AMBLE_GROUP_SOCIAL, scene_add_block(scene, -20, 0, columns, rows), columns * rows);
    def.goal = goal_facing(22, 0, EAST);
    return scene_put(scene, "friends", &def);
}

static GroupScene *street(void) {
    return group_scene(level_rectangle(-25, -6, 25, 6));
}

static void a_pair_walks_abreast(UNUSED_STATE) {
    GroupScene *scene = street();
    friends(scene, 2, 1);
    scene_run(scene, 5);
    for (int second = 0; second < 20; second++) {
        scene_run(scene, 1);
        assert_between(amble_length2(scene_span(scene, 0, 2)), 0.61, 0.9);
        assert_at_most(scene_span(scene, 0, 2).x, 0.4);
        assert_near(scene_pose(scene, 0)->velocity.x, 1.17, 0.12);
    }
    group_scene_free(scene);
}

static void three_walk_in_a_shallow_v(UNUSED_STATE) {
    GroupScene *scene = street();
    friends(scene, 1, 3);
    scene_run(scene, 10);
    assert_near(amble_distance2(scene_at(scene, 0), scene_at(scene, 1)), 0.84, 0.12);
    assert_near((scene_at(scene, 0).x + scene_at(scene, 2).x) / 2 - scene_at(scene, 1).x, 0.14, 0.04);
    group_scene_free(scene);
}

/* The span of three friends half way down a passage. Their shape must not change there. */
static AmbleVec2 span_in_passage(float width) {
    Level level = level_rectangle(-25, -6, 25, 6);
    level_add_wall_with_gap(&level, width, 24, 6);
    GroupScene *scene = group_scene(level);
    AmbleGroup *group = friends(scene, 1, 3);
    scene_run(scene, 15);
    AmbleVec2 span = scene_span(scene, 0, 3);
    for (int i = 0; i < 70; i++) {
        scene_step(scene);
        assert_at_most(amble_distance2(scene_span(scene, 0, 3), span), 0.06);
    }
    scene_finish(scene, group, 44);
    assert_at_least(scene_span(scene, 0, 3).z, 1.4);
    group_scene_free(scene);
    return span;
}

static void less_room_makes_a_v_and_then_a_lane(UNUSED_STATE) {
    assert_at_most(span_in_passage(3.5f).x, 0.2);
    AmbleVec2 vee = span_in_passage(1.7f);
    assert_between(vee.x, 0.45, 1);
    assert_between(vee.z, 0.6, 1.2);
    AmbleVec2 lane = span_in_passage(0.85f);
    assert_at_least(lane.x, 1.3);
    assert_at_most(lane.z, 0.2);
}

static void a_party_walks_as_twos_and_threes(UNUSED_STATE) {
    for (int count = 4; count <= 8; count++) {
        GroupScene *scene = street();
        friends(scene, 1, count);
        scene_run(scene, 12);
        for (int i = 0; i < count; i++) {
            int abreast = 0;
            for (int other = 0; other < count; other++) {
                abreast += fabsf(scene_at(scene, i).x - scene_at(scene, other).x) < 0.55f;
            }
            assert_between(abreast, 2, 3);
        }
        group_scene_free(scene);
    }
}

/* Whether the stranger is on the line between two members. */
static bool is_between(const GroupScene *scene, int stranger) {
    for (int i = 0; i < stranger; i++) {
        for (int other = 0; other < i; other++) {
            AmbleVec2 at = scene_at(scene, stranger);
            if (amble_distance2(at, amble_nearest_on_segment2(at, scene_at(scene, i), scene_at(scene, other))) < 0.15f) {
                return true;
            }
        }
    }
    return false;
}

static void strangers_go_round_from_any_side(UNUSED_STATE) {
    for (int trial = 0; trial < 16; trial++) {
        GroupScene *scene = group_scene(level_rectangle(-25, -14, 25, 14));
        AmbleGroupDef def = scene_group_def(scene, AMBLE_GROUP_SOCIAL, scene_add_block(scene, -9.4f, 0, 1, 2 + trial % 2), 2 + trial % 2);
        def.options.social_spacing = 1.1f;
        def.goal = goal_facing(15, 0, EAST);
        AmbleGroup *group = scene_put(scene, "friends", &def);
        int bearing = trial / 2;
        AmbleVec2 from = amble_scale2(amble_heading(EAST + 0.3f * (bearing - 3)), 10.8f);
        scene->body.goal = goal_facing(-from.x, -from.z, 0);
        int stranger = scene_add(scene, amble_lift(from, 0));
        while (scene_walks(scene, group, 30)) {
            assert_false(is_between(scene, stranger));
        }
        assert_int_equal(scene_pose(scene, stranger)->state, AMBLE_ARRIVED);
        group_scene_free(scene);
    }
}

static void a_pair_makes_a_lane_to_let_someone_by(UNUSED_STATE) {
    GroupScene *scene = group_scene(level_rectangle(-25, -0.85f, 25, 0.85f));
    AmbleGroup *group = friends(scene, 1, 2);
    scene->body.goal = goal_facing(-22, 0, 0);
    int stranger = scene_add(scene, (AmbleVec3){10, 0, 0});
    float narrowest = INFINITY;
    while (scene_walks(scene, group, 44)) {
        narrowest = amble_min(narrowest, scene_span(scene, 0, 2).z);
        assert_false(is_between(scene, stranger));
    }
    assert_at_most(narrowest, 0.45);
    assert_at_least(scene_span(scene, 0, 2).z, 0.6);
    group_scene_free(scene);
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
