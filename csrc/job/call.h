/* One call of an engine, with its share of the job's limits. */
#pragma once

#include "job/strips.h"
#include "saw/search.h"

/* An order on its way down to an engine, whose problem may be altered on the way. Values and bounds
 * are in that problem's terms, of which one unit is worth `unit` of the job's. */
typedef struct {
    job *job;
    pool *pool; /* until the order is done */
    order order;
    int64_t unit;
    const folding *folding; /* null if the material has no groups */
} call;

/* The plan is on the job's list. */
g2p_solution *call_engine(const call *c, const g2p_problem *problem);

/* The same with another engine. Null if that refuses its arguments, with the reason in `message`.
 */
g2p_solution *try_engine(const call *c, const engine *e, const g2p_problem *problem, char *message);

/* Its plan is on the job's list too. */
g2p_solution *call_saw_search(const call *c, const g2p_problem *problem, const saw_order *wanted);

/* A call that tells the caller nothing, and has this share of what is left of the time. */
call quiet_part_of(const call *c, double share);
