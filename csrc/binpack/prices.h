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

/* Sets `least`, by stock: what a sheet must carry of the `total`, as the others cannot carry more
 * than the rest of the cost buys. INCOMPLETE if no such sheet can be had. Leaves `counts` as it is.
 */
void least_worths(pool *p, const instance *in, const int64_t *capacities, int64_t *counts,
                  int64_t most_cost, wide total, wide *least);

/* The same prices, but 0 for whatever unlimited stock can yield: only the rest can run short. */
prices prices_of_shortage(pool *p, const instance *in, prices pr);

/* At most the least cost of any plan; INCOMPLETE if the stock cannot hold all items. */
int64_t prices_bound(pool *p, const instance *in, prices pr);

/* Every plan's cost is a multiple of this. */
int64_t cost_unit(const instance *in);

/* As prices_bound, but by these very prices alone, which are all that a certificate holds. */
int64_t prices_cost(pool *p, const instance *in, prices pr);
