/* Seeded random numbers (SplitMix64): the same seed gives the same sequence everywhere. */
#ifndef AMBLE_RANDOM_H
#define AMBLE_RANDOM_H

#include <stddef.h>
#include <stdint.h>

typedef struct AmbleRandom {
    uint64_t state;
} AmbleRandom;

/* Different streams of one seed are independent: give each user of a seed its own. */
AmbleRandom amble_random(uint64_t seed, uint64_t stream);

uint64_t amble_random_bits(AmbleRandom *random);

/* From `low` up to `high`. */
float amble_random_between(AmbleRandom *random, float low, float high);

/* From 0 to count - 1. */
uint32_t amble_random_below(AmbleRandom *random, uint32_t count);

/* Not for secrets. Pass one result as the next `seed` to hash several pieces. */
uint64_t amble_hash_bytes(uint64_t seed, const void *bytes, size_t size);

uint64_t amble_hash_text(const char *text);

#endif
