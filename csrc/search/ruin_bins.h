/* Ruin and recreate for bin packing: take a sheet away, and search for room for its items. */
#pragma once

#include "core/incumbent.h"

typedef struct ruin_bins ruin_bins;

ruin_bins *ruin_bins_new(pool *p, const instance *in, incumbent *best);

/* Goes on from where it stood for about this much work. Unless `seen` is null, a sample of the
 * sheets that it passes through is added to it, from the pool `seen_pool`. */
void ruin_bins_run(ruin_bins *r, int64_t work, pool *seen_pool, plan *seen);

/* Moves the search to another plan, which need not be good or complete. */
void ruin_bins_adopt(ruin_bins *r, const plan *from);
