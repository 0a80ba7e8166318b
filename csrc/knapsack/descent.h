/* The proof: passes of a search under a falling threshold. */
#pragma once

#include "knapsack/enumerate.h"
#include "knapsack/middle/meeting.h"

/* Zeroed but for the first four, it is between passes. */
typedef struct {
    pool *pool;
    const catalogue *catalogue;
    claim *claim;
    crew *crew;
    pool *pass_pool;
    enumeration *enumeration; /* one of these two is the pass under way */
    meeting *meeting;
    int64_t threshold, step;
    int64_t pass_work, last_pass_work;
    int64_t least_work, most_work;  /* of this pass: what any takes, and what is too much */
    int64_t granted, least_to_meet; /* work on offer: in this call, and before the next meeting */
    double growth_rate; /* of the work's logarithm as the threshold falls by 1; 0 if unknown */
} descent;

/* Gives up the pass under way, as must be done before its tables change. */
void descent_interrupt(descent *d);

/* Goes on for about this much work, lowering the claim's bound with each finished pass. With
 * `meets` it returns after each, and new passes meet in the middle if the tables suit it, and
 * otherwise only enumerate from below. */
void descend(descent *d, const tables *t, bool meets, int64_t work);

/* A guess at the work of a pass that would end the proof, or 0 if there is none yet. */
double descent_forecast(const descent *d);
