#include "support/check.h"

#include "amble/sight.h"
#include "support/aviary.h"

#define DT 0.1f
#define ORIGIN ((AmbleVec3){0, 0, 0})
#define AT(x, z) ((AmbleVec3){x, 0, z})

/* A wall at z = 20 from x = 20 to 40, a closed pen round (-60, -60) and a statue at (-30, 30). */
static AmbleWorld *park;

static AmbleWorld *bake_park(void) {
    Level level = level_rectangle(-100, -100, 100, 100);
    level_add_box(&level, 30, 20, 20, 1);
    for (int side = -1; side <= 1; side += 2) {
        level_add_box(&level, -60 + side * 15, -60, 1, 31);
        level_add_box(&level, -60, -60 + side * 15, 31, 1);
    }
    level_add_building(&level, -30, 30, 4, 4, 1.5f);
    return level_bake_coarsely(&level);
}

static void assert_suggests(const Aviary *aviary, AmbleSuggestionMode mode, const char *id) {
    assert_string_equal(aviary_suggested(aviary), id);
    assert_int_equal(amble_flock_state(aviary->flock).suggestion.mode, mode);
}

static void each_mode_follows_from_the_list(UNUSED_STATE) {
    Aviary aviary = aviary_open(park, AT(30, 0), DT);
    aviary_set_place(&aviary, "open", AT(5, 40));
    aviary_set_place(&aviary, "hidden", AT(30, 25));
    aviary_set_place(&aviary, "far", AT(30, -95));
    aviary_put(&aviary);
    assert_suggests(&aviary, AMBLE_SUGGEST_VISIBLE, "open");
    aviary_remove_place(&aviary, "open");
    assert_suggests(&aviary, AMBLE_SUGGEST_NEARBY, "hidden");
    aviary_remove_place(&aviary, "hidden");
    assert_suggests(&aviary, AMBLE_SUGGEST_BEACON, "far");
    AmbleVec3 target = amble_flock_state(aviary.flock).suggestion.target;
    assert_at_most(amble_distance3(target, (AmbleVec3){30, 10, -42}), 0.5);
    aviary_set_place(&aviary, "far", AT(-60, 0));
    assert_at_most(
        amble_distance3(amble_flock_state(aviary.flock).suggestion.target, (AmbleVec3){-12, 10, 0}), 0.5);
    aviary_remove_place(&aviary, "far");
    assert_suggests(&aviary, AMBLE_SUGGEST_FREE, "");
    assert_near(amble_flock_state(aviary.flock).tendency, 0, 0);
    aviary_close(&aviary);
}

static void a_place_out_of_reach_is_passed_over_until_there_is_a_way(UNUSED_STATE) {
    Aviary aviary = aviary_open(park, AT(-20, -60), DT);
    aviary_set_place(&aviary, "penned", AT(-60, -60));
    aviary_set_place(&aviary, "sky", (AmbleVec3){-20, 30, -50});
    aviary_put(&aviary);
    assert_suggests(&aviary, AMBLE_SUGGEST_FREE, "");
    assert_int_equal(amble_flock_state(aviary.flock).suggestion.remaining, 2);
    aviary_set_place(&aviary, "far", AT(90, 90));
    assert_suggests(&aviary, AMBLE_SUGGEST_BEACON, "far");
    AmbleWorld *opened =
        amble_world_without_obstacle(park, amble_world_def(park)->obstacles[3].name, NULL, NULL);
    amble_crowd_set_world(aviary.crowd, opened);
    aviary_run(&aviary, DT);
    assert_suggests(&aviary, AMBLE_SUGGEST_NEARBY, "penned");
    amble_crowd_set_world(aviary.crowd, park);
    aviary_run(&aviary, DT);
    assert_suggests(&aviary, AMBLE_SUGGEST_BEACON, "far");
    aviary.def.options.suggest.on_foot = false;
    aviary_put(&aviary);
    assert_suggests(&aviary, AMBLE_SUGGEST_VISIBLE, "sky");
    aviary_close(&aviary);
    amble_world_release(opened);
}

static void a_place_in_or_on_a_statue_is_seen_and_reached_from_the_ground(UNUSED_STATE) {
    Aviary aviary = aviary_open(park, AT(-30, 0), DT);
    aviary_put(&aviary);
    for (int i = 0; i < 3; i++) {
        aviary_set_place(&aviary, "statue", (AmbleVec3){-30, 0.75f * i, 30});
        assert_suggests(&aviary, AMBLE_SUGGEST_VISIBLE, "statue");
    }
    aviary_close(&aviary);
}

static void near_equal_places_do_not_take_turns(UNUSED_STATE) {
    for (int scene = 0; scene < 3; scene++) {
        /* Both far off; both in view; and in view by turns, as the user looks from side to side. */
        const AmbleVec3 places[] = {AT(80, 0), AT(10, 40), AT(40, 0)};
        Aviary aviary = aviary_open(park, AT(0, -30), DT);
        aviary_set_place(&aviary, "east", AT(places[scene].x, places[scene].z - 30));
        aviary_set_place(&aviary, "west", AT(-places[scene].x, places[scene].z - 30));
        aviary_put(&aviary);
        for (int step = 0; step < 300; step++) {
            float sway = sinf(2 * step * DT);
            aviary_move_user(&aviary, AT(2 * sway, -30), scene == 2 ? sway : 0);
            aviary_run(&aviary, DT);
        }
        assert_int_equal(aviary_count_events(&aviary, &amble_event_flock_suggested), 1);
        aviary_move_user(&aviary, AT(-places[scene].x * 0.7f, -30 + places[scene].z * 0.6f), -1);
        aviary_run(&aviary, 1);
        assert_string_equal(aviary_suggested(&aviary), "west");
        aviary_close(&aviary);
    }
}

/* Walks the user toward the target until all is visited, and returns the metres walked. */
static float follow_target(Aviary *aviary, AmbleWorld *world, float most) {
    const float stride = 0.5f;
    float walked = 0;
    while (walked < most && aviary_suggested(aviary)[0]) {
        AmbleSuggestion suggestion = amble_flock_state(aviary->flock).suggestion;
        AmbleVec3 user = amble_agent_pose(aviary->crowd, aviary->user)->spot.position;
        AmblePathRequest request = {0};
        AmblePath path;
        require(amble_surface_nearest(world, user, 1, &request.from));
        require(amble_surface_nearest(world, AT(suggestion.target.x, suggestion.target.z), 1, &request.to));
        require(amble_find_path(amble_crowd_pathfinder(aviary->crowd), world, &request, &path) &&
                path.count > 1);
        if (suggestion.mode == AMBLE_SUGGEST_BEACON) {
            assert_true(amble_sight_clear(world, (AmbleVec3){user.x, 1.6f, user.z}, suggestion.target, NULL));
            assert_at_most(amble_ground_distance(user, suggestion.target), 60);
        }
        AmbleVec2 leg = amble_ground(amble_sub3(path.points[1].spot.position, user));
        aviary_move_user(aviary, amble_add3(user, amble_lift(amble_limit2(leg, stride), 0)),
                         amble_yaw_of(leg));
        aviary_run(aviary, DT);
        walked += amble_max(0.05f, amble_min(stride, amble_length2(leg)));
    }
    return walked;
}

static void among_towers_the_beacon_is_always_in_sight_and_leads_the_short_way(UNUSED_STATE) {
    Level level = level_rectangle(-10, -10, 210, 210);
    for (int row = 0; row < 5; row++) {
        for (int column = 0; column < 5; column++) {
            level_add_building(&level, 20 + 40 * column, 20 + 40 * row, 32, 32, 50);
        }
    }
    AmbleWorld *world = level_bake_coarsely(&level);
    Aviary aviary = aviary_open(world, ORIGIN, DT);
    aviary.def.size = 1;
    aviary.def.options.suggest.beacon = AMBLE_BEACON_STRAIGHT;
    aviary_set_place(&aviary, "corner", AT(200, 160));
    aviary_put(&aviary);
    assert_false(amble_sight_clear(world, (AmbleVec3){0, 1.6f, 0},
                                   amble_flock_state(aviary.flock).suggestion.target, NULL));
    aviary.def.options.suggest.beacon = AMBLE_BEACON_ROUTE;
    aviary_put(&aviary);
    assert_at_most(follow_target(&aviary, world, 1000), 200 + 160);
    aviary_close(&aviary);
    amble_world_release(world);
}

static void two_places_beyond_long_walls_do_not_keep_the_user_pacing(UNUSED_STATE) {
    /* Each lies in a pocket whose mouth is at the other's end of the street. */
    Level level = level_rectangle(-120, -60, 120, 60);
    level_add_building(&level, -15, 10, 210, 1, 30);
    level_add_building(&level, 15, -10, 210, 1, 30);
    AmbleWorld *world = level_bake_coarsely(&level);
    Aviary aviary = aviary_open(world, ORIGIN, DT);
    aviary.def.size = 1;
    aviary_set_place(&aviary, "north", AT(-70, 40));
    aviary_set_place(&aviary, "south", AT(70, -40));
    aviary_put(&aviary);
    assert_at_most(follow_target(&aviary, world, 2000), 800);
    assert_int_equal(aviary_count_events(&aviary, &amble_event_flock_visited), 2);
    aviary_close(&aviary);
    amble_world_release(world);
}

static void an_ignored_flock_calls_and_a_followed_one_does_not(UNUSED_STATE) {
    Aviary aviary = aviary_open(park, AT(0, -90), DT);
    aviary.def.options.patience = 5;
    aviary_set_place(&aviary, "spot", AT(0, 0));
    aviary_put(&aviary);
    follow_target(&aviary, park, 60);
    assert_int_equal(aviary_count_events(&aviary, &amble_event_flock_attracting), 0);
    aviary_run(&aviary, 4.5f);
    assert_false(amble_flock_state(aviary.flock).attracting);
    aviary_run(&aviary, 1);
    assert_near(amble_flock_state(aviary.flock).tendency, aviary.def.options.max_tendency, 0);
    aviary_run(&aviary, 1.5f);
    assert_near(amble_flock_state(aviary.flock).tendency, aviary.def.options.min_tendency, 0);
    aviary_run(&aviary, 5);
    assert_near(amble_flock_state(aviary.flock).tendency, aviary.def.options.tendency, 0);
    aviary_run(&aviary, 5);
    assert_int_equal(aviary_count_events(&aviary, &amble_event_flock_attracting), 2);
    follow_target(&aviary, park, 3);
    assert_false(amble_flock_state(aviary.flock).attracting);
    aviary_close(&aviary);
}

static void a_visit_outlasts_changes_of_the_list(UNUSED_STATE) {
    Aviary aviary = aviary_open(park, ORIGIN, DT);
    aviary_set_place(&aviary, "here", AT(3, 0));
    aviary_set_place(&aviary, "also", AT(0, -9));
    aviary_set_place(&aviary, "next", AT(0, 11));
    aviary_put(&aviary);
    aviary_run(&aviary, 1);
    aviary_remove_place(&aviary, "here");
    aviary_set_place(&aviary, "here", AT(0, 5));
    aviary_run(&aviary, 1);
    assert_int_equal(aviary_count_events(&aviary, &amble_event_flock_visited), 2);
    assert_int_equal(amble_flock_state(aviary.flock).suggestion.remaining, 1);
    assert_suggests(&aviary, AMBLE_SUGGEST_VISIBLE, "next");
    aviary_close(&aviary);
}

static void a_flock_ends_with_its_user(UNUSED_STATE) {
    Aviary aviary = aviary_open(park, ORIGIN, DT);
    aviary_put(&aviary);
    amble_crowd_remove_agent(aviary.crowd, aviary.user);
    assert_null(amble_flock_find(aviary.crowd, "flock"));
    aviary_run(&aviary, 1);
    assert_null(amble_crowd_find_director(aviary.crowd, &amble_flock_type, "flock"));
    assert_int_equal(aviary_count_events(&aviary, &amble_event_flock_ended), 1);
    aviary_close(&aviary);
}

static void a_refused_change_names_its_field_and_changes_nothing(UNUSED_STATE) {
    Aviary aviary = aviary_open(park, ORIGIN, DT);
    aviary_put(&aviary);
    AmbleFlockDef defs[] = {aviary.def, aviary.def, aviary.def, aviary.def, aviary.def};
    const char *fields[] = {"/user", "/size", "/options/cohesion", "/options/min_height", "/visited/0"};
    defs[0].user[0] = 'x';
    defs[1].size = 0;
    defs[2].options.cohesion = NAN;
    defs[3].options.suggest.min_height = 50;
    defs[4].size = 5;
    for (int i = 0; i < COUNT_OF(defs); i++) {
        AmbleError error;
        assert_null(
            amble_flock_put(aviary.crowd, &defs[i], NULL, &(AmbleVisited){(const char *[]){""}, 1}, &error));
        assert_string_equal(error.field, fields[i]);
        assert_int_equal(amble_flock_def(aviary.flock)->size, 30);
    }
    aviary_close(&aviary);
}

int main(void) {
    park = bake_park();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_mode_follows_from_the_list),
        cmocka_unit_test(a_place_out_of_reach_is_passed_over_until_there_is_a_way),
        cmocka_unit_test(a_place_in_or_on_a_statue_is_seen_and_reached_from_the_ground),
        cmocka_unit_test(near_equal_places_do_not_take_turns),
        cmocka_unit_test(among_towers_the_beacon_is_always_in_sight_and_leads_the_short_way),
        cmocka_unit_test(two_places_beyond_long_walls_do_not_keep_the_user_pacing),
        cmocka_unit_test(an_ignored_flock_calls_and_a_followed_one_does_not),
        cmocka_unit_test(a_visit_outlasts_changes_of_the_list),
        cmocka_unit_test(a_flock_ends_with_its_user),
        cmocka_unit_test(a_refused_change_names_its_field_and_changes_nothing),
    };
    int failed = cmocka_run_group_tests(tests, NULL, NULL);
    amble_world_release(park);
    return failed;
}
