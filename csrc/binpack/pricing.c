#include "binpack/pricing.h"

#include "binpack/exact_pricing.h"
#include "core/cut_tree.h"
#include "knapsack/lengths.h"
#include "knapsack/patterns.h"
#include "knapsack/prepare.h"
#include "knapsack/staged.h"
#include "search/ruin_knapsack.h"

/* A knapsack that has failed within less work than this may simply need more. */
enum { WORK_FOR_RELAXING = 8000000 };

/* The dearest sheet is worth this much: rounding then costs a bound under a millionth an item. */
static const double PRICE_SCALE = 1 << 26;

pricer *pricer_new(pool *p, master *m) {
    const instance *in = m->instance;
    pricer *pr = NEW(p, pricer, 1);
    *pr = (pricer){.pool = p, .master = m, .prices = prices_new(p, in)};
    pr->by_lengths = is_one_dimensional(in);
    pr->break_even = NEW(p, int64_t, in->stock_count);
    pr->wanted = NEW(p, int64_t, in->stock_count);
    pr->items = NEW(p, item, in->item_count);
    return pr;
}

void pricer_read_duals(pricer *pr, double margin) {
    const master *m = pr->master;
    const double *duals = simplex_duals(m->lp);
    for (int i = 0; i < m->rest.item_count; i++) {
        double dual = duals[i] > 0 ? MIN(duals[i], m->penalty) : 0;
        pr->items[i] = m->rest.items[i];
        pr->items[i].profit = pr->prices.items[i] = (int64_t)(dual * PRICE_SCALE);
    }
    for (int s = 0; s < m->rest.stock_count; s++) {
        double scarcity = duals[m->rest.item_count + s];
        double worth = (double)m->rest.stocks[s].cost / m->cost_scale +
                       (scarcity > 0 ? MIN(scarcity, 1e9) : 0);
        pr->break_even[s] = (int64_t)(worth * PRICE_SCALE) + 1;
        pr->wanted[s] =
            MAX((int64_t)MIN(worth * PRICE_SCALE * margin, 1e18), pr->break_even[s] + 1);
    }
}

instance pricer_sheet(const pricer *pr, int stock_index) {
    instance sheet = pr->master->rest;
    sheet.items = pr->items;
    sheet.stocks += stock_index;
    sheet.stock_count = 1;
    return sheet;
}

static int64_t worth_of(const pricer *pr, const plan *pl, int64_t index) {
    const pattern *sheet = &pl->patterns.at[index];
    int64_t worth = 0;
    for (int64_t i = 0; i < sheet->count; i++)
        worth += pr->prices.items[pl->placements.at[sheet->first + i].item];
    return worth;
}

/* With `keep_all`, patterns that do not lower the cost now are added too, as they soon may. */
static int collect(pricer *pr, pool *scratch, const plan *found, int stock_index, bool keep_all) {
    instance sheet = pricer_sheet(pr, stock_index);
    cut_tree tree = {0};
    int wanted = 0;
    for (int64_t i = 0; i < found->patterns.count; i++) {
        int64_t worth = worth_of(pr, found, i);
        if ((keep_all || worth > pr->break_even[stock_index]) &&
            (!sheet.stages.limit || cut_tree_build(scratch, &tree, &sheet, found, i)) &&
            master_add(pr->master, found, i, stock_index))
            wanted += worth >= pr->wanted[stock_index];
    }
    return wanted;
}

/* Copies a pattern of the master as one for the first stock, less what `rest` no longer needs. */
static void copy_needed(pricer *pr, pool *scratch, int32_t column, plan *out) {
    const plan *all = &pr->master->patterns;
    const pattern *source = &all->patterns.at[column];
    plan_open(scratch, out, 0, 1);
    for (int64_t i = 0; i < source->count; i++) {
        const placement *part = &all->placements.at[source->first + i];
        if (pr->items[part->item].count > 0 && pr->items[part->item].profit > 0) {
            plan_place(scratch, out, part->item, part->at, part->rotated);
            pr->items[part->item].count--;
        }
    }
    for (int64_t i = LAST(out->patterns).first; i < out->placements.count; i++)
        pr->items[out->placements.at[i].item].count++;
}

static int refit_stock(pricer *pr, pool *scratch, int stock_index, int moves) {
    const master *m = pr->master;
    instance sheet = pricer_sheet(pr, stock_index);
    plan starts = {0}, found = {0};
    for (int place = 0; place < m->rows; place++) {
        double value;
        int32_t column = simplex_basic(m->lp, place, &value);
        if (column >= 0 && m->patterns.patterns.at[column].stock == stock_index)
            copy_needed(pr, scratch, column, &starts);
    }
    ruin_knapsack *r = ruin_knapsack_new(scratch, prepare(scratch, &sheet, false), NULL);
    /* The start past the last is an empty sheet. */
    for (int64_t i = 0; i <= starts.patterns.count; i++)
        ruin_knapsack_refit(r, &starts, i, moves, scratch, &found);
    return collect(pr, scratch, &found, stock_index, false);
}

int price_by_refitting(pricer *pr, int moves) {
    int wanted = 0;
    for (int s = 0; s < pr->master->rest.stock_count && !pr->by_lengths; s++) {
        pool *scratch = pool_open(pr->pool);
        if (pr->master->rest.stocks[s].count > 0)
            wanted += refit_stock(pr, scratch, s, moves);
        pool_close(scratch);
    }
    return wanted;
}

/* What fits with the items rounded up and the sheet rounded down fits as it really is. */
static instance rounded_sheet(const pricer *pr, pool *p, int stock_index, length unit) {
    instance sheet = pricer_sheet(pr, stock_index);
    sheet.items = COPY(p, sheet.items, sheet.item_count);
    sheet.stocks = COPY(p, sheet.stocks, 1);
    for (int a = X; a <= Y; a++) {
        sheet.stocks->size[a] = MAX(sheet.stocks->size[a] / unit, 1);
        for (int i = 0; i < sheet.item_count; i++) {
            sheet.items[i].size[a] = (sheet.items[i].size[a] - 1) / unit + 1;
            if (pr->master->rest.stocks[stock_index].size[a] < unit)
                sheet.items[i].count = 0;
        }
    }
    return sheet;
}

int price_by_tables(pricer *pr, length unit) {
    int wanted = 0;
    for (int s = 0; s < pr->master->rest.stock_count && wanted >= 0; s++) {
        pool *scratch = pool_open(pr->pool);
        instance sheet = rounded_sheet(pr, scratch, s, unit);
        plan found = {0};
        const catalogue *c = prepare(scratch, &sheet, false);
        int64_t bound = has_staged_table(c->stages) ? staged_patterns(scratch, c, &found)
                                                    : corner_patterns(scratch, c, &found);
        for (int64_t i = 0; i < found.placements.count; i++)
            for (int a = X; a <= Y; a++)
                found.placements.at[i].at[a] *= unit;
        pr->prices.capacities[s] = bound;
        wanted = bound < 0 ? -1 : wanted + collect(pr, scratch, &found, s, true);
        pool_close(scratch);
    }
    return wanted;
}

static int64_t best_sheets(pool *p, const instance *sheet, int64_t wanted, int64_t work,
                           plan *found) {
    bool must_relax = task_settings(p->task)->test_relaxed_counts;
    int64_t bound = must_relax ? G2P_MAX_TOTAL : knapsack_within(p, sheet, wanted, work, found);
    bool is_open = bound >= wanted && plan_profit(sheet, found) < wanted;
    if (!must_relax && !(is_open && work >= WORK_FOR_RELAXING))
        return bound;
    int64_t relaxed =
        knapsack_relaxed(p, sheet, wanted, work, NEW(p, item, sheet->item_count), found);
    return MIN(bound, relaxed);
}

static int price_stock_exactly(pricer *pr, int stock_index, int64_t work) {
    pool *scratch = pool_open(pr->pool);
    instance sheet = pricer_sheet(pr, stock_index);
    int64_t *capacity = &pr->prices.capacities[stock_index];
    plan found = {0};
    TALLY(scratch->task, exact_pricings);
    if (pr->by_lengths)
        *capacity = length_patterns(scratch, &sheet, pr->break_even[stock_index] + 1, &found);
    pr->by_lengths &= *capacity >= 0;
    if (!pr->by_lengths)
        *capacity = best_sheets(scratch, &sheet, pr->wanted[stock_index], work, &found);
    int count = collect(pr, scratch, &found, stock_index, true);
    pool_close(scratch);
    return count;
}

int price_exactly(pricer *pr, int64_t work) {
    int wanted = 0;
    for (int s = 0; s < pr->master->rest.stock_count; s++)
        wanted += price_stock_exactly(pr, s, work);
    return wanted;
}
