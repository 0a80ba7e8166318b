/* Column generation, and the bounds that its prices give on the way (Farley, 1990). */
#pragma once

#include "binpack/pricing.h"

typedef struct {
    pool *pool;
    const instance *instance;
    incumbent *best;
    master *master;
    pricer *pricer;
    prices strongest; /* the prices with the highest bound before rounding */
    double strength;
    double cost;             /* of the last LP solution */
    double cost_at_table;    /* and when the last table was built */
    bool settled, converged; /* the LP cannot raise the bound; no pattern lowers the LP */
    length table_unit;       /* to which tables round; 0 once they no longer help */
    int64_t allowance;       /* of work for one exact pricing */
    int64_t credit;          /* the work that heuristic pricing may take before the next */
} columns;

/* Starts from known prices, such as those of the cheap bounds. */
columns *columns_new(pool *p, const instance *in, incumbent *best, prices known);

/* Goes on for about this much work: until the LP is settled or, `to_the_end`, has converged. */
void columns_generate(columns *c, int64_t work, bool to_the_end);
