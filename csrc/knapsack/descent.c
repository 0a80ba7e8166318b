#include "knapsack/descent.h"

enum {
    FIRST_STEP_ONE_IN = 12, /* of the gap */
    TRIVIAL_WORK = 100000,  /* passes this short say nothing about growth */
    AIMED_GROWTH = 4        /* of the work from pass to pass */
};

void descent_interrupt(descent *d) {
    pool_close(d->pass_pool);
    d->pass_pool = NULL;
    d->pass = NULL;
    d->last_pass_work = 0;
}

static void start_pass(descent *d, const table_set *set) {
    int64_t bound = d->best->bound, target = incumbent_target(d->best);
    if (!d->step)
        d->step = (bound - target) / FIRST_STEP_ONE_IN + 1;
    d->threshold = bound + 1 - d->step;
    /* A pass that ends just above the target would have to be run all over again. */
    if (d->threshold - target < d->step)
        d->threshold = target;
    d->pass_work = 0;
    d->pass_pool = pool_open(d->pool);
    d->pass = enumeration_new(d->pass_pool, d->catalogue, set, d->threshold, d->best);
}

/* The last pass should dominate the work, and yet not go far below the optimum. */
static void adapt_step(descent *d, int64_t work, int64_t last_work) {
    double growth = last_work ? (double)work / (double)last_work : AIMED_GROWTH;
    double factor = work == TRIVIAL_WORK ? 2 : (AIMED_GROWTH - 1) / MAX(growth - 1, 1);
    d->step = (int64_t)MIN((double)d->step * MAX(factor, 0.5) + 1, (double)d->best->bound);
}

static void finish_pass(descent *d) {
    int64_t value = d->best->value, work = MAX(d->pass_work, TRIVIAL_WORK);
    incumbent_bound(d->best, d->pool->task, MAX(d->threshold - 1, value));
    adapt_step(d, work, d->last_pass_work);
    descent_interrupt(d);
    d->last_pass_work = work;
}

void descend(descent *d, const table_set *set, int64_t work) {
    task *t = d->pool->task;
    for (int64_t end = t->work + work; t->work < end && !d->best->closed;) {
        int64_t started = t->work;
        if (!d->pass)
            start_pass(d, set);
        bool finished = enumeration_run(d->pass, end - t->work);
        d->pass_work += t->work - started;
        if (finished)
            finish_pass(d);
    }
}
