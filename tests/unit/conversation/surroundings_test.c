/* Rings among walls, passers-by and other rings. */
#include "support/rings.h"

static void a_ring_comes_out_of_a_corner(UNUSED_STATE) {
    AmbleCrowd *crowd = open_hall(1);
    for (int i = 0; i < 6; i++) {
        salon_add(crowd, salon_guest(crowd, i % 2 ? 9.6f : 9.6f - 0.3f * i, i % 2 ? 9.3f - 0.3f * i : 9.6f));
    }
    salon_put(crowd, "c", salon_def(crowd, 0, 6));
    salon_run(crowd, SETTLING_TIME);
    assert_at_most(amble_distance2(assert_round_ring(crowd, "c", 6).center, (AmbleVec2){9, 9}), 0.6);
    amble_crowd_destroy(crowd);
}

static AmbleCrowd *ring_in_corridor(float width, int size) {
    Level level = level_rectangle(-10, -width / 2, 10, width / 2);
    AmbleCrowd *crowd = open_level(&level, 1);
    for (int i = 0; i < size; i++) {
        salon_add(crowd, salon_guest(crowd, i - size * 0.5f, i % 2 ? 0.2f : -0.2f));
    }
    salon_put(crowd, "c", salon_def(crowd, 0, size));
    salon_run(crowd, 2 * SETTLING_TIME);
    return crowd;
}

static void a_corridor_makes_a_ring_long(UNUSED_STATE) {
    AmbleCrowd *crowd = ring_in_corridor(2, 9);
    RingFigures ring = salon_measure(crowd, "c");
    assert_true(ring.stable);
    assert_at_least(ring.least_gap, 0.58);
    assert_at_least(ring.least_radius, 0.6);
    assert_at_least(ring.greatest_radius, ring.least_radius + 0.3);
    assert_at_most(salon_greatest_shift(crowd, 10), 0);
    amble_crowd_destroy(crowd);
}

static void in_a_corridor_it_makes_way_and_forms_again(UNUSED_STATE) {
    for (int size = 2; size <= 6; size++) {
        AmbleCrowd *crowd = ring_in_corridor(1.2f + 0.2f * size, size);
        RingFigures before = salon_measure(crowd, "c");
        AmbleAgentId walker = salon_add(crowd, salon_guest(crowd, -8, 0));
        salon_send(crowd, walker, (AmbleVec2){8, 0}, NULL);
        salon_run(crowd, 20);
        assert_int_equal(amble_agent_pose(crowd, walker)->state, AMBLE_ARRIVED);
        salon_run(crowd, 5);
        assert_at_most(amble_distance2(assert_round_ring(crowd, "c", size).center, before.center), 0.6);
        amble_crowd_destroy(crowd);
    }
}

static void passers_by_go_round_and_are_not_drawn_in(UNUSED_STATE) {
    for (int size = 2; size <= 8; size += 3) {
        AmbleCrowd *crowd = settled_ring(size);
        RingFigures ring = salon_measure(crowd, "c");
        AmbleAgentId walker = salon_add(crowd, salon_guest(crowd, 9, 9));
        for (int pass = 0; pass < 5; pass++) {
            AmbleVec2 heading = amble_heading(AMBLE_PI / 2 + pass);
            salon_teleport(crowd, walker, amble_along2(ring.center, heading, -6), 0);
            salon_send(crowd, walker, amble_along2(ring.center, heading, 6), NULL);
            for (int step = 0; step < 150; step++) {
                amble_crowd_step(crowd);
                assert_at_least(amble_distance2(salon_place(crowd, walker), ring.center),
                                ring.mean_radius + 0.4);
                assert_at_most(amble_distance2(salon_measure(crowd, "c").center, ring.center), 0.02 / size);
            }
            assert_int_equal(amble_agent_pose(crowd, walker)->state, AMBLE_ARRIVED);
        }
        assert_round_ring(crowd, "c", size);
        assert_int_equal(salon_count_events(crowd, &amble_event_conversation_disturbed, NULL), 0);
        assert_int_equal(salon_count_events(crowd, &amble_event_conversation_dissociated, NULL), 5);
        amble_crowd_destroy(crowd);
    }
}

static void steady_traffic_does_not_keep_a_ring_from_mending(UNUSED_STATE) {
    AmbleCrowd *crowd = settled_ring(4);
    AmbleAgentDef def = salon_guest(crowd, 0, -1.8f);
    def.control = AMBLE_EXTERNAL;
    AmbleAgentId pacer = salon_add(crowd, def);
    for (int step = 0; step < 200; step++) {
        salon_teleport(crowd, pacer, amble_scale2(amble_heading(AMBLE_PI + 0.05f * step), 1.9f), 0);
        if (step == 10) {
            salon_teleport(crowd, salon_agent(crowd, 0), (AmbleVec2){0, 1}, 0);
        }
        amble_crowd_step(crowd);
    }
    assert_round_ring(crowd, "c", 4);
    amble_crowd_destroy(crowd);
}

static void rings_that_start_on_one_spot_keep_apart(UNUSED_STATE) {
    const char *names[] = {"c", "d", "e"};
    const float starts[] = {1.5f, 8};
    for (int s = 0; s < COUNT_OF(starts); s++) {
        AmbleCrowd *crowd = open_hall(1);
        for (int i = 0; i < 3; i++) {
            salon_add_circle(crowd, (AmbleVec2){0, 0}, starts[s] + 0.6f * i, 4);
            salon_put(crowd, names[i], salon_def(crowd, 4 * i, 4));
        }
        salon_run(crowd, 2 * SETTLING_TIME);
        for (int i = 0; i < 3; i++) {
            RingFigures a = assert_round_ring(crowd, names[i], 4);
            RingFigures b = salon_measure(crowd, names[(i + 1) % 3]);
            assert_at_least(amble_distance2(a.center, b.center) - a.mean_radius - b.mean_radius, 0.9);
        }
        amble_crowd_destroy(crowd);
    }
}

static void a_ring_does_not_close_round_a_bystander(UNUSED_STATE) {
    AmbleCrowd *crowd = open_hall(1);
    salon_add_circle(crowd, (AmbleVec2){0, 0}, 3, 5);
    AmbleAgentId bystander = salon_add(crowd, salon_guest(crowd, 0, 0));
    AmbleConversationDef def = salon_def(crowd, 0, 5);
    def.open = false;
    salon_put(crowd, "c", def);
    salon_run(crowd, SETTLING_TIME);
    RingFigures ring = assert_round_ring(crowd, "c", 5);
    assert_at_least(amble_distance2(ring.center, salon_place(crowd, bystander)), ring.mean_radius + 0.5);
    amble_crowd_destroy(crowd);
}

static void members_on_both_sides_of_a_wall_meet_on_one(UNUSED_STATE) {
    Level level = level_rectangle(-8, -8, 8, 8);
    level_add_box(&level, 0, 0, 0.2f, 10);
    AmbleCrowd *crowd = open_level(&level, 1);
    salon_add(crowd, salon_guest(crowd, -0.5f, 0));
    salon_add(crowd, salon_guest(crowd, 0.5f, 0));
    salon_put(crowd, "c", salon_def(crowd, 0, 2));
    salon_run(crowd, SETTLING_TIME + 5);
    assert_round_ring(crowd, "c", 2);
    assert_at_least(salon_place(crowd, salon_agent(crowd, 0)).x * salon_place(crowd, salon_agent(crowd, 1)).x,
                    0);
    amble_crowd_destroy(crowd);
}

static void add_box(AmbleCrowd *crowd, AmbleVec2 center, float width, float depth) {
    AmbleObstacle box = {
        .name = "new", .shape = AMBLE_BOX, .center = amble_lift(center, 1), .size = {width, 2, depth}};
    AmbleWorld *world = amble_world_with_obstacle(amble_crowd_def(crowd)->world, &box, NULL, NULL);
    require(world);
    amble_crowd_set_world(crowd, world);
    amble_world_release(world);
}

static void it_forms_again_beside_what_is_dropped_into_it(UNUSED_STATE) {
    const float widths[] = {0.2f, 1.5f, 5};
    for (int i = 0; i < COUNT_OF(widths); i++) {
        AmbleCrowd *crowd = settled_ring(5);
        add_box(crowd, (AmbleVec2){0, 0}, widths[i], 0.3f);
        salon_run(crowd, 2 * SETTLING_TIME);
        assert_at_least(amble_length2(assert_round_ring(crowd, "c", 5).center), 0.8);
        amble_crowd_destroy(crowd);
    }
}

static void a_distant_change_disturbs_nobody(UNUSED_STATE) {
    AmbleCrowd *crowd = settled_ring(3);
    add_box(crowd, (AmbleVec2){7, 7}, 1, 1);
    assert_at_most(salon_greatest_shift(crowd, 5), 0);
    assert_int_equal(salon_count_events(crowd, &amble_event_conversation_disturbed, NULL), 0);
    amble_crowd_destroy(crowd);
}

static void a_member_who_is_cut_off_on_the_way_leaves(UNUSED_STATE) {
    AmbleCrowd *crowd = settled_ring(3);
    AmbleAgentId late = salon_add(crowd, salon_guest(crowd, 0, 9));
    assert_true(amble_conversation_admit(crowd, amble_conversation_find(crowd, "c"), late, NULL));
    salon_run(crowd, 0.5f);
    add_box(crowd, (AmbleVec2){0, 5}, 22, 0.3f);
    salon_run(crowd, 10);
    assert_int_equal(salon_count_events(crowd, &amble_event_conversation_left, "unreachable"), 1);
    assert_int_equal(salon_count_events(crowd, &amble_event_conversation_disturbed, NULL), 0);
    assert_round_ring(crowd, "c", 3);
    amble_crowd_destroy(crowd);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_ring_comes_out_of_a_corner),
        cmocka_unit_test(a_corridor_makes_a_ring_long),
        cmocka_unit_test(in_a_corridor_it_makes_way_and_forms_again),
        cmocka_unit_test(passers_by_go_round_and_are_not_drawn_in),
        cmocka_unit_test(steady_traffic_does_not_keep_a_ring_from_mending),
        cmocka_unit_test(rings_that_start_on_one_spot_keep_apart),
        cmocka_unit_test(a_ring_does_not_close_round_a_bystander),
        cmocka_unit_test(members_on_both_sides_of_a_wall_meet_on_one),
        cmocka_unit_test(it_forms_again_beside_what_is_dropped_into_it),
        cmocka_unit_test(a_distant_change_disturbs_nobody),
        cmocka_unit_test(a_member_who_is_cut_off_on_the_way_leaves),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
