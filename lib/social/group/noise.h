#ifndef AMBLE_GROUP_NOISE_H
#define AMBLE_GROUP_NOISE_H

#include "amble/random.h"

/* From -1 to 1. It glides to a new random value each time that `phase`, which is not negative, grows by 1. */
static inline float smooth_noise(uint64_t seed, double phase) {
    uint64_t knot = (uint64_t)phase;
    float share = (float)(phase - (double)knot);
    AmbleRandom before = amble_random(seed, knot);
    AmbleRandom after = amble_random(seed, knot + 1);
    float from = amble_random_between(&before, -1, 1);
    float to = amble_random_between(&after, -1, 1);
    return from + (to - from) * share * share * (3 - 2 * share);
}

#endif
