/* The blocks of one enumeration, by cell, each kept only if no twin makes it needless.
 *
 * A block first waits in the cell of its size. Cells are settled by rising height, then width, and
 * only settled blocks are joined, so every join falls in a cell that still waits.
 */
#pragma once

#include "core/map.h"
#include "search/block.h"

/* What the inner loop of a join reads. Records of one cell and axis are adjacent, best first. */
typedef struct {
    int32_t reduced;
    int32_t block;
    int32_t last_strip; /* of a join: the record that was added last, by the rule of order */
    uint64_t hash;
    uint64_t counts[];
} record;

typedef struct {
    int32_t next_twin;    /* with the same count vector */
    int32_t next_in_cell; /* while waiting */
    int32_t record;       /* or WAITING, or REPLACED */
} block_links;

enum { WAITING = -1, REPLACED = -2 };

typedef struct {
    pool *pool;
    const catalogue *catalogue;
    int along; /* the axis of "width" */
    LIST(block) blocks;
    LIST(block_links) links;
    LIST(uint64_t) record_words;
    int64_t record_size; /* in words */
    int32_t record_count;
    map twins;            /* hash of a count vector -> its latest block */
    map cells;            /* size -> its latest waiting block */
    LIST(uint64_t) queue; /* a heap of the sizes that wait */
    uint64_t *scratch;    /* one count vector */
} block_store;

void store_start(block_store *s, pool *p, const catalogue *c, int along);

static inline record *store_record(const block_store *s, int64_t index) {
    return (record *)(s->record_words.at + index * s->record_size);
}

/* The count vector of a block that has been added; valid until the next call. */
const uint64_t *store_counts(block_store *s, int32_t index);

/* Whether a block with these counts is already there and as good. Otherwise *hash is where to add
 * this one: two count vectors that hash alike are told apart here. */
bool store_has_twin(block_store *s, const block *b, const uint64_t *counts, uint64_t *hash);

/* Adds a waiting block, and retires the waiting twins that it beats. */
int32_t store_add(block_store *s, const block *b, uint64_t hash);

static inline length store_next_height(const block_store *s) {
    return s->queue.count ? (length)(s->queue.at[0] >> 32) : INT32_MAX;
}

/* Takes the next cell off the queue and returns its first waiting block, or ABSENT at the end. */
int32_t store_next_cell(block_store *s);

/* A new record for a block, with only `block` and the counts filled in. */
record *store_settle(block_store *s, int32_t index);
