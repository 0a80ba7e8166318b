#include "search/refill.h"

#include "search/annealing.h"
#include "search/purchase.h"
#include "search/refill_move.h"

enum {
    MOST_PIECES = 500,
    MOST_PIECES_AFRESH = 80,
    AFRESH_ONE_IN = 3,
    SHORTEST_RUN = 60, /* both in moves for each piece */
    LONGEST_RUN = 4000
};

/* The most sheet area for each of the items'. With several stocks, every bit of waste has a price.
 */
static const double LOOSEST = 1.005, LOOSEST_SHEET = 1.04, LOOSEST_MIX = 1.25;

/* The last temperature, at which only slivers are still traded. */
static const double COLD = 0.012;

struct refill {
    refill_state state;
    incumbent *best;
    plan source, start, found;
    int64_t *bought;
    double mean_area;
    cooling run;
    int64_t runs;
    int64_t most_area; /* that this run has seen */
};

static bool profits_are_areas(const instance *in) {
    for (const item *it = in->items; it < in->items + in->item_count; it++)
        if ((wide)it->profit * area_of(in->items->size) !=
            (wide)in->items->profit * area_of(it->size))
            return false;
    return in->items->profit > 0;
}

bool refill_suits(const incumbent *best) {
    const instance *in = best->instance;
    double area = items_area(in);
    /* The areas of all pieces must add up within 64 bits. */
    if (in->stages.exact || count_pieces(in) > MOST_PIECES || area > 1e18)
        return false;
    if (!best->maximise)
        return best->value != INCOMPLETE &&
               area_bought(in, best->value - 1) <
                   area * (in->stock_count > 1 ? LOOSEST_MIX : LOOSEST);
    double density = (double)in->items->profit / (double)area_of(in->items->size);
    double most = density * MIN(area, (double)area_of(in->stocks->size));
    /* Where the bound has found waste, the tables know more about it than this search does. */
    return (double)best->bound >= most * (1 - 1e-12) &&
           (double)best->value * LOOSEST_SHEET > most && profits_are_areas(in);
}

refill *refill_new(pool *p, incumbent *best) {
    refill *r = NEW(p, refill, 1);
    refill_start(&r->state, p, best->instance);
    r->best = best;
    r->bought = NEW(p, int64_t, best->instance->stock_count);
    r->mean_area = items_area(best->instance) / (double)count_pieces(best->instance);
    return r;
}

/* Lists the sheets of the next run one by one: the best plan's, or for bin packing a cheaper set.
 */
static void choose_sheets(refill *r, bool emptied) {
    const instance *in = r->state.instance;
    pool *p = r->state.pool;
    plan_clear(&r->start);
    if (!r->best->maximise && !purchase_cheaper(p, in, &r->source, r->bought))
        return;
    for (int64_t i = 0; i < r->source.patterns.count; i++)
        for (int64_t k = 0; k < r->source.patterns.at[i].copies; k++)
            if (emptied)
                plan_open(p, &r->start, r->source.patterns.at[i].stock, 1);
            else
                plan_append(p, &r->start, &r->source, i, 1);
    for (int s = 0; s < in->stock_count; s++)
        for (int64_t k = 0; k < r->bought[s]; k++)
            plan_open(p, &r->start, s, 1);
}

/* A large item that is left out hardly ever gets back in, so some runs start from empty sheets. */
static void start_run(refill *r) {
    pool *p = r->state.pool;
    incumbent_copy(r->best, p, &r->source);
    int64_t pieces = MAX(r->source.placements.count, 1);
    choose_sheets(r, pieces <= MOST_PIECES_AFRESH && !random_below(&p->task->rng, AFRESH_ONE_IN));
    int64_t moves = pieces * MIN(SHORTEST_RUN * restart_length(++r->runs), LONGEST_RUN);
    r->run = cooling_start(&p->task->rng, moves, COLD, r->mean_area);
    if (!r->start.patterns.count || !refill_load(&r->state, &r->start))
        r->run.moves_left = 0;
    r->most_area = 0;
    task_spend(p->task, 1000);
}

static void report(refill *r) {
    refill_state *s = &r->state;
    if (refill_to_plan(s, &r->found) && incumbent_offer(r->best, s->pool->task, &r->found))
        TALLY(s->pool->task, refill_plans);
}

static void move(refill *r) {
    refill_state *s = &r->state;
    double temperature = cooling_temperature(&r->run);
    r->run.moves_left--;
    if (!refill_anneal(s, temperature) || s->area <= r->most_area)
        return;
    r->most_area = s->area;
    if (r->best->maximise || !s->unplaced.count)
        report(r);
    if (!s->unplaced.count)
        r->run.moves_left = 0;
}

void refill_run(refill *r, int64_t work) {
    task *t = r->state.pool->task;
    for (int64_t end = t->work + work; t->work < end && !r->best->closed;)
        if (r->run.moves_left)
            move(r);
        else
            start_run(r);
}
