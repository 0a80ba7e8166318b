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

refill *refill_new(pool *p, incumbent *best);

/* Goes on from where it stood, for about this much work. */
void refill_run(refill *r, int64_t work);
