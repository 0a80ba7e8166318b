/* The tables in use, and the search that buys better multipliers and finer grids for them. */
#pragma once

#include "knapsack/beam_tables.h"
#include "knapsack/claim.h"

typedef struct bounds bounds;

/* Builds first tables, from multipliers that the area knapsack suggests. With ANY_AXIS they are for
 * any number of stages; otherwise for the catalogue's, of which the first divides `first_axis`.
 * Unless `shared` is null, the best multipliers are posted there whenever they change. `helpers`
 * may be null too. */
bounds *bounds_new(pool *p, const catalogue *c, claim *k, int first_axis, int most_points,
                   shared_multipliers *shared, crew *helpers);

/* F and G for the best multipliers so far. They hold until the bounds are next tightened. */
const tables *bounds_tables(bounds *b);

const grid *bounds_grid(const bounds *b);
int bounds_most_points(const bounds *b);

/* The work that one table takes. */
int64_t bounds_table_work(const bounds *b);

/* Whether the multipliers can still be improved, or this much work would buy a finer grid. */
bool bounds_worth_tightening(const bounds *b, int64_t work);

/* Whether the grid is exact and the multipliers are the best. */
bool bounds_are_final(const bounds *b);

/* Where tables are dear and a plan is wanted, the LP pauses while its multipliers are still rough,
 * as passes on those are often cheaper than its last steps. After a dear pass it goes on. */
void bounds_note_pass(bounds *b, int64_t work);

/* These spend about this much work, or take at most so many steps on the present grid. */
void bounds_tighten(bounds *b, int64_t work);
void bounds_take_steps(bounds *b, int steps);
