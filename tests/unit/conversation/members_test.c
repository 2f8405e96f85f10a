/* Joining, leaving, members whom the host moves, and definitions that are refused. */
#include "support/rings.h"

static const float facing_west = -AMBLE_PI / 2;

static AmbleAgentId walk_up(AmbleCrowd *crowd, float yaw) {
    AmbleAgentId agent = salon_add(crowd, salon_guest(crowd, 7, 0));
    salon_send(crowd, agent, (AmbleVec2){1.4f, 0}, &yaw);
    salon_run(crowd, SETTLING_TIME);
    return agent;
}

static void who_walks_up_and_faces_the_middle_joins(UNUSED_STATE) {
    for (int size = 2; size <= 7; size++) {
        AmbleCrowd *crowd = settled_ring(size);
        walk_up(crowd, facing_west);
        assert_round_ring(crowd, "c", size + 1);
        assert_int_equal(salon_count_events(crowd, &amble_event_conversation_associated, NULL), 1);
        assert_int_equal(salon_count_events(crowd, &amble_event_conversation_joined, "approached"), 1);
        assert_int_equal(salon_status(crowd, "c").associated_count, 0);
        amble_crowd_destroy(crowd);
    }
}

static void who_faces_away_is_only_associated(UNUSED_STATE) {
    AmbleCrowd *crowd = settled_ring(3);
    AmbleAgentId agent = walk_up(crowd, 0);
    AmbleConversationStatus status = salon_status(crowd, "c");
    assert_int_equal(status.member_count, 3);
    assert_int_equal(status.associated_count, 1);
    assert_true(amble_same_agent(status.associated[0], agent));
    amble_crowd_remove_agent(crowd, agent);
    assert_int_equal(salon_status(crowd, "c").associated_count, 0);
    salon_run(crowd, 1);
    assert_round_ring(crowd, "c", 3);
    amble_crowd_destroy(crowd);
}

static void nobody_is_associated_through_a_wall(UNUSED_STATE) {
    Level level = level_rectangle(-8, -8, 8, 8);
    level_add_box(&level, 1.2f, 0, 0.2f, 8);
    AmbleCrowd *crowd = open_level(&level, 1);
    salon_add_circle(crowd, (AmbleVec2){0, 0}, 0.5f, 3);
    salon_teleport(crowd, salon_add(crowd, salon_guest(crowd, 5, 0)), (AmbleVec2){1.7f, 0}, facing_west);
    salon_put(crowd, "c", salon_def(crowd, 0, 3));
    salon_run(crowd, 5);
    assert_int_equal(salon_count_events(crowd, &amble_event_conversation_associated, NULL), 0);
    assert_round_ring(crowd, "c", 3);
    amble_crowd_destroy(crowd);
}

static void a_closed_one_admits_only_by_request(UNUSED_STATE) {
    AmbleCrowd *crowd = settled_ring(3);
    AmbleConversationDef def = salon_def(crowd, 0, 3);
    def.open = false;
    salon_put(crowd, "c", def);
    AmbleAgentId agent = walk_up(crowd, facing_west);
    assert_round_ring(crowd, "c", 3);
    assert_true(amble_conversation_admit(crowd, amble_conversation_find(crowd, "c"), agent, NULL));
    salon_run(crowd, SETTLING_TIME);
    assert_round_ring(crowd, "c", 4);
    amble_crowd_destroy(crowd);
}

static void a_full_one_admits_nobody(UNUSED_STATE) {
    AmbleCrowd *crowd = settled_ring(3);
    AmbleConversationDef def = salon_def(crowd, 0, 3);
    def.options.max_members = 3;
    salon_put(crowd, "c", def);
    AmbleAgentId agent = walk_up(crowd, facing_west);
    AmbleError error;
    assert_false(amble_conversation_admit(crowd, amble_conversation_find(crowd, "c"), agent, &error));
    assert_int_equal(error.status, AMBLE_CONFLICT);
    assert_round_ring(crowd, "c", 3);
    amble_crowd_destroy(crowd);
}

static void who_is_let_go_steps_out_and_stays_out(UNUSED_STATE) {
    AmbleCrowd *crowd = settled_ring(5);
    AmbleAgentId agent = salon_agent(crowd, 2);
    assert_true(amble_conversation_dismiss(crowd, amble_conversation_find(crowd, "c"), agent, NULL));
    salon_run(crowd, SETTLING_TIME);
    RingFigures ring = assert_round_ring(crowd, "c", 4);
    assert_at_least(amble_distance2(salon_place(crowd, agent), ring.center), ring.mean_radius + 0.9);
    assert_int_equal(amble_agent_pose(crowd, agent)->state, AMBLE_IDLE);
    assert_false(amble_agent_pose(crowd, agent)->has_gaze);

    salon_send(crowd, agent, (AmbleVec2){6, 0}, NULL);
    salon_run(crowd, 8);
    salon_send(crowd, agent, amble_add2(ring.center, (AmbleVec2){1.3f, 0}), &facing_west);
    salon_run(crowd, SETTLING_TIME);
    assert_round_ring(crowd, "c", 5);
    amble_crowd_destroy(crowd);
}

static void it_closes_after_each_kind_of_leaving_and_ends_with_one(UNUSED_STATE) {
    AmbleCrowd *crowd = settled_ring(5);
    salon_send(crowd, salon_agent(crowd, 4), (AmbleVec2){8, 8}, NULL);
    salon_run(crowd, SETTLING_TIME);
    assert_round_ring(crowd, "c", 4);

    salon_add(crowd, salon_guest(crowd, -9, -9));
    salon_put(crowd, "other", salon_def(crowd, 3, 3));
    salon_run(crowd, SETTLING_TIME);
    assert_round_ring(crowd, "c", 3);

    amble_crowd_remove_agent(crowd, salon_agent(crowd, 2));
    salon_run(crowd, SETTLING_TIME);
    assert_round_ring(crowd, "c", 2);

    salon_send(crowd, salon_agent(crowd, 1), (AmbleVec2){-8, 8}, NULL);
    assert_null(amble_conversation_find(crowd, "c"));
    assert_null(amble_agent_director(crowd, salon_agent(crowd, 0), NULL));
    assert_int_equal(salon_count_events(crowd, &amble_event_conversation_left, "given_goal"), 2);
    assert_int_equal(salon_count_events(crowd, &amble_event_conversation_left, "claimed"), 1);
    assert_int_equal(salon_count_events(crowd, &amble_event_conversation_left, "removed"), 1);
    assert_int_equal(salon_count_events(crowd, &amble_event_conversation_ended, "deserted"), 1);
    amble_crowd_destroy(crowd);
}

static void all_members_can_be_replaced_at_once(UNUSED_STATE) {
    AmbleCrowd *crowd = settled_ring(2);
    salon_add_circle(crowd, (AmbleVec2){6, 6}, 2, 3);
    salon_put(crowd, "c", salon_def(crowd, 2, 3));
    salon_run(crowd, SETTLING_TIME);
    assert_at_most(amble_distance2(assert_round_ring(crowd, "c", 3).center, (AmbleVec2){6, 6}), 0.5);
    assert_null(amble_agent_director(crowd, salon_agent(crowd, 0), NULL));
    amble_crowd_destroy(crowd);
}

static AmbleCrowd *ring_round_player(int size) {
    AmbleCrowd *crowd = open_hall(1);
    AmbleAgentDef player = salon_guest(crowd, -3, 0);
    player.control = AMBLE_EXTERNAL;
    salon_add(crowd, player);
    salon_add_circle(crowd, (AmbleVec2){2, 2}, 2, size - 1);
    salon_put(crowd, "c", salon_def(crowd, 0, size));
    salon_run(crowd, SETTLING_TIME + 5);
    return crowd;
}

static void assert_player_in_ring(const AmbleCrowd *crowd, AmbleVec2 place, int size) {
    RingFigures ring = salon_measure(crowd, "c");
    assert_int_equal(ring.count, size);
    assert_true(ring.stable);
    assert_at_most(amble_distance2(salon_place(crowd, salon_agent(crowd, 0)), place), 0);
    assert_at_most(ring.greatest_radius - ring.least_radius, 0.15);
    assert_between(ring.least_gap, 0.63, 0.92);
}

static void the_others_arrange_themselves_round_a_player(UNUSED_STATE) {
    for (int size = 2; size <= 8; size += 2) {
        AmbleCrowd *crowd = ring_round_player(size);
        assert_player_in_ring(crowd, (AmbleVec2){-3, 0}, size);
        AmbleVec2 places[] = {{-3.9f, 0},
                              amble_add2(salon_measure(crowd, "c").center, (AmbleVec2){-0.9f, 0})};
        for (int i = 0; i < COUNT_OF(places); i++) {
            salon_teleport(crowd, salon_agent(crowd, 0), places[i], 0);
            salon_run(crowd, SETTLING_TIME);
            assert_player_in_ring(crowd, places[i], size);
        }
        amble_crowd_destroy(crowd);
    }
}

static void a_player_who_walks_off_is_not_followed(UNUSED_STATE) {
    AmbleCrowd *crowd = ring_round_player(4);
    AmbleVec2 center = salon_measure(crowd, "c").center;
    for (int step = 1; step <= 40; step++) {
        salon_teleport(crowd, salon_agent(crowd, 0), (AmbleVec2){-3 - 0.1f * step, 0}, facing_west);
        amble_crowd_step(crowd);
    }
    salon_run(crowd, SETTLING_TIME);
    assert_at_most(amble_distance2(assert_round_ring(crowd, "c", 3).center, center), 0.6);
    assert_int_equal(salon_count_events(crowd, &amble_event_conversation_left, "walked_away"), 1);
    amble_crowd_destroy(crowd);
}

static void a_player_who_strolls_on_is_met_where_it_stops(UNUSED_STATE) {
    AmbleCrowd *crowd = open_hall(1);
    AmbleAgentDef player = salon_guest(crowd, -8, 0);
    player.control = AMBLE_EXTERNAL;
    salon_add(crowd, player);
    salon_add_circle(crowd, (AmbleVec2){7, 0}, 1, 2);
    salon_put(crowd, "c", salon_def(crowd, 0, 3));
    for (int step = 1; step <= 48; step++) {
        salon_teleport(crowd, salon_agent(crowd, 0), (AmbleVec2){-8, 0.125f * step}, 0);
        amble_crowd_step(crowd);
    }
    salon_run(crowd, SETTLING_TIME + 5);
    assert_player_in_ring(crowd, (AmbleVec2){-8, 6}, 3);
    amble_crowd_destroy(crowd);
}

static void assert_refused(AmbleCrowd *crowd, AmbleConversationDef def, const char *field) {
    uint64_t last_event = amble_crowd_last_event(crowd);
    const char *names[] = {"c", "new"};
    for (int i = 0; i < COUNT_OF(names); i++) {
        AmbleError error;
        assert_null(amble_conversation_put(crowd, names[i], &def, &error));
        assert_int_equal(error.status, AMBLE_INVALID);
        assert_string_equal(error.field, field);
    }
    assert_int_equal(amble_crowd_last_event(crowd), last_event);
    assert_null(amble_conversation_find(crowd, "new"));
    assert_round_ring(crowd, "c", 3);
}

static void bad_definitions_change_nothing(UNUSED_STATE) {
    Level level = level_rectangle(-8, -8, 8, 8);
    level_add_box(&level, 4, 0, 0.3f, 18);
    AmbleCrowd *crowd = open_level(&level, 1);
    AmbleAgentId cut_off = salon_add(crowd, salon_guest(crowd, 6, 0));
    salon_add_circle(crowd, (AmbleVec2){0, 0}, 1, 3);
    salon_put(crowd, "c", salon_def(crowd, 1, 3));
    salon_run(crowd, SETTLING_TIME);

    assert_refused(crowd, salon_def(crowd, 0, 4), "/members/0");
    assert_refused(crowd, salon_def(crowd, 1, 1), "/members");
    AmbleConversationDef def = salon_def(crowd, 1, 3);
    def.speaker = cut_off;
    assert_refused(crowd, def, "/speaker");
    def = salon_def(crowd, 1, 3);
    def.options.personal_distance = NAN;
    assert_refused(crowd, def, "/options/personal_distance");
    AmbleAgentId members[] = {salon_agent(crowd, 1), salon_agent(crowd, 2), salon_agent(crowd, 1)};
    def = salon_def(crowd, 1, 3);
    def.members = members;
    assert_refused(crowd, def, "/members/2");
    members[2] = (AmbleAgentId){99, 1};
    assert_refused(crowd, def, "/members/2");

    assert_false(amble_conversation_admit(crowd, amble_conversation_find(crowd, "c"), cut_off, NULL));
    assert_false(amble_conversation_dismiss(crowd, amble_conversation_find(crowd, "c"), cut_off, NULL));
    assert_at_most(salon_greatest_shift(crowd, 2), 0);
    amble_crowd_destroy(crowd);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(who_walks_up_and_faces_the_middle_joins),
        cmocka_unit_test(who_faces_away_is_only_associated),
        cmocka_unit_test(nobody_is_associated_through_a_wall),
        cmocka_unit_test(a_closed_one_admits_only_by_request),
        cmocka_unit_test(a_full_one_admits_nobody),
        cmocka_unit_test(who_is_let_go_steps_out_and_stays_out),
        cmocka_unit_test(it_closes_after_each_kind_of_leaving_and_ends_with_one),
        cmocka_unit_test(all_members_can_be_replaced_at_once),
        cmocka_unit_test(the_others_arrange_themselves_round_a_player),
        cmocka_unit_test(a_player_who_walks_off_is_not_followed),
        cmocka_unit_test(a_player_who_strolls_on_is_met_where_it_stops),
        cmocka_unit_test(bad_definitions_change_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
