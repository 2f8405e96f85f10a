/* Seeded random calls, after each of which conversations and the crowd must agree about who is where. */
#include <stdio.h>

#include "amble/party.h"
#include "amble/random.h"
#include "support/rings.h"

enum {
    AGENTS = 16,
    NAMES = 4,
    CALLS = 400
};

typedef enum Call {
    PUT,
    ADMIT,
    DISMISS,
    END,
    SEND,
    TELEPORT,
    REPLACE_AGENT,
    CALL_KINDS
} Call;

static AmbleVec2 somewhere(AmbleRandom *random) {
    float x = amble_random_between(random, -7, 7);
    return (AmbleVec2){x, amble_random_between(random, -7, 7)};
}

static void add_agent(AmbleCrowd *crowd, AmbleRandom *random) {
    AmbleVec2 place = somewhere(random);
    AmbleAgentDef def = salon_guest(crowd, place.x, place.z);
    snprintf(def.name, sizeof def.name, "n%u", amble_random_below(random, UINT32_MAX));
    def.control = amble_random_below(random, 6) == 0 ? AMBLE_EXTERNAL : AMBLE_SIMULATED;
    salon_add(crowd, def);
}

static void make_call(AmbleCrowd *crowd, AmbleRandom *random) {
    char name[] = {(char)('a' + amble_random_below(random, NAMES)), 0};
    AmbleConversation *talk = amble_conversation_find(crowd, name);
    int number = (int)amble_random_below(random, AGENTS);
    AmbleAgentId agent = salon_agent(crowd, number);
    Call call = amble_random_below(random, CALL_KINDS);
    if (call == PUT) {
        salon_put(crowd, name, salon_def(crowd, number / 2, 2 + (int)amble_random_below(random, 5)));
    } else if (call == ADMIT && talk) {
        assert_true(amble_conversation_admit(crowd, talk, agent, NULL));
    } else if (call == DISMISS && amble_conversation_of(crowd, agent)) {
        assert_true(amble_conversation_dismiss(crowd, amble_conversation_of(crowd, agent), agent, NULL));
    } else if (call == END && talk) {
        amble_conversation_end(crowd, talk);
    } else if (call == SEND && amble_agent_pose(crowd, agent)->control == AMBLE_SIMULATED) {
        salon_send(crowd, agent, somewhere(random), NULL);
    } else if (call == TELEPORT) {
        salon_teleport(crowd, agent, somewhere(random), 0);
    } else if (call == REPLACE_AGENT) {
        amble_crowd_remove_agent(crowd, agent);
        add_agent(crowd, random);
    }
}

static void assert_consistent(const AmbleCrowd *crowd) {
    int members = 0;
    int cursor = 0;
    for (AmbleConversation *talk; (talk = amble_conversation_next(crowd, &cursor));) {
        AmbleConversationStatus status = amble_conversation_status(crowd, talk);
        assert_at_least(status.member_count, 2);
        assert_true(amble_is_finite3(status.center));
        assert_between(status.radius, 0, 4);
        assert_true(!status.speaker.generation || amble_conversation_of(crowd, status.speaker) == talk);
        for (int i = 0; i < status.member_count; i++) {
            assert_true(amble_crowd_has_agent(crowd, status.members[i]));
            assert_ptr_equal(amble_conversation_of(crowd, status.members[i]), talk);
        }
        members += status.member_count;
    }
    int joined = salon_count_events(crowd, &amble_event_conversation_joined, NULL);
    assert_int_equal(joined - salon_count_events(crowd, &amble_event_conversation_left, NULL), members);
}

static void any_order_of_calls_keeps_the_books_and_ends_in_stillness(UNUSED_STATE) {
    for (uint64_t seed = 0; seed < 10; seed++) {
        AmbleRandom random = amble_random(seed, 0);
        AmbleCrowd *crowd = open_hall(seed);
        for (int i = 0; i < AGENTS; i++) {
            add_agent(crowd, &random);
        }
        AmblePartyDef party = amble_default_party_def();
        party.stay = 5;
        assert_true(seed % 2 || amble_party_start(crowd, &party, NULL));
        for (int i = 0; i < CALLS; i++) {
            make_call(crowd, &random);
            salon_run(crowd, 0.2f * amble_random_below(&random, 4));
            assert_consistent(crowd);
        }
        amble_party_stop(crowd);
        salon_run(crowd, 4 * SETTLING_TIME);
        assert_at_most(salon_greatest_shift(crowd, 5), 0);
        amble_crowd_destroy(crowd);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_order_of_calls_keeps_the_books_and_ends_in_stillness),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
