#include "amble/random.h"
#include "support/check.h"
#include "support/outing.h"

static Level corridor(float width, float length) {
    Level level = level_rectangle(-25, -10, 25, 10);
    level_add_wall_with_gap(&level, width, length, 10);
    return level;
}

static void a_line_narrows_and_forms_again(UNUSED_STATE) {
    static const float widths[] = {0.9f, 1.5f, 2.5f};
    for (int i = 0; i < COUNT_OF(widths); i++) {
        Outing *outing = outing_open(corridor(widths[i], 10));
        AmbleGroup *group =
            outing_formation(outing, AMBLE_FORMATION_LINE, outing_add_block(outing, -15, 2, 1, 5), 5,
                             goal_facing(22, -2, EAST));
        while (outing_walks(outing, group, 40)) {
            assert_at_most(outing_span(outing, 0, 5).x, 5);
            AmbleGroupStatus status = amble_group_status(outing->crowd, group);
            assert_true(status.position.x < 16 || (status.bulk.width > 4.2f && status.bulk.depth < 1.2f));
        }
        assert_at_most(outing->jolts, 2);
        outing_close(outing);
    }
}

static void no_slot_lies_beyond_a_wall(UNUSED_STATE) {
    Level level = level_rectangle(-20, -10, 20, 10);
    level_add_box(&level, 0, 0.85f, 30, 0.2f);
    level_add_box(&level, 0, -0.85f, 30, 0.2f);
    Outing *outing = outing_open(level);
    AmbleGroupDef def =
        outing_group_def(outing, AMBLE_GROUP_FORMATION, outing_add_block(outing, -10, 0, 5, 1), 5);
    def.goal = goal_facing(5, 0, EAST);
    def.options.detour = 0;
    AmbleGroup *group = outing_put(outing, "line", &def);
    while (outing_walks(outing, group, 22)) {
        for (int i = 0; i < 5; i++) {
            assert_near(amble_group_slot(outing->crowd, group, i).position.z, 0, 0.55);
        }
    }
    assert_near(amble_group_status(outing->crowd, group).position.x, 5, 0.5);
    outing_close(outing);
}

static void a_shape_moves_off_a_wall_at_its_goal(UNUSED_STATE) {
    Outing *outing = outing_open(level_rectangle(-15, -5, 15, 5));
    outing_finish(outing,
                  outing_formation(outing, AMBLE_FORMATION_LINE, outing_add_block(outing, -10, 0, 1, 5), 5,
                                   goal_facing(10, 4, EAST)),
                  22);
    assert_at_most(amble_distance2(outing_span(outing, 0, 5), (AmbleVec2){0, 4}), 0.2);
    outing_close(outing);
}

/* Where the group crosses a wall that has a slit on its way and a gate 6 m aside. */
static float crossing_with(float detour) {
    Level level = level_rectangle(-20, -10, 20, 14);
    level_add_box(&level, 0, -5.25f, 1, 9.5f);
    level_add_box(&level, 0, 2.75f, 1, 4.5f);
    level_add_box(&level, 0, 12.5f, 1, 3);
    Outing *outing = outing_open(level);
    AmbleGroupDef def =
        outing_group_def(outing, AMBLE_GROUP_FORMATION, outing_add_block(outing, -15, 0, 3, 3), 9);
    def.formation.shape = AMBLE_FORMATION_BOX;
    def.options.detour = detour;
    def.goal = goal_facing(15, 0, EAST);
    AmbleGroup *group = outing_put(outing, "box", &def);
    float crossing = NAN;
    while (outing_walks(outing, group, 40)) {
        crossing = fabsf(outing_at(outing, 0).x) < 0.2f ? outing_at(outing, 0).z : crossing;
    }
    outing_close(outing);
    return crossing;
}

static void a_detour_is_weighed_against_narrowing(UNUSED_STATE) {
    assert_between(crossing_with(amble_default_group_def().options.detour), 5, 11);
    assert_near(crossing_with(0.05f), 0, 0.5);
}

static void a_group_passes_a_pillar_on_one_side(UNUSED_STATE) {
    for (int i = 0; i < 4; i++) {
        Level level = level_rectangle(-15, -8, 15, 8);
        level_add_box(&level, 0, 0.4f * i, 0.6f, 0.6f);
        Outing *outing = outing_open(level);
        AmbleGroup *group =
            outing_formation(outing, AMBLE_FORMATION_LINE, outing_add_block(outing, -10, 0, 1, 4), 4,
                             goal_facing(10, 0, EAST));
        int passed[2] = {0, 0};
        while (outing_walks(outing, group, 22)) {
            for (int agent = 0; agent < 4; agent++) {
                passed[outing_at(outing, agent).z > 0.4f * i] += fabsf(outing_at(outing, agent).x) < 0.3f;
            }
            assert_at_least(amble_group_status(outing->crowd, group).bulk.width, 3);
        }
        assert_true((passed[0] == 0) != (passed[1] == 0));
        outing_close(outing);
    }
}

static void a_wide_group_splits_round_pillars_and_merges(UNUSED_STATE) {
    Level level = level_rectangle(-20, -6, 20, 6);
    for (int i = -1; i <= 1; i++) {
        level_add_box(&level, 0, 3.0f * i, 0.5f, 0.5f);
    }
    Outing *outing = outing_open(level);
    AmbleGroup *group = outing_formation(outing, AMBLE_FORMATION_LINE, outing_add_block(outing, -14, 0, 1, 9),
                                         9, goal_facing(14, 0, EAST));
    while (outing_walks(outing, group, 30)) {
        assert_at_least(outing_span(outing, 0, 9).z, 6.5);
        assert_at_most(outing_span(outing, 0, 9).x, 2.5);
    }
    assert_at_most(amble_distance2(outing_span(outing, 0, 9), (AmbleVec2){0, 8}), 0.2);
    outing_close(outing);
}

static void sixty_pour_through_a_door(UNUSED_STATE) {
    Outing *outing = outing_open(corridor(1.6f, 0.4f));
    AmbleGroup *group = outing_formation(outing, AMBLE_FORMATION_BOX, outing_add_block(outing, -15, 0, 6, 10),
                                         60, goal_facing(18, 0, EAST));
    while (outing_walks(outing, group, 70)) {
        assert_at_most(outing_span(outing, 0, 60).x, 25);
    }
    assert_at_most(amble_distance2(outing_span(outing, 0, 60), (AmbleVec2){7, 7}), 0.3);
    outing_close(outing);
}

static void two_groups_meet_in_a_door_or_a_lane(UNUSED_STATE) {
    static const AmbleVec2 passages[] = {{0.9f, 0.4f}, {1.2f, 0.4f}, {2, 0.4f}, {0.9f, 8}, {1.5f, 8}};
    for (int i = 0; i < COUNT_OF(passages) * 3; i++) {
        Outing *outing = outing_open(corridor(passages[i / 3].x, passages[i / 3].z));
        AmbleGroupDef def = outing_group_def(outing, i % 3, outing_add_block(outing, -12, 0, 2, 3), 6);
        def.goal = goal_facing(15, 0, EAST);
        AmbleGroup *eastbound = outing_put(outing, "eastbound", &def);
        def.members += outing_add_block(outing, 12, 0, 2, 3);
        def.goal = goal_facing(-15, 0, -EAST);
        AmbleGroup *westbound = outing_put(outing, "westbound", &def);
        outing_finish(outing, eastbound, 60);
        outing_finish(outing, westbound, 60);
        assert_near(amble_group_status(outing->crowd, westbound).position.x, -15, 0.2);
        assert_at_most(outing->jolts, 12);
        outing_close(outing);
    }
}

static void two_formations_pass_each_other_whole(UNUSED_STATE) {
    Outing *outing = outing_open(level_rectangle(-20, -10, 20, 10));
    AmbleGroup *eastbound = outing_formation(
        outing, AMBLE_FORMATION_BOX, outing_add_block(outing, -12, 0, 3, 3), 9, goal_facing(15, 0, EAST));
    AmbleGroup *westbound = outing_formation(
        outing, AMBLE_FORMATION_BOX, outing_add_block(outing, 12, 0, 3, 3), 9, goal_facing(-15, 0, -EAST));
    while (outing_walks(outing, eastbound, 28)) {
        AmbleVec3 gap = amble_sub3(amble_group_status(outing->crowd, eastbound).position,
                                   amble_group_status(outing->crowd, westbound).position);
        assert_true(fabsf(gap.x) > 1 || fabsf(gap.z) > 2.3f);
    }
    outing_finish(outing, westbound, 28);
    outing_close(outing);
}

static void it_walks_round_people_who_will_not_move(UNUSED_STATE) {
    Outing *outing = outing_open(level_rectangle(-15, -10, 15, 10));
    AmbleGroup *group = outing_formation(outing, AMBLE_FORMATION_BOX, outing_add_block(outing, -10, 0, 2, 2),
                                         4, goal_facing(10, 0, EAST));
    outing->body.yields = false;
    for (int i = -7; i <= 7; i++) {
        outing_add(outing, (AmbleVec3){0, 0, 0.6f * i});
    }
    outing_finish(outing, group, 40);
    outing_close(outing);
}

static void it_is_blocked_until_the_door_clears(UNUSED_STATE) {
    Outing *outing = outing_open(corridor(0.9f, 1));
    AmbleGroup *group = outing_formation(outing, AMBLE_FORMATION_LINE, outing_add_block(outing, -8, 0, 1, 3),
                                         3, goal_facing(12, 0, EAST));
    outing->body.yields = false;
    int guard = outing_add(outing, (AmbleVec3){0, 0, 0});
    outing_run(outing, 30);
    assert_int_equal(amble_group_status(outing->crowd, group).state, AMBLE_BLOCKED);
    assert_int_equal(outing_count_events(outing, &amble_event_group_blocked), 1);
    amble_crowd_remove_agent(outing->crowd, outing->agents[guard]);
    outing_finish(outing, group, 55);
    outing_close(outing);
}

static void set_world(Outing *outing) {
    AmbleWorld *world = level_bake(&outing->level);
    amble_crowd_set_world(outing->crowd, world);
    amble_world_release(world);
}

static void it_follows_changes_of_the_world(UNUSED_STATE) {
    Outing *outing = outing_open(corridor(3, 1));
    AmbleGroup *group = outing_formation(outing, AMBLE_FORMATION_WEDGE,
                                         outing_add_block(outing, -15, 0, 1, 3), 3, goal_facing(12, 0, EAST));
    outing_run(outing, 2);
    level_add_box(&outing->level, -22, 9, 0.5f, 0.5f);
    set_world(outing);
    outing_run(outing, 2);
    level_add_box(&outing->level, 0, 0, 1, 4);
    set_world(outing);
    outing_run(outing, 16);
    assert_int_equal(amble_group_status(outing->crowd, group).state, AMBLE_UNREACHABLE);
    assert_int_equal(outing_count_events(outing, &amble_event_group_unreachable), 1);
    assert_between(amble_group_status(outing->crowd, group).position.x, -2.5, 0);
    outing->level.boxes.count--;
    set_world(outing);
    outing_finish(outing, group, 36);
    outing_close(outing);
}

static AmbleWorld *two_storeys(bool with_stairs) {
    enum {
        STEPS = 15
    };
    static const AmbleVec2 ground[] = {{-12, -8}, {12, -8}, {12, 8}, {-12, 8}};
    static const AmbleVec2 landing[] = {{-12, -8}, {0, -8}, {0, 8}, {-12, 8}};
    static const AmbleFloor floors[] = {{{ground, 4}, 0}, {{landing, 4}, 3}};
    static const AmbleLink lift = {"lift", {3, 0, 4}, {-1, 3, 4}, true};
    Level stairs = level_rectangle(0, 0, 1, 1);
    for (int i = 0; with_stairs && i < STEPS; i++) {
        AmbleObstacle *step = level_add_box(&stairs, 0.2f + 0.4f * i, 4, 0.4f, 2);
        step->size.y = 0.2f * (STEPS - i);
        step->center.y = step->size.y / 2;
    }
    AmbleWorldDef def = amble_default_world_def();
    def.floors = floors;
    def.floor_count = COUNT_OF(floors);
    def.obstacles = stairs.boxes.items;
    def.obstacle_count = stairs.boxes.count;
    def.links = &lift;
    def.link_count = !with_stairs;
    AmbleWorld *world = amble_world_create(&def, NULL, NULL);
    require(world);
    level_free(&stairs);
    return world;
}

static void it_takes_stairs_and_lifts_to_a_goal_overhead(UNUSED_STATE) {
    for (int with_stairs = 0; with_stairs < 2; with_stairs++) {
        Outing *outing = outing_open_in(two_storeys(with_stairs), NULL);
        AmbleGoal goal = goal_facing(-8, -3, 0);
        goal.position.y = 3;
        outing_finish(
            outing,
            outing_formation(outing, AMBLE_FORMATION_LINE, outing_add_block(outing, -8, -3, 1, 4), 4, goal),
            60);
        for (int i = 0; i < 4; i++) {
            assert_near(outing_pose(outing, i)->spot.position.y, 3, 0.2);
        }
        assert_at_most(amble_distance2(outing_span(outing, 0, 4), (AmbleVec2){3, 0}), 0.2);
        outing_close(outing);
    }
}

/* Three walls with a door each, and boxes between them. */
static Level random_rooms(AmbleRandom *random) {
    Level level = level_rectangle(-22, -9, 22, 9);
    for (int wall = -1; wall <= 1; wall++) {
        float door = amble_random_between(random, -6, 6);
        float half = amble_random_between(random, 0.6f, 1.8f);
        float thickness = amble_random_between(random, 0.2f, 2.5f);
        level_add_box(&level, 9.0f * wall, door + half + 8, thickness, 16);
        level_add_box(&level, 9.0f * wall, door - half - 8, thickness, 16);
    }
    for (int i = 0; i < 4; i++) {
        level_add_box(&level, i % 2 ? 4.5f : -4.5f, amble_random_between(random, -7, 7), 1,
                      amble_random_between(random, 0.4f, 2))
            ->yaw = (float)i;
    }
    return level;
}

static AmbleGroup *add_random_group(Outing *outing, AmbleRandom *random, float side, float yaw,
                                    AmbleVec2 shift) {
    int first = outing->count;
    int count = 2 + (int)amble_random_below(random, 9);
    for (int i = 0; i < count; i++) {
        int row = i / 3;
        outing->body.radius = amble_random_between(random, 0.2f, 0.33f);
        outing->body.speed = amble_random_between(random, 1.1f, 1.7f);
        outing_add(outing,
                   amble_lift(level_move_point((AmbleVec2){side * (15 + i % 3), (float)row}, yaw, shift), 0));
    }
    AmbleGroupDef def = outing_group_def(outing, amble_random_below(random, 3), first, count);
    def.formation.shape = amble_random_below(random, AMBLE_FORMATION_CUSTOM);
    def.formation.following = amble_random_below(random, 2);
    AmbleVec2 goal = level_move_point((AmbleVec2){-side * 16, -2}, yaw, shift);
    def.goal = goal_facing(goal.x, goal.z, amble_random_between(random, -3, 3));
    return outing_put(outing, side < 0 ? "first" : "second", &def);
}

static void any_two_groups_cross_any_rooms(UNUSED_STATE) {
    enum {
        ROOMS = 16
    };
    for (int seed = 0; seed < ROOMS; seed++) {
        AmbleRandom random = amble_random(seed, 0);
        Level level = random_rooms(&random);
        float yaw = amble_random_between(&random, -3, 3);
        AmbleVec2 shift = {seed % 2 ? 3000 : 0, seed % 2 ? -2000 : 0};
        level_move(&level, yaw, shift);
        Outing *outing = outing_open(level);
        require(amble_crowd_set_dt(outing->crowd, seed % 3 ? 0.1f : 0.05f, NULL));
        AmbleGroup *first = add_random_group(outing, &random, -1, yaw, shift);
        AmbleGroup *second = add_random_group(outing, &random, 1, yaw, shift);
        outing_finish(outing, first, 120);
        outing_finish(outing, second, 120);
        assert_at_most(outing->jolts, 2 * outing->count * amble_crowd_time(outing->crowd) / 60);
        outing_close(outing);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_line_narrows_and_forms_again),
        cmocka_unit_test(no_slot_lies_beyond_a_wall),
        cmocka_unit_test(a_shape_moves_off_a_wall_at_its_goal),
        cmocka_unit_test(a_detour_is_weighed_against_narrowing),
        cmocka_unit_test(a_group_passes_a_pillar_on_one_side),
        cmocka_unit_test(a_wide_group_splits_round_pillars_and_merges),
        cmocka_unit_test(sixty_pour_through_a_door),
        cmocka_unit_test(two_groups_meet_in_a_door_or_a_lane),
        cmocka_unit_test(two_formations_pass_each_other_whole),
        cmocka_unit_test(it_walks_round_people_who_will_not_move),
        cmocka_unit_test(it_is_blocked_until_the_door_clears),
        cmocka_unit_test(it_follows_changes_of_the_world),
        cmocka_unit_test(it_takes_stairs_and_lifts_to_a_goal_overhead),
        cmocka_unit_test(any_two_groups_cross_any_rooms),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
