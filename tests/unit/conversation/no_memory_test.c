#include "amble/party.h"
#include "amble/perception.h"
#include "support/failing_allocator.h"
#include "support/rings.h"

/* Returns whether it was refused, and then checks that nothing has changed. */
static bool put_is_refused(AmbleCrowd *crowd, int size) {
    const AmbleConversation *before = amble_conversation_find(crowd, "c");
    int size_before = before ? amble_conversation_status(crowd, before).member_count : 0;
    uint64_t last_event = amble_crowd_last_event(crowd);
    AmbleConversationDef def = salon_def(crowd, 0, size);
    AmbleError error;
    if (amble_conversation_put(crowd, "c", &def, &error)) {
        return false;
    }
    assert_int_equal(error.status, AMBLE_NO_MEMORY);
    assert_int_equal(amble_crowd_last_event(crowd), last_event);
    assert_ptr_equal(amble_conversation_find(crowd, "c"), before);
    assert_null(amble_agent_director(crowd, salon_agent(crowd, size_before), NULL));
    return true;
}

/* A refused call is made again. Returns how many were. */
static int live_through_a_conversation(AmbleCrowd *crowd) {
    int refusals = 0;
    const int sizes[] = {2, 10};
    for (int i = 0; i < COUNT_OF(sizes); i++) {
        while (put_is_refused(crowd, sizes[i])) {
            refusals++;
        }
        salon_run(crowd, 6);
    }
    AmblePerception perception;
    while (!amble_perceive(crowd, salon_agent(crowd, 0), &perception, NULL)) {
        refusals++;
    }
    amble_perception_free(&perception);
    AmblePartyDef party = amble_default_party_def();
    while (!amble_party_prepare(crowd, &party, NULL)) {
        refusals++;
    }
    assert_true(
        amble_conversation_dismiss(crowd, amble_conversation_find(crowd, "c"), salon_agent(crowd, 0), NULL));
    salon_run(crowd, 6);
    return refusals;
}

static void a_ring_forms_whichever_allocation_fails(UNUSED_STATE) {
    Level level = level_rectangle(-6, -6, 6, 6);
    AmbleWorld *world = level_bake(&level);
    int refusals = 0;
    for (int failing = 0; allocations_left < 0; failing++) {
        AmbleCrowd *crowd = salon_open(world, 1);
        salon_add_circle(crowd, (AmbleVec2){0, 0}, 3, 10);
        allocations_left = failing;
        refusals += live_through_a_conversation(crowd);
        assert_at_least(salon_measure(crowd, "c").count, 9);
        assert_at_least(salon_measure(crowd, "c").least_gap, 0.6);
        amble_crowd_destroy(crowd);
    }
    allocations_left = -1;
    assert_at_least(refusals, 7);
    amble_world_release(world);
    level_free(&level);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_ring_forms_whichever_allocation_fails),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
