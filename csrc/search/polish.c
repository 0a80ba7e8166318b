#include "search/polish.h"

#include "search/workshop.h"

enum {
    WORK_PER_PAIR = 20000, /* of pieces */
    MOST_WORK = 150000000,
    HISTORY = 200,
    LEAST_WASTE_ONE_IN = 10 /* a knapsack with less waste has no offcut worth the time */
};

int64_t polish_work(const plan *pl) {
    return MIN(WORK_PER_PAIR * pl->placements.count * pl->placements.count, MOST_WORK);
}

static void submit(workshop *w, const plan *pl, incumbent *best) {
    int64_t offcut = 0, cuts = 0;
    for (int64_t i = 0; i < pl->patterns.count; i++) {
        task_spend(w->pool->task, 600 * pl->patterns.at[i].count);
        if (!cut_tree_build(w->pool, &w->tree, w->instance, pl, i))
            return;
        offcut = MAX(offcut, w->tree.largest_offcut);
        cuts += w->tree.cuts * pl->patterns.at[i].copies;
    }
    incumbent_refine(best, w->pool->task, pl, offcut, cuts);
}

static bool worth_polishing(const instance *in, const plan *pl, const incumbent *best) {
    if (pl->placements.count < 2)
        return false;
    int64_t sheet = area_of(in->stocks->size);
    return !best->maximise || sheet - pattern_area(in, pl, 0) >= sheet / LEAST_WASTE_ONE_IN;
}

/* Sums of squared leftovers steer the search. Each time it settles, its plan is judged by the real
 * measure, and it starts again with the squares forgotten. */
static void search(workshop *w, plan *pl, incumbent *best) {
    task *t = w->pool->task;
    late acceptance = {0};
    int64_t end = t->work + polish_work(pl), history = MIN(HISTORY, 4 * pl->placements.count);
    workshop_load(w, pl, 0);
    w->cost_limit = w->cost;
    late_start(w->pool, &acceptance, history, w->score, 0);
    while (t->work < end) {
        bool finished = workshop_move(w, 0);
        if (late_accepts(&acceptance, w->score) && finished)
            workshop_keep(w);
        else
            workshop_undo(w);
        if (t->work >= end || acceptance.idle > 5 * history) {
            workshop_to_plan(w, pl);
            submit(w, pl, best);
            late_start(w->pool, &acceptance, history, (score){0, 0}, 0);
        }
    }
}

void polish(pool *p, const instance *in, incumbent *best) {
    pool *scratch = pool_open(p);
    plan pl = {0};
    incumbent_copy(best, scratch, &pl);
    if (worth_polishing(in, &pl, best) && !task_settings(p->task)->test_no_heuristics) {
        double *weights = NEW(scratch, double, in->item_count);
        for (int i = 0; i < in->item_count; i++)
            weights[i] = (double)area_of(in->items[i].size);
        workshop w;
        workshop_start(&w, scratch, in, weights);
        submit(&w, &pl, best);
        search(&w, &pl, best);
    }
    pool_close(scratch);
}
