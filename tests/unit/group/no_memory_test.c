#include "support/check.h"
#include "support/failing_allocator.h"
#include "support/outing.h"

static const char parts[][AMBLE_NAME_SIZE] = {"flock", "lattice", "a4"};
static const AmbleSlotDef slots[] = {{{-2, 0}, 0, ""}, {{2, 0}, 0, ""}, {{0, 2}, 0, ""}};

static AmbleGroupDef company_of(Outing *outing) {
    AmbleGroupDef def = outing_group_def(outing, AMBLE_GROUP_FLOCK, outing_add_block(outing, -7, 0, 5, 1), 2);
    outing_put(outing, parts[0], &def);
    def.members += 2;
    def.formation.shape = AMBLE_FORMATION_LATTICE;
    outing_put(outing, parts[1], &def);
    def.kind = AMBLE_GROUP_FORMATION;
    def.members = parts;
    def.member_count = COUNT_OF(parts);
    def.formation =
        (AmbleFormationDef){AMBLE_FORMATION_CUSTOM, 1, .slots = slots, .slot_count = COUNT_OF(slots)};
    def.goal = goal_facing(3, 0, EAST);
    return def;
}

/* The level is too narrow for the shape, so that the slots must be fitted in too. */
static void it_is_refused_whole_or_arrives_whichever_allocation_fails(UNUSED_STATE) {
    Level level = level_rectangle(-12, -2, 12, 2);
    AmbleWorld *world = level_bake(&level);
    int refusals = 0;
    for (int failing = 0; allocations_left < 0; failing++) {
        Outing *outing = outing_open_in(amble_world_retain(world), NULL);
        AmbleGroupDef def = company_of(outing);
        AmbleError error;
        allocations_left = failing;
        AmbleGroup *group = amble_group_put(outing->crowd, "company", &def, &error);
        assert_ptr_equal(amble_group_find(outing->crowd, "company"), group);
        assert_ptr_equal(amble_group_parent(amble_group_find(outing->crowd, "flock")), group);
        assert_ptr_equal(amble_agent_director(outing->crowd, outing->agents[4], NULL), group);
        if (group) {
            outing_finish(outing, group, 20);
        } else {
            assert_int_equal(error.status, AMBLE_NO_MEMORY);
            refusals++;
        }
        outing_close(outing);
    }
    allocations_left = -1;
    assert_at_least(refusals, 5);
    amble_world_release(world);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_is_refused_whole_or_arrives_whichever_allocation_fails),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
