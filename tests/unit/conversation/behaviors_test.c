/* Gaze, turn-taking, and what each setting of a behaviour does. */
#include "support/rings.h"

static float gaze_error(const AmbleCrowd *crowd, AmbleAgentId looker, AmbleAgentId target) {
    const AmblePose *pose = amble_agent_pose(crowd, looker);
    assert_true(pose->has_gaze);
    float bearing = amble_yaw_of(amble_sub2(salon_place(crowd, target), salon_place(crowd, looker)));
    return fabsf(amble_wrap_angle(pose->gaze - bearing));
}

static void hand_floor_to(AmbleCrowd *crowd, int size, int speaker) {
    AmbleConversationDef def = salon_def(crowd, 0, size);
    def.speaker = salon_agent(crowd, speaker);
    def.turn_taking = false;
    salon_put(crowd, "c", def);
}

static void all_look_at_a_speaker_who_keeps_the_floor(UNUSED_STATE) {
    AmbleCrowd *crowd = settled_ring(7);
    for (int speaker = 0; speaker < 7; speaker++) {
        hand_floor_to(crowd, 7, speaker);
        salon_run(crowd, 20);
        assert_true(amble_same_agent(salon_status(crowd, "c").speaker, salon_agent(crowd, speaker)));
        for (int i = 1; i < 7; i++) {
            assert_at_most(
                gaze_error(crowd, salon_agent(crowd, (speaker + i) % 7), salon_agent(crowd, speaker)), 0.05);
        }
    }
    salon_send(crowd, salon_agent(crowd, 6), (AmbleVec2){8, 8}, NULL);
    salon_run(crowd, 1);
    assert_true(amble_conversation_of(crowd, salon_status(crowd, "c").speaker));
    amble_crowd_destroy(crowd);
}

static uint64_t hash_of_turns(uint64_t seed) {
    AmbleCrowd *crowd = open_hall(seed);
    salon_add_circle(crowd, (AmbleVec2){0, 0}, 1, 4);
    salon_put(crowd, "c", salon_def(crowd, 0, 4));
    uint64_t hash = 0;
    int seconds_spoken[4] = {0};
    for (int second = 0; second < 500; second++) {
        salon_run(crowd, 1);
        uint32_t speaker = salon_status(crowd, "c").speaker.index;
        seconds_spoken[speaker]++;
        hash = hash * 5 + speaker;
    }
    for (int i = 0; i < 4; i++) {
        assert_between(seconds_spoken[i], 50, 200);
    }
    assert_between(salon_count_events(crowd, &amble_event_conversation_speaker_changed, NULL), 85, 115);
    amble_crowd_destroy(crowd);
    return hash;
}

static void all_get_turns_in_an_order_that_the_seed_gives(UNUSED_STATE) {
    assert_int_equal(hash_of_turns(1), hash_of_turns(1));
    assert_int_not_equal(hash_of_turns(1), hash_of_turns(2));
}

/* A0 stands to the north and faces a visitor who appears to the south-east. A3 speaks, from the west. */
static bool glances_with(AmbleBehavior setting) {
    AmbleCrowd *crowd = settled_ring(4);
    AmbleAgentId looker = salon_agent(crowd, 0);
    hand_floor_to(crowd, 4, 3);
    salon_set_behavior(crowd, looker, setting);
    salon_run(crowd, 3);
    AmbleAgentId visitor = salon_add(crowd, salon_guest(crowd, 1.3f, -1.3f));
    salon_run(crowd, 1.2f);
    bool glances = gaze_error(crowd, looker, visitor) < 0.05f;
    salon_run(crowd, 3);
    assert_at_most(gaze_error(crowd, looker, salon_agent(crowd, 3)), 0.05);
    amble_crowd_destroy(crowd);
    return glances;
}

static void the_highest_priority_alone_turns_the_head(UNUSED_STATE) {
    AmbleBehavior awareness = amble_default_conversation_behavior(&amble_behavior_domain_awareness);
    assert_true(glances_with(awareness));
    awareness.priority = 0;
    assert_false(glances_with(awareness));
    awareness.priority = 5;
    awareness.enabled = false;
    assert_false(glances_with(awareness));
}

static void a_low_frequency_follows_the_speaker_late(UNUSED_STATE) {
    AmbleCrowd *crowd = settled_ring(4);
    AmbleAgentId slow = salon_agent(crowd, 0);
    AmbleBehavior attention = amble_default_conversation_behavior(&amble_behavior_common_attention);
    attention.frequency = 0.1f;
    hand_floor_to(crowd, 4, 1);
    salon_set_behavior(crowd, slow, attention);
    salon_run(crowd, 2);
    hand_floor_to(crowd, 4, 3);
    salon_run(crowd, 2);
    assert_at_most(gaze_error(crowd, slow, salon_agent(crowd, 1)), 0.1);
    assert_at_most(gaze_error(crowd, salon_agent(crowd, 2), salon_agent(crowd, 3)), 0.1);
    salon_run(crowd, 10);
    assert_at_most(gaze_error(crowd, slow, salon_agent(crowd, 3)), 0.1);
    amble_crowd_destroy(crowd);
}

/* How far apart a pair ends that starts `distance` apart, both with this setting. */
static float pair_distance_with(AmbleBehavior setting, float distance, float seconds) {
    AmbleCrowd *crowd = open_hall(1);
    salon_add_circle(crowd, (AmbleVec2){0, 0}, distance / 2, 2);
    salon_set_behavior(crowd, salon_agent(crowd, 0), setting);
    salon_set_behavior(crowd, salon_agent(crowd, 1), setting);
    salon_put(crowd, "c", salon_def(crowd, 0, 2));
    salon_run(crowd, seconds);
    float gap = salon_measure(crowd, "c").least_gap;
    amble_crowd_destroy(crowd);
    return gap;
}

static void without_cohesion_nobody_comes_in(UNUSED_STATE) {
    AmbleBehavior cohesion = amble_default_conversation_behavior(&amble_behavior_cohesion);
    assert_near(pair_distance_with(cohesion, 6, SETTLING_TIME), 0.84, 0.05);
    cohesion.enabled = false;
    assert_near(pair_distance_with(cohesion, 6, SETTLING_TIME), 6, 0.01);
    assert_near(pair_distance_with(cohesion, 2, SETTLING_TIME), 2, 0.01);
}

static void velocities_of_the_top_priority_are_summed_by_weight(UNUSED_STATE) {
    AmbleBehavior distance = amble_default_conversation_behavior(&amble_behavior_personal_distance);
    float usual = pair_distance_with(distance, 0.6f, 0.4f);
    distance.weight = 0.2f;
    float weak = pair_distance_with(distance, 0.6f, 0.4f);
    assert_at_most(weak, usual - 0.02);
    distance.priority = 0;
    float masked = pair_distance_with(distance, 0.6f, 0.4f);
    assert_at_most(masked, weak - 0.005);
    distance.enabled = false;
    assert_near(pair_distance_with(distance, 0.6f, 0.4f), masked, 0);
}

static void settings_that_find_no_balance_still_come_to_rest(UNUSED_STATE) {
    AmbleCrowd *crowd = open_hall(1);
    salon_add_circle(crowd, (AmbleVec2){0, 0}, 1, 5);
    AmbleBehavior equality = amble_default_conversation_behavior(&amble_behavior_equality);
    equality.weight = 20;
    equality.frequency = 0.7f;
    for (int i = 0; i < 5; i++) {
        salon_set_behavior(crowd, salon_agent(crowd, i), equality);
    }
    salon_put(crowd, "c", salon_def(crowd, 0, 5));
    salon_run(crowd, 3 * SETTLING_TIME);
    assert_true(salon_status(crowd, "c").stable);
    assert_at_most(salon_greatest_shift(crowd, 10), 0);
    amble_crowd_destroy(crowd);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(all_look_at_a_speaker_who_keeps_the_floor),
        cmocka_unit_test(all_get_turns_in_an_order_that_the_seed_gives),
        cmocka_unit_test(the_highest_priority_alone_turns_the_head),
        cmocka_unit_test(a_low_frequency_follows_the_speaker_late),
        cmocka_unit_test(without_cohesion_nobody_comes_in),
        cmocka_unit_test(velocities_of_the_top_priority_are_summed_by_weight),
        cmocka_unit_test(settings_that_find_no_balance_still_come_to_rest),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
