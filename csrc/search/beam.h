/* Beam search for the knapsack: free rectangles are filled with blocks, one at a time, and a state
 * is as good as its greedy completion (after Araya and Riff, 2014). */
#pragma once

#include "core/incumbent.h"
#include "search/moves.h"

/* One pass that keeps `width` states and tries about as many moves from each. It offers what it
 * finds to the incumbent, leaves its own best plan in `found`, and returns that plan's profit. */
int64_t beam_search(pool *p, const catalogue *c, const block_set *set, move_ranker *ranker,
                    int width, incumbent *best, pool *found_pool, plan *found);
