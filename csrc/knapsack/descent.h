/* The proof: passes of the enumeration under a falling threshold. */
#pragma once

#include "knapsack/enumerate.h"

typedef struct {
    pool *pool, *pass_pool;
    const catalogue *catalogue;
    incumbent *best;
    enumeration *pass; /* null between passes */
    int64_t threshold, step;
    int64_t pass_work, last_pass_work;
} descent;

/* Gives up the pass under way, as must be done before its tables change. */
void descent_interrupt(descent *d);

/* Goes on for about this much work, lowering the incumbent's bound with each finished pass. */
void descend(descent *d, const table_set *set, int64_t work);
