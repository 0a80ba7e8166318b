/* The exact search for the last gap.
 *
 * Under valid prices, a plan within a budget can waste only so much capacity in all. So each of its
 * sheets is among the patterns that waste no more, which the knapsack engine lists in full. A
 * depth-first search then looks for such patterns that hold every item exactly once. Where that
 * takes long, a short list goes to branch and cut, and then an LP prices each node afresh.
 */
#pragma once

#include "binpack/prices.h"

/* Finds a plan that costs at most `most_cost`; false proves that there is none. Items priced 0
 * multiply the patterns, so with `priced_only` they are left out, of the plan too. `work` is what
 * the caller's guard allows, for the searches to share. */
bool cover_search(pool *p, const instance *in, prices pr, int64_t most_cost, bool priced_only,
                  int64_t work, pool *found_pool, plan *found);
