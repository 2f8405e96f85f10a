/* Audiences and rooms for tests and benchmarks of placement. These functions abort on failure. */
#ifndef TESTS_SUPPORT_AUDIENCE_H
#define TESTS_SUPPORT_AUDIENCE_H

#include "amble/placement.h"
#include "support/level.h"

/* Followers named f0, f1 and so on, before a guide at the origin who faces +z. */
typedef struct TestAudience {
    AmblePlacementRequest request;
    AmbleFollower *followers;
    ARRAY_OF(AmbleRelation) relations;
    AmblePlacement *placements;
    AmblePathfinder *finder;
} TestAudience;

/* Their engagement is random. */
TestAudience audience_create(int count, uint64_t seed);

void audience_relate(TestAudience *audience, int a, int b, float weight);

bool audience_try_placing(TestAudience *audience, const AmbleWorld *world, AmbleError *error);

/* Returns how many got a spot. */
int audience_place(TestAudience *audience, const AmbleWorld *world);

/* Between two followers' spots. */
float audience_gap(const TestAudience *audience, int a, int b);

void audience_free(TestAudience *audience);

/* A square room round the origin with turned tables, screens and columns, none within 2 m of the origin. */
Level level_furnished_room(float half_side, int pieces, uint64_t seed);

/* Stands a box of that height on the floor. */
AmbleObstacle *level_add_furniture(Level *level, float x, float z, float width, float depth, float height);

#endif
