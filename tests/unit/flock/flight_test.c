#include "support/check.h"

#include "amble/random.h"
#include "amble/sight.h"
#include "support/aviary.h"

#define DT 0.05f
#define ORIGIN ((AmbleVec3){0, 0, 0})

/* The extremes of a run. */
typedef struct Record {
    float lowest, highest, slowest, fastest;
    float least_clearance; /* from the level's edge and boxes, which must be taller than the band */
    float mean_gap;        /* to an animal's nearest neighbour */
    float mean_reach;      /* from the target, on the ground */
    float laps;            /* of the first animal round the target */
} Record;

static AmbleWorld *meadow;

static float gap_to_nearest(const Aviary *aviary, int index) {
    float least = INFINITY;
    AmbleVec3 own = amble_flock_animal(aviary->flock, index).position;
    for (int i = 0; i < aviary->def.size; i++) {
        if (i != index) {
            least = amble_min(least, amble_distance3(own, amble_flock_animal(aviary->flock, i).position));
        }
    }
    return least;
}

static float bearing_of_first(const Aviary *aviary) {
    AmbleVec3 target = amble_flock_state(aviary->flock).suggestion.target;
    return amble_yaw_of(amble_ground(amble_sub3(amble_flock_animal(aviary->flock, 0).position, target)));
}

static Record watch(Aviary *aviary, const Level *level, float seconds) {
    Record record = {
        .lowest = INFINITY, .highest = -INFINITY, .slowest = INFINITY, .least_clearance = INFINITY};
    int steps = (int)(seconds / DT), size = aviary->def.size;
    for (int step = 0; step < steps; step++) {
        float bearing = bearing_of_first(aviary);
        aviary_run(aviary, DT);
        record.laps += amble_wrap_angle(bearing_of_first(aviary) - bearing) / (2 * AMBLE_PI);
        record.mean_gap += gap_to_nearest(aviary, step % size) / steps;
        AmbleVec3 target = amble_flock_state(aviary->flock).suggestion.target;
        for (int i = 0; i < size; i++) {
            AmbleAnimal animal = amble_flock_animal(aviary->flock, i);
            require(amble_is_finite3(animal.position));
            record.lowest = amble_min(record.lowest, animal.position.y);
            record.highest = amble_max(record.highest, animal.position.y);
            record.slowest = amble_min(record.slowest, amble_length3(animal.velocity));
            record.fastest = amble_max(record.fastest, amble_length3(animal.velocity));
            record.mean_reach += amble_ground_distance(animal.position, target) / steps / size;
            float clearance = level ? level_clearance(level, amble_ground(animal.position)) : INFINITY;
            record.least_clearance = amble_min(record.least_clearance, clearance);
        }
    }
    return record;
}

static void assert_lively(const Record *record, const AmbleFlockOptions *options) {
    assert_at_least(record->lowest, options->suggest.min_height);
    assert_at_most(record->highest, options->suggest.max_height);
    assert_at_least(record->slowest, 0.4 * options->speed);
    assert_at_most(record->fastest, 1.001 * options->max_speed);
    assert_between(record->mean_gap, 0.7 * options->spacing, 1.5 * options->spacing);
    assert_at_least(record->least_clearance, 0.02);
}

static float farthest_from(const Aviary *aviary, AmbleVec3 point) {
    float farthest = 0;
    for (int i = 0; i < aviary->def.size; i++) {
        farthest =
            amble_max(farthest, amble_ground_distance(amble_flock_animal(aviary->flock, i).position, point));
    }
    return farthest;
}

static void circling_emerges_and_its_radius_follows_the_tendency(UNUSED_STATE) {
    for (AmbleFlockPreset preset = AMBLE_BIRDS; preset <= AMBLE_FISH; preset++) {
        Aviary aviary = aviary_open(meadow, ORIGIN, DT);
        AmbleFlockOptions *options = &aviary.def.options;
        *options = amble_default_flock_def(preset).options;
        options->attract_time = 0;
        aviary_set_place(&aviary, "spot", (AmbleVec3){0, 0, 20});
        for (int round = 0; round < 2; round++) {
            aviary_put(&aviary);
            aviary_run(&aviary, 20);
            Record record = watch(&aviary, NULL, 60);
            float radius = options->speed / sqrtf(options->tendency);
            assert_lively(&record, options);
            assert_near(record.mean_reach, radius, 0.25 * radius);
            assert_at_least(fabsf(record.laps), 0.7 * 60 * options->speed / (2 * AMBLE_PI * radius));
            options->tendency /= 3;
        }
        aviary_close(&aviary);
    }
}

static void ten_minutes_round_a_tower(UNUSED_STATE) {
    Level level = level_rectangle(-40, -40, 40, 60);
    level_add_building(&level, 7, 30, 6, 6, 60);
    level_add_building(&level, -6, 28, 0.1f, 0.1f, 60);
    level.bake.cell_size = 0.5f;
    AmbleWorld *world = level_bake(&level);
    Aviary aviary = aviary_open(world, ORIGIN, DT);
    aviary_set_place(&aviary, "spot", (AmbleVec3){0, 0, 30});
    aviary_put(&aviary);
    Record record = watch(&aviary, &level, 600);
    assert_lively(&record, &aviary.def.options);
    assert_at_most(record.mean_reach, 10);
    aviary_close(&aviary);
    amble_world_release(world);
    level_free(&level);
}

static void a_free_flock_roams_a_turned_level_together_and_stays_over_it(UNUSED_STATE) {
    Level level = level_rectangle(-50, -30, 50, 30);
    level_add_building(&level, 20, 0, 8, 20, 40);
    level_move(&level, 0.6f, (AmbleVec2){900, -400});
    level.bake.cell_size = 0.5f;
    AmbleWorld *world = level_bake(&level);
    Aviary aviary = aviary_open(world, (AmbleVec3){900, 0, -400}, DT);
    aviary_put(&aviary);
    Record record = watch(&aviary, &level, 300);
    assert_lively(&record, &aviary.def.options);
    assert_at_least(record.mean_reach, 15);
    assert_at_most(farthest_from(&aviary, aviary_middle(&aviary)), 25);
    aviary_close(&aviary);
    amble_world_release(world);
    level_free(&level);
}

static void no_factors_take_an_animal_into_a_solid_or_off_the_level(UNUSED_STATE) {
    AmbleRandom random = amble_random(5, 0);
    Level level = level_rectangle(-15, -15, 15, 15);
    for (int i = 0; i < 12; i++) {
        AmbleVec2 at = amble_scale2(amble_heading(i), amble_random_between(&random, 5, 12));
        level_add_building(&level, at.x, at.z, 0.05f, 5, 80);
        level.boxes.items[i].yaw = amble_random_between(&random, 0, 3);
    }
    AmbleWorld *world = level_bake(&level);
    Aviary aviary = aviary_open(world, ORIGIN, DT);
    aviary_set_place(&aviary, "corner", (AmbleVec3){14, 0, 14});
    AmbleFlockOptions *options = &aviary.def.options;
    float *factors[] = {&options->cohesion, &options->alignment, &options->separation, &options->tendency,
                        &options->wander};
    for (int round = 0; round < 32; round++) {
        for (int i = 0; i < COUNT_OF(factors); i++) {
            *factors[i] = round >> i & 1 ? AMBLE_FLOCK_MAX_FACTOR : 0;
        }
        options->speed = options->max_speed = amble_random_between(&random, 1, AMBLE_MAX_SPEED);
        aviary_put(&aviary);
        Record record = watch(&aviary, &level, 4);
        assert_at_least(record.least_clearance, 0.02);
        assert_at_least(record.lowest, 0.02);
    }
    aviary_close(&aviary);
    amble_world_release(world);
    level_free(&level);
}

static void the_flight_is_the_same_at_any_dt(UNUSED_STATE) {
    const float dts[] = {0.05f, 0.004f, 1 / 60.0f, 0.12f, 0.75f, 2};
    AmbleVec3 expected = {0, 0, 0};
    for (int i = 0; i < COUNT_OF(dts); i++) {
        Aviary aviary = aviary_open(meadow, ORIGIN, dts[i]);
        aviary_set_place(&aviary, "spot", (AmbleVec3){10, 0, 40});
        aviary_put(&aviary);
        aviary_run(&aviary, 18);
        AmbleVec3 position = amble_flock_animal(aviary.flock, 7).position;
        expected = i == 0 ? position : expected;
        assert_at_most(amble_distance3(position, expected), 0.001);
        aviary_close(&aviary);
    }
}

static void assert_all_arrive(AmbleWorld *world, AmbleVec3 user, AmbleVec3 place, float seconds) {
    Aviary aviary = aviary_open(world, user, DT);
    aviary.def.options.attract_time = 0;
    aviary_set_place(&aviary, "spot", place);
    aviary_put(&aviary);
    assert_string_equal(aviary_suggested(&aviary), "spot");
    for (int step = 0; step < seconds / DT; step++) {
        AmbleVec3 before = amble_flock_animal(aviary.flock, 0).position;
        aviary_run(&aviary, DT);
        AmbleVec3 after = amble_flock_animal(aviary.flock, 0).position;
        assert_at_most(amble_distance3(before, after), 1.01 * DT * aviary.def.options.max_speed);
        assert_true(amble_sight_clear(world, before, after, NULL));
    }
    assert_at_most(farthest_from(&aviary, place), 15);
    aviary_close(&aviary);
    amble_world_release(world);
}

static void they_find_their_way_out_of_a_blind_alley(UNUSED_STATE) {
    Level level = level_rectangle(-60, -70, 60, 70);
    level_add_building(&level, 0, 15, 32, 2, 50);
    level_add_building(&level, -15, -10, 2, 50, 50);
    level_add_building(&level, 15, -10, 2, 50, 50);
    assert_all_arrive(level_bake_coarsely(&level), ORIGIN, (AmbleVec3){0, 0, 45}, 40);
}

static void they_leave_a_low_room_by_its_door(UNUSED_STATE) {
    Level level = level_rectangle(-30, -25, 30, 55);
    level_add_building(&level, 0, 6, 12, 0.3f, 3);
    level_add_building(&level, -6, 0, 0.3f, 12, 3);
    level_add_building(&level, 6, 0, 0.3f, 12, 3);
    level_add_building(&level, -3.4f, -6, 5.2f, 0.3f, 3);
    level_add_building(&level, 3.4f, -6, 5.2f, 0.3f, 3);
    level_add_box(&level, 0, 0, 12.3f, 12.3f)->center.y = 4.5f;
    AmbleWorld *world = level_bake(&level);
    level_free(&level);
    assert_all_arrive(world, ORIGIN, (AmbleVec3){0, 0, 35}, 40);
}

static AmbleWorld *bake_floors(const AmbleFloor *floors, int count, const AmbleLink *link) {
    AmbleWorldDef def = amble_default_world_def();
    def.bake.cell_size = 0.5f;
    def.floors = floors;
    def.floor_count = count;
    def.links = link;
    def.link_count = link != NULL;
    AmbleWorld *world = amble_world_create(&def, NULL, NULL);
    require(world);
    return world;
}

static void they_go_round_a_bay_and_cross_to_a_linked_island(UNUSED_STATE) {
    const AmbleVec2 bay[] = {{-15, -15}, {60, -15}, {60, 65}, {-15, 65},
                             {-15, 35},  {35, 35},  {35, 15}, {-15, 15}};
    assert_all_arrive(bake_floors(&(AmbleFloor){{bay, 8}, 0}, 1, NULL), ORIGIN, (AmbleVec3){0, 0, 50}, 35);
    const AmbleVec2 home[] = {{-15, -15}, {15, -15}, {15, 15}, {-15, 15}};
    const AmbleVec2 island[] = {{-15, 35}, {15, 35}, {15, 65}, {-15, 65}};
    const AmbleFloor floors[] = {{{home, 4}, 0}, {{island, 4}, 0}};
    AmbleLink ferry = {"ferry", {0, 0, 13}, {0, 0, 37}, true};
    assert_all_arrive(bake_floors(floors, 2, &ferry), ORIGIN, (AmbleVec3){0, 0, 50}, 25);
}

static void the_band_follows_a_hill_of_the_mesh(UNUSED_STATE) {
    const AmbleVec3 vertices[] = {{-30, -6, -20}, {30, -6, -20}, {30, 24, 80}, {-30, 24, 80}};
    AmbleWorldDef def = amble_default_world_def();
    def.mesh = (AmbleMesh){vertices, 4, (const uint32_t[]){0, 2, 1, 0, 3, 2}, 2};
    AmbleWorld *world = amble_world_create(&def, NULL, NULL);
    require(world);
    Aviary aviary = aviary_open(world, ORIGIN, DT);
    aviary_set_place(&aviary, "top", (AmbleVec3){0, 15, 50});
    aviary_put(&aviary);
    aviary_run(&aviary, 19);
    for (int i = 0; i < aviary.def.size; i++) {
        AmbleVec3 position = amble_flock_animal(aviary.flock, i).position;
        assert_between(position.y - 0.3 * position.z, 5, 15);
    }
    assert_at_most(farthest_from(&aviary, (AmbleVec3){0, 15, 50}), 15);
    aviary_close(&aviary);
    amble_world_release(world);
}

static void a_building_that_appears_round_them_does_not_keep_them(UNUSED_STATE) {
    Aviary aviary = aviary_open(meadow, ORIGIN, 0.02f);
    aviary_set_place(&aviary, "spot", (AmbleVec3){0, 0, 40});
    aviary_put(&aviary);
    aviary_run(&aviary, 12.02f);
    AmbleObstacle block = {"block", AMBLE_BOX, aviary_middle(&aviary), .size = {16, 60, 16}};
    AmbleWorld *changed = amble_world_with_obstacle(meadow, &block, NULL, NULL);
    require(changed);
    amble_crowd_set_world(aviary.crowd, changed);
    for (int step = 0; step < 300; step++) {
        for (int i = 0; i < aviary.def.size; i++) {
            assert_false(amble_sight_inside_solid(changed, amble_flock_animal(aviary.flock, i).position));
        }
        amble_crowd_step(aviary.crowd);
    }
    aviary_close(&aviary);
    amble_world_release(changed);
}

static void a_flock_that_is_shut_in_rejoins_its_user(UNUSED_STATE) {
    Level level = level_rectangle(-30, -30, 70, 30);
    for (int side = -1; side <= 1; side += 2) {
        level_add_building(&level, side * 10, 0, 1, 21, 40);
        level_add_building(&level, 0, side * 10, 21, 1, 40);
    }
    AmbleWorld *world = level_bake_coarsely(&level);
    Aviary aviary = aviary_open(world, ORIGIN, DT);
    aviary.def.options.attract_time = 0;
    aviary_set_place(&aviary, "outside", (AmbleVec3){50, 0, 0});
    aviary_put(&aviary);
    aviary_move_user(&aviary, (AmbleVec3){25, 0, 0}, 0);
    aviary_run(&aviary, 10);
    assert_at_most(farthest_from(&aviary, ORIGIN), 14);
    aviary_run(&aviary, 20);
    assert_at_most(farthest_from(&aviary, (AmbleVec3){50, 0, 0}), 15);
    aviary_close(&aviary);
    amble_world_release(world);
}

static void a_flock_grows_in_flight_and_a_large_one_keeps_its_spacing(UNUSED_STATE) {
    Aviary aviary = aviary_open(meadow, ORIGIN, DT);
    aviary_set_place(&aviary, "spot", (AmbleVec3){0, 0, 20});
    aviary_put(&aviary);
    aviary_run(&aviary, 3);
    AmbleVec3 before = amble_flock_animal(aviary.flock, 29).position;
    aviary.def.size = 1500;
    aviary_put(&aviary);
    assert_near(amble_distance3(before, amble_flock_animal(aviary.flock, 29).position), 0, 0);
    aviary_run(&aviary, 10);
    Record record = watch(&aviary, NULL, 5);
    assert_lively(&record, &aviary.def.options);
    aviary_close(&aviary);
}

int main(void) {
    Level level = level_rectangle(-70, -70, 70, 90);
    meadow = level_bake_coarsely(&level);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(circling_emerges_and_its_radius_follows_the_tendency),
        cmocka_unit_test(ten_minutes_round_a_tower),
        cmocka_unit_test(a_free_flock_roams_a_turned_level_together_and_stays_over_it),
        cmocka_unit_test(no_factors_take_an_animal_into_a_solid_or_off_the_level),
        cmocka_unit_test(the_flight_is_the_same_at_any_dt),
        cmocka_unit_test(they_find_their_way_out_of_a_blind_alley),
        cmocka_unit_test(they_leave_a_low_room_by_its_door),
        cmocka_unit_test(they_go_round_a_bay_and_cross_to_a_linked_island),
        cmocka_unit_test(the_band_follows_a_hill_of_the_mesh),
        cmocka_unit_test(a_building_that_appears_round_them_does_not_keep_them),
        cmocka_unit_test(a_flock_that_is_shut_in_rejoins_its_user),
        cmocka_unit_test(a_flock_grows_in_flight_and_a_large_one_keeps_its_spacing),
    };
    int failed = cmocka_run_group_tests(tests, NULL, NULL);
    amble_world_release(meadow);
    return failed;
}
