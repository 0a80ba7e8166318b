/* The knapsack's methods, as arms of the portfolio. */
#pragma once

#include "core/incumbent.h"

/* A search that solves parts of the best plan as knapsacks of their own. It is handed in, since it
 * is built on these arms. */
typedef struct {
    void *(*begin)(pool *p, const instance *in, incumbent *best);
    void (*run)(void *state, int64_t work);
} improver;

/* A first plan and the bound from area: quick enough to run before any limit applies. */
void knapsack_start(pool *p, const instance *in, incumbent *best);

/* Searches the instance's first stock until the incumbent is closed or a limit leaves the guard.
 * A subroutine has no improver, and no helper threads either. */
void knapsack_search(pool *p, const instance *in, incumbent *best, const improver *with);

/* The same by heuristics alone, so it ends only at a limit or on the bound from area. */
void knapsack_find(pool *p, const instance *in, incumbent *best);
