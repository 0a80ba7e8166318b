#include "knapsack/within.h"

#include "knapsack/heuristics.h"
#include "knapsack/prepare.h"
#include "knapsack/rounds.h"

typedef struct {
    pool *pool, *out_pool;
    const instance *sheet;
    incumbent best;
    plan *out;
    shared_multipliers shared;
} knapsack_run;

static void run_knapsack(void *argument) {
    knapsack_run *run = argument;
    knapsack_start(run->pool, run->sheet, &run->best);
    knapsack_rounds(run->pool, run->sheet, &run->best, NULL);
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

/* No proof brings multipliers, so they are those of the bound from area: what a type is worth
 * beyond the density at which the sheet is full. Without them the tables repeat the densest. */
static void run_heuristics(void *argument) {
    knapsack_run *run = argument;
    pool *p = run->pool;
    knapsack_start(p, run->sheet, &run->best);
    if (run->best.closed)
        return;
    const catalogue *c = prepare(p, run->sheet, false);
    double density, *multipliers = NEW(p, double, c->types.count);
    area_bound(c, area_of(c->sheet), &density);
    for (int64_t i = 0; i < c->types.count; i++) {
        const item_type *type = &c->types.at[i];
        multipliers[i] = MAX((double)type->profit - density * (double)type->area, 0);
    }
    run->shared.multipliers = run->shared.first_multipliers = multipliers;
    run->shared.posted = true;
    int breadth = random_below(&p->task->rng, 2) ? NARROW : WIDE;
    heuristics_run(heuristics_new(p, c, &run->best, &run->shared, breadth), INT64_MAX / 2);
}

void knapsack_by_heuristics(pool *p, const instance *sheet, int64_t work, plan *out) {
    knapsack_run run = {.pool = pool_open(p),
                        .out_pool = p,
                        .sheet = sheet,
                        .out = out,
                        .shared.lock = PTHREAD_MUTEX_INITIALIZER};
    incumbent_start(&run.best, sheet, PROBLEM_KP);
    incumbent_search_apart(&run.best, run.pool, run_heuristics, work, copy_result, &run);
}
