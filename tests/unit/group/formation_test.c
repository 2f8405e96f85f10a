#include "base/names.h"
#include "support/check.h"
#include "support/outing.h"

static Outing *field(void) {
    return outing_open(level_rectangle(-25, -15, 25, 15));
}

static void assert_in_slots(const Outing *outing, const AmbleGroup *group) {
    for (int i = 0; i < amble_group_def(group).member_count; i++) {
        AmbleGroupSlot slot = amble_group_slot(outing->crowd, group, i);
        assert_at_most(amble_distance2(outing_at(outing, i), amble_ground(slot.position)), 0.15);
        assert_near(amble_wrap_angle(outing_pose(outing, i)->yaw - slot.yaw), 0, 0.11);
    }
}

static void every_shape_arrives_whole_and_faces_the_goal(UNUSED_STATE) {
    /* Of nine, along and across the way that they end up facing. */
    static const AmbleVec2 spans[] = {
        [AMBLE_FORMATION_LINE] = {8, 0},           [AMBLE_FORMATION_COLUMN] = {0, 8},
        [AMBLE_FORMATION_WEDGE] = {5.66f, 2.83f},  [AMBLE_FORMATION_BOX] = {2, 2},
        [AMBLE_FORMATION_CIRCLE] = {2.88f, 2.84f}, [AMBLE_FORMATION_LATTICE] = {2, 2},
    };
    for (int shape = 0; shape < COUNT_OF(spans); shape++) {
        Outing *outing = field();
        AmbleGroup *group =
            outing_formation(outing, shape, outing_add_block(outing, -12, 0, 3, 3), 9, goal_facing(12, 0, 0));
        outing_finish(outing, group, 32);
        AmbleGroupStatus status = amble_group_status(outing->crowd, group);
        assert_at_most(amble_distance2(amble_ground(status.position), (AmbleVec2){12, 0}), 0.1);
        assert_at_most(amble_distance2(outing_span(outing, 0, 9), spans[shape]), 0.25);
        assert_near(status.bulk.width, spans[shape].x + 0.5, 0.25);
        assert_near(status.yaw, 0, 1e-4);
        assert_in_slots(outing, group);
        assert_int_equal(outing_count_events(outing, &amble_event_group_arrived), 1);
        assert_at_most(outing->jolts, 2);
        outing_run(outing, 2);
        uint64_t at_rest = amble_crowd_hash(outing->crowd);
        outing_run(outing, 2);
        assert_int_equal(amble_crowd_hash(outing->crowd), at_rest);
        outing_close(outing);
    }
}

static void an_about_turn_crosses_no_paths(UNUSED_STATE) {
    Outing *outing = field();
    outing_add_block(outing, 0, 0, 3, 3);
    outing_formation(outing, AMBLE_FORMATION_BOX, 0, 9, goal_facing(20, 0, EAST));
    outing_run(outing, 5);
    AmbleGroup *group = outing_formation(outing, AMBLE_FORMATION_BOX, 0, 9, goal_facing(-10, 0, -EAST));
    while (outing_walks(outing, group, 25)) {
        for (int i = 0; i < 9; i++) {
            assert_near(outing_at(outing, i).z, i % 3 - 1, 0.15);
            assert_true(i < 3 || outing_at(outing, i).x > outing_at(outing, i - 3).x + 0.6f);
        }
    }
    outing_close(outing);
}

static void roles_take_their_slots(UNUSED_STATE) {
    static const AmbleSlotDef slots[] = {{{0, 1}, 0, "shield"}, {{5, 5}, 0, "scout"},   {{-1, 0}, 1, ""},
                                         {{1, 0}, -1, ""},      {{0, -1}, 3, "archer"}, {{9, 9}, 0, ""}};
    static const char *const roles[] = {"shield", "", "cook", "archer"};
    Outing *outing = field();
    for (int i = 0; i < COUNT_OF(roles); i++) {
        amble_copy_name(outing->body.role, roles[i]);
        outing_add(outing, (AmbleVec3){(float)i - 10, 0, 0});
    }
    AmbleGroupDef def = outing_group_def(outing, AMBLE_GROUP_FORMATION, 0, 4);
    def.formation.shape = AMBLE_FORMATION_CUSTOM;
    def.formation.slots = slots;
    def.formation.slot_count = COUNT_OF(slots);
    def.goal = goal_facing(10, 0, EAST);
    AmbleGroup *group = outing_put(outing, "squad", &def);
    outing_finish(outing, group, 28);
    assert_in_slots(outing, group);
    assert_at_most(amble_distance2(outing_at(outing, 0), (AmbleVec2){11, 0}), 0.15);
    assert_at_most(amble_distance2(outing_at(outing, 3), (AmbleVec2){9, 0}), 0.15);
    assert_near(amble_wrap_angle(outing_pose(outing, 3)->yaw - EAST - 3), 0, 0.11);
    assert_int_equal(amble_group_slot(outing->crowd, group, 1).index +
                         amble_group_slot(outing->crowd, group, 2).index,
                     2 + 3);
    outing_close(outing);
}

static float error_while_forming(AmbleFollowing following) {
    Outing *outing = field();
    AmbleGroupDef def =
        outing_group_def(outing, AMBLE_GROUP_FORMATION, outing_add_block(outing, -15, 0, 1, 4), 4);
    def.formation.following = following;
    def.formation.spacing = 1.6f;
    def.goal = goal_facing(15, 0, EAST);
    AmbleGroup *group = outing_put(outing, "line", &def);
    outing_run(outing, 1.5f);
    float error = amble_distance2(outing_at(outing, 0),
                                  amble_ground(amble_group_slot(outing->crowd, group, 0).position));
    outing_finish(outing, group, 30);
    outing_close(outing);
    return error;
}

static void blind_members_hold_their_slots_more_tightly(UNUSED_STATE) {
    assert_at_most(error_while_forming(AMBLE_FOLLOW_BLIND), error_while_forming(AMBLE_FOLLOW_AUTONOMOUS) / 2);
}

static void without_a_goal_it_forms_up_where_it_is(UNUSED_STATE) {
    Outing *outing = field();
    AmbleGroup *group = outing_formation(outing, AMBLE_FORMATION_LINE, outing_add_block(outing, 3, 2, 2, 2),
                                         4, (AmbleGoal){0});
    outing_run(outing, 8);
    assert_int_equal(amble_group_status(outing->crowd, group).state, AMBLE_IDLE);
    assert_int_equal(outing_pose(outing, 0)->state, AMBLE_IDLE);
    assert_at_most(amble_distance2(outing_span(outing, 0, 4), (AmbleVec2){3, 0}), 0.2);
    assert_int_equal(outing_count_events(outing, &amble_event_group_arrived), 0);
    outing_close(outing);
}

static void a_lattice_grows_from_its_sites(UNUSED_STATE) {
    static const AmbleVec2 hexagonal[] = {{1, 0}, {0.5f, 0.866f}, {-0.5f, 0.866f}};
    Outing *outing = field();
    AmbleGroupDef def =
        outing_group_def(outing, AMBLE_GROUP_FLOCK, outing_add_block(outing, -10, 0, 4, 5), 20);
    def.formation = (AmbleFormationDef){AMBLE_FORMATION_LATTICE, 1.5f, .sites = hexagonal, .site_count = 3};
    def.goal = goal_facing(10, 0, EAST);
    outing_finish(outing, outing_put(outing, "lattice", &def), 28);
    int bonds = 0;
    for (int i = 0; i < 20; i++) {
        assert_near(outing_nearest_gap(outing, i), 1, 0.15);
        for (int other = 0; other < i; other++) {
            bonds += amble_distance2(outing_at(outing, i), outing_at(outing, other)) < 1.7f;
        }
    }
    /* Twenty on a square lattice have at most 31. */
    assert_at_least(bonds, 36);
    outing_close(outing);
}

static void a_scattered_flock_draws_together_and_keeps_apart(UNUSED_STATE) {
    Outing *outing = field();
    for (int i = 0; i < 4; i++) {
        outing_add_block(outing, i % 2 ? -20 : -12, i < 2 ? -6 : 6, 2, 3);
    }
    AmbleGroupDef def = outing_group_def(outing, AMBLE_GROUP_FLOCK, 0, 24);
    def.goal = goal_facing(20, 0, EAST);
    AmbleGroup *group = outing_put(outing, "flock", &def);
    outing_run(outing, 20);
    assert_at_most(amble_length2(outing_span(outing, 0, 24)), 8.5);
    for (int i = 0; i < 24; i++) {
        assert_between(outing_nearest_gap(outing, i), 0.15, 1);
        assert_near(outing_pose(outing, i)->velocity.x, 1.35, 0.25);
        assert_near(outing_pose(outing, i)->velocity.z, 0, 0.25);
    }
    outing_finish(outing, group, 42);
    outing_close(outing);
}

static void a_very_large_group_is_sorted_into_its_slots(UNUSED_STATE) {
    Outing *outing = field();
    AmbleGroup *group = outing_formation(
        outing, AMBLE_FORMATION_BOX, outing_add_block(outing, -10, 0, 15, 20), 300, goal_facing(8, 0, EAST));
    outing_finish(outing, group, 26);
    assert_in_slots(outing, group);
    outing_close(outing);
}

static void large_bodies_widen_the_spacing(UNUSED_STATE) {
    Outing *outing = field();
    outing_add_block(outing, -10, 0, 1, 2);
    outing->body.radius = 0.8f;
    outing_add(outing, (AmbleVec3){-10, 0, 3});
    AmbleGroup *group = outing_formation(outing, AMBLE_FORMATION_LINE, 0, 3, goal_facing(10, 0, EAST));
    outing_finish(outing, group, 22);
    assert_in_slots(outing, group);
    assert_near(outing_span(outing, 0, 3).z, 2 * 1.68, 0.15);
    outing_close(outing);
}

static void a_shape_far_larger_than_the_level_still_arrives(UNUSED_STATE) {
    for (int shape = 0; shape < AMBLE_FORMATION_CUSTOM; shape++) {
        Outing *outing = field();
        AmbleGroupDef def =
            outing_group_def(outing, AMBLE_GROUP_FORMATION, outing_add_block(outing, -15, 0, 3, 4), 12);
        def.formation.shape = shape;
        def.formation.spacing = AMBLE_MAX_GROUP_SPACING;
        def.goal = goal_facing(15, 0, EAST);
        outing_finish(outing, outing_put(outing, "vast", &def), 120);
        outing_close(outing);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_shape_arrives_whole_and_faces_the_goal),
        cmocka_unit_test(an_about_turn_crosses_no_paths),
        cmocka_unit_test(roles_take_their_slots),
        cmocka_unit_test(blind_members_hold_their_slots_more_tightly),
        cmocka_unit_test(without_a_goal_it_forms_up_where_it_is),
        cmocka_unit_test(a_lattice_grows_from_its_sites),
        cmocka_unit_test(a_scattered_flock_draws_together_and_keeps_apart),
        cmocka_unit_test(a_very_large_group_is_sorted_into_its_slots),
        cmocka_unit_test(large_bodies_widen_the_spacing),
        cmocka_unit_test(a_shape_far_larger_than_the_level_still_arrives),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
