/* Branch and cut over a list of patterns, for when the LP stops just short.
 *
 * With many copies of each item, a search that takes one sheet at a time is lost among plans that
 * are nearly the same. This one bounds how often a pattern is cut, and its cuts mostly end the
 * search at the root.
 */
#pragma once

#include "binpack/journal.h"

typedef enum { COVERED, IMPOSSIBLE, UNDECIDED } verdict;

/* Whether these patterns can hold each item exactly as often as it is wanted, within the cost. If
 * so, adds such a plan to `found`. It gives up after about this much work, or where it gets too
 * deep. The journal may be null. */
verdict branch_and_cut(pool *p, const instance *in, const choices *c, int64_t most_cost,
                       int64_t work, journal *steps, pool *found_pool, plan *found);
