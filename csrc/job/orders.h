/* An order's pile stays open from its first material to its last, as they are cut in turn. */
#pragma once

#include "job/state.h"
#include "saw/piles.h"

/* Finds those materials. Fails the job if no plan could then keep the limit on open stacks. */
void trace_orders(job *j);

piling piling_of(pool *p, const job *j, const material *m);
