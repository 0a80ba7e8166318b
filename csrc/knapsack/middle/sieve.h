/* The blocks or frames that are offered to one cell, less those that a twin makes needless.
 *
 * Twins use the same scarce items, so one can replace another without passing any count.
 */
#pragma once

#include "search/block.h"

/* Where a kept node is: see records.h. */
typedef uint32_t handle;

/* A block, or a frame: what has been cut off the sheet around a room. */
typedef struct {
    handle parts[2]; /* a block's two, a frame's outer frame and last strip, or an item's shape */
    int64_t profit;
    length size[2]; /* the true one, of the block or the room */
    int32_t reduced;
    int32_t axis; /* of the last join or cut; SINGLE for an item and for the bare sheet */
    uint64_t counts[];
} node;

/* What a twin's true size must be. Within one exact cell, any will do. */
typedef enum { ANY_SIZE, NO_LARGER, NO_SMALLER } size_rule;

typedef struct {
    pool *pool;
    int words;
    int64_t node_words;
    size_rule sizes;
    int exact_across; /* the axis on which twins must be equal, or ANY_AXIS */
    int64_t count;
    LIST(uint64_t) nodes; /* with room for one more */
    LIST(uint64_t) slots; /* a hash table: half of the hash, and a node's index + 1 */
    LIST(uint64_t) order, spare_order;
} sieve;

/* A node whose reduced profit is set to this is left out of the order. */
enum { DROPPED = -1 };

void sieve_start(sieve *s, pool *p, int words);
void sieve_clear(sieve *s, size_rule sizes, int exact_across);

static inline node *sieve_node(const sieve *s, int64_t index) {
    return (node *)(s->nodes.at + index * s->node_words);
}

/* Where to write the next node, before sieve_offer. */
static inline node *sieve_next(const sieve *s) {
    return sieve_node(s, s->count);
}

/* Keeps that node unless a twin is as good, and tells whether it has met none. */
bool sieve_offer(sieve *s);

/* Drops the nodes for which this one, from elsewhere, can stand in. Tells how many. */
int sieve_drop_twins(sieve *s, const node *rival);

/* Orders the nodes, best first; if `by_axis`, within each axis. */
void sieve_sort(sieve *s, bool by_axis);

static inline const node *sieve_sorted(const sieve *s, int64_t place) {
    return sieve_node(s, (uint32_t)s->order.at[place]);
}
