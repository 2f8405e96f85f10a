/* The shape that a ring takes, and its stillness. */
#include "amble/random.h"
#include "amble/sight.h"
#include "support/rings.h"

static void rings_match_measured_people(UNUSED_STATE) {
    const float radii[] = {0.42f, 0.52f, 0.57f, 0.66f};
    const float gaps[] = {0.84f, 0.77f, 0.67f, 0.65f};
    for (int size = 2; size <= 5; size++) {
        AmbleCrowd *crowd = settled_ring(size);
        RingFigures ring = assert_round_ring(crowd, "c", size);
        assert_near(ring.mean_radius, radii[size - 2], 0.15);
        assert_near(ring.mean_gap, gaps[size - 2], 0.15);
        assert_at_least(ring.mean_turn, 0.15);
        AmbleConversationStatus status = salon_status(crowd, "c");
        assert_near(status.radius, ring.mean_radius, 0.02);
        assert_at_most(amble_distance2(amble_ground(status.center), ring.center), 0.02);
        amble_crowd_destroy(crowd);
    }
}

static void options_widen_and_square_a_settled_ring(UNUSED_STATE) {
    AmbleCrowd *crowd = settled_ring(3);
    AmbleConversationDef def = salon_def(crowd, 0, 3);
    def.options.personal_distance = 1.2f;
    def.options.body_turn = 0;
    salon_put(crowd, "c", def);
    salon_run(crowd, SETTLING_TIME);
    RingFigures ring = salon_measure(crowd, "c");
    assert_near(ring.mean_gap, 1.15, 0.08);
    assert_at_most(ring.greatest_turn, 0.05);
    amble_crowd_destroy(crowd);
}

static void a_ring_emerges_from_a_line_or_a_heap(UNUSED_STATE) {
    const float pitches[] = {0, 0.6f};
    const int sizes[] = {2, 3, 5, 8, 12, AMBLE_MAX_CONVERSATION_MEMBERS};
    for (int p = 0; p < COUNT_OF(pitches); p++) {
        for (int s = 0; s < COUNT_OF(sizes); s++) {
            AmbleCrowd *crowd = open_hall(s);
            for (int i = 0; i < sizes[s]; i++) {
                salon_add(crowd, salon_guest(crowd, (i - sizes[s] * 0.5f) * pitches[p], 0));
            }
            salon_put(crowd, "c", salon_def(crowd, 0, sizes[s]));
            salon_run(crowd, 2 * SETTLING_TIME);
            assert_round_ring(crowd, "c", sizes[s]);
            amble_crowd_destroy(crowd);
        }
    }
}

static void any_step_length_gives_the_same_ring(UNUSED_STATE) {
    const float lengths[] = {0.008f, 0.05f, 0.25f, 1};
    Level level = level_rectangle(-6, -6, 6, 6);
    AmbleCrowdDef def = amble_default_crowd_def();
    def.world = level_bake(&level);
    for (int i = 0; i < COUNT_OF(lengths); i++) {
        def.dt = lengths[i];
        AmbleCrowd *crowd = amble_crowd_create(&def, NULL);
        salon_add_circle(crowd, (AmbleVec2){0, 0}, 3, 5);
        salon_put(crowd, "c", salon_def(crowd, 0, 5));
        salon_run(crowd, SETTLING_TIME);
        assert_near(assert_round_ring(crowd, "c", 5).mean_radius, 0.64, 0.04);
        amble_crowd_destroy(crowd);
    }
    amble_world_release(def.world);
    level_free(&level);
}

static void a_settled_ring_does_not_move_at_all(UNUSED_STATE) {
    AmbleCrowd *crowd = settled_ring(6);
    float yaw = amble_agent_pose(crowd, salon_agent(crowd, 0))->yaw;
    salon_put(crowd, "c", salon_def(crowd, 0, 6));
    assert_at_most(salon_greatest_shift(crowd, 60), 0);
    assert_near(amble_agent_pose(crowd, salon_agent(crowd, 0))->yaw, yaw, 0);
    assert_int_equal(salon_count_events(crowd, &amble_event_conversation_settled, NULL), 1);
    assert_int_equal(salon_count_events(crowd, &amble_event_conversation_disturbed, NULL), 0);
    amble_crowd_destroy(crowd);
}

static void a_teleported_member_comes_back(UNUSED_STATE) {
    const float distances[] = {1.2f, 8};
    for (int i = 0; i < COUNT_OF(distances); i++) {
        AmbleCrowd *crowd = settled_ring(4);
        salon_teleport(crowd, salon_agent(crowd, 0), (AmbleVec2){0, distances[i]}, 0);
        assert_false(salon_status(crowd, "c").stable);
        salon_run(crowd, SETTLING_TIME);
        assert_at_most(amble_length2(assert_round_ring(crowd, "c", 4).center), 0.7);
        amble_crowd_destroy(crowd);
    }
}

static void friends_stand_closer(UNUSED_STATE) {
    const int sizes[] = {2, 5};
    for (int i = 0; i < COUNT_OF(sizes); i++) {
        AmbleCrowd *crowd = settled_ring(sizes[i]);
        AmbleAgentId a = salon_agent(crowd, 0);
        AmbleAgentId b = salon_agent(crowd, 1);
        float as_strangers = amble_distance2(salon_place(crowd, a), salon_place(crowd, b));
        salon_befriend(crowd, "a0", "a1", 1);
        salon_run(crowd, SETTLING_TIME);
        assert_between(as_strangers - amble_distance2(salon_place(crowd, a), salon_place(crowd, b)), 0.08,
                       0.2);
        amble_crowd_destroy(crowd);
    }
}

static void large_bodies_get_more_room(UNUSED_STATE) {
    AmbleCrowd *crowd = open_hall(1);
    const float radii[] = {0.6f, 0.15f, 0.45f, 0.25f, 0.3f};
    for (int i = 0; i < COUNT_OF(radii); i++) {
        AmbleAgentDef def = salon_guest(crowd, 2 * i - 4, i % 2 * 3);
        def.radius = radii[i];
        salon_add(crowd, def);
    }
    salon_put(crowd, "c", salon_def(crowd, 0, COUNT_OF(radii)));
    salon_run(crowd, SETTLING_TIME);
    assert_true(salon_status(crowd, "c").stable);
    for (int i = 0; i < COUNT_OF(radii); i++) {
        for (int j = 0; j < i; j++) {
            float distance = amble_distance2(salon_place(crowd, salon_agent(crowd, i)),
                                             salon_place(crowd, salon_agent(crowd, j)));
            assert_at_least(distance - radii[i] - radii[j], 0.15);
        }
    }
    amble_crowd_destroy(crowd);
}

static Level furnished_room(AmbleRandom *random) {
    Level level = level_rectangle(-6, -5, 6, 5);
    for (int i = 0; i < 6; i++) {
        /* One piece to each cell of a grid, so that none closes off a part of the room. */
        int row = i / 3;
        float x = 3.8f * (i % 3 - 1) + amble_random_between(random, -0.5f, 0.5f);
        float z = 4.4f * (row - 0.5f) + amble_random_between(random, -0.6f, 0.6f);
        AmbleObstacle *piece = level_add_box(&level, x, z, amble_random_between(random, 0.3f, 1.4f), 0.6f);
        piece->yaw = amble_random_between(random, 0, AMBLE_PI);
        piece->size.y = i % 2 ? 0.8f : 2.2f;
        piece->center.y = piece->size.y / 2;
    }
    level_move(&level, amble_random_between(random, 0, AMBLE_PI), (AmbleVec2){40, -70});
    return level;
}

static void check_furnished_ring(const Level *level, AmbleWorld *world, int size, uint64_t seed) {
    AmbleCrowd *crowd = salon_open(world, seed);
    AmbleVec3 starts[AMBLE_MAX_CONVERSATION_MEMBERS];
    AmbleRandomPointsRequest request = {
        .seed = seed, .count = size, .has_near = true, .near = {40, 0, -70}, .radius = 8};
    require(amble_random_points(world, &request, starts, NULL));
    for (int i = 0; i < size; i++) {
        salon_add(crowd, salon_guest(crowd, starts[i].x, starts[i].z));
    }
    salon_put(crowd, "c", salon_def(crowd, 0, size));
    salon_run(crowd, 2 * SETTLING_TIME);
    RingFigures ring = salon_measure(crowd, "c");
    assert_int_equal(ring.count, size);
    assert_true(ring.stable);
    assert_at_least(ring.least_gap, 0.6);
    assert_at_most(ring.greatest_gap, 1.0);
    assert_at_most(ring.greatest_radius - ring.least_radius, 0.25);
    assert_at_most(ring.greatest_turn, 0.6);
    for (int i = 0; i < size; i++) {
        AmbleVec2 place = salon_place(crowd, salon_agent(crowd, i));
        assert_at_least(level_clearance(level, place), 0.2);
        assert_true(amble_sight_clear(world, amble_lift(place, 0.5f), amble_lift(ring.center, 0.5f), NULL));
    }
    assert_at_most(salon_greatest_shift(crowd, 5), 0);
    amble_crowd_destroy(crowd);
}

static void two_to_twelve_form_a_still_ring_in_furnished_rooms(UNUSED_STATE) {
    for (uint64_t room = 0; room < 12; room++) {
        AmbleRandom random = amble_random(room, 0);
        Level level = furnished_room(&random);
        AmbleWorld *world = level_bake(&level);
        for (int size = 2; size <= 12; size++) {
            check_furnished_ring(&level, world, size, 100 * room + size);
        }
        amble_world_release(world);
        level_free(&level);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rings_match_measured_people),
        cmocka_unit_test(options_widen_and_square_a_settled_ring),
        cmocka_unit_test(a_ring_emerges_from_a_line_or_a_heap),
        cmocka_unit_test(any_step_length_gives_the_same_ring),
        cmocka_unit_test(a_settled_ring_does_not_move_at_all),
        cmocka_unit_test(a_teleported_member_comes_back),
        cmocka_unit_test(friends_stand_closer),
        cmocka_unit_test(large_bodies_get_more_room),
        cmocka_unit_test(two_to_twelve_form_a_still_ring_in_furnished_rooms),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
