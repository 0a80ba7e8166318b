/* A hash table from 64-bit keys to indices, by linear probing. Empty when zeroed. */
#pragma once

#include "core/pool.h"

enum { ABSENT = -1 };

typedef struct {
    struct map_slot {
        uint64_t key;
        int32_t value;
        bool used;
    } *slots;
    int64_t count, capacity;
} map;

void map_grow(pool *p, map *m);

static inline struct map_slot *map_probe(const map *m, uint64_t key) {
    uint64_t mask = (uint64_t)m->capacity - 1;
    uint64_t at = (key * 0x9e3779b97f4a7c15u) >> 32 & mask;
    while (m->slots[at].used && m->slots[at].key != key)
        at = (at + 1) & mask;
    return &m->slots[at];
}

static inline int32_t map_get(const map *m, uint64_t key) {
    const struct map_slot *slot = m->capacity ? map_probe(m, key) : NULL;
    return slot && slot->used ? slot->value : ABSENT;
}

/* Where the key's value is, ABSENT if it is new. Valid until the next map_entry. */
static inline int32_t *map_entry(pool *p, map *m, uint64_t key) {
    if (3 * m->count >= 2 * m->capacity)
        map_grow(p, m);
    struct map_slot *slot = map_probe(m, key);
    if (!slot->used) {
        *slot = (struct map_slot){key, ABSENT, true};
        m->count++;
    }
    return &slot->value;
}

static inline uint64_t size_key(const length size[2]) {
    return (uint64_t)size[Y] << 32 | (uint64_t)size[X];
}
