/* The fast exact engine for one sheet. */
#pragma once

#include "core/incumbent.h"

/* Searches the instance's first stock until the incumbent is closed or a limit leaves the guard.
 * Helpers join once the instance proves hard. */
void knapsack_solve(pool *p, const instance *in, incumbent *best);
