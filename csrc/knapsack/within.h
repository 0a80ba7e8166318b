/* The knapsack engine for other searches. */
#pragma once

#include "core/plan.h"

/* The engine as a subroutine, with a limit on the work. It stops once no pattern can be worth
 * `wanted`, adds its best to `out`, from the pool `p`, and returns a bound on any pattern. */
int64_t knapsack_within(pool *p, const instance *sheet, int64_t wanted, int64_t work, plan *out);

/* The same without a proof, which leaves all the work for finding. */
void knapsack_by_heuristics(pool *p, const instance *sheet, int64_t work, plan *out);
