/* Tables for a beam search to steer by: a search's own, with the proof's multipliers and a toll. */
#pragma once

#include "core/latch.h"
#include "knapsack/tables.h"

/* The best multipliers so far, which the proof hands to the searches of all threads. */
typedef struct {
    latch lock;
    double *multipliers;
    double *first_multipliers; /* these never change once posted */
    atomic_bool posted;
} shared_multipliers;

void share_multipliers(shared_multipliers *shared, const catalogue *c, const double *multipliers);

typedef struct {
    pool *pool, *grid_pool;
    const catalogue *catalogue;
    shared_multipliers *shared;
    bool blends; /* with the first multipliers: the best ones leave too many moves tied */
    int most_points;
    table_builder *builder;
    double *multipliers;
    tables tables;
    double toll;
    int64_t work;     /* that the tables took; 0 while there are none */
    int64_t used_for; /* the work of the beams that they have steered */
} beam_tables;

/* Rebuilds the tables, on a finer grid if it can, as far as `affordable` work allows. The toll is a
 * share of the mean reduced profit that each scarce item pays: it makes the tables prefer few large
 * items, so that small ones are kept for small gaps. */
void beam_tables_refresh(beam_tables *g, double toll, int64_t affordable);
