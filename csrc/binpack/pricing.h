/* Finding patterns that would lower the master's cost: knapsacks with its duals as profits. */
#pragma once

#include "binpack/master.h"
#include "binpack/prices.h"

typedef struct {
    pool *pool;
    master *master;
    prices prices;       /* the duals in integers; capacities are set by the exact methods */
    int64_t *break_even; /* by stock: a pattern must be worth more to lower the cost */
    int64_t *wanted;     /* by stock: the worth from which a pattern counts as found */
    item *items;         /* the master's `rest`, with the prices as profits */
    bool by_lengths; /* the instance is one-dimensional, and its tables have not been too large */
    size_t dives;    /* so far, as they take turns in style */
} pricer;

pricer *pricer_new(pool *p, master *m);

/* Takes the master's duals. A pattern is wanted if it is worth `margin` times its break-even. */
void pricer_read_duals(pricer *pr, double margin);

/* Each of these adds what it finds to the master, and tells how many wanted patterns were new. */

/* Ruin and recreate from the patterns in the basis; nothing where lengths are priced exactly. */
int price_by_refitting(pricer *pr, int moves);

/* One table for each stock, with lengths rounded up to multiples of `unit`; -1 if they are too many
 * even so. Sets the capacities, which are valid only for a unit of 1. */
int price_by_tables(pricer *pr, length unit);

/* The exact engine, for at most `work` on each stock. Sets the capacities. */
int price_exactly(pricer *pr, int64_t work);

/* The instance with one stock, and the pricer's items. */
instance pricer_sheet(const pricer *pr, int stock_index);
