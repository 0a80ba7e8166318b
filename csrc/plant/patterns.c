#include "plant/patterns.h"

#include <math.h>

#include "core/simplex.h"
#include "core/totals.h"
#include "staged/beam.h"
#include "staged/cutting.h"

enum {
    LEAST_COPIES = 10, /* of a row, on average */
    MOST_ROWS = 300,   /* of items and stock together, as the LP is dense */
    MOST_SEEDS = 400,
    PRICE_STEPS = 1000000, /* in the dearest item */
    FIRST_PASS = 1000000,
    LONGEST_PASS = 300000000,
    TASTES = 6
};

static const double LEAST_GAIN = 1e-4; /* of a sheet's cost, for a layout to enter */

typedef struct {
    const request *asked;
    const g2p_problem *problem;
    rest_solver *solve_rest;
    settings options; /* whose problem is the knapsack */
    budget budget;
    task task;
    pool pool, *scratch;
    simplex *lp;
    double dearest;
    g2p_solution *columns; /* each layout is one, in their order */
    g2p_solution *found, *plan;
    int64_t pass_work;
    int passes;
} planner;

bool suits_patterns(const g2p_problem *problem, const settings *options) {
    int64_t rows = problem->items.count;
    return options->problem == PROBLEM_BPP && options->dials[DIAL_plant_patterns] &&
           problem_pieces(problem) >= LEAST_COPIES * rows &&
           rows + problem->stocks.count <= MOST_ROWS && !problem_has_stacks(problem) &&
           !problem->rules[G2P_STOCK_IN_ORDER] && !problem->rules[G2P_COUNT_WASTE];
}

/* Free stock costs a little, so that the LP does not waste it. */
static double cost_of(const planner *n, int64_t stock_row) {
    double cost = (double)n->problem->stocks.at[stock_row].cost / n->dearest;
    return problem_counts_sheets(n->problem) ? 1 : MAX(cost, LEAST_GAIN);
}

/* Rows of stock come after the items, and count down to what is on hand. */
static void open_lp(planner *n) {
    const g2p_problem *problem = n->problem;
    int items = (int)problem->items.count;
    n->lp = simplex_new(&n->pool, items + (int)problem->stocks.count, 10);
    for (int row = 0; row < items; row++)
        simplex_set_demand(n->lp, row, (double)problem->items.at[row].count);
    for (int row = 0; row < problem->stocks.count; row++) {
        const stock *s = &problem->stocks.at[row];
        int64_t pieces = problem_pieces(problem);
        simplex_set_demand(n->lp, items + row,
                           -(double)(can_run_out(s, pieces) ? s->count : pieces));
        n->dearest = MAX(n->dearest, MAX((double)s->cost, 1));
    }
}

static void add_column(planner *n, const g2p_solution *from, int32_t layout, int64_t stock_row) {
    int32_t items = (int32_t)n->problem->items.count, count = 0;
    int64_t first = solution_rows(n->columns, G2P_PLACEMENTS),
            own = solution_rows(n->columns, G2P_LAYOUTS);
    solution_pick(n->scratch, n->columns, from, &layout, 1);
    n->columns->tables[G2P_LAYOUTS].columns[G2P_STOCK][own] = stock_row;
    lp_entry *entries = NEW(n->scratch, lp_entry, items + 1);
    for (int64_t k = first; k < solution_rows(n->columns, G2P_PLACEMENTS); k++)
        entries[solution_cell(n->columns, G2P_PLACEMENTS, G2P_ITEM, k)].value++;
    for (int32_t row = 0; row < items; row++)
        if (entries[row].value)
            entries[count++] = (lp_entry){row, entries[row].value};
    entries[count++] = (lp_entry){items + (int32_t)stock_row, -1};
    simplex_add_column(n->lp, cost_of(n, stock_row), entries, count);
    TALLY(&n->task, plant_patterns);
}

/* The problem of one sheet of a row, with the LP's prices as profits. */
static g2p_problem priced_sheet(planner *n, int32_t stock_row, const double *prices) {
    g2p_problem sheet = *n->problem;
    double dearest = LEAST_GAIN;
    item *items = sheet.items.at = COPY(n->scratch, sheet.items.at, sheet.items.count);
    for (int64_t row = 0; row < sheet.items.count; row++)
        dearest = MAX(dearest, prices[row]);
    for (int64_t row = 0; row < sheet.items.count; row++) {
        items[row].profit = (int64_t)(MAX(prices[row], 0) / dearest * PRICE_STEPS);
        items[row].count *= items[row].profit > 0;
    }
    sheet.stocks.at += stock_row;
    sheet.stocks.count = 1;
    sheet.defects.at = NULL;
    sheet.defects.count = sheet.defects.capacity = 0;
    for (int64_t k = 0; k < n->problem->defects.count; k++)
        if (n->problem->defects.at[k].stock == stock_row) {
            PUSH(n->scratch, sheet.defects, n->problem->defects.at[k]);
            LAST(sheet.defects).stock = 0;
        }
    return sheet;
}

/* Tells whether it has found a layout that is worth more than its sheet. */
static bool price_sheet(planner *n, int32_t stock_row, const double *prices) {
    g2p_problem sheet = priced_sheet(n, stock_row, prices);
    batch b;
    if (batch_make(n->scratch, &sheet, &b, sheet.error) || !b.pieces.count)
        return false;
    course best = {NEW(n->scratch, front, b.pieces.count)};
    int64_t levels = (int64_t)((double)b.faces.at->area * (double)b.pieces.count / b.area) + 1;
    pass one = {taste_for(n->passes++), n->pass_work, INFINITY,
                (n->budget.memory_limit - n->budget.memory) / 2, 2 * levels};
    staged_beam(n->scratch, &b, &one, &best);
    task_check(&n->task);
    solution_free(n->found);
    n->found = NULL;
    n->found = solution_new(&n->task);
    cut_course(n->scratch, &b, &best, n->found);
    double worth = -prices[n->problem->items.count + stock_row];
    for (int64_t k = 0; k < solution_rows(n->found, G2P_PLACEMENTS); k++)
        worth += prices[solution_cell(n->found, G2P_PLACEMENTS, G2P_ITEM, k)];
    if (worth <= cost_of(n, stock_row) * (1 + LEAST_GAIN))
        return false;
    add_column(n, n->found, 0, stock_row);
    return true;
}

static void renew_scratch(planner *n) {
    pool_close(n->scratch);
    n->scratch = NULL;
    n->scratch = pool_open(&n->pool);
}

/* Passes grow whenever all tastes have failed. */
static void add_columns(void *argument) {
    planner *n = argument;
    for (int failures = 0; n->pass_work <= LONGEST_PASS;) {
        simplex_solve(n->lp);
        bool any = false;
        for (int32_t row = 0; row < n->problem->stocks.count; row++) {
            renew_scratch(n);
            any |= n->problem->stocks.at[row].count && price_sheet(n, row, simplex_duals(n->lp));
        }
        failures = any ? MAX(failures - 1, 0) : failures + 1;
        if (failures == TASTES) {
            n->pass_work *= 3;
            failures = 0;
        }
    }
}

static void start(void *argument) {
    planner *n = argument;
    const g2p_solution *seeds = n->asked->start;
    n->columns = solution_new(&n->task);
    solution_start(n->columns);
    open_lp(n);
    int64_t count = solution_rows(seeds, G2P_LAYOUTS);
    for (int32_t k = 0; k < count; k += (int32_t)(count / MOST_SEEDS + 1)) {
        renew_scratch(n);
        add_column(n, seeds, k, solution_cell(seeds, G2P_LAYOUTS, G2P_STOCK, k));
    }
}

/* Takes a layout as often as the LP has it whole, and as far as its items and its stock last. */
static void take_column(planner *n, g2p_problem *rest, int32_t column, int64_t copies) {
    g2p_solution *out = n->plan;
    int64_t first = solution_rows(out, G2P_PLACEMENTS), layout = solution_rows(out, G2P_LAYOUTS);
    int64_t *uses = NEW(&n->pool, int64_t, rest->items.count);
    stock *s = &rest->stocks.at[solution_cell(n->columns, G2P_LAYOUTS, G2P_STOCK, column)];
    copies = s->count == G2P_UNLIMITED ? copies : MIN(copies, s->count);
    for (int64_t k = 0; k < solution_rows(n->columns, G2P_PLACEMENTS); k++)
        if (solution_cell(n->columns, G2P_PLACEMENTS, G2P_LAYOUT, k) == column) {
            int64_t row = solution_cell(n->columns, G2P_PLACEMENTS, G2P_ITEM, k),
                    on_sheet = ++uses[row];
            copies = MIN(copies, rest->items.at[row].count / on_sheet);
        }
    if (copies < 1)
        return;
    solution_pick(&n->pool, out, n->columns, &column, 1);
    out->tables[G2P_LAYOUTS].columns[G2P_COPIES][layout] = copies;
    s->count -= s->count == G2P_UNLIMITED ? 0 : copies;
    for (int64_t k = first; k < solution_rows(out, G2P_PLACEMENTS); k++)
        rest->items.at[solution_cell(out, G2P_PLACEMENTS, G2P_ITEM, k)].count -= copies;
}

typedef struct {
    planner *planner;
    g2p_problem rest;
} rounding;

static void round_down(void *argument) {
    planner *n = ((rounding *)argument)->planner;
    g2p_problem *rest = &((rounding *)argument)->rest;
    rest->items.at = COPY(&n->pool, rest->items.at, rest->items.count);
    rest->stocks.at = COPY(&n->pool, rest->stocks.at, rest->stocks.count);
    n->plan = solution_new(&n->task);
    solution_start(n->plan);
    simplex_solve(n->lp);
    for (int place = 0; place < rest->items.count + rest->stocks.count; place++) {
        double copies;
        int32_t column = simplex_basic(n->lp, place, &copies);
        if (column >= 0)
            take_column(n, rest, column, (int64_t)(copies + 1e-6));
    }
}

static void join_rest(void *argument) {
    planner *n = argument;
    solution_append(n->plan, n->found, NULL, NULL, 1);
}

static int plan_rest(planner *n, const g2p_problem *rest) {
    settings options = *n->asked->options;
    options.dials[DIAL_plant_patterns] = 0;
    if (options.time_limit != NO_LIMIT)
        options.time_limit =
            MAX(options.time_limit - (int64_t)(budget_seconds(&n->budget) * 1e6), 0);
    if (options.work_limit != NO_LIMIT)
        options.work_limit = MAX(options.work_limit - n->task.work, 0);
    solution_free(n->found);
    n->found = NULL;
    int error = n->solve_rest(&(request){&options, n->asked->interrupt, n->asked->message}, rest,
                              &n->found);
    n->task.work += error ? 0 : n->found->counters[COUNTER_work];
    run_shielded(&n->task, join_rest, n, &error, n->asked->message);
    return error;
}

static int64_t share_of(int64_t limit, const settings *options) {
    return limit == NO_LIMIT ? limit : limit / 100 * options->dials[DIAL_plant_patterns];
}

int plan_by_patterns(const request *asked, const g2p_problem *problem, rest_solver *solve_rest,
                     g2p_solution **solution) {
    planner n = {asked, problem, solve_rest, *asked->options, .pass_work = FIRST_PASS};
    rounding r = {&n, *problem};
    int error = G2P_OK;
    n.options.problem = PROBLEM_KP;
    n.options.time_limit = share_of(n.options.time_limit, asked->options);
    n.options.work_limit = share_of(n.options.work_limit, asked->options);
    budget_start(&n.budget, &n.options, asked->interrupt);
    task_start(&n.task, &n.budget, 0);
    n.pool.task = &n.task;
    run_shielded(&n.task, start, &n, &error, asked->message);
    /* Without memory a column may be in the LP only in part. */
    bool is_whole =
        !error && task_guard(&n.task, add_columns, &n, NULL, NO_LIMIT) != G2P_STOP_MEMORY;
    if (is_whole)
        run_shielded(&n.task, round_down, &r, &error, asked->message);
    if (is_whole && !error && !(error = plan_rest(&n, &r.rest))) {
        run_hand_over(&n.task, *solution = n.plan);
        n.plan = NULL;
    }
    solution_free(n.plan);
    solution_free(n.found);
    solution_free(n.columns);
    pool_close(&n.pool);
    return error;
}
