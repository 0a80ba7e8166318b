/* Ruin and recreate on one sheet, for the most profit. */
#pragma once

#include "core/incumbent.h"
#include "search/catalogue.h"

typedef struct ruin_knapsack ruin_knapsack;

/* Without an incumbent, it serves only for ruin_knapsack_refit. */
ruin_knapsack *ruin_knapsack_new(pool *p, const catalogue *c, incumbent *best);

/* Gives the search a good plan to start from. A gentle search keeps to its main cuts for longer. */
void ruin_knapsack_adopt(ruin_knapsack *r, const plan *from, bool gentle);

/* Goes on from where it stood for about this much work. */
void ruin_knapsack_run(ruin_knapsack *r, int64_t work);

/* Climbs from pattern `index` of a plan for some moves, and adds the result to `out`, which belongs
 * to `out_pool`. */
void ruin_knapsack_refit(ruin_knapsack *r, const plan *from, int64_t index, int moves,
                         pool *out_pool, plan *out);
