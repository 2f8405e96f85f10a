#include "support/check.h"

#include "support/aviary.h"
#include "support/failing_allocator.h"

/* Returns whether the change was refused. */
static bool try_change(Aviary *aviary) {
    AmbleError error;
    const char *const names[] = {"seen"};
    AmbleLocations *list =
        amble_locations_with(aviary->list, &(AmbleLocation){"far", {90, 0, 0}, 1, names}, &error);
    aviary->def.size = 40;
    bool changed =
        list && amble_flock_put(aviary->crowd, &aviary->def, list, &(AmbleVisited){names, 1}, &error);
    amble_locations_release(list);
    assert_true(changed || error.status == AMBLE_NO_MEMORY);
    return !changed;
}

static void a_change_is_whole_or_not_at_all_whichever_allocation_fails(UNUSED_STATE) {
    Level level = level_rectangle(-20, -20, 100, 20);
    level_add_building(&level, 20, 0, 4, 10, 30);
    AmbleWorld *world = level_bake_coarsely(&level);
    int refusals = 0;
    for (int failing = 0; allocations_left < 0; failing++) {
        Aviary aviary = aviary_open(world, (AmbleVec3){0, 0, 0}, 0.1f);
        aviary_put(&aviary);
        allocations_left = failing;
        bool refused = try_change(&aviary);
        refusals += refused;
        aviary_run(&aviary, 0.2f);
        assert_int_equal(amble_flock_def(aviary.flock)->size, refused ? 30 : 40);
        assert_int_equal(amble_flock_state(aviary.flock).visited_count, refused ? 0 : 1);
        assert_string_equal(aviary_suggested(&aviary), refused ? "" : "far");
        aviary_close(&aviary);
    }
    allocations_left = -1;
    assert_at_least(refusals, 15);
    amble_world_release(world);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_change_is_whole_or_not_at_all_whichever_allocation_fails),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
