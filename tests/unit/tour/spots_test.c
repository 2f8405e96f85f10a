/* Where the spots lie. Rules are judged by the level's exact geometry, not by the world's own queries. */
#include "support/check.h"

#include "amble/random.h"
#include "support/audience.h"

#define ROUNDING 0.005f

static bool has_line_of_sight(const Level *level, AmbleVec3 from, AmbleVec3 to, float eye_height) {
    AmbleObstacle tall[64];
    Level screens = *level;
    screens.boxes.items = tall;
    screens.boxes.count = 0;
    for (int i = 0; i < level->boxes.count; i++) {
        if (level->boxes.items[i].size.y > eye_height) {
            tall[screens.boxes.count++] = level->boxes.items[i];
        }
    }
    float length = amble_ground_distance(from, to);
    for (float done = 0; done < length;) {
        float room =
            level_clearance(&screens, amble_lerp2(amble_ground(from), amble_ground(to), done / length));
        if (room < -ROUNDING) {
            return false;
        }
        done += amble_max(room, 0.02f);
    }
    return true;
}

static void assert_rules_hold(const TestAudience *audience, const Level *level, const AmbleWorld *world) {
    const AmblePlacementOptions *options = &audience->request.options;
    AmbleSpot guide, spot;
    require(amble_surface_nearest(world, audience->request.guide.position, 1, &guide));
    for (int i = 0; i < audience->request.follower_count; i++) {
        const AmblePlacement *placement = &audience->placements[i];
        if (!placement->placed) {
            continue;
        }
        AmbleVec2 to_guide = amble_ground(amble_sub3(guide.position, placement->position));
        assert_near(placement->position.y, 0, 0.1f);
        assert_at_least(level_clearance(level, amble_ground(placement->position)),
                        options->clearance - ROUNDING);
        assert_at_least(amble_length2(to_guide), options->guide_distance - ROUNDING);
        assert_near(amble_wrap_angle(amble_yaw_of(to_guide) - placement->yaw), 0, 0.001f);
        assert_true(has_line_of_sight(level, placement->position, guide.position, options->eye_height));
        assert_true(amble_surface_nearest(world, placement->position, 0.05f, &spot));
        assert_true(amble_surface_connected(world, spot, guide));
        for (int j = 0; j < i; j++) {
            assert_true(!audience->placements[j].placed ||
                        audience_gap(audience, i, j) >= options->spacing - ROUNDING);
        }
    }
}

static void randomize_options(AmblePlacementOptions *options, AmbleRandom *random) {
    options->guide_distance = amble_random_between(random, 1, 2.5f);
    options->spacing = amble_random_between(random, 0.6f, 1.3f);
    options->span = amble_random_between(random, 0.5f, AMBLE_MAX_SPAN);
    options->skip = amble_random_between(random, 0, 0.5f);
    options->jitter = amble_random_between(random, 0, 0.25f);
    options->clearance = amble_random_between(random, 0.25f, 0.6f);
}

static void the_rules_hold_in_random_rooms(UNUSED_STATE) {
    int crowded = 0, roomy = 0;
    for (uint64_t seed = 0; seed < 30; seed++) {
        AmbleRandom random = amble_random(seed, 0);
        float half_side = amble_random_between(&random, 3.5f, 9), yaw = amble_random_between(&random, -3, 3);
        AmbleVec2 shift = {100.0f * (int)(seed % 3), -70.0f * (int)(seed % 2)};
        Level level = level_furnished_room(half_side, (int)(half_side * half_side / 3), seed);
        level_move(&level, yaw, shift);
        AmbleWorld *world = level_bake(&level);
        for (int variant = 0; variant < 4; variant++) {
            TestAudience audience = audience_create(5 + (int)amble_random_below(&random, 120), seed);
            audience.request.guide.position = amble_lift(shift, 0);
            audience.request.guide.yaw = amble_random_between(&random, -3, 3);
            if (variant > 0) {
                randomize_options(&audience.request.options, &random);
                audience_relate(&audience, 0, variant, 1);
            }
            bool all_placed = audience_place(&audience, world) == audience.request.follower_count;
            crowded += !all_placed;
            roomy += all_placed;
            assert_rules_hold(&audience, &level, world);
            audience_free(&audience);
        }
        amble_world_release(world);
        level_free(&level);
    }
    assert_at_least(crowded, 10);
    assert_at_least(roomy, 10);
}

static TestAudience ranked_audience(int count) {
    TestAudience audience = audience_create(count, 1);
    for (int i = 0; i < count; i++) {
        audience.followers[i].engagement = 1 - (float)i / count;
    }
    return audience;
}

static int place_in(TestAudience *audience, Level level) {
    AmbleWorld *world = level_bake(&level);
    int placed = audience_place(audience, world);
    assert_rules_hold(audience, &level, world);
    amble_world_release(world);
    level_free(&level);
    return placed;
}

static float bearing_of(const TestAudience *audience, int follower) {
    return amble_yaw_of(amble_ground(audience->placements[follower].position));
}

static void regular_arcs_fill_from_the_middle_and_are_staggered(UNUSED_STATE) {
    TestAudience audience = ranked_audience(5);
    audience.request.options.skip = audience.request.options.jitter = 0;
    place_in(&audience, level_rectangle(-6, -6, 6, 6));
    float first_step = 2 * asinf(0.4f / 1.5f), second_step = 2 * asinf(0.4f / 2.3f);
    const float bearings[] = {0, -first_step, first_step, second_step / 2, -second_step / 2};
    for (int i = 0; i < COUNT_OF(bearings); i++) {
        assert_near(bearing_of(&audience, i), bearings[i], 0.001f);
        assert_near(amble_length2(amble_ground(audience.placements[i].position)), i < 3 ? 1.5f : 2.3f,
                    0.001f);
        assert_int_equal(audience.placements[i].row, i >= 3);
    }
    audience_free(&audience);
}

static int last_row(const TestAudience *audience) {
    return audience->placements[audience->request.follower_count - 1].row;
}

static void skipping_loosens_an_audience_unless_room_is_short(UNUSED_STATE) {
    TestAudience audience = ranked_audience(60);
    audience.request.options.skip = 0;
    place_in(&audience, level_rectangle(-15, -15, 15, 15));
    int compact = last_row(&audience);
    audience.request.options.skip = 0.4f;
    place_in(&audience, level_rectangle(-15, -15, 15, 15));
    assert_at_least(last_row(&audience), compact + 1);

    audience.request.follower_count = 12;
    audience.request.options.skip = 1;
    assert_int_equal(place_in(&audience, level_rectangle(-4, -8, 4, 4.2f)), 12);
    for (int i = 0; i < 12; i++) {
        assert_true(audience.placements[i].in_front);
    }
    audience_free(&audience);
}

static void the_least_engaged_go_behind_the_guide_and_then_without(UNUSED_STATE) {
    TestAudience audience = ranked_audience(100);
    int placed = place_in(&audience, level_rectangle(-3, -3, 3, 3));
    assert_between(placed, 24, 50);
    for (int i = 1; i < 100; i++) {
        assert_int_equal(audience.placements[i].placed, i < placed);
        assert_true(audience.placements[i - 1].in_front >= audience.placements[i].in_front);
    }
    assert_true(audience.placements[0].in_front && !audience.placements[placed - 1].in_front);
    audience_free(&audience);
}

static void a_corridor_that_the_rings_miss_is_used(UNUSED_STATE) {
    TestAudience audience = ranked_audience(20);
    audience.request.guide.yaw = 0.8f;
    assert_int_equal(place_in(&audience, level_rectangle(-0.55f, -15, 0.55f, 15)), 20);
    audience_free(&audience);
}

static int count_beyond(const TestAudience *audience, float z) {
    int count = 0;
    for (int i = 0; i < audience->request.follower_count; i++) {
        count += audience->placements[i].placed && audience->placements[i].position.z > z;
    }
    return count;
}

static int count_behind_barrier(float width, float height, float eye_height) {
    TestAudience audience = ranked_audience(12);
    audience.request.options.eye_height = eye_height;
    audience.request.options.span = 1;
    Level level = level_rectangle(-20, -6, 20, 10);
    level_add_furniture(&level, 0, 2.3f, width, 0.3f, height);
    assert_int_equal(place_in(&audience, level), 12);
    int count = count_beyond(&audience, 2.3f);
    audience_free(&audience);
    return count;
}

static void people_look_over_a_table_but_not_through_a_screen_or_across_a_wall(UNUSED_STATE) {
    assert_at_least(count_behind_barrier(4, 0.8f, 1.6f), 8);
    assert_int_equal(count_behind_barrier(4, 2.2f, 1.6f), 0);
    assert_int_equal(count_behind_barrier(4, 0.8f, 0.6f), 0);
    assert_int_equal(count_behind_barrier(40, 0.8f, 1.6f), 0);
    assert_int_equal(count_behind_barrier(36, 0.8f, 1.6f), 0);
}

static void large_bodies_get_more_room(UNUSED_STATE) {
    TestAudience audience = ranked_audience(12);
    audience.followers[3].radius = 0.6f;
    Level level = level_rectangle(-4, -8, 4, 8);
    assert_int_equal(place_in(&audience, level), 12);
    assert_at_least(level_clearance(&level, amble_ground(audience.placements[3].position)), 0.6f);
    for (int i = 4; i < 12; i++) {
        assert_at_least(audience_gap(&audience, 3, i), 0.6f + 0.25f + 0.3f);
    }
    audience_free(&audience);
}

static void a_slope_is_followed_round_an_obstacle(UNUSED_STATE) {
    const float rise = 0.3f;
    const AmbleVec3 corners[] = {
        {-12, -4 * rise, -4}, {12, -4 * rise, -4}, {12, 16 * rise, 16}, {-12, 16 * rise, 16}};
    const uint32_t indices[] = {0, 2, 1, 0, 3, 2};
    AmbleObstacle bench = {.name = "bench", .center = {0, 3 * rise, 3}, .size = {3, 1.6f, 0.5f}};
    AmbleWorldDef def = amble_default_world_def();
    def.mesh = (AmbleMesh){corners, 4, indices, 2};
    def.obstacles = &bench;
    def.obstacle_count = 1;
    AmbleWorld *world = amble_world_create(&def, NULL, NULL);
    TestAudience audience = ranked_audience(80);
    assert_int_equal(audience_place(&audience, world), 80);
    int behind_bench = 0;
    for (int i = 0; i < 80; i++) {
        AmbleVec3 position = audience.placements[i].position;
        assert_true(audience.placements[i].in_front);
        assert_near(position.y, rise * position.z, 0.15f);
        behind_bench += position.z > 5 && fabsf(position.x) < 2;
    }
    assert_at_least(behind_bench, 5);
    audience_free(&audience);
    amble_world_release(world);
}

/* A gallery 3 m up along one side of a hall, with stairs at its end. */
static Level hall_with_gallery(void) {
    Level level = level_rectangle(-7, -6, 7, 6);
    AmbleObstacle *gallery = level_add_furniture(&level, 0, 4, 14, 4, 0.2f);
    gallery->center.y = 2.9f;
    for (int step = 1; step <= 14; step++) {
        level_add_furniture(&level, 6, 2.15f - 0.3f * (15 - step), 2, 0.3f, 0.2f * step);
    }
    return level;
}

static void an_audience_stays_on_the_guides_storey(UNUSED_STATE) {
    Level level = hall_with_gallery();
    AmbleWorld *world = level_bake(&level);
    TestAudience audience = ranked_audience(300);
    AmbleSpot storeys[2];
    require(amble_surface_nearest(world, (AmbleVec3){-3, 0, 3}, 0.5f, &storeys[0]));
    require(amble_surface_nearest(world, (AmbleVec3){-3, 3, 3}, 0.5f, &storeys[1]));
    require(amble_surface_connected(world, storeys[0], storeys[1]));
    for (int storey = 0; storey < 2; storey++) {
        audience.request.guide.position = storeys[storey].position;
        audience.request.guide.yaw = AMBLE_PI;
        int placed = audience_place(&audience, world);
        assert_at_least(placed, 35);
        for (int i = 0; i < placed; i++) {
            AmbleVec3 position = audience.placements[i].position;
            bool is_on_stairs = position.x > 5 && position.z < 2;
            assert_true(is_on_stairs || fabsf(position.y - storeys[storey].position.y) < 0.15f);
        }
    }
    audience_free(&audience);
    amble_world_release(world);
    level_free(&level);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_rules_hold_in_random_rooms),
        cmocka_unit_test(regular_arcs_fill_from_the_middle_and_are_staggered),
        cmocka_unit_test(skipping_loosens_an_audience_unless_room_is_short),
        cmocka_unit_test(the_least_engaged_go_behind_the_guide_and_then_without),
        cmocka_unit_test(a_corridor_that_the_rings_miss_is_used),
        cmocka_unit_test(people_look_over_a_table_but_not_through_a_screen_or_across_a_wall),
        cmocka_unit_test(large_bodies_get_more_room),
        cmocka_unit_test(a_slope_is_followed_round_an_obstacle),
        cmocka_unit_test(an_audience_stays_on_the_guides_storey),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
