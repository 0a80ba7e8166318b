/* Improves the best plan by solving a part of it exactly.
 *
 * A few strips are cleared, and their room is a small knapsack of its own, with the items that the
 * rest leaves. This is large neighbourhood search (Shaw, 1998). It finds exchanges of many items
 * between strips, which no short sequence of single moves would.
 */
#pragma once

#include "core/incumbent.h"

typedef struct rework rework;

rework *rework_new(pool *p, const instance *in, incumbent *best);

/* Goes on for about this much work. */
void rework_run(rework *r, int64_t work);
