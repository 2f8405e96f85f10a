/* Who gets which spot. */
#include "support/check.h"

#include "amble/random.h"
#include "support/audience.h"

#define SIDE_BY_SIDE 1.21f /* spacing plus four times the jitter */
#define NEXT_TO 1.33f      /* the same across rows */

typedef struct Rooms {
    AmbleWorld *empty, *furnished;
} Rooms;

static Rooms rooms;

static int bake_rooms(UNUSED_STATE) {
    Level empty = level_rectangle(-15, -15, 15, 15), furnished = level_furnished_room(10, 24, 3);
    rooms = (Rooms){level_bake(&empty), level_bake(&furnished)};
    level_free(&furnished);
    return 0;
}

static int release_rooms(UNUSED_STATE) {
    amble_world_release(rooms.empty);
    amble_world_release(rooms.furnished);
    return 0;
}

/* Half of the seeds get the furnished room, each with another view of it. */
static void place_by_seed(TestAudience *audience) {
    uint64_t seed = audience->request.seed;
    audience->request.guide.yaw = (float)seed;
    int placed = audience_place(audience, seed % 2 ? rooms.furnished : rooms.empty);
    assert_int_equal(placed, audience->request.follower_count);
}

static void scatter(TestAudience *audience) {
    AmbleRandom random = amble_random(audience->request.seed, 7);
    for (int i = 0; i < audience->request.follower_count; i++) {
        audience->followers[i].has_position = true;
        audience->followers[i].position.x = amble_random_between(&random, -10, 10);
        audience->followers[i].position.z = amble_random_between(&random, 10, 14);
    }
}

static void the_more_engaged_stand_nearer_leave_sooner_and_walk_faster(UNUSED_STATE) {
    for (uint64_t seed = 0; seed < 20; seed++) {
        TestAudience audience = audience_create(30, seed);
        if (seed % 4 == 0) {
            scatter(&audience);
        }
        place_by_seed(&audience);
        for (int i = 0; i < 30; i++) {
            float engagement = audience.followers[i].engagement;
            assert_near(audience.placements[i].delay, 3.5f - 3 * engagement, 1e-5f);
            assert_near(audience.placements[i].speed, 1.35f * (0.7f + 0.3f * engagement), 1e-5f);
            for (int j = 0; j < 30; j++) {
                bool is_keener = engagement > audience.followers[j].engagement;
                assert_true(!is_keener || !audience.placements[j].in_front ||
                            audience.placements[i].row <= audience.placements[j].row);
            }
        }
        audience_free(&audience);
    }
}

static void partners_stand_side_by_side_and_walk_alike(UNUSED_STATE) {
    for (uint64_t seed = 0; seed < 100; seed++) {
        TestAudience audience = audience_create(24, seed);
        int pairs = 1 + (int)(seed % 12);
        for (int i = 0; i < pairs; i++) {
            audience_relate(&audience, i, i + 12, 1);
        }
        if (seed % 4 == 0) {
            scatter(&audience);
        }
        place_by_seed(&audience);
        for (int i = 0; i < pairs; i++) {
            assert_at_most(audience_gap(&audience, i, i + 12), SIDE_BY_SIDE);
            assert_int_equal(audience.placements[i].row, audience.placements[i + 12].row);
            assert_near(audience.placements[i].delay, audience.placements[i + 12].delay, 0);
        }
        audience_free(&audience);
    }
}

static int count_linked_to_first(const TestAudience *audience, int first, int size) {
    bool linked[AMBLE_MAX_PARTY] = {true};
    int count = 1;
    for (int round = 0; round < size; round++) {
        for (int pair = 0; pair < size * size; pair++) {
            int a = pair / size, b = pair % size;
            if (linked[a] && !linked[b] && audience_gap(audience, first + a, first + b) <= NEXT_TO) {
                linked[b] = true;
                count++;
            }
        }
    }
    return count;
}

static void larger_parties_stay_together(UNUSED_STATE) {
    for (uint64_t seed = 0; seed < 60; seed++) {
        int size = 3 + (int)(seed / 2 % 6);
        TestAudience audience = audience_create(3 * size + 8, seed);
        for (int i = 0; i < 3 * size; i++) {
            if (i % size > 0) {
                audience_relate(&audience, i, seed % 3 ? i - 1 : i - i % size, 1);
            }
        }
        place_by_seed(&audience);
        for (int first = 0; first < 3 * size; first += size) {
            assert_int_equal(count_linked_to_first(&audience, first, size), size);
            for (int pair = 0; seed % 2 == 0 && pair < size * size; pair++) {
                assert_at_most(audience_gap(&audience, first + pair / size, first + pair % size),
                               1.6f * sqrtf(size));
            }
        }
        audience_free(&audience);
    }
}

static void acquaintances_in_a_stored_graph_do_not_part_couples(UNUSED_STATE) {
    TestAudience audience = audience_create(20, 2);
    for (int a = 0; a < 20; a++) {
        for (int b = a + 1; b < 20; b++) {
            audience_relate(&audience, a, b, b == a + 10 ? 0.9f : 0.1f);
        }
    }
    AmbleSocialGraph *graph =
        amble_social_graph_create(audience.relations.items, audience.relations.count, NULL);
    audience.request.graph = graph;
    audience.request.relation_count = 0;
    place_by_seed(&audience);
    for (int i = 0; i < 10; i++) {
        assert_at_most(audience_gap(&audience, i, i + 10), SIDE_BY_SIDE);
    }
    amble_social_graph_release(graph);
    audience_free(&audience);
}

static bool straddles(AmbleVec3 from, AmbleVec3 to, AmbleVec3 a, AmbleVec3 b) {
    AmbleVec2 line = amble_ground(amble_sub3(to, from));
    return amble_cross2(line, amble_ground(amble_sub3(a, from))) *
               amble_cross2(line, amble_ground(amble_sub3(b, from))) <
           0;
}

static int count_crossings(const TestAudience *audience) {
    int crossings = 0;
    for (int i = 0; i < audience->request.follower_count; i++) {
        for (int j = 0; j < i; j++) {
            AmbleVec3 a = audience->followers[i].position, b = audience->placements[i].position;
            AmbleVec3 c = audience->followers[j].position, d = audience->placements[j].position;
            crossings += straddles(a, b, c, d) && straddles(c, d, a, b);
        }
    }
    return crossings;
}

static void equals_take_the_spots_to_which_no_paths_cross(UNUSED_STATE) {
    int blind = 0, seeing = 0;
    for (uint64_t seed = 0; seed < 10; seed++) {
        TestAudience audience = audience_create(25, seed);
        audience_place(&audience, rooms.empty);
        scatter(&audience);
        blind += count_crossings(&audience);
        audience_place(&audience, rooms.empty);
        seeing += count_crossings(&audience);
        for (int i = 0; i < 25; i++) {
            audience.followers[i].engagement = 0.5f;
        }
        audience_place(&audience, rooms.empty);
        assert_int_equal(count_crossings(&audience), 0);
        audience_free(&audience);
    }
    assert_at_most(2 * seeing, blind);
}

static int count_hidden(const TestAudience *audience) {
    const float head_radius = 0.12f;
    int hidden = 0;
    for (int i = 0; i < audience->request.follower_count; i++) {
        bool is_hidden = false;
        for (int j = 0; j < audience->request.follower_count; j++) {
            AmbleVec2 head = amble_ground(audience->placements[j].position);
            AmbleVec2 nearest = amble_nearest_on_segment2(head, (AmbleVec2){0, 0},
                                                          amble_ground(audience->placements[i].position));
            is_hidden |= i != j && amble_distance2(head, nearest) < head_radius;
        }
        hidden += is_hidden;
    }
    return hidden;
}

static void few_look_at_the_back_of_a_head(UNUSED_STATE) {
    int hidden = 0;
    for (uint64_t seed = 0; seed < 50; seed++) {
        TestAudience audience = audience_create(10, seed);
        audience_place(&audience, rooms.empty);
        hidden += count_hidden(&audience);
        audience_free(&audience);
    }
    /* Of these 500, about 105 are hidden when spots are chosen blindly. */
    assert_at_most(hidden, 75);
}

static void a_latecomer_joins_its_partner_and_moves_nobody(UNUSED_STATE) {
    for (uint64_t seed = 0; seed < 20; seed++) {
        TestAudience audience = audience_create(13, seed);
        audience.request.follower_count = 12;
        audience.followers[0].engagement = 0;
        place_by_seed(&audience);
        for (int i = 0; i < 12; i++) {
            audience.followers[i].has_spot = true;
            audience.followers[i].spot = audience.placements[i].position;
        }
        audience.request.follower_count = 13;
        audience_relate(&audience, 0, 12, 1);
        place_by_seed(&audience);
        for (int i = 0; i < 12; i++) {
            assert_near(amble_distance3(audience.placements[i].position, audience.followers[i].spot), 0,
                        1e-4f);
            assert_at_least(audience_gap(&audience, i, 12), 0.795f);
        }
        assert_at_most(audience_gap(&audience, 0, 12), seed % 2 ? 2 * NEXT_TO : NEXT_TO);
        audience_free(&audience);
    }
}

static void the_seed_decides_the_spots(UNUSED_STATE) {
    TestAudience audience = audience_create(20, 1);
    AmbleVec3 spots[3];
    const uint64_t seeds[] = {5, 6, 5};
    for (int i = 0; i < 3; i++) {
        audience.request.seed = seeds[i];
        audience_place(&audience, rooms.furnished);
        spots[i] = audience.placements[7].position;
    }
    assert_memory_equal(&spots[0], &spots[2], sizeof *spots);
    assert_memory_not_equal(&spots[0], &spots[1], sizeof *spots);
    audience_free(&audience);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_more_engaged_stand_nearer_leave_sooner_and_walk_faster),
        cmocka_unit_test(partners_stand_side_by_side_and_walk_alike),
        cmocka_unit_test(larger_parties_stay_together),
        cmocka_unit_test(acquaintances_in_a_stored_graph_do_not_part_couples),
        cmocka_unit_test(equals_take_the_spots_to_which_no_paths_cross),
        cmocka_unit_test(few_look_at_the_back_of_a_head),
        cmocka_unit_test(a_latecomer_joins_its_partner_and_moves_nobody),
        cmocka_unit_test(the_seed_decides_the_spots),
    };
    return cmocka_run_group_tests(tests, bake_rooms, release_rooms);
}
