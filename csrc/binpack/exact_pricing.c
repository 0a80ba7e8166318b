#include "binpack/exact_pricing.h"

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

/* Enough copies to fill the sheet, unless their profits would add up to too much. */
static void lift_count(const instance *sheet, item *it) {
    int64_t most = area_of(sheet->stocks->size) / area_of(it->size);
    if (it->count && most <= G2P_MAX_PIECES / sheet->item_count &&
        (wide)most * it->profit <= G2P_MAX_TOTAL / sheet->item_count)
        it->count = MAX(it->count, most);
}

/* Moves a pattern to `out` without its surplus items, and puts back their counts. Tells whether
 * there were any. */
static bool take_surplus_out(pool *p, const instance *sheet, item *relaxed, const plan *found,
                             plan *out) {
    int64_t *used = NEW(p, int64_t, sheet->item_count);
    plan_open(p, out, 0, 1);
    for (int64_t i = 0; i < found->placements.count; i++) {
        const placement *part = &found->placements.at[i];
        if (++used[part->item] <= sheet->items[part->item].count)
            plan_place(p, out, part->item, part->at, part->rotated);
        else
            relaxed[part->item].count = sheet->items[part->item].count;
    }
    pool_free(p, used);
    return LAST(out->patterns).count < found->placements.count;
}

int64_t knapsack_relaxed(pool *p, const instance *sheet, int64_t wanted, int64_t work, plan *out) {
    task *t = p->task;
    instance relaxed = *sheet;
    relaxed.items = COPY(p, sheet->items, sheet->item_count);
    bool is_lifted = task_settings(t)->test_relaxed_counts;
    for (int i = 0; i < sheet->item_count; i++) {
        lift_count(sheet, &relaxed.items[i]);
        is_lifted |= relaxed.items[i].count > sheet->items[i].count;
    }
    if (!is_lifted)
        return G2P_MAX_TOTAL;
    plan found = {0};
    int64_t bound = G2P_MAX_TOTAL, end = t->work + work;
    do {
        plan_clear(&found);
        int64_t most = knapsack_within(p, &relaxed, wanted, end - t->work, &found);
        bound = MIN(bound, most);
    } while (bound >= wanted && take_surplus_out(p, sheet, relaxed.items, &found, out) &&
             t->work < end);
    TALLY_BY(t, bound_by_relaxed_counts, bound < wanted);
    return bound;
}
