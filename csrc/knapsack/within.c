#include "knapsack/within.h"

#include "knapsack/arms.h"

typedef struct {
    pool *pool, *out_pool;
    const instance *sheet;
    incumbent best;
    plan *out;
} knapsack_run;

static void run_knapsack(void *argument) {
    knapsack_run *run = argument;
    knapsack_start(run->pool, run->sheet, &run->best);
    knapsack_search(run->pool, run->sheet, &run->best, NULL);
}

static void copy_result(void *argument) {
    knapsack_run *run = argument;
    if (run->best.plan.patterns.count)
        plan_append(run->out_pool, run->out, &run->best.plan, 0, 1);
}

int64_t knapsack_within(pool *p, const instance *sheet, int64_t wanted, int64_t work, plan *out) {
    knapsack_run run = {.pool = pool_open(p), .out_pool = p, .sheet = sheet, .out = out};
    incumbent_start(&run.best, sheet, PROBLEM_KP);
    run.best.cutoff = wanted;
    incumbent_search_apart(&run.best, run.pool, run_knapsack, work, copy_result, &run);
    return run.best.bound;
}

static void run_heuristics(void *argument) {
    knapsack_run *run = argument;
    knapsack_start(run->pool, run->sheet, &run->best);
    knapsack_find(run->pool, run->sheet, &run->best);
}

void knapsack_by_heuristics(pool *p, const instance *sheet, int64_t work, plan *out) {
    knapsack_run run = {.pool = pool_open(p), .out_pool = p, .sheet = sheet, .out = out};
    incumbent_start(&run.best, sheet, PROBLEM_KP);
    incumbent_search_apart(&run.best, run.pool, run_heuristics, work, copy_result, &run);
}
