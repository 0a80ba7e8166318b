/* The Lagrangian tables.
 *
 * Give each type a multiplier m >= 0 and the reduced profit r = p - m. A layout within the counts d
 * has a profit of at most its reduced profit plus m . d, and the best reduced profit with counts
 * ignored follows by dynamic programming: F inside a rectangle (Gilmore and Gomory, 1966) and G
 * around one (Viswanathan and Bagchi, 1993). This holds for any multipliers, so floating point only
 * picks them; profits are scaled by a power of two, rounded up, and all the rest is in integers.
 */
#pragma once

#include "knapsack/crew.h"
#include "search/grid.h"
#include "search/room.h"

/* Builds tables on one grid, reusing its memory from one set of multipliers to the next. */
typedef struct table_builder table_builder;

/* For any number of stages. */
table_builder *table_builder_new(pool *p, const catalogue *c, const grid *g);

/* More stages than this lose too little against any number to be worth their tables. */
enum { MOST_STAGES_IN_TABLES = 8 };

/* For each of the catalogue's stages, of which the first divides the sheet along the grid's rows.
 * The grid must keep all shapes. */
table_builder *staged_builder_new(pool *p, const catalogue *c, const grid *g);

/* From now on helpers may take part in large tables. If a limit cuts one short, the crew must be
 * dismissed before the builder's pool is closed. */
void builder_share(table_builder *b, crew *helpers);

/* Fills `inside`. The result belongs to the builder and holds until the next call. */
const tables *build_inside(table_builder *b, const double *multipliers);

/* Adds `around` to the latest result. */
const tables *build_around(table_builder *b);

/* The bound on the whole sheet, in real profit: exact, and before rounding down. */
int64_t tables_bound(const tables *t);
double tables_estimate(const tables *t);

/* The reduced profit of the pattern that tables_pattern would give for a room of this size. */
int32_t tables_within(const tables *t, const length size[2]);

/* Adds the counts by type of the best pattern for a room to `counts`. Unless `out` is null or the
 * grid is coarse, also adds its items, without the surplus, to the plan's latest pattern. */
void tables_pattern(pool *p, const catalogue *c, const tables *t, const room *r, int64_t *counts,
                    plan *out);
