/* What the tests of conversations have in common. */
#ifndef TESTS_SUPPORT_RINGS_H
#define TESTS_SUPPORT_RINGS_H

#include "support/check.h"
#include "support/salon.h"

/* Seconds in which any ring of these tests has settled. */
#define SETTLING_TIME 15.0f

/* Bakes the level and frees it. */
static inline AmbleCrowd *open_level(Level *level, uint64_t seed) {
    AmbleWorld *world = level_bake(level);
    AmbleCrowd *crowd = salon_open(world, seed);
    amble_world_release(world);
    level_free(level);
    return crowd;
}

/* An empty floor, 20 m square. */
static inline AmbleCrowd *open_hall(uint64_t seed) {
    Level level = level_rectangle(-10, -10, 10, 10);
    return open_level(&level, seed);
}

/* Conversation "c", settled round the origin of a hall. */
static inline AmbleCrowd *settled_ring(int size) {
    AmbleCrowd *crowd = open_hall(1);
    salon_add_circle(crowd, (AmbleVec2){0, 0}, 2, size);
    salon_put(crowd, "c", salon_def(crowd, 0, size));
    salon_run(crowd, SETTLING_TIME);
    return crowd;
}

static inline RingFigures assert_round_ring(const AmbleCrowd *crowd, const char *name, int size) {
    RingFigures ring = salon_measure(crowd, name);
    assert_int_equal(ring.count, size);
    assert_true(ring.stable);
    assert_at_least(ring.least_gap, 0.63);
    assert_at_most(ring.greatest_gap, 0.92);
    assert_at_most(ring.greatest_radius - ring.least_radius, 0.15);
    assert_at_most(ring.greatest_turn, 0.6);
    return ring;
}

#endif
