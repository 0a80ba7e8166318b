/* A knapsack's next best plans, each with other counts of items (after Lawler, 1972).
 *
 * A plan that does not hold all of another's items has fewer copies of one of them. So the next
 * best plan is the best under one of these caps, and each plan that is found is split in the same
 * way. While no limit intervenes they are the best that there are, but for items of no profit.
 */
#pragma once

#include "job/state.h"

typedef LIST(g2p_solution *) plan_list;

/* Up to as many plans as the option "pool" asks for, the best first. It may better the job's own.
 */
plan_list seek_other_plans(job *j, double until);
