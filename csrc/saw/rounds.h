/* Episodes (episode.h) on several threads. Each round starts them all from the best plan and ends
 * after a set amount of work. One thread under a work limit repeats its plan. */
#pragma once

#include "core/threads.h"
#include "saw/episode.h"

typedef struct {
    sheet_list sheets;
    outcome outcome;
} standing;

typedef struct {
    pool *pool;
    const workload *load;
    bool is_repairing;  /* as on a bench */
    int64_t round_work; /* for each lane */
    bench *tally;       /* for whole plans */
    sheet_list gathered;
    lane *lanes;
    int lane_count;
    atomic_int next_lane;
    thread_group threads;
} crew;

/* With a lane for each thread. It must be closed even if this is cut short. */
void crew_open(crew *c, pool *p, const workload *load);
void crew_close(crew *c);

/* Replaces the plan if the round finds a better one. */
void run_round(crew *c, standing *best);
