/* The promises on arrival, overlap, walls, speed and jolts, as properties of many scenes. */
#include "support/check.h"

#include "amble/director.h"
#include "support/stage.h"

enum {
    GENERATED_SCENES = 40
};

static void hold_to_promises(Scene scene, float dt) {
    AmbleCrowd *crowd = scene_open(&scene, dt, NULL);
    Score score = score_run(&scene, crowd, scene.seconds, NULL, NULL);
    bool holds = score.stragglers == 0 && score_is_clean(score);
    if (!holds) {
        print_error("%s at dt %g: %d late after %g s, overlap %g m, wall %g m, speed %gx, %g jolts\n",
                    scene.name, dt, score.stragglers, score.seconds, score.overlap, score.wall, score.speed,
                    score.jolts);
    }
    stage_close(&scene, crowd);
    assert_true(holds);
}

static void the_standard_scenes(UNUSED_STATE) {
    for (int i = 0; i < STANDARD_SCENES; i++) {
        hold_to_promises(scene_standard(i), 0.1f);
    }
}

static void turned_and_kilometres_away(UNUSED_STATE) {
    for (int i = 0; i < STANDARD_SCENES; i++) {
        Scene scene = scene_standard(i);
        scene_move(&scene, 0.3f + 0.41f * (float)i, (AmbleVec2){3000, -4000});
        hold_to_promises(scene, 0.1f);
    }
}

static void with_mixed_bodies(UNUSED_STATE) {
    for (int i = 0; i < STANDARD_SCENES; i++) {
        Scene scene = scene_standard(i);
        scene_mix_bodies(&scene, (uint64_t)i);
        hold_to_promises(scene, 0.1f);
    }
}

static void at_the_shortest_and_longest_step(UNUSED_STATE) {
    for (int i = 0; i < STANDARD_SCENES; i++) {
        hold_to_promises(scene_standard(i), 0.02f);
        hold_to_promises(scene_standard(i), 0.2f);
    }
}

static void generated_rooms_doors_and_bends(UNUSED_STATE) {
    const float steps[] = {0.1f, 0.05f, 0.15f};
    for (int seed = 0; seed < GENERATED_SCENES; seed++) {
        hold_to_promises(scene_generated((uint64_t)seed), steps[seed % COUNT_OF(steps)]);
    }
}

/* Whoever is nudged off its line among boxes must go on from there, and not back to an old corner. */
static void nobody_makes_a_long_detour(UNUSED_STATE) {
    const int clutter = STANDARD_SCENES - 1;
    for (int seed = 0; seed < 12; seed++) {
        Scene scene = scene_standard(clutter);
        scene_mix_bodies(&scene, (uint64_t)seed);
        scene_move(&scene, 0.5f * (float)seed, (AmbleVec2){0, 0});
        AmbleCrowd *crowd = scene_open(&scene, 0.1f, NULL);
        float allowance[64];
        require(scene.agents.count <= COUNT_OF(allowance));
        for (int i = 0; i < scene.agents.count; i++) {
            AmblePathRequest request = {.from = stage_pose(crowd, i)->spot};
            AmblePath path;
            require(amble_surface_nearest(amble_crowd_def(crowd)->world, scene.agents.items[i].goal.position,
                                          1, &request.to));
            require(amble_find_path(amble_crowd_pathfinder(crowd), amble_crowd_def(crowd)->world, &request,
                                    &path));
            allowance[i] = 1.05f * path.length + 1.5f;
        }
        while (amble_crowd_time(crowd) < scene.seconds) {
            amble_crowd_step(crowd);
            for (int i = 0; i < scene.agents.count; i++) {
                const AmblePose *pose = stage_pose(crowd, i);
                allowance[i] -= pose->state == AMBLE_ARRIVED ? 0 : 0.1f * amble_length3(pose->velocity);
                assert_at_least(allowance[i], 0);
            }
        }
        stage_close(&scene, crowd);
    }
}

static uint64_t hash_of_run(const Scene *scene, AmbleCrowdDef def, int threads) {
    def.pool = amble_pool_create(threads);
    AmbleCrowd *crowd = scene_open_in(scene, def);
    stage_run(crowd, 12);
    uint64_t hash = amble_crowd_hash(crowd) + amble_crowd_last_event(crowd);
    amble_crowd_destroy(crowd);
    amble_pool_destroy(def.pool);
    return hash;
}

static void any_thread_count_and_either_kernel_give_the_same_bits(UNUSED_STATE) {
    Scene scene = scene_plaza(1500, 3);
    level_add_wall_with_gap(&scene.level, 1, 0.1f, 20);
    AmbleCrowdDef def = {.world = level_bake(&scene.level), .dt = 0.1f};
    uint64_t expected = hash_of_run(&scene, def, 1);
    assert_int_equal(hash_of_run(&scene, def, 3), expected);
    def.portable_kernel = true;
    assert_int_equal(hash_of_run(&scene, def, 2), expected);
    def.dt = 0.05f;
    assert_int_not_equal(hash_of_run(&scene, def, 1), expected);
    amble_world_release(def.world);
    scene_free(&scene);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_standard_scenes),
        cmocka_unit_test(turned_and_kilometres_away),
        cmocka_unit_test(with_mixed_bodies),
        cmocka_unit_test(at_the_shortest_and_longest_step),
        cmocka_unit_test(generated_rooms_doors_and_bends),
        cmocka_unit_test(nobody_makes_a_long_detour),
        cmocka_unit_test(any_thread_count_and_either_kernel_give_the_same_bits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
