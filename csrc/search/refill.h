/* Annealing for tight packings: clear a few rooms, and fill them again under a budget of waste.
 *
 * Ruin and recreate inserts item by item, and so seldom makes an exact fit. This goes room by room.
 * It seeks the most area on a given set of sheets, so it is of use only where little can be wasted.
 */
#pragma once

#include "core/incumbent.h"

typedef struct refill refill;

/* Whether it suits the problem as it stands: few pieces and little waste, and for a knapsack,
 * profits in proportion to areas. */
bool refill_suits(const incumbent *best);

/* Where it suits, goes on from where it stood for a share of the work; *r starts null. Returns the
 * work that is left for other searches. */
int64_t refill_take_share(pool *p, incumbent *best, refill **r, int64_t work, int percent);
