#include "staged/rounds.h"

#include <math.h>
#include <string.h>

enum { LEAST_BYTES = 1 << 16 };

#define MOST_WORK ((int64_t)1 << 50)

static void copy_course(course *to, const course *from) {
    memcpy(to->steps, from->steps, (size_t)from->count * sizeof *from->steps);
    to->count = from->count;
    to->merit = from->merit;
}

static course new_course(pool *p, const batch *b) {
    return (course){NEW(p, front, b->pieces.count)};
}

void rounds_start(pool *p, const batch *b, rounds *r) {
    *r = (rounds){p, b, new_course(p, b), .lane_count = threads_allowed(p->task)};
    r->lanes = NEW(p, lane, r->lane_count);
    for (int k = 0; k < r->lane_count; k++)
        r->lanes[k].found = new_course(p, b);
    r->is_exhausted = !b->pieces.count;
    if (r->is_exhausted)
        return;
    pass greedy = {taste_for(0), .until = INFINITY};
    pass_report report = staged_beam(p, b, &greedy, &r->best);
    if (report.stop)
        task_leave(p->task, report.stop);
    r->levels = report.levels;
    r->work = MAX(DIAL_WORK(r->pool->task, plant_first_pass), 2 * report.work);
    r->bytes = (p->task->budget->memory_limit - p->task->budget->memory) / r->lane_count;
}

static void run_lanes(pool *p, void *argument) {
    rounds *r = argument;
    for (int k; (k = r->next_lane++) < r->lane_count;)
        r->lanes[k].report = staged_beam(p, r->batch, &r->lanes[k].pass, &r->lanes[k].found);
}

static void start_helpers(void *argument) {
    rounds *r = argument;
    threads_start(&r->threads, r->pool, run_lanes, r);
}

static void run_round(rounds *r) {
    task *t = r->pool->task;
    r->next_lane = 0;
    r->threads = (thread_group){0};
    task_guard(t, start_helpers, r, NULL, NO_LIMIT); /* without them, this thread does it all */
    run_lanes(r->pool, r);
    threads_join(&r->threads, t);
    pool_free(r->pool, r->threads.helpers);
}

static void gather(rounds *r, double seconds) {
    int64_t most_work = 1;
    bool is_whole = false, lacks_memory = false;
    for (const lane *l = r->lanes; l < r->lanes + r->lane_count; l++) {
        if (merit_beats(l->found.merit, r->best.merit))
            copy_course(&r->best, &l->found);
        most_work = MAX(most_work, l->report.work);
        r->levels = MAX(r->levels, l->report.levels);
        is_whole |= l->report.is_whole;
        lacks_memory |= l->report.stop == G2P_STOP_MEMORY;
    }
    r->seconds_per_work = seconds / (double)most_work;
    r->bytes /= lacks_memory ? 2 : 1;
    r->is_exhausted = (is_whole && r->is_lax) || (lacks_memory && r->bytes < LEAST_BYTES);
    r->is_lax |= is_whole;
    r->work = is_whole ? r->work : MIN(r->work * DIAL(r->pool->task, plant_pass_growth), MOST_WORK);
    r->number++;
}

bool rounds_next(rounds *r, int64_t work, double until) {
    const budget *b = r->pool->task->budget;
    double began = budget_seconds(b), share = (double)work / r->lane_count;
    if (r->is_exhausted || b->stopped_by || began >= until ||
        work < DIAL_WORK(r->pool->task, plant_first_pass) / 4)
        return false;
    double in_time = r->seconds_per_work > 0 ? (until - began) / r->seconds_per_work : INFINITY;
    bool is_last = MIN(share, in_time) <
                   (double)r->work * (double)(1 + DIAL(r->pool->task, plant_pass_growth));
    for (int k = 0; k < r->lane_count; k++) {
        lane *l = &r->lanes[k];
        l->found.merit = r->best.merit;
        /* The long passes get the best tastes, and the short ones try the others. */
        int variant = is_last ? k : r->number * r->lane_count + k;
        l->pass = (pass){taste_for(variant),
                         is_last ? (int64_t)MIN(share, MOST_WORK) : r->work,
                         until,
                         r->bytes,
                         r->levels,
                         r->is_lax};
    }
    run_round(r);
    gather(r, budget_seconds(b) - began);
    return true;
}
