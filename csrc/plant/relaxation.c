#include "plant/relaxation.h"

#include <math.h>
#include <string.h>

#include "core/check.h"
#include "core/map.h"
#include "core/totals.h"
#include "run/engines.h"

enum {
    MOST_STAGES = 8, /* the knapsack is slow with more; dropping the limit keeps its bounds */
    MOST_SHEET_SOLVES = 200
};

static int64_t cell(const g2p_solution *s, int table_index, int column, int64_t row) {
    return solution_cell(s, table_index, column, row);
}

/* ---- Bounds from area ---- */

static int by_falling_density(const void *left, const void *right) {
    const item *a = left, *b = right;
    int order = ORDER((wide)b->profit * area_of(a->size), (wide)a->profit * area_of(b->size));
    return order ? order : ORDER(a->count, b->count);
}

static int64_t sheets_on_hand(const relaxation *r, const stock *s) {
    int64_t count = s->count == G2P_UNLIMITED ? G2P_MAX_COUNT : s->count;
    return task_settings(r->task)->problem == PROBLEM_KP ? MIN(count, 1) : count;
}

/* The densest items, and a fraction of the next, in the area of all the stock. */
static int64_t profit_by_area(relaxation *r) {
    const g2p_problem *problem = r->problem;
    item *items = COPY(&r->pool, problem->items.at, problem->items.count);
    SORT(items, problem->items.count, by_falling_density);
    wide room = 0, profit = 0;
    for (int64_t k = 0; k < problem->stocks.count; k++) {
        length usable[2];
        problem_usable_size(problem, &problem->stocks.at[k], usable);
        room += (wide)area_of(usable) * sheets_on_hand(r, &problem->stocks.at[k]);
    }
    for (item *it = items; it < items + problem->items.count && profit < G2P_MAX_TOTAL; it++) {
        if (problem_obstacle(problem, it) >= 0)
            continue;
        int64_t area = area_of(it->size);
        wide whole = MIN(it->count, room / area);
        profit += whole * it->profit;
        room -= whole * area;
        if (whole < it->count)
            return (int64_t)MIN(profit + room * it->profit / area, G2P_MAX_TOTAL);
    }
    return (int64_t)MIN(profit, G2P_MAX_TOTAL);
}

/* ---- One solve of the other engines ---- */

typedef struct {
    g2p_problem problem;
    int32_t *stock_rows; /* of the real problem: for each row, its cleanest like it */
} plain;

static bool has_defects(const g2p_problem *problem, int64_t row) {
    for (int64_t k = 0; k < problem->defects.count; k++)
        if (problem->defects.at[k].stock == row)
            return true;
    return false;
}

/* Rows of stock that differed only by their defects become one. */
static plain without_rules(relaxation *r) {
    const g2p_problem *real = r->problem;
    plain made = {{.items = real->items, .kerf = real->kerf, .stages = real->stages}};
    g2p_problem *q = &made.problem;
    memcpy(q->trim, real->trim, sizeof q->trim);
    q->items.at = COPY(&r->pool, real->items.at, real->items.count);
    for (int64_t row = 0; row < q->items.count; row++)
        q->items.at[row].stack = 0;
    /* A last cut between two items is a stage more. */
    if (real->rules[G2P_LAST_CUT_PARTS_TWO] && !q->stages.exact)
        q->stages = (stage_rule){q->stages.limit + 1, true, q->stages.first};
    if (q->stages.limit > MOST_STAGES)
        q->stages = (stage_rule){0, false, ANY_AXIS};
    made.stock_rows = NEW(&r->pool, int32_t, real->stocks.count);
    q->stocks.at = NEW(&r->pool, stock, real->stocks.count);
    for (int32_t row = 0; row < real->stocks.count; row++) {
        stock s = real->stocks.at[row], *like = q->stocks.at;
        while (like < q->stocks.at + q->stocks.count &&
               (like->cost != s.cost || size_key(like->size) != size_key(s.size)))
            like++;
        int32_t *own = &made.stock_rows[like - q->stocks.at];
        if (like == q->stocks.at + q->stocks.count) {
            q->stocks.at[q->stocks.count++] = s;
            *own = row;
            continue;
        }
        if (s.count && (!like->count || (has_defects(real, *own) && !has_defects(real, row))))
            *own = row;
        bool is_endless = like->count == G2P_UNLIMITED || s.count == G2P_UNLIMITED;
        like->count = is_endless ? G2P_UNLIMITED : MIN(like->count + s.count, G2P_MAX_COUNT);
    }
    return made;
}

/* With one part in `parts` of what is left. Null if it fails. */
static const g2p_solution *solve_plain(relaxation *r, const g2p_problem *problem, int kind,
                                       int64_t parts) {
    budget *b = r->task->budget;
    settings options = *b->settings;
    options.problem = kind;
    options.memory_limit = MAX((b->memory_limit - b->memory) >> 20, 1);
    if (r->until < INFINITY)
        options.time_limit = (int64_t)(MAX(r->until - budget_seconds(b), 0) * 1e6) / parts;
    if (options.work_limit != NO_LIMIT) {
        options.work_limit = MAX(r->work, 0) / parts;
        options.threads = 1; /* or it could not be repeated */
    }
    /* Such a plan seldom passes, so its form is not worth any time. */
    if (r->problem->defects.count || problem_has_stacks(r->problem) || parts > 1)
        options.polish = 0;
    solution_free(r->found);
    r->found = NULL;
    request quiet = {&options, r->asked->interrupt, r->asked->message};
    int error = run_plain(&quiet, engine_for(ENGINE_FAST, kind), problem, &r->found);
    if (error == G2P_ERROR_INTERNAL)
        r->error = error;
    if (error) {
        r->is_settled = false;
        return NULL;
    }
    r->work -= r->found->counters[COUNTER_work];
    r->task->work += r->found->counters[COUNTER_work];
    b->peak_memory = MAX(b->peak_memory, b->memory + r->found->counters[COUNTER_peak_bytes]);
    r->is_settled &= r->found->stopped_by == G2P_STOP_NONE;
    return r->found;
}

static void begin_draft(relaxation *r) {
    solution_free(r->draft);
    r->draft = NULL;
    r->draft = solution_new(r->task);
    solution_start(r->draft);
}

static void offer_draft(relaxation *r) {
    const settings *options = task_settings(r->task);
    g2p_solution *s = r->draft;
    int reason = seeks_profit(options) ? G2P_REASON_NOT_CHOSEN : G2P_REASON_NOT_FOUND;
    list_unplaced(&r->pool, r->problem, NULL, reason, s);
    s->value = s->bound = value_of(r->problem, options, s);
    if (check_solution(&r->pool, r->problem, s) ||
        (r->plan && !is_better_plan(options, s, r->plan)))
        return;
    r->draft = r->plan;
    r->plan = s;
    TALLY(r->task, relaxed_plans);
}

static const g2p_solution *solve_whole(relaxation *r, const plain *q, int kind, int64_t parts) {
    const g2p_solution *found = solve_plain(r, &q->problem, kind, parts);
    if (found) {
        begin_draft(r);
        solution_append(r->draft, r->found, NULL, q->stock_rows, 1);
        r->draft->depth = found->depth;
        offer_draft(r);
    }
    return found;
}

/* ---- The three problems ---- */

static void solve_bins(relaxation *r, const plain *q) {
    const g2p_solution *found = solve_whole(r, q, PROBLEM_BPP, 1);
    if (!found)
        return;
    wide bound = found->bound;
    r->is_short |= has_reason(found, G2P_REASON_STOCK);
    /* All sheets but the last count in full. With several sizes, their number is not known. */
    if (r->problem->rules[G2P_COUNT_WASTE]) {
        bool is_whole = q->problem.stocks.count == 1 && !found->tables[G2P_UNPLACED].rows;
        bound =
            is_whole ? (bound - 1) * area_of(q->problem.stocks.at->size) - area_placed(found) : 0;
    }
    r->bound = (int64_t)MAX(r->bound, bound);
}

static g2p_problem one_sheet_of(const plain *q, int64_t row) {
    g2p_problem sheet = q->problem;
    sheet.stocks.at += row;
    sheet.stocks.count = 1;
    return sheet;
}

/* No sheet is worth more than the best that could be cut from it with all items to choose from. */
static void bound_by_sheets(relaxation *r, const plain *q) {
    wide bound = 0;
    for (int64_t row = 0; row < q->problem.stocks.count && bound < r->bound; row++) {
        g2p_problem sheet = one_sheet_of(q, row);
        const g2p_solution *found =
            solve_plain(r, &sheet, PROBLEM_KP, 2 + q->problem.stocks.count - row);
        if (!found)
            return;
        bound += (wide)found->bound * sheets_on_hand(r, sheet.stocks.at);
    }
    TALLY_BY(r->task, bound_by_sheets, bound < r->bound);
    r->bound = (int64_t)MIN(r->bound, bound);
}

/* Takes the found sheet's items off the counts as often as they allow, and tells how often. */
static int64_t repeat(relaxation *r, item *items, int64_t most) {
    int64_t *uses = NEW(&r->pool, int64_t, r->problem->items.count);
    int64_t count = r->found->tables[G2P_PLACEMENTS].rows;
    for (int64_t k = 0; k < count; k++) {
        int64_t row = cell(r->found, G2P_PLACEMENTS, G2P_ITEM, k), on_sheet = ++uses[row];
        most = MIN(most, items[row].count / on_sheet);
    }
    for (int64_t k = 0; k < count; k++)
        items[cell(r->found, G2P_PLACEMENTS, G2P_ITEM, k)].count -= most;
    pool_free(&r->pool, uses);
    return count ? most : 0;
}

/* The best sheet of what is left, again and again. It uses up the relaxed problem's counts. */
static void fill_in_turn(relaxation *r, plain *q) {
    wide sheets = 0;
    for (int64_t row = 0; row < q->problem.stocks.count; row++)
        sheets += sheets_on_hand(r, &q->problem.stocks.at[row]);
    begin_draft(r);
    for (int64_t row = 0, solves = 0; row < q->problem.stocks.count; row++) {
        g2p_problem sheet = one_sheet_of(q, row);
        for (int64_t left = sheets_on_hand(r, sheet.stocks.at), times = 1; left && times;
             left -= times, sheets -= times) {
            task_check(r->task);
            int64_t parts = (int64_t)MIN(sheets, MOST_SHEET_SOLVES / 10) + 1;
            bool is_found =
                solves++ < MOST_SHEET_SOLVES && solve_plain(r, &sheet, PROBLEM_KP, parts);
            if ((times = is_found ? repeat(r, q->problem.items.at, left) : 0))
                solution_append(r->draft, r->found, NULL, q->stock_rows + row, times);
        }
    }
    offer_draft(r);
}

static bool is_closed(const relaxation *r) {
    return r->plan && r->plan->value == r->bound;
}

static bool may_all_fit(relaxation *r) {
    wide profit = 0;
    for (const item *it = r->problem->items.at; it < r->problem->items.at + r->problem->items.count;
         it++)
        profit += problem_obstacle(r->problem, it) < 0 ? (wide)it->profit * it->count : 0;
    return profit <= r->bound;
}

static void solve_knapsacks(relaxation *r, plain *q) {
    if (q->problem.stocks.count == 1 && sheets_on_hand(r, q->problem.stocks.at) <= 1) {
        const g2p_solution *found = solve_whole(r, q, PROBLEM_KP, 1);
        r->bound = found ? MIN(r->bound, found->bound) : r->bound;
        return;
    }
    if (may_all_fit(r))
        solve_whole(r, q, PROBLEM_BPP, 2);
    if (!is_closed(r))
        bound_by_sheets(r, q);
    if (!is_closed(r) && !problem_has_stacks(r->problem))
        fill_in_turn(r, q);
}

static void solve(void *argument) {
    relaxation *r = argument;
    task_check(r->task);
    plain q = without_rules(r);
    r->is_settled = true;
    if (seeks_profit(task_settings(r->task)))
        solve_knapsacks(r, &q);
    else
        solve_bins(r, &q);
}

void relaxation_offer(relaxation *r, const g2p_solution *found) {
    begin_draft(r);
    solution_append(r->draft, found, NULL, NULL, 1);
    offer_draft(r);
}

void relaxation_start(relaxation *r, const request *asked, const g2p_problem *problem, task *t) {
    *r = (relaxation){asked, problem, t, {.task = t}};
    r->bound = seeks_profit(task_settings(t)) ? profit_by_area(r) : 0;
    if (asked->start)
        relaxation_offer(r, asked->start);
}

void relaxation_solve(relaxation *r, int64_t work, double until) {
    r->work = work;
    r->until = until;
    if (task_guard(r->task, solve, r, NULL, NO_LIMIT))
        r->is_settled = false;
    pool_close(&r->pool);
    if (task_settings(r->task)->test_only_staged) {
        solution_free(r->plan);
        r->plan = NULL;
    }
}

void relaxation_end(relaxation *r) {
    pool_close(&r->pool);
    solution_free(r->found);
    solution_free(r->draft);
    solution_free(r->plan);
}
