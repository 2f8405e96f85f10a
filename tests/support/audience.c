#include "support/audience.h"

#include <stdio.h>

#include "amble/random.h"
#include "base/names.h"

TestAudience audience_create(int count, uint64_t seed) {
    TestAudience audience = {.request = amble_default_placement_request(),
                             .followers = calloc((size_t)count + 1, sizeof(AmbleFollower)),
                             .placements = calloc((size_t)count + 1, sizeof(AmblePlacement)),
                             .finder = amble_pathfinder_create()};
    must_succeed(audience.followers && audience.placements && audience.finder, NULL);
    AmbleRandom random = amble_random(seed, 1);
    for (int i = 0; audience.followers && i < count; i++) {
        AmbleFollower *follower = &audience.followers[i];
        *follower = amble_default_follower();
        snprintf(follower->name, sizeof follower->name, "f%d", i);
        follower->engagement = amble_random_between(&random, 0, 1);
    }
    audience.request.followers = audience.followers;
    audience.request.follower_count = count;
    audience.request.seed = seed;
    return audience;
}

void audience_relate(TestAudience *audience, int a, int b, float weight) {
    AmbleRelation relation = {.weight = weight};
    amble_copy_name(relation.a, audience->followers[a].name);
    amble_copy_name(relation.b, audience->followers[b].name);
    must_succeed(ARRAY_PUSH(&audience->relations, relation), NULL);
    audience->request.relations = audience->relations.items;
    audience->request.relation_count = audience->relations.count;
}

bool audience_try_placing(TestAudience *audience, const AmbleWorld *world, AmbleError *error) {
    return amble_place_audience(audience->finder, world, &audience->request, audience->placements, error);
}

int audience_place(TestAudience *audience, const AmbleWorld *world) {
    AmbleError error;
    must_succeed(audience_try_placing(audience, world, &error), &error);
    int placed = 0;
    for (int i = 0; i < audience->request.follower_count; i++) {
        placed += audience->placements[i].placed;
    }
    return placed;
}

float audience_gap(const TestAudience *audience, int a, int b) {
    return amble_ground_distance(audience->placements[a].position, audience->placements[b].position);
}

void audience_free(TestAudience *audience) {
    free(audience->followers);
    free(audience->placements);
    ARRAY_FREE(&audience->relations);
    amble_pathfinder_destroy(audience->finder);
}

AmbleObstacle *level_add_furniture(Level *level, float x, float z, float width, float depth, float height) {
    AmbleObstacle *box = level_add_box(level, x, z, width, depth);
    box->size.y = height;
    box->center.y = height / 2;
    return box;
}

Level level_furnished_room(float half_side, int pieces, uint64_t seed) {
    static const AmbleVec3 table = {1.8f, 0.8f, 0.8f}, screen = {1.4f, 2.2f, 0.15f}, column = {0.5f, 3, 0.5f};
    const AmbleVec3 sizes[] = {table, screen, table, column};
    Level level = level_rectangle(-half_side, -half_side, half_side, half_side);
    AmbleRandom random = amble_random(seed, 2);
    while (level.boxes.count < pieces) {
        AmbleVec3 size = sizes[level.boxes.count % COUNT_OF(sizes)];
        AmbleVec2 at;
        at.x = amble_random_between(&random, -half_side, half_side);
        at.z = amble_random_between(&random, -half_side, half_side);
        if (amble_length2(at) > 2 + size.x / 2) {
            level_add_furniture(&level, at.x, at.z, size.x, size.z, size.y)->yaw =
                amble_random_between(&random, 0, AMBLE_PI);
        }
    }
    return level;
}
