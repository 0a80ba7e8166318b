#include "thesis/packingSet.h"

#include <string.h>

#include "core/sort.h"

enum { SLAB_PACKINGS = 256, FIRST_SLOTS = 16 };

static Packing *copyInto(PackingSet *s, Arena *arena, const Packing *f) {
    if (arena->used == arena->slabs.count * SLAB_PACKINGS) {
        char *slab = pool_resize(s->pool, NULL, SLAB_PACKINGS, s->packingSize);
        PUSH(s->pool, arena->slabs, slab);
    }
    int64_t at = arena->used++;
    return memcpy(arena->slabs.at[at / SLAB_PACKINGS] +
                      (size_t)(at % SLAB_PACKINGS) * s->packingSize,
                  f, s->packingSize);
}

void startSet(PackingSet *s, pool *p, Rectangles rects, int64_t z0) {
    *s = (PackingSet){.pool = p, .rects = rects, .z0 = z0};
    s->packingSize = sizeof(Packing) + (size_t)(rects.count + 1) / 2 * 2 * sizeof(int32_t);
    s->trial = pool_alloc(p, 1, s->packingSize);
}

void startCell(PackingSet *s, int64_t capacity) {
    s->capacity = capacity;
    s->leastProfit = s->z0 - upperBoundMT(s->rects, NULL, capacity);
    s->members.count = s->slots.count = s->candidates.used = 0;
}

/* The slot that holds an equal packing, or else the free one where this one belongs. */
static int32_t *findSlot(const PackingSet *s, const Packing *f) {
    uint64_t at = scramble(f->support * 31 + (uint64_t)f->profit),
             mask = (uint64_t)s->slots.count - 1;
    for (int64_t i = 0; i < s->rects.count; i++)
        at += (uint64_t)f->pack[i] * (uint64_t)(i * i + 1);
    for (;; at++) {
        int32_t *slot = &s->slots.at[at & mask];
        if (!*slot || memcmp(s->members.at[*slot - 1]->pack, f->pack,
                             (size_t)s->rects.count * sizeof *f->pack) == 0)
            return slot;
    }
}

static void growSlots(PackingSet *s) {
    int64_t count = MAX(4 * s->slots.count, FIRST_SLOTS);
    RESERVE(s->pool, s->slots, count);
    s->slots.count = count;
    memset(s->slots.at, 0, (size_t)count * sizeof *s->slots.at);
    for (int32_t i = 0; i < s->members.count; i++) {
        *findSlot(s, s->members.at[i]) = i + 1;
        task_spend(s->pool->task, 20 + s->rects.count);
    }
}

/* For Table 6.4: the sizes of the 1D knapsacks on which only the exact bound cuts. */
static void noteExactCut(const PackingSet *s, const Packing *f) {
    int64_t *counters = s->pool->task->counters, left = -f->items;
    for (int64_t i = 0; i < s->rects.count; i++)
        left += s->rects.at[i].number;
    int64_t *most = &counters[COUNTER_exact_bound_most_items];
    int64_t *fewest = &counters[COUNTER_exact_bound_fewest_items];
    *fewest = counters[COUNTER_exact_bound_cuts]++ ? MIN(*fewest, left) : left;
    *most = MAX(*most, left);
}

/* p(f) + U(f) >= z0: the rest of the sheet holds no more than its area of the remaining items. */
static bool canReach(const PackingSet *s, const Packing *f) {
    task *t = s->pool->task;
    int64_t needed = s->z0 - f->profit;
    if (upperBoundMT(s->rects, f->pack, s->capacity) < needed) {
        TALLY(t, packings_over_bound);
        return false;
    }
    if (task_settings(t)->thesis_bound == BOUND_EXACT &&
        !exactBoundReaches(t, s->rects, f->pack, s->capacity, needed)) {
        noteExactCut(s, f);
        return false;
    }
    return true;
}

static void addPacking(PackingSet *s, const Packing *f) {
    task_spend(s->pool->task, 40 + 2 * s->rects.count);
    if (f->profit < s->leastProfit)
        return;
    if (2 * s->members.count >= s->slots.count)
        growSlots(s);
    int32_t *slot = findSlot(s, f);
    if (*slot || !canReach(s, f))
        return;
    const Packing *kept = f->stored ? f : copyInto(s, &s->candidates, f);
    *slot = (int32_t)PUSH(s->pool, s->members, kept) + 1;
}

void unionPackingsUB(PackingSet *s, Container other) {
    for (int64_t i = 0; i < other.size; i++)
        addPacking(s, other.f[i]);
}

static void sumPackings(PackingSet *s, const Packing *k, const Packing *q) {
    Packing *sum = s->trial;
    sum->k = k;
    sum->q = q;
    sum->support = k->support | q->support;
    sum->profit = k->profit + q->profit;
    sum->items = k->items + q->items;
    for (int64_t i = 0; i < s->rects.count; i++)
        sum->pack[i] = k->pack[i] + q->pack[i];
    /* Only a type that both sides hold can be over its count. */
    for (uint64_t both = k->support & q->support; both; both &= both - 1)
        for (int64_t i = __builtin_ctzll(both); i < s->rects.count; i += 64) {
            int32_t surplus = MAX(sum->pack[i] - s->rects.at[i].number, 0);
            sum->pack[i] -= surplus;
            sum->items -= surplus;
            sum->profit -= surplus * s->rects.at[i].profit;
        }
}

void pairwiseSum(PackingSet *s, Container a, Container b, length cut, char direction) {
    s->trial->cut = cut;
    s->trial->direction = direction;
    /* Containers are sorted by profit, so a sum that falls short ends its loop. */
    for (int64_t i = 0; i < a.size && a.f[i]->profit + b.f[0]->profit >= s->leastProfit; i++)
        for (int64_t k = 0; k < b.size && a.f[i]->profit + b.f[k]->profit >= s->leastProfit; k++) {
            sumPackings(s, a.f[i], b.f[k]);
            addPacking(s, s->trial);
        }
}

void addItem(PackingSet *s, int64_t type) {
    Packing *single = memset(s->trial, 0, s->packingSize);
    single->profit = s->rects.at[type].profit;
    single->support = (uint64_t)1 << type % 64;
    single->items = single->pack[type] = 1;
    single->direction = '0';
    addPacking(s, single);
}

/* Any packing that contains another comes before it. */
static int comparePackings(const void *left, const void *right) {
    const Packing *a = *(const Packing *const *)left, *b = *(const Packing *const *)right;
    if (a->profit != b->profit)
        return ORDER(b->profit, a->profit);
    if (a->items != b->items || a == b)
        return ORDER(b->items, a->items);
    int64_t i = 0;
    while (a->pack[i] == b->pack[i])
        i++;
    return ORDER(a->pack[i], b->pack[i]);
}

static bool contains(const Packing *a, const Packing *b, int64_t types) {
    if (b->support & ~a->support)
        return false;
    for (int64_t i = 0; i < types; i++)
        if (a->pack[i] < b->pack[i])
            return false;
    return true;
}

/* A packing that another contains is needless: sums are capped, so the larger can always stand in.
 */
Container maximalPackings(PackingSet *s) {
    task *t = s->pool->task;
    const Packing **f = s->members.at;
    sort_in_steps(s->pool, f, s->members.count, sizeof *f, comparePackings);
    int64_t kept = 0;
    for (int64_t i = 0; i < s->members.count; i++) {
        int64_t k = 0;
        while (k < kept && !contains(f[k], f[i], s->rects.count))
            k++;
        task_spend(t, 50 + 2 * k);
        if (k < kept) {
            TALLY(t, packings_not_maximal);
        } else if (f[i]->stored) {
            f[kept++] = f[i];
        } else {
            Packing *lasting = copyInto(s, &s->matrix, f[i]);
            lasting->stored = true;
            f[kept++] = lasting;
        }
    }
    t->counters[COUNTER_packings] += kept;
    return (Container){kept ? COPY(s->pool, f, kept) : NULL, kept};
}
