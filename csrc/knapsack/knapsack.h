/* The fast exact engine for one sheet. */
#pragma once

#include "core/incumbent.h"

/* Searches the instance's first stock until the incumbent is closed or a limit leaves the guard.
 * With `use_threads`, heuristics move to helper threads once the instance proves hard. */
void knapsack_solve(pool *p, const instance *in, incumbent *best, bool use_threads);

/* A first plan and the bound from area: quick enough to run before any limit applies. */
void knapsack_start(pool *p, const instance *in, incumbent *best);
