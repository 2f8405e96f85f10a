#include <stdio.h>
#include <string.h>

#include "base/names.h"
#include "support/check.h"
#include "support/outing.h"

typedef const char Names[][AMBLE_NAME_SIZE];

static Outing *field(void) {
    return outing_open(level_rectangle(-30, -12, 30, 12));
}

static AmbleGroupDef def_of(Names members, int count) {
    AmbleGroupDef def = amble_default_group_def();
    def.kind = AMBLE_GROUP_FORMATION;
    def.members = members;
    def.member_count = count;
    return def;
}

static AmbleGroupStatus status_of(const Outing *outing, const AmbleGroup *group) {
    return amble_group_status(outing->crowd, group);
}

static void it_waits_for_a_straggler(UNUSED_STATE) {
    Outing *outing = field();
    AmbleGroup *group = outing_formation(outing, AMBLE_FORMATION_LINE, outing_add_block(outing, -10, 0, 1, 3),
                                         3, goal_facing(20, 0, EAST));
    outing_run(outing, 5);
    float left_at = outing_at(outing, 1).x;
    outing_teleport(outing, 0, (AmbleVec3){-22, 0, -4});
    outing_run(outing, 5);
    assert_int_equal(status_of(outing, group).state, AMBLE_WAITING);
    assert_at_most(outing_at(outing, 1).x, left_at + 1.5);
    outing_run(outing, 12);
    assert_at_most(outing_span(outing, 0, 3).x, 0.5);
    outing_finish(outing, group, 42);
    outing_teleport(outing, 0, (AmbleVec3){12, 0, 5});
    outing_run(outing, 12);
    assert_at_most(amble_distance2(outing_span(outing, 0, 3), (AmbleVec2){0, 2}), 0.2);
    outing_close(outing);
}

static void its_patience_with_a_player_ends(UNUSED_STATE) {
    Outing *outing = field();
    outing_add_block(outing, -10, 0, 1, 2);
    outing->body.control = AMBLE_EXTERNAL;
    outing_add(outing, (AmbleVec3){-10, 0, 1.5f});
    AmbleGroupDef def = outing_group_def(outing, AMBLE_GROUP_SOCIAL, 0, 3);
    def.goal = goal_facing(10, 0, EAST);
    def.options.patience = 10;
    AmbleGroup *group = outing_put(outing, "friends", &def);
    outing_run(outing, 11);
    assert_int_equal(status_of(outing, group).state, AMBLE_WAITING);
    assert_at_most(outing_at(outing, 0).x, -6);
    outing_finish(outing, group, 38);
    outing_close(outing);
}

static void it_goes_on_without_one_who_is_cut_off(UNUSED_STATE) {
    Level level = level_rectangle(-15, -8, 15, 8);
    level_add_box(&level, 0, 5, 32, 0.5f);
    Outing *outing = outing_open(level);
    outing_add_block(outing, -10, 0, 1, 3);
    outing_add(outing, (AmbleVec3){-10, 0, 7});
    outing_finish(outing, outing_formation(outing, AMBLE_FORMATION_BOX, 0, 4, goal_facing(10, 0, EAST)), 30);
    assert_near(outing_at(outing, 0).x, 10, 1);
    assert_int_equal(outing_pose(outing, 3)->state, AMBLE_UNREACHABLE);
    outing_close(outing);
}

static void members_come_and_go_mid_walk(UNUSED_STATE) {
    Outing *outing = field();
    AmbleGroup *group = outing_formation(outing, AMBLE_FORMATION_LINE, outing_add_block(outing, -20, 0, 1, 6),
                                         6, goal_facing(20, 0, EAST));
    outing_run(outing, 4);
    require(amble_group_leave(outing->crowd, group, "a0", NULL));
    amble_crowd_remove_agent(outing->crowd, outing->agents[1]);
    AmbleAgentChange change = {outing->agents[2], *amble_agent_def(outing->crowd, outing->agents[2]),
                               .sets_goal = true};
    change.def.goal = goal_facing(-25, 5, 0);
    require(amble_crowd_change_agents(outing->crowd, &change, 1, NULL));
    assert_int_equal(amble_group_def(group).member_count, 3);
    assert_int_equal(outing_count_events(outing, &amble_event_group_left), 2);
    outing_run(outing, 4);
    require(amble_group_join(outing->crowd, group, outing->names[outing_add(outing, (AmbleVec3){-5, 0, 7})],
                             NULL));
    outing_finish(outing, group, 45);
    assert_at_most(amble_distance2(outing_span(outing, 3, 4), (AmbleVec2){0, 3}), 0.2);
    assert_int_equal(outing_pose(outing, 0)->state, AMBLE_IDLE);
    assert_near(outing_at(outing, 2).x, -25, 0.2);
    outing_close(outing);
}

static void kind_and_shape_change_in_its_stride(UNUSED_STATE) {
    Outing *outing = field();
    AmbleGroup *group = outing_formation(outing, AMBLE_FORMATION_LINE, outing_add_block(outing, -25, 0, 1, 6),
                                         6, goal_facing(25, 0, EAST));
    for (int change = 0; change < 6; change++) {
        outing_run(outing, 4);
        AmbleGroupDef def = amble_group_def(group);
        def.kind = (change + 2) % 3;
        def.formation.shape = AMBLE_FORMATION_COLUMN;
        assert_ptr_equal(outing_put(outing, "g0", &def), group);
        outing_step(outing);
        assert_at_least(status_of(outing, group).velocity.x, 0.6);
    }
    outing_finish(outing, group, 55);
    assert_at_most(amble_distance2(outing_span(outing, 0, 6), (AmbleVec2){5, 0}), 0.2);
    assert_at_most(outing->jolts, 2);
    outing_close(outing);
}

static void it_follows_an_agent_until_that_is_gone(UNUSED_STATE) {
    Outing *outing = field();
    outing_add_block(outing, -20, 0, 1, 3);
    outing->body.goal = goal_facing(15, 6, 0);
    outing->body.speed = 1;
    int leader = outing_add(outing, (AmbleVec3){-12, 0, 0});
    AmbleGroup *group =
        outing_formation(outing, AMBLE_FORMATION_LINE, 0, 3, (AmbleGoal){AMBLE_GOAL_AGENT, .target = "a3"});
    outing_run(outing, 36);
    assert_int_equal(status_of(outing, group).state, AMBLE_ARRIVED);
    assert_between(
        amble_distance2(amble_ground(status_of(outing, group).position), outing_at(outing, leader)), 1, 2.5);
    amble_crowd_remove_agent(outing->crowd, outing->agents[leader]);
    outing_run(outing, 4);
    assert_int_equal(status_of(outing, group).state, AMBLE_IDLE);
    assert_int_equal(outing_count_events(outing, &amble_event_group_goal_lost), 1);
    outing_close(outing);
}

static AmbleGroup *company(Outing *outing) {
    static Names parts = {"social", "formation", "flock"};
    for (int kind = 0; kind < COUNT_OF(parts); kind++) {
        AmbleGroupDef def =
            outing_group_def(outing, kind, outing_add_block(outing, -22.0f + 3 * kind, 0, 2, 2), 4);
        outing_put(outing, parts[kind], &def);
        outing->body.speed = 0.9f;
    }
    AmbleGroupDef def = def_of(parts, COUNT_OF(parts));
    def.formation.shape = AMBLE_FORMATION_COLUMN;
    def.goal = goal_facing(10, 0, EAST);
    return outing_put(outing, "company", &def);
}

static void groups_nest_and_keep_the_slowest_pace(UNUSED_STATE) {
    Level level = level_rectangle(-30, -12, 30, 12);
    level_add_wall_with_gap(&level, 1.5f, 1, 12);
    Outing *outing = outing_open(level);
    AmbleGroup *all = company(outing);
    outing_run(outing, 8);
    assert_near(status_of(outing, all).speed, 0.9, 1e-3);
    assert_near(outing_pose(outing, 0)->velocity.x, 0.9, 0.15);
    assert_int_equal(status_of(outing, all).agent_count, 12);
    outing_finish(outing, all, 55);
    assert_at_most(amble_distance2(outing_span(outing, 4, 4), (AmbleVec2){0, 3}), 0.2);
    assert_int_equal(status_of(outing, amble_group_find(outing->crowd, "flock")).state, AMBLE_ARRIVED);
    outing_close(outing);
}

static void an_inner_group_leaves_with_a_goal_and_stops_when_let_go(UNUSED_STATE) {
    Outing *outing = field();
    AmbleGroup *all = company(outing);
    outing_run(outing, 5);
    AmbleGroup *social = amble_group_find(outing->crowd, "social");
    AmbleGroupDef def = amble_group_def(social);
    def.goal = goal_facing(-20, 8, 0);
    outing_put(outing, "social", &def);
    assert_null(amble_group_parent(social));
    assert_int_equal(amble_group_def(all).member_count, 2);
    outing_finish(outing, social, 20);
    amble_group_remove(outing->crowd, all);
    outing_run(outing, 5);
    for (int i = 4; i < 12; i++) {
        assert_int_equal(outing_pose(outing, i)->state, AMBLE_IDLE);
        assert_at_most(outing_at(outing, i).x, 3);
    }
    outing_close(outing);
}

static void emptied_groups_dissolve_outward(UNUSED_STATE) {
    Outing *outing = field();
    company(outing);
    for (int i = 0; i < outing->count; i++) {
        require(amble_group_find(outing->crowd, "company"));
        outing_run(outing, 0.3f);
        amble_crowd_remove_agent(outing->crowd, outing->agents[i]);
    }
    outing_step(outing);
    assert_null(amble_group_find(outing->crowd, "company"));
    assert_int_equal(outing_count_events(outing, &amble_event_group_dissolved), 4);
    outing_close(outing);
}

static void assert_refused(Outing *outing, const char *name, AmbleGroupDef def, const char *field,
                           const char *cause) {
    AmbleError error;
    assert_null(amble_group_put(outing->crowd, name, &def, &error));
    assert_string_equal(error.field, field);
    assert_non_null(strstr(error.message, cause));
}

static void refuse_everything(Outing *outing) {
    assert_refused(outing, "flock", def_of((Names){"a8", "company"}, 2), "/members/1", "cycle");
    assert_refused(outing, "new", def_of((Names){"new"}, 1), "/members/0", "cycle");
    assert_refused(outing, "new", def_of((Names){"a12", "a0"}, 2), "/members/1", "\"social\"");
    assert_refused(outing, "new", def_of((Names){"flock"}, 1), "/members/0", "\"company\"");
    assert_refused(outing, "social", def_of((Names){"a12", "nobody"}, 2), "/members/1", "\"nobody\"");
    assert_refused(outing, "new", def_of((Names){"a12", "a12"}, 2), "/members/1", "twice");
    assert_refused(outing, "a12", def_of((Names){"a13"}, 1), "", "\"a12\"");
    assert_refused(outing, "new", def_of(NULL, 0), "/members", "at least one");

    static const AmbleSlotDef slots[] = {{{0, 0}, 0, "cook"}, {{1, 0}, 0, "archer"}, {{1, 0}, 0, ""}};
    AmbleGroupDef def = outing_group_def(outing, AMBLE_GROUP_FORMATION, 12, 2);
    def.formation = (AmbleFormationDef){AMBLE_FORMATION_CUSTOM, 1, .slots = slots, .slot_count = 1};
    assert_refused(outing, "new", def, "/formation/slots", "1 for 2");
    def.formation.slot_count = 2;
    assert_refused(outing, "new", def, "/members/1", "\"cook\"");
    def.formation.slot_count = 3;
    assert_refused(outing, "new", def, "/formation/slots/2/offset", "same place");
    def.formation.spacing = NAN;
    assert_refused(outing, "new", def, "/formation/spacing", "between");
    def = amble_group_def(amble_group_find(outing->crowd, "company"));
    def.goal = (AmbleGoal){AMBLE_GOAL_AGENT, .target = "a5"};
    assert_refused(outing, "company", def, "/goal/agent", "own member");
}

static uint64_t walk_company(bool with_refusals, int threads) {
    Level level = level_rectangle(-30, -12, 30, 12);
    AmblePool *pool = amble_pool_create(threads);
    Outing *outing = outing_open_in(level_bake(&level), pool);
    company(outing);
    amble_copy_name(outing->body.role, "cook");
    outing_add_block(outing, 0, 8, 1, 2);
    outing_formation(outing, AMBLE_FORMATION_BOX, outing_add_block(outing, 0, 0, 3, 3), 9,
                     goal_facing(-25, 0, 0));
    outing_run(outing, 3);
    if (with_refusals) {
        refuse_everything(outing);
    }
    outing_run(outing, 10);
    uint64_t hash = amble_crowd_hash(outing->crowd);
    outing_close(outing);
    amble_pool_destroy(pool);
    return hash;
}

static void bad_input_is_named_and_changes_nothing(UNUSED_STATE) {
    assert_int_equal(walk_company(true, 1), walk_company(false, 1));
}

static void threads_change_nothing(UNUSED_STATE) {
    assert_int_equal(walk_company(false, 4), walk_company(false, 1));
}

static void nesting_stops_at_its_limit(UNUSED_STATE) {
    Outing *outing = field();
    char names[AMBLE_MAX_GROUP_DEPTH + 1][AMBLE_NAME_SIZE] = {"a0"};
    outing_add_block(outing, 0, 0, 1, 2);
    for (int depth = 1; depth <= AMBLE_MAX_GROUP_DEPTH; depth++) {
        snprintf(names[depth], AMBLE_NAME_SIZE, "depth%d", depth);
        AmbleGroupDef def = def_of(names + depth - 1, 1);
        def.goal = goal_facing(10, 0, 0);
        outing_put(outing, names[depth], &def);
    }
    assert_refused(outing, "deeper", def_of(names + AMBLE_MAX_GROUP_DEPTH, 1), "/members", "depth");
    outing_formation(outing, AMBLE_FORMATION_LINE, 1, 1, (AmbleGoal){0});
    assert_refused(outing, "depth1", def_of((Names){"a0", "g1"}, 2), "/members", "depth");
    outing_finish(outing, amble_group_find(outing->crowd, "depth1"), 12);
    outing_close(outing);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_waits_for_a_straggler),
        cmocka_unit_test(its_patience_with_a_player_ends),
        cmocka_unit_test(it_goes_on_without_one_who_is_cut_off),
        cmocka_unit_test(members_come_and_go_mid_walk),
        cmocka_unit_test(kind_and_shape_change_in_its_stride),
        cmocka_unit_test(it_follows_an_agent_until_that_is_gone),
        cmocka_unit_test(groups_nest_and_keep_the_slowest_pace),
        cmocka_unit_test(an_inner_group_leaves_with_a_goal_and_stops_when_let_go),
        cmocka_unit_test(emptied_groups_dissolve_outward),
        cmocka_unit_test(bad_input_is_named_and_changes_nothing),
        cmocka_unit_test(threads_change_nothing),
        cmocka_unit_test(nesting_stops_at_its_limit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
