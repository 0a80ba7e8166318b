#include "knapsack/block_store.h"

#include <string.h>

void store_start(block_store *s, pool *p, const catalogue *c, int along) {
    *s = (block_store){.pool = p, .catalogue = c, .along = along};
    s->record_size = (int64_t)(sizeof(record) / sizeof(uint64_t)) + c->words;
    s->scratch = NEW(p, uint64_t, c->words);
}

const uint64_t *store_counts(block_store *s, int32_t index) {
    const catalogue *c = s->catalogue;
    const block *b = &s->blocks.at[index];
    if (s->links.at[index].record >= 0)
        return store_record(s, s->links.at[index].record)->counts;
    if (b->axis == SINGLE)
        counts_of_one(c, s->scratch, &c->types.at[c->shapes.at[b->parts[0]].type]);
    else
        counts_add(c, s->scratch, store_record(s, s->links.at[b->parts[0]].record)->counts,
                   store_record(s, s->links.at[b->parts[1]].record)->counts);
    return s->scratch;
}

/* Whether `a` can stand wherever its twin `b` does, for no less profit. Twins use the same scarce
 * items, so the swap keeps every count within its limit. */
static bool stands_in_for(const block *a, const block *b, stage_rule rule) {
    if (!fits_in(a->size, b->size) || a->profit < b->profit)
        return false;
    for (int axis = X; rule.limit && axis <= Y; axis++) {
        if (a->stages[axis] > b->stages[axis])
            return false;
        /* An exact one-stage row joins only rows of its own thickness. */
        if (rule.exact && b->stages[axis] == 1 && a->size[!axis] != b->size[!axis])
            return false;
    }
    return true;
}

bool store_has_twin(block_store *s, const block *b, const uint64_t *counts, uint64_t *hash) {
    size_t bytes = (size_t)s->catalogue->words * sizeof *counts;
    int32_t twin;
    while ((twin = map_get(&s->twins, *hash)) != ABSENT &&
           memcmp(store_counts(s, twin), counts, bytes) != 0)
        ++*hash;
    int64_t seen = 0;
    for (; twin != ABSENT && !stands_in_for(&s->blocks.at[twin], b, s->catalogue->stages); seen++)
        twin = s->links.at[twin].next_twin;
    task_spend(s->pool->task, 60 + 15 * seen);
    return twin != ABSENT;
}

static void enqueue(block_store *s, uint64_t key) {
    int64_t at = PUSH(s->pool, s->queue, key);
    for (; at > 0 && s->queue.at[(at - 1) / 2] > key; at = (at - 1) / 2)
        s->queue.at[at] = s->queue.at[(at - 1) / 2];
    s->queue.at[at] = key;
}

static uint64_t dequeue(block_store *s) {
    uint64_t *heap = s->queue.at, first = heap[0], last = POP(s->queue);
    int64_t at = 0;
    for (int64_t child; (child = 2 * at + 1) < s->queue.count; at = child) {
        child += child + 1 < s->queue.count && heap[child + 1] < heap[child];
        if (heap[child] >= last)
            break;
        heap[at] = heap[child];
    }
    heap[at] = last;
    return first;
}

int32_t store_add(block_store *s, const block *b, uint64_t hash) {
    if (s->blocks.count == INT32_MAX)
        task_leave(s->pool->task, G2P_STOP_MEMORY);
    int32_t index = (int32_t)PUSH(s->pool, s->blocks, *b);
    uint64_t key = size_key((length[2]){b->size[s->along], b->size[!s->along]});
    int32_t *cell = map_entry(s->pool, &s->cells, key);
    int32_t *latest = map_entry(s->pool, &s->twins, hash);
    if (*cell == ABSENT)
        enqueue(s, key);
    PUSH(s->pool, s->links, (block_links){*latest, *cell, WAITING});
    *cell = *latest = index;
    for (int32_t *link = &s->links.at[index].next_twin; *link != ABSENT;) {
        block_links *twin = &s->links.at[*link];
        if (twin->record == WAITING &&
            stands_in_for(b, &s->blocks.at[*link], s->catalogue->stages)) {
            twin->record = REPLACED;
            *link = twin->next_twin;
        } else {
            link = &twin->next_twin;
        }
    }
    task_spend(s->pool->task, 100);
    return index;
}

int32_t store_next_cell(block_store *s) {
    return s->queue.count ? map_get(&s->cells, dequeue(s)) : ABSENT;
}

record *store_settle(block_store *s, int32_t index) {
    RESERVE(s->pool, s->record_words, (s->record_count + 1) * s->record_size);
    record *r = store_record(s, s->record_count);
    r->block = index;
    memcpy(r->counts, store_counts(s, index), (size_t)s->catalogue->words * sizeof(uint64_t));
    s->links.at[index].record = s->record_count++;
    return r;
}
