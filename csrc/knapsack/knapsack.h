/* The fast exact engine for one sheet. */
#pragma once

#include "core/incumbent.h"

/* Searches the instance's first stock until the incumbent is closed or a limit leaves the guard.
 * With `use_threads`, which a subroutine is without, helpers join once the instance proves hard. */
void knapsack_solve(pool *p, const instance *in, incumbent *best, bool use_threads);

/* A first plan and the bound from area: quick enough to run before any limit applies. */
void knapsack_start(pool *p, const instance *in, incumbent *best);

/* The engine as a subroutine, with a limit on the work. It stops once no pattern can be worth
 * `wanted`, adds its best to `out`, from the pool `p`, and returns a bound on any pattern. */
int64_t knapsack_within(pool *p, const instance *sheet, int64_t wanted, int64_t work, plan *out);

/* The same without a proof, which leaves all the work for finding. */
void knapsack_by_heuristics(pool *p, const instance *sheet, int64_t work, plan *out);
