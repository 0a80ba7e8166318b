/* The other half of a table: strips side by side within one row.
 *
 * Only a strip that is not itself such a row need be added to a piece. On a dense axis, all strips
 * that are at least a tile wide are added to one tile at a time, which stays in registers
 * meanwhile.
 */
#pragma once

#include "knapsack/sweeps.h"
#include "search/grid.h"

typedef struct joiner joiner;

joiner *joiner_new(pool *p, const grid *g, const sweeps *kernels);

/* Raises a row of F, which must rise, to its best rows of strips. Adds its strips' points to the
 * list, which belongs to the joiner's pool. */
void join_inside(joiner *j, int32_t *row, int_list *strips);

/* Adds any number of these strips, whose values are in a row of F, to a row of G. */
void join_around(joiner *j, int32_t *row, const int32_t *strips, int count, const int32_t *inside);
