#include "amble/party.h"
#include "support/rings.h"

enum {
    GUESTS = 36
};

static void invite(AmbleCrowd *crowd, float stay) {
    for (int i = 0; i < GUESTS; i++) {
        int row = i / 6;
        salon_add(crowd, salon_guest(crowd, 3 * (i % 6) - 7.5f, 3 * row - 7.5f));
    }
    AmblePartyDef def = amble_default_party_def();
    def.stay = stay;
    assert_true(amble_party_start(crowd, &def, NULL));
}

static int count_talking(const AmbleCrowd *crowd) {
    int talking = 0;
    int cursor = 0;
    for (AmbleConversation *talk; (talk = amble_conversation_next(crowd, &cursor));) {
        int size = amble_conversation_status(crowd, talk).member_count;
        assert_between(size, 2, amble_default_party_def().options.max_members);
        talking += size;
    }
    return talking;
}

static void guests_fill_the_room_with_rings_and_keep_mingling(UNUSED_STATE) {
    AmbleCrowd *crowd = open_hall(1);
    invite(crowd, 30);
    for (int i = 0; i < 10; i++) {
        salon_run(crowd, 20);
        assert_at_least(count_talking(crowd), GUESTS - 4);
    }
    assert_at_least(salon_count_events(crowd, &amble_event_conversation_left, "mingling"), GUESTS);
    assert_int_equal(salon_count_events(crowd, &amble_event_conversation_left, "blocked"), 0);

    amble_party_stop(crowd);
    assert_null(amble_party_def(crowd));
    salon_run(crowd, 3 * SETTLING_TIME);
    int cursor = 0;
    for (AmbleConversation *talk; (talk = amble_conversation_next(crowd, &cursor));) {
        assert_round_ring(crowd, amble_conversation_name(talk),
                          amble_conversation_status(crowd, talk).member_count);
    }
    assert_at_most(salon_greatest_shift(crowd, 20), 0);
    amble_crowd_destroy(crowd);
}

static int seconds_together(float weight) {
    int seconds = 0;
    for (uint64_t seed = 0; seed < 4; seed++) {
        AmbleCrowd *crowd = open_hall(seed);
        invite(crowd, 20);
        salon_befriend(crowd, "a7", "a21", weight);
        for (int i = 0; i < 100; i++) {
            salon_run(crowd, 1);
            const AmbleConversation *talk = amble_conversation_of(crowd, salon_agent(crowd, 7));
            seconds += talk && talk == amble_conversation_of(crowd, salon_agent(crowd, 21));
        }
        amble_crowd_destroy(crowd);
    }
    return seconds;
}

static void friends_seek_each_other_out(UNUSED_STATE) {
    assert_at_least(seconds_together(1), 200);
    assert_at_most(seconds_together(0), 60);
}

static void the_busy_the_aloof_and_players_are_left_alone(UNUSED_STATE) {
    AmbleCrowd *crowd = open_hall(1);
    AmbleAgentDef def = salon_guest(crowd, 0, 0);
    def.control = AMBLE_EXTERNAL;
    salon_add(crowd, def);
    def = salon_guest(crowd, 4, 0);
    def.engagement = 0;
    salon_add(crowd, def);
    salon_send(crowd, salon_add(crowd, salon_guest(crowd, 0, 4)), (AmbleVec2){-4, 4}, NULL);
    salon_add(crowd, salon_guest(crowd, 0, -4));
    AmblePartyDef party = amble_default_party_def();
    assert_true(amble_party_start(crowd, &party, NULL));
    salon_run(crowd, 60);
    assert_int_equal(salon_count_events(crowd, &amble_event_conversation_started, NULL), 0);
    amble_crowd_destroy(crowd);
}

static void a_party_that_is_refused_or_only_prepared_does_not_start(UNUSED_STATE) {
    AmbleCrowd *crowd = open_hall(1);
    salon_add_circle(crowd, (AmbleVec2){0, 0}, 2, 4);
    AmblePartyDef def = amble_default_party_def();
    assert_true(amble_party_prepare(crowd, &def, NULL));
    def.stay = 0;
    AmbleError error;
    assert_false(amble_party_start(crowd, &def, &error));
    assert_string_equal(error.field, "/stay");
    assert_null(amble_party_def(crowd));
    assert_at_most(salon_greatest_shift(crowd, 20), 0);
    amble_crowd_destroy(crowd);
}

static uint64_t hash_of_party(AmbleWorld *world, int threads) {
    AmbleCrowdDef def = amble_default_crowd_def();
    def.world = world;
    def.pool = amble_pool_create(threads);
    AmbleCrowd *crowd = amble_crowd_create(&def, NULL);
    invite(crowd, 10);
    salon_run(crowd, 40);
    uint64_t hash = amble_crowd_hash(crowd) + amble_crowd_last_event(crowd);
    amble_crowd_destroy(crowd);
    amble_pool_destroy(def.pool);
    return hash;
}

static void threads_do_not_change_a_party(UNUSED_STATE) {
    Level level = level_rectangle(-10, -10, 10, 10);
    AmbleWorld *world = level_bake(&level);
    assert_int_equal(hash_of_party(world, 1), hash_of_party(world, 3));
    amble_world_release(world);
    level_free(&level);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(guests_fill_the_room_with_rings_and_keep_mingling),
        cmocka_unit_test(friends_seek_each_other_out),
        cmocka_unit_test(the_busy_the_aloof_and_players_are_left_alone),
        cmocka_unit_test(a_party_that_is_refused_or_only_prepared_does_not_start),
        cmocka_unit_test(threads_do_not_change_a_party),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
