/* The search for a plan that suits a beam saw: its rules, its time and its books.
 *
 * It builds a plan, and runs rounds (rounds.h) on it while they gain. It proves nothing.
 */
#pragma once

#include "core/request.h"
#include "saw/workload.h"

typedef struct {
    aim aim;
    const piling *piling;
    const g2p_solution *model; /* whose layouts it starts from, as far as they keep the rules */
    int64_t good_enough;       /* a value at which it may end, unless there is time to save */
} saw_order;

/* With a budget of its own. The problem's `saw_rate` must be in the unit of a plan's value. The
 * plan has its value, but no bound and no list of what it leaves over. It may be empty, if a limit
 * came at once. Null without memory. */
g2p_solution *saw_search(const request *asked, const g2p_problem *problem, const saw_order *wanted);
