/* The knapsack engine as a subroutine: one sheet of the first stock, with a limit on the work.
 *
 * Both functions stop once no pattern can be worth `wanted`, add what they found to `out`, from the
 * pool `p`, and return a bound on the worth of any pattern.
 */
#pragma once

#include "core/plan.h"

int64_t knapsack_within(pool *p, const instance *sheet, int64_t wanted, int64_t work, plan *out);

/* Under the LP's prices many items are equally good, and their combinations swamp the enumeration.
 * Yet often only a few would gain from being repeated. So this lifts all counts, and puts back
 * those that the best pattern exceeds (decremental state-space relaxation: Righini and Salani,
 * 2008). Lifting a count loses no pattern, so each of these knapsacks bounds the real one. Where
 * every count is ample already, it does nothing. */
int64_t knapsack_relaxed(pool *p, const instance *sheet, int64_t wanted, int64_t work, plan *out);
