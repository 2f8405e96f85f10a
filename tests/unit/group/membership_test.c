#include <stdio.h>
#include <string.h>

#include "base/names.h"
#include "support/check.h"
#include "support/group_scene.h"

typedef const char Names[][AMBLE_NAME_SIZE];

static GroupScene *field(void) {
    return group_scene(level_rectangle(-30, -12, 30, 12));
}

static AmbleGroupDef def_of(Names members, int count) {
    AmbleGroupDef def = amble_default_group_def();
    def.kind = AMBLE_GROUP_FORMATION;
    def.members = members;
    def.member_count = count;
    return def;
}

static AmbleGroupStatus status_of(const GroupScene *scene, const AmbleGroup *group) {
    return amble_group_status(scene->crowd, group);
}

static void it_waits_for_a_straggler(UNUSED_STATE) {
    GroupScene *scene = field();
    AmbleGroup *group = scene_formation(scene, AMBLE_FORMATION_LINE, scene_add_block(scene, -10, 0, 1, 3), 3, goal_facing(20, 0, EAST));
    scene_run(scene, 5);
    float left_at = scene_at(scene, 1).x;
    scene_teleport(scene, 0, (AmbleVec3){-22, 0, -4});
    scene_run(scene, 5);
    assert_int_equal(status_of(scene, group).state, AMBLE_WAITING);
    assert_at_most(scene_at(scene, 1).x, left_at + 1.5);
    scene_run(scene, 12);
    assert_at_most(scene_span(scene, 0, 3).x, 0.5);
    scene_finish(scene, group, 42);
    scene_teleport(scene, 0, (AmbleVec3){12, 0, 5});
    scene_run(scene, 12);
    assert_at_most(amble_distance2(scene_span(scene, 0, 3), (AmbleVec2){0, 2}), 0.2);
    group_scene_free(scene);
}

static void its_patience_with_a_player_ends(UNUSED_STATE) {
    GroupScene *scene = field();
    scene_add_block(scene, -10, 0, 1, 2);
    scene->body.control = AMBLE_EXTERNAL;
    scene_add(scene, (AmbleVec3){-10, 0, 1.5f});
    AmbleGroupDef def = scene_group_def(scene, AMBLE_GROUP_SOCIAL, 0, 3);
    def.goal = goal_facing(10, 0, EAST);
    def.options.patience = 10;
    AmbleGroup *group = scene_put(scene, "friends", &def);
    scene_run(scene, 11);
    assert_int_equal(status_of(scene, group).state, AMBLE_WAITING);
    assert_at_most(scene_at(scene, 0).x, -6);
    scene_finish(scene, group, 38);
    group_scene_free(scene);
}

static void it_goes_on_without_one_who_is_cut_off(UNUSED_STATE) {
    Level level = level_rectangle(-15, -8, 15, 8);
    level_add_box(&level, 0, 5, 32, 0.5f);
    GroupScene *scene = group_scene(level);
    scene_add_block(scene, -10, 0, 1, 3);
    scene_add(scene, (AmbleVec3){-10, 0, 7});
    scene_finish(scene, scene_formation(scene, AMBLE_FORMATION_BOX, 0, 4, goal_facing(10, 0, EAST)), 30);
    assert_near(scene_at(scene, 0).x, 10, 1);
    assert_int_equal(scene_pose(scene, 3)->state, AMBLE_UNREACHABLE);
    group_scene_free(scene);
}

static void members_come_and_go_mid_walk(UNUSED_STATE) {
    GroupScene *scene = field();
    AmbleGroup *group = scene_formation(scene, AMBLE_FORMATION_LINE, scene_add_block(scene, -20, 0, 1, 6), 6, goal_facing(20, 0, EAST));
    scene_run(scene, 4);
    require(amble_group_leave(scene->crowd, group, "a0", NULL));
    amble_crowd_remove_agent(scene->crowd, scene->agents[1]);
    AmbleAgentChange change = {scene->agents[2], *amble_agent_def(scene->crowd, scene->agents[2]), .sets_goal = true};
    change.def.goal = goal_facing(-25, 5, 0);
    require(amble_crowd_change_agents(scene->crowd, &change, 1, NULL));
    assert_int_equal(amble_group_def(group).member_count, 3);
    assert_int_equal(scene_count_events(scene, &amble_event_group_left), 2);
    scene_run(scene, 4);
    require(amble_group_join(scene->crowd, group, scene->names[scene_add(scene, (AmbleVec3){-5, 0, 7})], NULL));
    scene_finish(scene, group, 45);
    assert_at_most(amble_distance2(scene_span(scene, 3, 4), (AmbleVec2){0, 3}), 0.2);
    assert_int_equal(scene_pose(scene, 0)->state, AMBLE_IDLE);
    assert_near(scene_at(scene, 2).x, -25, 0.2);
    group_scene_free(scene);
}

static void kind_and_shape_change_in_its_stride(UNUSED_STATE) {
    GroupScene *scene = field();
    AmbleGroup *group = scene_formation(scene, AMBLE_FORMATION_LINE, scene_add_block(scene, -25, 0, 1, 6), 6, goal_facing(25, 0, EAST));
    for (int change = 0; change < 6; change++) {
        scene_run(scene, 4);
        AmbleGroupDef def = amble_group_def(group);
        def.kind = (change + 2) % 3;
        def.formation.shape = AMBLE_FORMATION_COLUMN;
        assert_ptr_equal(scene_put(scene, "g0", &def), group);
        scene_step(scene);
        assert_at_least(status_of(scene, group).velocity.x, 0.6);
    }
    scene_finish(scene, group, 55);
    assert_at_most(amble_distance2(scene_span(scene, 0, 6), (AmbleVec2){5, 0}), 0.2);
    assert_at_most(scene->jolts, 2);
    group_scene_free(scene);
}

static void it_follows_an_agent_until_that_is_gone(UNUSED_STATE) {
    GroupScene *scene = field();
    scene_add_block(scene, -20, 0, 1, 3);
    scene->body.goal = goal_facing(15, 6, 0);
    scene->body.speed = 1;
    int leader = scene_add(scene, (AmbleVec3){-12, 0, 0});
    AmbleGroup *group = scene_formation(scene, AMBLE_FORMATION_LINE, 0, 3, (AmbleGoal){AMBLE_GOAL_AGENT, .target = "a3"});
    scene_run(scene, 36);
    assert_int_equal(status_of(scene, group).state, AMBLE_ARRIVED);
    assert_between(amble_distance2(amble_ground(status_of(scene, group).position), scene_at(scene, leader)), 1, 2.5);
    amble_crowd_remove_agent(scene->crowd, scene->agents[leader]);
    scene_run(scene, 4);
    assert_int_equal(status_of(scene, group).state, AMBLE_IDLE);
    assert_int_equal(scene_count_events(scene, &amble_event_group_goal_lost), 1);
    group_scene_free(scene);
}

static AmbleGroup *company(GroupScene *scene) {
    static Names parts = {"social", "formation", "flock"};
    for (int kind = 0; kind < COUNT_OF(parts); kind++) {
        AmbleGroupDef def = scene_group_def(scene, kind, scene_add_block(scene, -22.0f + 3 * kind, 0, 2, 2), 4);
        scene_put(scene, parts[kind], &def);
        scene->body.speed = 0.9f;
    }
    AmbleGroupDef def = def_of(parts, COUNT_OF(parts));
    def.formation.shape = AMBLE_FORMATION_COLUMN;
    def.goal = goal_facing(10, 0, EAST);
    return scene_put(scene, "company", &def);
}

static void groups_nest_and_keep_the_slowest_pace(UNUSED_STATE) {
    Level level = level_rectangle(-30, -12, 30, 12);
    level_add_wall_with_gap(&level, 1.5f, 1, 12);
    GroupScene *scene = group_scene(level);
    AmbleGroup *all = company(scene);
    scene_run(scene, 8);
    assert_near(status_of(scene, all).speed, 0.9, 1e-3);
    assert_near(scene_pose(scene, 0)->velocity.x, 0.9, 0.15);
    assert_int_equal(status_of(scene, all).agent_count, 12);
    scene_finish(scene, all, 55);
    assert_at_most(amble_distance2(scene_span(scene, 4, 4), (AmbleVec2){0, 3}), 0.2);
    assert_int_equal(status_of(scene, amble_group_find(scene->crowd, "flock")).state, AMBLE_ARRIVED);
    group_scene_free(scene);
}

static void an_inner_group_leaves_with_a_goal_and_stops_when_let_go(UNUSED_STATE) {
    GroupScene *scene = field();
    AmbleGroup *all = company(scene);
    scene_run(scene, 5);
    AmbleGroup *social = amble_group_find(scene->crowd, "social");
    AmbleGroupDef def = amble_group_def(social);
    def.goal = goal_facing(-20, 8, 0);
    scene_put(scene, "social", &def);
    assert_null(amble_group_parent(social));
    assert_int_equal(amble_group_def(all).member_count, 2);
    scene_finish(scene, social, 20);
    amble_group_remove(scene->crowd, all);
    scene_run(scene, 5);
    for (int i = 4; i < 12; i++) {
        assert_int_equal(scene_pose(scene, i)->state, AMBLE_IDLE);
        assert_at_most(scene_at(scene, i).x, 3);
    }
    group_scene_free(scene);
}

static void emptied_groups_dissolve_outward(UNUSED_STATE) {
    GroupScene *scene = field();
    company(scene);
    for (int i = 0; i < scene->count; i++) {
        require(amble_group_find(scene->crowd, "company"));
        scene_run(scene, 0.3f);
        amble_crowd_remove_agent(scene->crowd, scene->agents[i]);
    }
    scene_step(scene);
    assert_null(amble_group_find(scene->crowd, "company"));
    assert_int_equal(scene_count_events(scene, &amble_event_group_dissolved), 4);
    group_scene_free(scene);
}

static void assert_refused(GroupScene *scene, const char *name, AmbleGroupDef def, const char *field, const char *cause) {
    AmbleError error;
    assert_null(amble_group_put(scene->crowd, name, &def, &error));
    assert_string_equal(error.field, field);
    assert_non_null(strstr(error.message, cause));
}

static void refuse_everything(GroupScene *scene) {
    assert_refused(scene, "flock", def_of((Names){"a8", "company"}, 2), "/members/1", "cycle");
    assert_refused(scene, "new", def_of((Names){"new"}, 1), "/members/0", "cycle");
    assert_refused(scene, "new", def_of((Names){"a12", "a0"}, 2), "/members/1", "\"social\"");
    assert_refused(scene, "new", def_of((Names){"flock"}, 1), "/members/0", "\"company\"");
    assert_refused(scene, "social", def_of((Names){"a12", "nobody"}, 2), "/members/1", "\"nobody\"");
    assert_refused(scene, "new", def_of((Names){"a12", "a12"}, 2), "/members/1", "twice");
    assert_refused(scene, "a12", def_of((Names){"a13"}, 1), "", "\"a12\"");
    assert_refused(scene, "new", def_of(NULL, 0), "/members", "at least one");

    static const AmbleSlotDef slots[] = {{{0, 0}, 0, "cook"}, {{1, 0}, 0, "archer"}, {{1, 0}, 0, ""}};
    AmbleGroupDef def = scene_group_def(scene, AMBLE_GROUP_FORMATION, 12, 2);
    def.formation = (AmbleFormationDef){AMBLE_FORMATION_CUSTOM, 1, .slots = slots, .slot_count = 1};
    assert_refused(scene, "new", def, "/formation/slots", "1 for 2");
    def.formation.slot_count = 2;
    assert_refused(scene, "new", def, "/members/1", "\"cook\"");
    def.formation.slot_count = 3;
    assert_refused(scene, "new", def, "/formation/slots/2/offset", "same place");
    def.formation.spacing = NAN;
    assert_refused(scene, "new", def, "/formation/spacing", "between");
    def = amble_group_def(amble_group_find(scene->crowd, "company"));
    def.goal = (AmbleGoal){AMBLE_GOAL_AGENT, .target = "a5"};
    assert_refused(scene, "company", def, "/goal/agent", "own member");
}

static uint64_t walk_company(bool with_refusals, int threads) {
    Level level = level_rectangle(-30, -12, 30, 12);
    AmblePool *pool = amble_pool_create(threads);
    GroupScene *scene = group_scene_in(level_bake(&level), pool);
    company(scene);
    amble_copy_name(scene->body.role, "cook");
    scene_add_block(scene, 0, 8, 1, 2);
    scene_formation(scene, AMBLE_FORMATION_BOX, scene_add_block(scene, 0, 0, 3, 3), 9, goal_facing(-25, 0, 0));
    scene_run(scene, 3);
    if (with_refusals) {
        refuse_everything(scene);
    }
    scene_run(scene, 10);
    uint64_t hash = amble_crowd_hash(scene->crowd);
    group_scene_free(scene);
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
    GroupScene *scene = field();
    char names[AMBLE_MAX_GROUP_DEPTH + 1][AMBLE_NAME_SIZE] = {"a0"};
    scene_add_block(scene, 0, 0, 1, 2);
    for (int depth = 1; depth <= AMBLE_MAX_GROUP_DEPTH; depth++) {
        snprintf(names[depth], AMBLE_NAME_SIZE, "depth%d", depth);
        AmbleGroupDef def = def_of(names + depth - 1, 1);
        def.goal = goal_facing(10, 0, 0);
        scene_put(scene, names[depth], &def);
    }
    assert_refused(scene, "deeper", def_of(names + AMBLE_MAX_GROUP_DEPTH, 1), "/members", "depth");
    scene_formation(scene, AMBLE_FORMATION_LINE, 1, 1, (AmbleGoal){0});
    assert_refused(scene, "depth1", def_of((Names){"a0", "g1"}, 2), "/members", "depth");
    scene_finish(scene, amble_group_find(scene->crowd, "depth1"), 12);
    group_scene_free(scene);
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
