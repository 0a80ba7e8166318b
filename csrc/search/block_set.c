#include "search/block_set.h"

#include "core/map.h"

/* Each generation joins the last one's blocks with all, so blocks can reach 2^5 items. */
enum { GENERATIONS = 5, MOST_WASTE_ONE_IN = 6 };

typedef struct {
    block block;
    uint64_t hash;
    int32_t merit; /* the bound on a sheet that holds it */
    uint32_t lot;  /* breaks ties at random */
} offer;

typedef struct {
    pool *pool, *scratch;
    const catalogue *catalogue;
    const tables *tables;
    block_set *set;
    LIST(uint64_t) hashes;
    LIST(offer) offers;
    map seen;
    int64_t quota;
    offer weakest; /* a join must beat this */
} builder;

static uint64_t *counts_of(const builder *b, int64_t index) {
    return b->set->counts.at + index * b->catalogue->words;
}

static int by_merit(const void *left, const void *right) {
    const offer *a = left, *b = right;
    if (a->merit != b->merit)
        return ORDER(b->merit, a->merit);
    return a->lot != b->lot ? ORDER(b->lot, a->lot) : ORDER(a->hash, b->hash);
}

static void keep_best(builder *b) {
    SORT(b->offers.at, b->offers.count, by_merit);
    task_spend(b->pool->task, 100 * b->offers.count);
    if (b->offers.count > b->quota) {
        b->offers.count = b->quota;
        b->weakest = LAST(b->offers);
    }
}

static void try_join(builder *b, int32_t first, int32_t second, int axis) {
    const catalogue *c = b->catalogue;
    const block *p = &b->set->blocks.at[first], *q = &b->set->blocks.at[second];
    length size[2];
    joined_size(p->size, q->size, axis, size);
    int64_t area = area_of(size), waste = area - area_of(p->size) - area_of(q->size);
    if (size[axis] > c->sheet[axis] || waste > area / MOST_WASTE_ONE_IN)
        return;
    int32_t merit = b->set->reduced.at[first] + b->set->reduced.at[second] +
                    b->tables->around[entry_around(b->tables->grid, size)];
    task_spend(b->pool->task, 10);
    if (merit < b->weakest.merit || !counts_agree(c, counts_of(b, first), counts_of(b, second)))
        return;
    offer o = {{{size[X], size[Y]}, {first, second}, p->profit + q->profit, (uint8_t)axis, {0}},
               b->hashes.at[first] + b->hashes.at[second],
               merit,
               (uint32_t)random_bits(&b->pool->task->rng)};
    if (by_merit(&o, &b->weakest) > 0 || !block_set_stages(&o.block, p, q, c->stages))
        return;
    /* A clash of hashes only loses a block, which a heuristic can afford. */
    int32_t *seen = map_entry(b->scratch, &b->seen, o.hash ^ scramble(size_key(size)));
    if (*seen != ABSENT)
        return;
    *seen = 0;
    if (PUSH(b->scratch, b->offers, o) >= 2 * b->quota)
        keep_best(b);
}

static uint64_t *add_block(builder *b, block added, int32_t reduced, uint64_t hash) {
    block_set *set = b->set;
    PUSH(b->pool, set->reduced, reduced);
    PUSH(b->scratch, b->hashes, hash);
    RESERVE(b->pool, set->counts, (set->blocks.count + 1) * b->catalogue->words);
    return counts_of(b, PUSH(b->pool, set->blocks, added));
}

static void add_generation(builder *b, int32_t newest, int64_t target) {
    block_set *set = b->set;
    b->offers.count = 0;
    b->weakest = (offer){.merit = reduced_needed(b->tables, target)};
    for (int32_t first = newest; first < set->blocks.count; first++) {
        for (int32_t second = 0; second <= first; second++) {
            try_join(b, first, second, X);
            try_join(b, first, second, Y);
        }
        task_spend(b->pool->task, 10 * first);
    }
    keep_best(b);
    for (const offer *o = b->offers.at; o < b->offers.at + b->offers.count; o++) {
        const int32_t *parts = o->block.parts;
        int32_t reduced = set->reduced.at[parts[0]] + set->reduced.at[parts[1]];
        uint64_t *counts = add_block(b, o->block, reduced, o->hash);
        counts_add(b->catalogue, counts, counts_of(b, parts[0]), counts_of(b, parts[1]));
    }
}

block_set *block_set_new(pool *p, const catalogue *c, const tables *t, int64_t joins,
                         int64_t target) {
    builder b = {.pool = p, .scratch = pool_open(p), .catalogue = c, .tables = t};
    b.set = NEW(p, block_set, 1);
    b.quota = joins / GENERATIONS + 1;
    RESERVE(b.scratch, b.offers, 2 * b.quota + 1);
    for (int32_t s = 0; s < c->shapes.count; s++) {
        int32_t type = c->shapes.at[s].type;
        uint64_t *counts = add_block(&b, block_single(c, s), t->reduced[type], hash_key(type));
        counts_of_one(c, counts, &c->types.at[type]);
        task_spend(p->task, 20 + c->words);
    }
    int32_t newest = 0;
    for (int generation = 0; generation < GENERATIONS; generation++) {
        int32_t next = (int32_t)b.set->blocks.count;
        add_generation(&b, newest, target);
        newest = next;
    }
    pool_close(b.scratch);
    return b.set;
}
