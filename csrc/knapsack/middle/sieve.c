#include "knapsack/middle/sieve.h"

#include <string.h>

#include "search/grid.h"

enum { FEWEST_SLOTS = 16, SLOTS_PER_NODE = 4, SHORT_ORDER = 48, DIGIT_BITS = 8 };

void sieve_start(sieve *s, pool *p, int words) {
    *s = (sieve){p, words, (int64_t)(sizeof(node) / sizeof(uint64_t)) + words};
    RESERVE(p, s->nodes, s->node_words);
    sieve_clear(s, ANY_SIZE, ANY_AXIS);
}

static void empty_slots(sieve *s, int64_t count) {
    RESERVE(s->pool, s->slots, count);
    memset(s->slots.at, 0, (size_t)count * sizeof *s->slots.at);
    s->slots.count = count;
}

void sieve_clear(sieve *s, size_rule sizes, int exact_across) {
    s->sizes = sizes;
    s->exact_across = exact_across;
    if (s->slots.count && !s->count)
        return;
    /* Neighbouring cells hold about as many. */
    int64_t slots = FEWEST_SLOTS;
    while (slots < SLOTS_PER_NODE * s->count)
        slots *= 2;
    empty_slots(s, slots);
    s->count = 0;
}

static uint32_t hash_of(const sieve *s, const node *n) {
    uint64_t hash = 0;
    for (int w = 0; w < s->words; w++) {
        hash = (hash ^ n->counts[w]) * 0x9e3779b97f4a7c15u;
        hash ^= hash >> 32;
    }
    return (uint32_t)(hash * 0xbf58476d1ce4e5b9u >> 32);
}

static bool are_twins(const sieve *s, const node *a, const node *b) {
    uint64_t difference = 0;
    for (int w = 0; w < s->words; w++)
        difference |= a->counts[w] ^ b->counts[w];
    return !difference;
}

/* With no less reduced profit either, a light block stays light when a part of it is replaced. */
static bool stands_in_for(const sieve *s, const node *a, const node *b) {
    if (a->profit < b->profit || a->reduced < b->reduced)
        return false;
    if (s->exact_across != ANY_AXIS && a->size[s->exact_across] != b->size[s->exact_across])
        return false;
    return s->sizes == ANY_SIZE ||
           (s->sizes == NO_LARGER ? fits_in(a->size, b->size) : fits_in(b->size, a->size));
}

/* The next twin of a node from slot *at on, or null with *at on the empty slot after them. */
static inline node *next_twin(const sieve *s, const node *n, uint32_t hash, uint64_t *at) {
    uint64_t mask = (uint64_t)s->slots.count - 1;
    for (uint64_t entry; (entry = s->slots.at[ *at &= mask]);) {
        ++*at;
        node *other = sieve_node(s, (uint32_t)entry - 1);
        if (entry >> 32 == hash && are_twins(s, other, n))
            return other;
    }
    return NULL;
}

static void grow_slots(sieve *s) {
    empty_slots(s, s->slots.count * SLOTS_PER_NODE);
    uint64_t mask = (uint64_t)s->slots.count - 1;
    for (int64_t i = 0; i < s->count; i++) {
        uint64_t hash = hash_of(s, sieve_node(s, i)), at = hash & mask;
        while (s->slots.at[at])
            at = (at + 1) & mask;
        s->slots.at[at] = hash << 32 | (uint64_t)(i + 1);
        task_spend(s->pool->task, 10);
    }
}

bool sieve_offer(sieve *s) {
    const node *added = sieve_next(s);
    uint32_t hash = hash_of(s, added);
    uint64_t at = hash;
    for (node *twin; (twin = next_twin(s, added, hash, &at));) {
        if (stands_in_for(s, twin, added))
            return false;
        if (stands_in_for(s, added, twin)) {
            memcpy(twin, added, sizeof *twin);
            return false;
        }
    }
    if (s->count == INT32_MAX / SLOTS_PER_NODE)
        task_leave(s->pool->task, G2P_STOP_MEMORY);
    s->slots.at[at] = (uint64_t)hash << 32 | (uint64_t)++s->count;
    RESERVE(s->pool, s->nodes, (s->count + 1) * s->node_words);
    if (2 * s->count > s->slots.count)
        grow_slots(s);
    return true;
}

int sieve_drop_twins(sieve *s, const node *rival) {
    uint32_t hash = hash_of(s, rival);
    uint64_t at = hash;
    int dropped = 0;
    for (node *twin; (twin = next_twin(s, rival, hash, &at));)
        if (twin->reduced != DROPPED && stands_in_for(s, rival, twin)) {
            twin->reduced = DROPPED;
            dropped++;
        }
    return dropped;
}

static void insertion_sort(uint64_t *keys, int64_t count) {
    for (int64_t i = 1; i < count; i++) {
        uint64_t key = keys[i];
        int64_t at = i;
        for (; at > 0 && keys[at - 1] > key; at--)
            keys[at] = keys[at - 1];
        keys[at] = key;
    }
}

static void sort_by_digit(sieve *s, int shift) {
    int32_t starts[(1 << DIGIT_BITS) + 1] = {0};
    const uint64_t *keys = s->order.at;
    uint64_t *sorted = s->spare_order.at;
    for (int64_t i = 0; i < s->order.count; i++)
        starts[(uint8_t)(keys[i] >> shift) + 1]++;
    for (int digit = 0; digit < 1 << DIGIT_BITS; digit++)
        starts[digit + 1] += starts[digit];
    for (int64_t i = 0; i < s->order.count; i++)
        sorted[starts[(uint8_t)(keys[i] >> shift)]++] = keys[i];
    int64_t capacity = s->spare_order.capacity;
    s->spare_order.at = s->order.at;
    s->spare_order.capacity = s->order.capacity;
    s->order.at = sorted;
    s->order.capacity = capacity;
    task_spend(s->pool->task, 200 + 3 * s->order.count);
}

/* A key holds the axis, then how far a node is below the best, then its index. */
void sieve_sort(sieve *s, bool by_axis) {
    RESERVE(s->pool, s->order, s->count);
    int32_t best = 0, worst = TABLE_CEILING;
    for (int64_t i = 0; i < s->count; i++) {
        int32_t reduced = sieve_node(s, i)->reduced;
        best = MAX(best, reduced);
        worst = reduced == DROPPED ? worst : MIN(worst, reduced);
    }
    int bits = best > worst ? 32 - __builtin_clz((unsigned)(best - worst)) : 0;
    s->order.count = 0;
    for (int64_t i = 0; i < s->count; i++) {
        const node *n = sieve_node(s, i);
        uint64_t rank = (uint64_t)(by_axis ? n->axis : 0) << bits | (uint64_t)(best - n->reduced);
        if (n->reduced != DROPPED)
            s->order.at[s->order.count++] = rank << 32 | (uint64_t)i;
    }
    task_spend(s->pool->task, 10 * s->count);
    if (s->order.count <= SHORT_ORDER) {
        insertion_sort(s->order.at, s->order.count);
        return;
    }
    RESERVE(s->pool, s->spare_order, s->order.count);
    for (int shift = 0; shift < bits + 2 * by_axis; shift += DIGIT_BITS)
        sort_by_digit(s, 32 + shift);
}
