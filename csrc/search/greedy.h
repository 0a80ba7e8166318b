/* A first plan in O(n log n): strips filled with the first shape that fits, in a fixed order. */
#pragma once

#include "core/plan.h"

/* One sheet of the first stock, the better of a fill by profit density and one by size. */
void greedy_knapsack(pool *p, const instance *in, plan *out);

/* Adds sheets to `out` until no item or no stock is left. Each is repeated as often as it can be.
 */
void greedy_bins(pool *p, const instance *in, plan *out);
