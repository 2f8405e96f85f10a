#include <string.h>

#include "support/check.h"
#include "support/probe.h"

static const float RADIUS = 0.25f;

static void check_edges(void *context, const AmbleVec3 *corners, int count, float cost) {
    assert_near(cost, 1, 0);
    for (int i = 0; i < count && corners[0].y < 1; i++) {
        AmbleVec3 next = corners[(i + 1) % count];
        int samples = (int)amble_min(amble_distance3(corners[i], next) / 0.03f, 40) + 1;
        assert_near(next.y, 0, 0);
        for (int j = 0; j < samples; j++) {
            AmbleVec3 point = amble_lerp3(corners[i], next, (float)j / samples);
            assert_at_least(level_clearance(context, amble_ground(point)), RADIUS - 0.03f);
        }
    }
}

static void the_edge_keeps_its_radius_and_little_more(UNUSED_STATE) {
    static const float cells[] = {0, 0, 0, 0.05f, 0.2f, 0.5f};
    for (int seed = 0; seed < 24; seed++) {
        Level level = cluttered_level(seed);
        level.bake.cell_size = cells[seed % COUNT_OF(cells)];
        level_move(&level, seed * 0.37f, (AmbleVec2){seed % 4 == 1 ? 5000 : 0, seed % 4 == 1 ? -5000 : 0});
        AmbleWorld *world = level_bake(&level);
        amble_world_visit_polygons(world, check_edges, &level);
        AmbleRandom random = amble_random(seed, 1);
        for (int i = 0; i < 300 && level.bake.cell_size == 0; i++) {
            AmbleVec2 point = amble_ground(random_floor_spot(world, &level, &random).position);
            point = amble_along2(point, amble_heading(i), 0.2f);
            AmbleSpot spot;
            assert_true(level_clearance(&level, point) < RADIUS + 0.08f ||
                        amble_surface_nearest(world, amble_lift(point, 0), 0.001f, &spot));
        }
        amble_world_release(world);
        level_free(&level);
    }
}

static void doors_keep_their_width_at_any_angle(UNUSED_STATE) {
    for (int i = 0; i < 40; i++) {
        float door = i % 2 ? 0.8f : 1.2f;
        AmbleVec2 centre = {i * 0.013f, i * 0.029f};
        Level level = level_rectangle(-3, -3, 3, 3);
        level_add_wall_with_gap(&level, door, i % 3 ? 0.3f : 0.01f, 3);
        level_move(&level, i * 0.11f, centre);
        AmbleWorld *world = level_bake(&level);
        float width = 0;
        for (int side = -1; side <= 1; side += 2) {
            AmbleWalkEnd end;
            assert_false(amble_surface_walk(world, spot_near(world, centre.x, 0, centre.z),
                                            level_move_point((AmbleVec2){0, side}, i * 0.11f, centre), &end));
            width += end.cost;
        }
        assert_between(width, door - 2 * RADIUS - 0.06f, door - 2 * RADIUS + 0.06f);
        amble_world_release(world);
        level_free(&level);
    }
}

static void floors_that_touch_or_overlap_join(UNUSED_STATE) {
    AmbleVec2 bent[] = {{0, 0}, {0, 6}, {2, 6}, {2, 2}, {6, 2}, {6, 0}, {0, 0}};
    AmbleVec2 touching[] = {{6, 0}, {10, 0}, {10, 2}, {6, 2}};
    AmbleVec2 overlapping[] = {{9, 0}, {14, 0}, {14, 2}, {9, 2}};
    AmbleFloor floors[] = {{{bent, 7}, 0}, {{touching, 4}, 0}, {{overlapping, 4}, 0.2f}};
    AmbleWorldDef def = {.bake = amble_default_world_def().bake, .floors = floors, .floor_count = 3};
    AmbleWorld *world = bake_def(&def);
    AmblePath path = path_between(world, (AmbleVec3){1, 0, 0.26f}, (AmbleVec3){13, 0, 0.26f});
    assert_true(path.complete && path.count == 2);
    assert_near(path.points[1].spot.position.y, 0.2f, 1e-6);
    assert_near(amble_world_summary(world).walkable_area, 13.5 * 1.5 + 4 * 1.5, 0.1);
    amble_world_release(world);
}

static void steps_are_climbed_up_to_the_limit(UNUSED_STATE) {
    static const float heights[] = {0.05f, 0.4f, 0.42f, 0.8f};
    for (int i = 0; i < COUNT_OF(heights); i++) {
        Level level = level_rectangle(-6, -6, 6, 6);
        AmbleObstacle *step = level_add_box(&level, 0, 0, 3, 3);
        step->size.y = heights[i];
        step->center.y = heights[i] / 2;
        AmbleWorld *world = level_bake(&level);
        assert_near(spot_near(world, 0, heights[i], 0).position.y, heights[i], 1e-6);
        assert_int_equal(path_between(world, (AmbleVec3){-5, 0, 0}, (AmbleVec3){0, heights[i], 0}).complete,
                         i < 2);
        assert_near(spot_near(world, 0, 0, 0).position.y, i < 2 ? heights[i] : 0, 1e-6);
        amble_world_release(world);
        level_free(&level);
    }
}

/* Ground, a ramp up, and a deck that leads back over the ground. */
static void build_storeys(Model *model) {
    model_add_ramp(model, 0, 0, 4, 6, 0, 0);
    model_add_ramp(model, 4, 0, 9, 3, 0, 3);
    model_add_ramp(model, 9, 0, 11, 6, 3, 3);
    model_add_ramp(model, 0, 3, 9, 6, 3, 3);
}

static void storeys_are_joined_by_their_ramp(UNUSED_STATE) {
    static Model model;
    build_storeys(&model);
    model_add_block(&model, (AmbleVec3){1, 400, 1}, (AmbleVec3){2, 401, 2}, true); /* taller than 13 bits */
    AmbleWorldDef def = model_def(&model);
    AmbleWorld *world = bake_def(&def);
    AmblePath path = path_between(world, (AmbleVec3){2, 0, 4.5f}, (AmbleVec3){2, 3, 4.5f});
    assert_true(path.complete);
    assert_between(path.length, 14.8, 15.5);
    for (int i = 1; i < 10; i++) {
        assert_near(spot_near(world, 4 + i * 0.5f, i * 0.3f, 1.5f).position.y, i * 0.3f, 0.021);
    }
    assert_near(spot_near(world, 1.5f, 401, 1.5f).position.y, 401, 1e-3);
    amble_world_release(world);
}

static void stairs_can_be_climbed(UNUSED_STATE) {
    for (int turn = 0; turn < 6; turn++) {
        Level level = level_rectangle(-3, -3, 8, 3);
        for (int i = 1; i <= 15; i++) {
            AmbleObstacle *step = level_add_box(&level, (6 + i * 0.25f) / 2, 0, 6 - i * 0.25f, 1);
            step->size.y = i * 0.2f;
            step->center.y = i * 0.1f;
        }
        level_move(&level, turn * 0.3f, (AmbleVec2){0, 0});
        AmbleWorld *world = level_bake(&level);
        AmbleVec2 top = level_move_point((AmbleVec2){5, 0}, turn * 0.3f, (AmbleVec2){0, 0});
        AmblePath path = path_between(world, (AmbleVec3){-1, 0, 0}, amble_lift(top, 3));
        assert_true(path.complete);
        assert_near(path.points[path.count - 1].spot.position.y, 3, 1e-4);
        amble_world_release(world);
        level_free(&level);
    }
}

static void solids_of_a_mesh_are_empty_in_any_winding(UNUSED_STATE) {
    static Model model;
    model_add_ramp(&model, -20, -10, 20, 10, 0, 0);
    model_add_block(&model, (AmbleVec3){-3, 0, -3}, (AmbleVec3){3, 4, 3}, true);
    model_add_block(&model, (AmbleVec3){7, 0, -3}, (AmbleVec3){13, 4, 3}, false);
    model_add_quad(&model, (AmbleVec3){-10, 0, -10}, (AmbleVec3){-10, 0, 10}, (AmbleVec3){-10, 2, 10},
                   (AmbleVec3){-10, 2, -10});
    uint64_t first = 0;
    for (int stride = 1; stride <= 3; stride++) {
        AmbleWorldDef def = model_def(&model);
        AmbleWorld *world = bake_def(&def);
        first = first ? first : mesh_fingerprint(world);
        assert_int_equal(mesh_fingerprint(world), first);
        for (int x = 0; x <= 10; x += 10) {
            assert_near(amble_distance3(spot_near(world, x, 0, 0).position, (AmbleVec3){x, 0, 0}), 3.25,
                        0.01);
        }
        assert_false(path_between(world, (AmbleVec3){-15, 0, 0}, (AmbleVec3){-5, 0, 0}).complete);
        amble_world_release(world);
        model_flip(&model, stride);
    }
}

static void a_closed_room_has_a_floor_and_no_roof(UNUSED_STATE) {
    static Model model;
    model_add_block(&model, (AmbleVec3){-5, 0, -5}, (AmbleVec3){5, 3, 5}, true);
    model_flip(&model, 1);
    model_add_block(&model, (AmbleVec3){1, 0, 1}, (AmbleVec3){2, 2, 2}, true);
    for (int i = 0; i < 2; i++) {
        AmbleWorldDef def = model_def(&model);
        AmbleWorld *world = bake_def(&def);
        assert_near(spot_near(world, -2, 3, -2).position.y, 0, 0);
        amble_world_release(world);
        model_flip(&model, 1);
    }
}

static void check_cause(const Model *model, const char *cause) {
    AmbleWorldDef def = model_def(model);
    AmbleError error;
    assert_null(amble_world_create(&def, NULL, &error));
    assert_string_equal(error.field, "/mesh");
    assert_non_null(strstr(error.message, cause));
}

static void a_level_without_surface_names_the_cause(UNUSED_STATE) {
    static Model tiny;
    static Model upright;
    static Model steep;
    model_add_ramp(&tiny, 0, 0, 0.3f, 0.3f, 0, 0);
    check_cause(&tiny, "too small");
    model_add_ramp(&upright, 0, 0, 0, 20, 0, 20);
    check_cause(&upright, "stand upright");
    model_add_ramp(&steep, 0, 0, 10, 10, 0, 15);
    check_cause(&steep, "steeper than max_slope");
}

static void check_refusal(const AmbleWorldDef *def, const char *field) {
    AmbleError error;
    assert_null(amble_world_create(def, NULL, &error));
    assert_string_equal(error.field, field);
}

static void bad_definitions_name_their_field(UNUSED_STATE) {
    Level level = level_rectangle(-5, -5, 5, 5);
    level_add_wall_with_gap(&level, 1, 1, 4);
    AmbleFloor ground = {{level.corners, 4}, 0};
    AmbleWorldDef def = amble_default_world_def();
    check_refusal(&def, "/floors");
    def.floors = &ground;
    def.floor_count = 1;
    def.links = &(AmbleLink){.to = {0, 30, 0}};
    def.link_count = 1;
    check_refusal(&def, "/links/0/to");
    level.corners[2] = (AmbleVec2){9000, 9000};
    def.bake.cell_size = 0.1f;
    check_refusal(&def, "/bake/cell_size");
    def.obstacles = level.boxes.items;
    def.obstacle_count = 2;
    level.boxes.items[1] = level.boxes.items[0];
    check_refusal(&def, "/obstacles/1/id");
    level.boxes.items[1].size.y = NAN;
    check_refusal(&def, "/obstacles/1/size");
    level.corners[2] = (AmbleVec2){-9, 0};
    check_refusal(&def, "/floors/0/outline");
    def.bake.max_climb = 2;
    check_refusal(&def, "/bake/max_climb");
    level_free(&level);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_edge_keeps_its_radius_and_little_more),
        cmocka_unit_test(doors_keep_their_width_at_any_angle),
        cmocka_unit_test(floors_that_touch_or_overlap_join),
        cmocka_unit_test(steps_are_climbed_up_to_the_limit),
        cmocka_unit_test(storeys_are_joined_by_their_ramp),
        cmocka_unit_test(stairs_can_be_climbed),
        cmocka_unit_test(solids_of_a_mesh_are_empty_in_any_winding),
        cmocka_unit_test(a_closed_room_has_a_floor_and_no_roof),
        cmocka_unit_test(a_level_without_surface_names_the_cause),
        cmocka_unit_test(bad_definitions_name_their_field),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
