/* The tables in use, and the subgradient search that buys better ones. */
#pragma once

#include "core/incumbent.h"
#include "knapsack/beam_tables.h"

/* Any multipliers give a valid bound, and different ones rule out different blocks. */
enum { LANES = 16 };

typedef struct {
    tables lanes[LANES]; /* all on one grid; the first has the lowest bound */
    int count;
} table_set;

typedef struct bounds bounds;

/* Builds first tables, from multipliers that the area knapsack suggests. The best multipliers are
 * posted for the other threads whenever they change. */
bounds *bounds_new(pool *p, const catalogue *c, incumbent *best, shared_multipliers *shared);

/* Tables after some steps towards a threshold, for a pass that has no incumbent. */
const table_set *bounds_alone(pool *p, const catalogue *c, int64_t threshold, int steps);

/* For such a pass too, on a grid of at most so many points that is never refined. */
bounds *bounds_on_grid(pool *p, const catalogue *c, int64_t threshold, int most_points);
void bounds_take_steps(bounds *b, int steps);

const table_set *bounds_tables(const bounds *b);

/* Whether this much work is likely to buy better tables. */
bool bounds_worth_tightening(const bounds *b, int64_t work);

/* Spends about this much work. The old tables are no longer valid afterwards. */
void bounds_tighten(bounds *b, int64_t work);
