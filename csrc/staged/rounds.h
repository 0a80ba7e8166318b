/* The staged engine's schedule: rounds of passes that grow until one takes all that is left.
 *
 * In a round each thread makes one pass with a taste of its own, and they share nothing until it
 * ends. So the same work and the same number of threads give the same plan.
 */
#pragma once

#include "core/threads.h"
#include "staged/beam.h"

typedef struct {
    pass pass;
    course found;
    pass_report report;
} lane;

typedef struct {
    pool *pool;
    const batch *batch;
    course best;
    lane *lanes;
    int lane_count, number;
    atomic_int next_lane;
    thread_group threads;
    int64_t work;   /* of each pass in the next round */
    int64_t levels; /* the most that a pass has reached */
    int64_t bytes;  /* for each pass */
    double seconds_per_work;
    bool is_lax, is_exhausted;
} rounds;

/* With a first plan, of width one. */
void rounds_start(pool *p, const batch *b, rounds *r);

/* One round, with at most so much work in all, that ends by `until` seconds. False if there was no
 * room for one, or no wider pass could differ. A limit of the task's does not leave it. */
bool rounds_next(rounds *r, int64_t work, double until);
