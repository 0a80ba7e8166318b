/* Seeded random numbers: SplitMix64 (Steele, Lea and Flood, 2014). */
#pragma once

#include "core/base.h"

typedef struct {
    uint64_t state;
} rng;

/* Also serves as a hash of one word. */
static inline uint64_t scramble(uint64_t z) {
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9u;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebu;
    return z ^ (z >> 31);
}

/* A count vector hashes to the sum of its items' keys, so the hash of a join is one addition. */
static inline uint64_t hash_key(int64_t index) {
    return scramble((uint64_t)(index + 1) * 0x9e3779b97f4a7c15u);
}

static inline uint64_t random_bits(rng *r) {
    return scramble(r->state += 0x9e3779b97f4a7c15u);
}

/* In [0, n), for n up to 2^32. */
static inline int64_t random_below(rng *r, int64_t n) {
    return (int64_t)(((random_bits(r) >> 32) * (uint64_t)n) >> 32);
}

/* In [0, 1). */
static inline double random_unit(rng *r) {
    return (double)(random_bits(r) >> 11) * 0x1p-53;
}

/* 1, 1, 2, 1, 1, 2, 4, ...: good when the right length is unknown (Luby, Sinclair and Zuckerman).
 */
static inline int64_t restart_length(int64_t run) {
    int64_t power = 1;
    while (2 * power - 1 < run)
        power *= 2;
    return 2 * power - 1 == run ? power : restart_length(run - power + 1);
}
