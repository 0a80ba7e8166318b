/* Many patterns for one sheet at once, for bin packing. All are for the instance's first stock. */
#pragma once

#include "search/catalogue.h"

/* Adds a pattern for every count vector whose profit is at least `threshold`. */
void every_pattern(pool *p, const instance *in, int64_t threshold, pool *out_pool, plan *out);

/* From one table that ignores counts, adds the best patterns with a few or many copies of each
 * shape in their corner, less their surplus items. Returns a bound on the profit of any pattern, or
 * -1, having done nothing, if the table would be coarse. The patterns ignore the stage rule. */
int64_t corner_patterns(pool *p, const catalogue *c, plan *out);
