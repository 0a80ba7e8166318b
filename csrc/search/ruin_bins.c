#include "search/ruin_bins.h"

#include <math.h>

#include "search/packing.h"
#include "search/purchase.h"
#include "search/weights.h"

enum {
    THAWED_PIECES = 2000, /* repeated patterns are opened to about this many pieces */
    MOST_UNPLACED = 5000, /* of those that the stock has no room for, the search holds this many */
    FIRST_HISTORY = 100,
    LONGEST_HISTORY = 20000,
    IDLE_PER_SHEET = 10, /* moves without change, on top of the history, before a shake */
    MOVES_PER_SAMPLE = 50,
    FIRST_PATIENCE = 5000000,
    UNPLANNED_ONE_IN = 4
};

/* Shakes are rare, so each must change which items stay out. */
static const reweighing AT_A_SHAKE = {.gain = 1.2, .kept = 0.95};

struct ruin_bins {
    pool *pool;
    const instance *instance;
    incumbent *best;
    packing packing;
    late_acceptance late;
    double *weights;
    int64_t *left, *bought;
    int64_t next_purchase; /* the work at which, with several stocks, other sheets are tried */
    int64_t patience;      /* the work that a set of sheets gets */
    int64_t history, version, moves;
    double least_loss;
    plan plan;
};

static void list_unplaced(ruin_bins *r, const plan *from) {
    const instance *in = r->instance;
    for (int i = 0; i < in->item_count; i++)
        r->left[i] = in->items[i].count;
    for (const pattern *s = from->patterns.at; s < from->patterns.at + from->patterns.count; s++)
        for (int64_t i = 0; i < s->count; i++)
            r->left[from->placements.at[s->first + i].item] -= s->copies;
    int64_t short_items = 0;
    for (int i = 0; i < in->item_count; i++)
        short_items += r->left[i] > 0;
    for (int32_t i = 0; i < in->item_count; i++)
        for (int64_t k = MIN(r->left[i], MOST_UNPLACED / MAX(short_items, 1) + 1); k > 0; k--)
            PUSH(r->pool, r->packing.unplaced, i);
    task_spend(r->pool->task, 5 * (in->item_count + from->placements.count));
}

static bool has_choice(const ruin_bins *r) {
    return r->instance->stock_count > 1 && r->best->value != INCOMPLETE;
}

static void aim_lower(ruin_bins *r) {
    packing *w = &r->packing;
    r->next_purchase = r->pool->task->work + r->patience;
    r->version = r->best->version;
    w->cost_limit = r->best->value - 1;
    packing_shed(w);
    r->least_loss = w->score.loss;
    late_start(r->pool, &r->late, r->history, w->score, 0);
}

void ruin_bins_adopt(ruin_bins *r, const plan *from) {
    packing_load(&r->packing, from, THAWED_PIECES / MAX(from->placements.count, 1) + 1);
    list_unplaced(r, from);
    aim_lower(r);
}

static void adopt_best(ruin_bins *r) {
    const instance *in = r->instance;
    task *t = r->pool->task;
    incumbent_copy(r->best, r->pool, &r->plan);
    /* Moves open sheets of any stock that they can afford, and seldom hit on the best set. */
    bool is_planned = has_choice(r) && random_below(&t->rng, UNPLANNED_ONE_IN) &&
                      purchase_cheaper(r->pool, in, &r->plan, r->bought);
    ruin_bins_adopt(r, &r->plan);
    for (int s = 0; s < in->stock_count && is_planned; s++)
        r->packing.stock_left[s] = MIN(r->packing.stock_left[s], r->bought[s]);
}

ruin_bins *ruin_bins_new(pool *p, const instance *in, incumbent *best) {
    ruin_bins *r = NEW(p, ruin_bins, 1);
    *r = (ruin_bins){.pool = p, .instance = in, .best = best, .history = FIRST_HISTORY};
    r->weights = NEW(p, double, in->item_count);
    r->left = NEW(p, int64_t, in->item_count);
    r->bought = NEW(p, int64_t, in->stock_count);
    r->patience = FIRST_PATIENCE;
    weigh_by_area(in, r->weights);
    packing_start(&r->packing, p, in, r->weights);
    adopt_best(r);
    return r;
}

static void report(ruin_bins *r) {
    packing_to_plan(&r->packing, &r->plan);
    incumbent_offer(r->best, r->pool->task, &r->plan);
    r->version = r->best->version;
}

/* For when the search has settled. */
static void shake(ruin_bins *r) {
    packing *w = &r->packing;
    int64_t left_out = r->best->value != INCOMPLETE ? w->unplaced.count : 0;
    reweigh_items(r->instance, r->weights, AT_A_SHAKE, w->unplaced.at, left_out);
    r->history = r->history < LONGEST_HISTORY ? r->history + r->history / 50 : FIRST_HISTORY;
    packing_shed(w);
    late_start(r->pool, &r->late, r->history, w->score, 0);
}

static void sample_sheets(ruin_bins *r, pool *seen_pool, plan *seen) {
    const stack_set *sheets = &r->packing.sheets;
    for (int64_t i = 0; i < sheets->touched.count; i++) {
        const layout *l = &sheets->at[sheets->touched.at[i]].layout;
        if (l->nodes.count > 1)
            layout_to_plan(seen_pool, l, seen);
    }
}

static void move(ruin_bins *r, pool *seen_pool, plan *seen) {
    packing *w = &r->packing;
    bool finished = packing_move(w, late_ceiling(&r->late));
    if (seen && finished && ++r->moves % MOVES_PER_SAMPLE == 0)
        sample_sheets(r, seen_pool, seen);
    if (!late_accepts(&r->late, w->score) || !finished) {
        packing_undo(w);
        return;
    }
    packing_keep(w);
    if (!w->unplaced.count) {
        report(r);
        if (r->best->value == INCOMPLETE || w->cost > r->best->value || w->frozen.patterns.count ||
            has_choice(r))
            adopt_best(r);
        else
            aim_lower(r);
    } else if (r->best->value == INCOMPLETE && w->score.loss < r->least_loss) {
        r->least_loss = w->score.loss;
        report(r);
    }
}

/* Where the stock is known to run out, more items may still be placed. */
static bool can_gain(const incumbent *best) {
    return !best->closed || best->value == INCOMPLETE;
}

void ruin_bins_run(ruin_bins *r, int64_t work, pool *seen_pool, plan *seen) {
    task *t = r->pool->task;
    for (int64_t end = t->work + work; t->work < end && can_gain(r->best);) {
        if (r->version != r->best->version)
            adopt_best(r);
        if (t->work > r->next_purchase && has_choice(r)) {
            r->patience += r->patience / 4;
            adopt_best(r);
        }
        move(r, seen_pool, seen);
        if (r->late.idle > r->history + IDLE_PER_SHEET * r->packing.sheets.count)
            shake(r);
    }
}
