#include "binpack/columns.h"

#include <math.h>

#include "knapsack/staged.h"

enum {
    FIRST_TABLE_AREA = 300000,
    FIRST_ALLOWANCE = 2000000,
    COPIES_FOR_TABLES = 4 /* with fewer copies of an item on average, tables overuse them */
};

static const double SLOW_GAIN = 0.1; /* from one table to the next, as a share of rounding's loss */

/* The bound with sheets split at will: a finer measure of prices than the bound itself. */
static double strength_of(const instance *in, prices pr) {
    double cheapest = INFINITY;
    for (int s = 0; s < in->stock_count; s++)
        if (pr.capacities[s])
            cheapest =
                MIN(cheapest, (double)(in->stocks[s].cost + 1e-9) / (double)pr.capacities[s]);
    return isinf(cheapest) ? 0 : cheapest * (double)prices_total(in, pr);
}

columns *columns_new(pool *p, const instance *in, incumbent *best, prices known) {
    columns *c = NEW(p, columns, 1);
    *c = (columns){.pool = p, .instance = in, .best = best, .allowance = FIRST_ALLOWANCE};
    c->master = master_new(p, in);
    c->pricer = pricer_new(p, c->master);
    if (c->pricer->by_lengths)
        master_allow_exchanges(c->master);
    c->strongest = prices_new(p, in);
    prices_copy(in, c->strongest, known);
    c->strength = strength_of(in, known);
    c->uses_tables = !c->pricer->by_lengths && has_copies(in, COPIES_FOR_TABLES) &&
                     (!in->stages.limit || has_staged_table(in->stages));
    c->table_unit = 1;
    for (int s = 0; s < in->stock_count; s++)
        while (area_of(in->stocks[s].size) / c->table_unit / c->table_unit > FIRST_TABLE_AREA)
            c->table_unit *= 2;
    return c;
}

static void take_bound(columns *c) {
    const instance *in = c->instance;
    task *t = c->pool->task;
    prices found = c->pricer->prices;
    double strength = strength_of(in, found);
    if (strength > c->strength) {
        c->strength = strength;
        prices_copy(in, c->strongest, found);
    }
    if (task_settings(t)->test_weak_bounds < 2 &&
        incumbent_bound(c->best, t, prices_bound(c->pool, in, found)))
        TALLY(t, bound_by_lp);
}

/* Whether every stock was shown to have no wanted pattern. */
static bool nothing_wanted(const columns *c) {
    for (int s = 0; s < c->instance->stock_count; s++)
        if (c->pricer->prices.capacities[s] > c->pricer->wanted[s])
            return false;
    return true;
}

/* The factor by which rounding up to a unit inflates the items' area, on average. */
static double rounding_loss(const instance *in, length unit) {
    double rounded = 0, real = 0, added = (unit - 1) / 2.0;
    for (const item *it = in->items; it < in->items + in->item_count; it++) {
        rounded += (double)it->count * (it->size[X] + added) * (it->size[Y] + added);
        real += (double)it->count * (double)area_of(it->size);
    }
    return rounded / real;
}

/* With many copies of each item one table gives good patterns for every item. Tables start rough
 * and quick, and get finer once rounding is what holds the LP up. */
static void price_with_tables(columns *c) {
    while (c->table_unit > 1 && c->cost < c->strength * rounding_loss(c->instance, c->table_unit))
        c->table_unit /= 2;
    if (c->table_unit > 1 && c->cost_at_table &&
        c->cost_at_table - c->cost <
            SLOW_GAIN * c->cost * (rounding_loss(c->instance, c->table_unit) - 1))
        c->table_unit /= 2;
    c->cost_at_table = c->cost;
    int found = price_by_tables(c->pricer, c->table_unit);
    if (found >= 0 && c->table_unit == 1)
        take_bound(c);
    if (found < 0 || (found == 0 && c->table_unit == 1))
        c->uses_tables = false;
    else if (c->table_unit > 1 && found <= c->instance->item_count / 5)
        c->table_unit /= 2;
}

/* Tells whether it showed that nothing is wanted. */
static bool price_with_knapsack(columns *c) {
    int64_t started = c->pool->task->work;
    int found = price_exactly(c->pricer, c->allowance);
    take_bound(c);
    if (found || nothing_wanted(c))
        return !found;
    /* If it had work to spare, its pattern was known: the simplex can do no better. */
    bool stalled = c->pool->task->work - started < c->allowance;
    c->allowance = MIN(2 * c->allowance, (int64_t)1 << 50);
    return stalled;
}

/* The LP can prove at most its own cost rounded up. This is the next lower multiple of the unit. */
static double cost_to_exclude(const columns *c) {
    double unit = (double)cost_unit(c->instance);
    return (ceil(MIN(c->cost / unit - 1e-5, (double)c->best->value / unit)) - 1) * unit;
}

/* To exclude a cost it is enough that no pattern beats its break-even by the LP's ratio to it. */
static double margin_wanted(const columns *c) {
    double lower = cost_to_exclude(c);
    return c->state > LP_FALLING || lower <= 0 ? 1 : c->cost / lower * (1 - 1e-6);
}

static bool price_cheaply(columns *c) {
    return !task_settings(c->pool->task)->test_no_heuristics && c->credit > 0 &&
           price_by_refitting(c->pricer, (int)DIAL(c->pool->task, bins_refit_moves)) > 0;
}

/* A table gives many good patterns for its work, and the knapsack only one, so the cheap way then
 * gets more. */
static void price_thoroughly(columns *c) {
    task *t = c->pool->task;
    int64_t started = t->work;
    if (c->uses_tables) {
        price_with_tables(c);
    } else if (price_with_knapsack(c)) {
        c->state += !c->master->exchanges;
        master_bar_exchanges(c->master);
    }
    c->credit = c->uses_tables ? (t->work - started) / 5 : (t->work - started) * 10;
}

void columns_generate(columns *c, int64_t work, lp_state until) {
    task *t = c->pool->task;
    master_reset(c->master);
    for (int64_t end = t->work + work;
         t->work < end && (c->goes_past_proof || !c->best->closed) && c->state < until;) {
        int64_t started = t->work;
        c->cost = master_solve(c->master);
        if (c->state == LP_FALLING && !c->master->exchanges &&
            (double)c->best->bound > cost_to_exclude(c))
            c->state = LP_SETTLED;
        if (c->state == until)
            return;
        pricer_read_duals(c->pricer, margin_wanted(c));
        bool found = price_cheaply(c);
        c->credit -= t->work - started;
        if (!found)
            price_thoroughly(c);
    }
}
