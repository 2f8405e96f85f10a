#include "amble/random.h"

#include <string.h>

static const uint64_t GOLDEN_STEP = 0x9e3779b97f4a7c15u;

static uint64_t scramble(uint64_t bits) {
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9u;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111ebu;
    return bits ^ (bits >> 31);
}

AmbleRandom amble_random(uint64_t seed, uint64_t stream) {
    return (AmbleRandom){scramble(scramble(seed + GOLDEN_STEP) ^ stream)};
}

uint64_t amble_random_bits(AmbleRandom *random) {
    random->state += GOLDEN_STEP;
    return scramble(random->state);
}

float amble_random_between(AmbleRandom *random, float low, float high) {
    float share = (float)(amble_random_bits(random) >> 40) * 0x1p-24f;
    return low + share * (high - low);
}

uint32_t amble_random_below(AmbleRandom *random, uint32_t count) {
    return (uint32_t)(((amble_random_bits(random) >> 32) * count) >> 32);
}

uint64_t amble_hash_bytes(uint64_t seed, const void *bytes, size_t size) {
    const unsigned char *next = bytes;
    uint64_t hash = scramble(seed + GOLDEN_STEP * (size + 1));
    uint64_t word;
    for (; size >= sizeof word; size -= sizeof word, next += sizeof word) {
        memcpy(&word, next, sizeof word);
        hash = scramble(hash ^ word) + GOLDEN_STEP;
    }
    word = 0;
    if (size > 0) {
        memcpy(&word, next, size);
    }
    return scramble(hash ^ word);
}

uint64_t amble_hash_text(const char *text) {
    return amble_hash_bytes(0, text, strlen(text));
}
