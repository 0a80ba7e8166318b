#include "search/polish.h"

#include <string.h>

#include "search/packing.h"

enum {
    WORK_PER_PAIR = 120000, /* of pieces */
    MOST_WORK = 150000000,
    KNAPSACK_SHARE = 6,      /* one in this, as knapsacks are often solved by the thousand */
    LEAST_WASTE_ONE_IN = 10, /* a knapsack with less waste has no offcut worth the time */
    MOST_HISTORY = 100,
    PATIENCE = 20,        /* histories without a change, after which a search has settled */
    FAILED_STRIPS = 4,    /* in a round */
    MOST_STALE = 30,      /* rounds without a larger offcut */
    ANY_SHEET_ONE_IN = 4, /* strips; the others are taken off the emptiest sheet */
};

static const double MOST_GROWTH = 0.1; /* of the offcut in one step */

int64_t polish_work(const plan *pl) {
    return MIN(WORK_PER_PAIR * pl->placements.count * MIN(pl->placements.count, 1000), MOST_WORK);
}

typedef struct {
    pool *pool;
    const instance *instance;
    incumbent *best;
    instance narrowed; /* with one more stock: a sheet without the offcut that is sought */
    packing packing;
    late_acceptance late;
    plan plan, trial; /* the plan has the largest offcut so far */
    int64_t offcut, history;
    int64_t end; /* of the work */
} polisher;

/* Judges a plan by the real measure. */
static void submit(polisher *s, const plan *pl) {
    cut_tree *tree = &s->packing.tree;
    int64_t offcut = 0, cuts = 0;
    for (int64_t i = 0; i < pl->patterns.count; i++) {
        task_spend(s->pool->task, 600 * pl->patterns.at[i].count);
        if (!cut_tree_build(s->pool, tree, s->instance, pl, i))
            return;
        offcut = MAX(offcut, tree->largest_offcut);
        cuts += tree->cuts * pl->patterns.at[i].copies;
    }
    incumbent_refine(s->best, s->pool->task, pl, offcut, cuts);
    if (offcut >= s->offcut && pl != &s->plan)
        plan_copy(s->pool, &s->plan, pl);
    s->offcut = MAX(s->offcut, offcut);
}

static bool worth_polishing(const instance *in, const plan *pl, const incumbent *best) {
    if (pl->placements.count < 2)
        return false;
    int64_t sheet = area_of(in->stocks->size);
    return !best->maximise || sheet - pattern_area(in, pl, 0) >= sheet / LEAST_WASTE_ONE_IN;
}

static bool may_go_on(const polisher *s) {
    return s->pool->task->work < s->end && s->late.idle <= PATIENCE * s->history;
}

static void move(polisher *s, double ceiling) {
    bool finished = packing_move(&s->packing, ceiling);
    if (late_accepts(&s->late, s->packing.score) && finished)
        packing_keep(&s->packing);
    else
        packing_undo(&s->packing);
}

/* Moves that keep every item placed, steered by the sum of squared leftovers, until they settle. */
static void gather_waste(polisher *s) {
    packing *w = &s->packing;
    w->instance = s->instance;
    packing_load(w, &s->plan, 0);
    w->cost_limit = w->cost;
    late_start(s->pool, &s->late, s->history, (score){0, 0}, 0); /* so the first moves are free */
    while (may_go_on(s))
        move(s, 0);
    packing_to_plan(w, &s->trial);
    submit(s, &s->trial);
}

/* Loads the plan with the items of one sheet unplaced, and no stock but the sheets at hand. */
static void load_without(polisher *s, int64_t index) {
    packing *w = &s->packing;
    const pattern *patterns = s->plan.patterns.at;
    for (int k = 0; k < s->instance->stock_count; k++)
        s->narrowed.stocks[k].count = 0;
    plan_clear(&s->trial);
    for (int64_t i = 0; i < s->plan.patterns.count; i++) {
        int64_t copies = patterns[i].copies - (i == index);
        s->narrowed.stocks[patterns[i].stock].count += copies;
        if (copies)
            plan_append(s->pool, &s->trial, &s->plan, i, copies);
    }
    w->instance = &s->narrowed;
    packing_load(w, &s->trial, 0);
    for (int64_t i = 0; i < patterns[index].count; i++)
        PUSH(s->pool, w->unplaced, s->plan.placements.at[patterns[index].first + i].item);
    w->cost_limit = INT64_MAX;
    packing_shed(w);
}

/* Takes a strip larger than the best offcut off one sheet. Returns that sheet's stock, or -1 if no
 * such strip is possible. */
static int narrow_a_sheet(polisher *s, double growth) {
    rng *random = &s->pool->task->rng;
    int64_t index = random_below(random, ANY_SHEET_ONE_IN)
                        ? emptiest_pattern(s->instance, &s->plan)
                        : random_below(random, s->plan.patterns.count);
    int axis = (int)random_below(random, 2), stock_index = s->plan.patterns.at[index].stock;
    stock *rest = &s->narrowed.stocks[s->instance->stock_count];
    *rest = s->instance->stocks[stock_index];
    int64_t strip = (int64_t)((double)s->offcut * growth) / rest->size[!axis] + 1;
    task_spend(s->pool->task, 100 + 5 * s->plan.placements.count);
    if (strip >= rest->size[axis])
        return -1;
    rest->size[axis] -= (length)strip;
    rest->count = 1;
    load_without(s, index);
    return stock_index;
}

static bool widen_offcut(polisher *s, double growth) {
    packing *w = &s->packing;
    int stock_index = narrow_a_sheet(s, growth);
    if (stock_index < 0)
        return false;
    late_start(s->pool, &s->late, s->history, w->score, 0);
    while (w->unplaced.count && may_go_on(s))
        move(s, late_ceiling(&s->late));
    if (w->unplaced.count)
        return false;
    packing_to_plan(w, &s->trial);
    for (int64_t i = 0; i < s->trial.patterns.count; i++)
        if (s->trial.patterns.at[i].stock == s->instance->stock_count)
            s->trial.patterns.at[i].stock = stock_index;
    submit(s, &s->trial);
    return true;
}

static void search(polisher *s) {
    const instance *in = s->instance;
    task *t = s->pool->task;
    double *weights = NEW(s->pool, double, in->item_count);
    for (int i = 0; i < in->item_count; i++)
        weights[i] = (double)area_of(in->items[i].size);
    s->narrowed.stocks = NEW(s->pool, stock, ++s->narrowed.stock_count);
    memcpy(s->narrowed.stocks, in->stocks, (size_t)in->stock_count * sizeof(stock));
    s->history = MIN(s->plan.placements.count / 4 + 1, MOST_HISTORY);
    s->end = t->work + polish_work(&s->plan) / (s->best->maximise ? KNAPSACK_SHARE : 1);
    packing_start(&s->packing, s->pool, &s->narrowed, weights);
    submit(s, &s->plan);
    for (int stale = 0; t->work < s->end && stale < MOST_STALE;) {
        int64_t before = s->offcut;
        gather_waste(s);
        for (int failed = 0; failed < FAILED_STRIPS && t->work < s->end;)
            failed += !widen_offcut(s, failed ? 1 : 1 + MOST_GROWTH * random_unit(&t->rng));
        stale = s->offcut > before ? 0 : stale + 1;
    }
}

void polish(pool *p, const instance *in, incumbent *best) {
    polisher s = {.pool = pool_open(p), .instance = in, .best = best, .narrowed = *in};
    incumbent_copy(best, s.pool, &s.plan);
    if (worth_polishing(in, &s.plan, best) && !task_settings(p->task)->test_no_heuristics)
        search(&s);
    pool_close(s.pool);
}
