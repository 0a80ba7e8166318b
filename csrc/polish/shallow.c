/* The bin-packing engine on the same items in three stages, with the cost to meet as its bound. */
#include "binpack/binpack.h"
#include "polish/phases.h"

typedef struct {
    pool *pool;
    goal *goal;
    instance instance;
    int32_t *item_of, *stock_of; /* in the goal's instance */
    int64_t cost;
    incumbent best;
    plan found;
} attempt;

static bool yields_an_item(const instance *in, const stock *sheet) {
    for (int i = 0; i < in->item_count; i++)
        if (item_fits(&in->items[i], sheet->size, in->stages))
            return true;
    return false;
}

/* Engines take no item without copies, and no stock without items. */
static void describe(attempt *a, const goal *g) {
    const instance *from = &g->instance;
    instance *in = &a->instance;
    in->stages = shallow_rule(from->stages);
    in->items = NEW(a->pool, item, from->item_count);
    in->stocks = NEW(a->pool, stock, from->stock_count);
    a->item_of = NEW(a->pool, int32_t, from->item_count);
    a->stock_of = NEW(a->pool, int32_t, from->stock_count);
    for (int32_t i = 0; i < from->item_count; i++)
        if (from->items[i].count) {
            a->item_of[in->item_count] = i;
            in->items[in->item_count++] = from->items[i];
        }
    for (int32_t s = 0; s < from->stock_count; s++)
        if (yields_an_item(in, &from->stocks[s])) {
            a->stock_of[in->stock_count] = s;
            in->stocks[in->stock_count++] = from->stocks[s];
        }
    if (g->best->maximise)
        in->stocks->count = in->stocks->cost = 1;
    a->cost = g->best->maximise ? 1 : g->best->cost;
}

static void search(void *argument) {
    attempt *a = argument;
    incumbent_bound(&a->best, a->pool->task, a->cost);
    binpack_start(a->pool, &a->instance, &a->best);
    /* Once the bound has passed the cost, no better plan in three stages is of use. */
    a->best.ceiling = a->cost;
    if (!a->best.closed && a->best.bound <= a->cost)
        binpack_solve(a->pool, &a->instance, &a->best);
}

static void take_result(void *argument) {
    attempt *a = argument;
    goal *g = a->goal;
    g->best->depth = a->best.bound > a->cost ? G2P_DEPTH_SAVES : G2P_DEPTH_MAY_SAVE;
    if (a->best.value > a->cost)
        return;
    incumbent_copy(&a->best, a->pool, &a->found);
    for (int64_t i = 0; i < a->found.placements.count; i++)
        a->found.placements.at[i].item = a->item_of[a->found.placements.at[i].item];
    for (int64_t i = 0; i < a->found.patterns.count; i++)
        a->found.patterns.at[i].stock = a->stock_of[a->found.patterns.at[i].stock];
    goal_offer(a->pool, g, &a->found);
}

void make_shallow(pool *p, goal *g) {
    attempt a = {.pool = pool_open(p), .goal = g};
    describe(&a, g);
    incumbent_start(&a.best, &a.instance, PROBLEM_BPP);
    incumbent_search_apart(&a.best, a.pool, search, NO_LIMIT, take_result, &a);
}
