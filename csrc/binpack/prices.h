/* Lower bounds from prices, in integers.
 *
 * Give each item a price, and each stock a capacity that no sheet of it can exceed in total price.
 * Then the sheets of any plan have capacities that add up to the price of all items. Area, dual
 * feasible functions and the LP's duals are all such prices.
 */
#pragma once

#include "core/incumbent.h"

typedef struct {
    int64_t *items;      /* by item */
    int64_t *capacities; /* by stock */
} prices;

prices prices_new(pool *p, const instance *in);
void prices_copy(const instance *in, prices to, prices from);
wide prices_total(const instance *in, prices pr);

/* The stocks by falling capacity for their cost. The caller frees the list. */
int32_t *stock_by_merit(pool *p, const instance *in, const int64_t *capacities);

/* At least the most capacity that `most_cost` can buy from `counts`; -1 if it is negative. */
wide capacity_for(const instance *in, const int64_t *capacities, const int32_t *order,
                  const int64_t *counts, int64_t most_cost);

/* The same prices, but 0 for whatever unlimited stock can yield: only the rest can run short. */
prices prices_of_shortage(pool *p, const instance *in, prices pr);

/* At most the least cost of any plan; INCOMPLETE if the stock cannot hold all items. */
int64_t prices_bound(pool *p, const instance *in, prices pr);

/* Every plan's cost is a multiple of this. */
int64_t cost_unit(const instance *in);

/* As prices_bound, but by these very prices alone, which are all that a certificate holds. */
int64_t prices_cost(pool *p, const instance *in, prices pr);
