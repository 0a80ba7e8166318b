/* One pass of the enumeration: every block that could be part of a sheet worth a threshold.
 *
 * It is Procedure Recursive (Dolatabadi, Lodi and Monaci, 2012) with the tables as its bound.
 * Invariant: for every sub-pattern of a layout worth the threshold, some kept block with the same
 * scarce items can stand in for it. A finished pass has therefore found the optimum, or has shown
 * it to lie below the threshold.
 */
#pragma once

#include "core/incumbent.h"
#include "knapsack/tables.h"

typedef struct enumeration enumeration;

/* With an incumbent, better blocks go to it and the threshold rises with it. Without one the
 * threshold stays, for enumeration_patterns. Closing the pool frees the pass. */
enumeration *enumeration_new(pool *p, const catalogue *c, const tables *t, int64_t threshold,
                             incumbent *best);

/* Goes on for about this much work, and tells whether the pass is finished. */
bool enumeration_run(enumeration *e, int64_t work);

/* The most profit of any block so far. */
int64_t enumeration_richest(const enumeration *e);

/* Adds a pattern for each count vector that is worth the threshold. */
void enumeration_patterns(enumeration *e, pool *p, plan *out);
