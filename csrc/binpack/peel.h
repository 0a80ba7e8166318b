/* Plans with next to no waste, for many different items.
 *
 * A local search trades among a few dozen items at a time, and so ends with a few percent of waste
 * on every sheet. But a small room can be filled almost exactly if it may choose among hundreds. So
 * an attempt takes a set of sheets, peels off one room after another, and gives each to the
 * knapsack with all the items that remain. Only the last rooms have little choice. Most attempts
 * keep the first rooms of the best one so far, and items that were left over gain worth.
 */
#pragma once

#include "core/incumbent.h"

typedef struct peeler peeler;

/* Whether it suits the problem as it stands: many different items to a sheet, and little waste. */
bool peel_suits(const incumbent *best);

peeler *peeler_new(pool *p, incumbent *best);

/* Goes on for this much work, and to the end of a room. */
void peeler_run(peeler *r, int64_t work);
