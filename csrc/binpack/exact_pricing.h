/* Exact pricing where the plain knapsack_within stalls. It takes and returns the same. */
#pragma once

#include "knapsack/within.h"

/* Under the LP's prices many items are equally good, and their combinations swamp the enumeration.
 * Yet often only a few would gain from being repeated. So this lifts all counts, and puts back
 * those that the best pattern exceeds (decremental state-space relaxation: Righini and Salani,
 * 2008). Lifting a count loses no pattern, so each of these knapsacks bounds the real one. Where
 * every count is ample already, it does nothing. `lifted` gets the items of the last knapsack. */
int64_t knapsack_relaxed(pool *p, const instance *sheet, int64_t wanted, int64_t work, item *lifted,
                         plan *out);
