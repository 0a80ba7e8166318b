/* The knapsack in one dimension: lengths along x from a bar, which is a sheet one unit high.
 *
 * The table lists, by rising length, the rows of items that no shorter row matches in worth
 * (Nemhauser and Ullmann, 1969). Items join it one at a time, so it keeps to their counts.
 */
#pragma once

#include "core/plan.h"

/* Whether every stock is a bar that the stage rule lets be cut across. No item can turn there. */
static inline bool is_one_dimensional(const instance *in) {
    for (int s = 0; s < in->stock_count; s++)
        if (in->stocks[s].size[Y] != 1)
            return false;
    for (int i = 0; i < in->item_count; i++)
        if (in->items[i].size[Y] != 1)
            return false;
    return in->stages.limit != 1 || in->stages.first != Y;
}

/* Adds patterns for the first stock that are worth at least `least`: the best, and at most one more
 * for each item. Returns a bound on the worth of any pattern, which is exact from `least` up; or
 * -1, having added nothing, if the table would be too large. */
int64_t length_patterns(pool *p, const instance *bar, int64_t least, plan *out);
