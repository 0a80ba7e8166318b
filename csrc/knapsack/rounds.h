/* The knapsack's schedule: rounds of finding and proving, each longer than the last. */
#pragma once

#include "core/incumbent.h"

/* A search that solves parts of the best plan as knapsacks of their own. It is handed in, since it
 * is built on these rounds. */
typedef struct {
    void *(*begin)(pool *p, const instance *in, incumbent *best);
    void (*run)(void *state, int64_t work);
} improver;

/* A first plan and the bound from area: quick enough to run before any limit applies. */
void knapsack_start(pool *p, const instance *in, incumbent *best);

/* Searches the instance's first stock until the incumbent is closed or a limit leaves the guard.
 * A subroutine has no improver, and no helper threads either. */
void knapsack_rounds(pool *p, const instance *in, incumbent *best, const improver *with);
