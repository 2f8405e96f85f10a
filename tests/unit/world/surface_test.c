#include "amble/sight.h"
#include "support/check.h"
#include "support/probe.h"

static void check_walls(const AmbleWorld *world, const Level *level, AmbleSpot spot) {
    AmbleVec2 here = amble_ground(spot.position);
    AmbleWall walls[8];
    int count = amble_surface_walls(world, spot, 2, walls, COUNT_OF(walls));
    float nearest = level_clearance(level, here) - 0.25f;
    assert_true(count > 0 || nearest > 1.95f);
    float last = nearest - 0.15f;
    for (int i = 0; i < count; i++) {
        float distance = amble_distance2(here, amble_nearest_on_segment2(here, walls[i].a, walls[i].b));
        assert_between(distance, last - 1e-3, i == 0 ? nearest + 0.03 : 2.001);
        last = distance;
    }
}

static void slides_stay_on_the_mesh_and_see_its_walls(UNUSED_STATE) {
    for (int seed = 0; seed < 6; seed++) {
        Level level = cluttered_level(seed);
        level_move(&level, seed, (AmbleVec2){seed % 2 * 5000, 0});
        AmbleWorld *world = level_bake(&level);
        AmbleRandom random = amble_random(seed, 2);
        AmbleSpot spot = random_floor_spot(world, &level, &random);
        float travelled = 0;
        for (int i = 0; i < 10000; i++) {
            int bout = i / 50;
            AmbleVec2 from = amble_ground(spot.position);
            spot = amble_surface_slide(world, spot, amble_along2(from, amble_heading(bout * 2.4f), 0.2f));
            float moved = amble_distance2(from, amble_ground(spot.position));
            assert_at_most(moved, 0.205);
            assert_at_least(level_clearance(&level, amble_ground(spot.position)), 0.22);
            check_walls(world, &level, spot);
            travelled += moved;
        }
        assert_at_least(travelled, 800);
        amble_world_release(world);
        level_free(&level);
    }
}

typedef struct SeamCheck {
    const AmbleWorld *world;
    int slides;
} SeamCheck;

static void slide_along_edges(void *context, const AmbleVec3 *corners, int count, float cost) {
    (void)cost;
    SeamCheck *check = context;
    for (int i = 0; i < 2 * count && corners[0].y < 1; i++) {
        AmbleVec3 start = corners[i / 2];
        AmbleVec3 end = corners[(i / 2 + (i % 2 ? 1 : count - 1)) % count];
        AmbleVec2 stride = amble_scale2(amble_unit2(amble_ground(amble_sub3(end, start))), 0.03f);
        AmbleSpot spot = spot_near(check->world, start.x, 0, start.z);
        for (int step = 0; step < 100; step++, check->slides++) {
            AmbleVec2 from = amble_ground(spot.position);
            spot =
                amble_surface_slide(check->world, spot, amble_along2(from, stride, step % 5 == 4 ? -1 : 1));
            assert_at_most(amble_distance2(from, amble_ground(spot.position)), 0.04);
        }
    }
}

/* Where tiles meet, a polygon has several edges in one line, each with another neighbour. */
static void a_slide_along_a_seam_never_jumps(UNUSED_STATE) {
    for (int seed = 0; seed < 6; seed++) {
        Level level = cluttered_level(seed);
        level_move(&level, 0.5f + (float)seed, (AmbleVec2){3000, -4000});
        AmbleWorld *world = level_bake(&level);
        SeamCheck check = {world, 0};
        amble_world_visit_polygons(world, slide_along_edges, &check);
        assert_at_least(check.slides, 10000);
        amble_world_release(world);
        level_free(&level);
    }
}

static void a_slide_keeps_its_motion_along_a_wall(UNUSED_STATE) {
    Level level = level_rectangle(-30, 0, 30, 5);
    AmbleWorld *world = level_bake(&level);
    AmbleSpot spot = spot_near(world, -25, 0, 0);
    for (int i = 0; i < 500; i++) {
        spot = amble_surface_slide(world, spot, (AmbleVec2){spot.position.x + 0.1f, spot.position.z - 0.1f});
    }
    assert_near(spot.position.x, 25, 0.01);
    assert_near(spot.position.z, 0.25, 0.002);
    AmbleWalkEnd end;
    assert_true(amble_surface_walk(world, spot, (AmbleVec2){-25, spot.position.z}, &end));
    assert_false(amble_surface_walk(world, spot, (AmbleVec2){25, 9}, &end));
    assert_near(end.cost, 4.5, 0.01);
    assert_near(end.normal.z, -1, 1e-4);
    assert_false(amble_surface_nearest(world, (AmbleVec3){0, 0, 8}, 2, &spot));
    assert_false(amble_surface_nearest(world, (AmbleVec3){NAN, 0, 0}, INFINITY, &spot));
    assert_near(spot_near(world, 1e6f, 0, 2).position.x, 29.75, 0.1);
    amble_world_release(world);
}

static void random_points_are_uniform_and_honour_near(UNUSED_STATE) {
    static AmbleVec3 points[20000];
    Level level = level_rectangle(-5.25f, -5, 15.25f, 5);
    level_add_box(&level, 0, 0, 0.1f, 10);
    AmbleWorld *world = level_bake(&level);
    AmbleRandomPointsRequest request = {.seed = 1, .count = COUNT_OF(points)};
    assert_true(amble_random_points(world, &request, points, NULL));
    float west = 0;
    for (int i = 0; i < request.count; i++) {
        west += points[i].x < 0;
    }
    assert_near(west / request.count, 4.7 / 19.4, 0.01);
    request = (AmbleRandomPointsRequest){1, 1000, true, {1, 0, 0}, 3};
    assert_true(amble_random_points(world, &request, points, NULL));
    for (int i = 0; i < request.count; i++) {
        assert_true(points[i].x > 0 && amble_distance3(points[i], request.near) <= 3);
    }
    request.near.z = 50;
    assert_false(amble_random_points(world, &request, points, NULL));
    amble_world_release(world);
    level_free(&level);
}

static AmbleVec3 random_point(AmbleRandom *random) {
    AmbleVec3 point = {amble_random_between(random, -4, 4), 0, 0};
    point.y = amble_random_between(random, -1, 5);
    point.z = amble_random_between(random, -4, 4);
    return point;
}

static void a_box_looks_the_same_as_an_obstacle_and_as_a_mesh(UNUSED_STATE) {
    static Model model;
    model_add_ramp(&model, -5, -5, 5, 5, 0, 0);
    model_add_block(&model, (AmbleVec3){-1, 0, -2}, (AmbleVec3){1, 3, 2}, true);
    Level level = level_rectangle(-5, -5, 5, 5);
    level_add_box(&level, 0, 0, 2, 4);
    AmbleWorldDef def = model_def(&model);
    AmbleWorld *worlds[2] = {level_bake(&level), bake_def(&def)};
    AmbleRandom random = amble_random(1, 0);
    for (int i = 0; i < 3000; i++) {
        AmbleVec3 from = random_point(&random);
        AmbleVec3 to = random_point(&random);
        bool inside = fabsf(from.x) < 1 && fabsf(from.z) < 2 && from.y > 0 && from.y < 3;
        AmbleHit hits[2] = {0};
        AmbleHit nearest[2];
        for (int j = 0; j < 2; j++) {
            bool clear = amble_sight_clear(worlds[j], from, to, &hits[j]);
            assert_int_equal(amble_sight_clear(worlds[j], from, to, NULL), clear);
            assert_false(clear && from.y * to.y < -0.01f);
            assert_int_equal(amble_sight_inside_solid(worlds[j], from), inside);
            assert_true(amble_sight_nearest_solid(worlds[j], from, 10, &nearest[j]));
        }
        assert_near(hits[0].distance, inside ? 0 : hits[1].distance, 1e-3);
        assert_true(inside || amble_distance3(hits[0].normal, hits[1].normal) < 1e-3);
        assert_near(nearest[0].distance, nearest[1].distance, 1e-4);
    }
    amble_world_release(worlds[0]);
    amble_world_release(worlds[1]);
    level_free(&level);
}

static void sight_meets_a_column_exactly_and_passes_over_it(UNUSED_STATE) {
    Level level = level_rectangle(-5, -5, 5, 5);
    *level_add_box(&level, 0, 0, 1, 1) =
        (AmbleObstacle){.shape = AMBLE_CYLINDER, .center = {0, 1, 0}, .radius = 1, .height = 2};
    AmbleWorld *world = level_bake(&level);
    AmbleHit hit;
    assert_false(amble_sight_clear(world, (AmbleVec3){-4, 1, 0.6f}, (AmbleVec3){4, 1, 0.6f}, &hit));
    assert_near(hit.position.x, -0.8, 1e-4);
    assert_near(hit.normal.z, 0.6, 1e-4);
    assert_int_equal(hit.obstacle, 0);
    assert_true(amble_sight_clear(world, (AmbleVec3){-4, 2.1f, 0}, (AmbleVec3){4, 2.1f, 0}, NULL));
    assert_true(amble_sight_clear(world, (AmbleVec3){-4, 1.6f, 3}, (AmbleVec3){4, 0, 3}, NULL));
    amble_world_release(world);
    level_free(&level);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(slides_stay_on_the_mesh_and_see_its_walls),
        cmocka_unit_test(a_slide_along_a_seam_never_jumps),
        cmocka_unit_test(a_slide_keeps_its_motion_along_a_wall),
        cmocka_unit_test(random_points_are_uniform_and_honour_near),
        cmocka_unit_test(a_box_looks_the_same_as_an_obstacle_and_as_a_mesh),
        cmocka_unit_test(sight_meets_a_column_exactly_and_passes_over_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
