#include "knapsack/knapsack.h"

typedef struct {
    pool *pool, *out_pool;
    const instance *sheet;
    incumbent best;
    plan *out;
} knapsack_run;

static void run_knapsack(void *argument) {
    knapsack_run *run = argument;
    knapsack_start(run->pool, run->sheet, &run->best);
    knapsack_solve(run->pool, run->sheet, &run->best, false);
}

static void copy_result(void *argument) {
    knapsack_run *run = argument;
    if (run->best.plan.patterns.count)
        plan_append(run->out_pool, run->out, &run->best.plan, 0, 1);
}

int64_t knapsack_within(pool *p, const instance *sheet, int64_t wanted, int64_t work, plan *out) {
    task *t = p->task;
    knapsack_run run = {.pool = pool_open(p), .out_pool = p, .sheet = sheet, .out = out};
    incumbent_start(&run.best, sheet, PROBLEM_KP);
    run.best.cutoff = wanted;
    /* Both steps are guarded, so that the incumbent is ended whatever happens. */
    int stop = task_guard(t, run_knapsack, &run, NULL, work);
    pool_close(run.pool);
    if (stop != G2P_STOP_MEMORY)
        stop = task_guard(t, copy_result, &run, NULL, NO_LIMIT);
    int64_t bound = run.best.bound;
    incumbent_end(&run.best);
    if (stop)
        task_leave(t, stop);
    task_check(t);
    return bound;
}
