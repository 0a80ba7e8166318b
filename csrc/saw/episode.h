/* One step of the search: it takes a few sheets of a plan, changes their boards or their copies
 * (kicks.h), anneals them (annealing.h), and puts them back if they are better. */
#pragma once

#include "saw/annealing.h"

/* One thread's plan. Its pool outlives the thread, and serves whichever task runs it. */
typedef struct {
    pool pool;
    sheet_list plan;
    bench *bench;
    annealer *annealer;
    LIST(struct choice {
        int32_t sheet;
        double key;
    }) chosen;
    bool *is_related; /* by unit; false between uses */
    uint64_t seed;
} lane;

/* The lane's plan must have a sheet, and its bench must have counted that plan. */
void run_episode(lane *l);
