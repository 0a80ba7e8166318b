#include "core/totals.h"

static int64_t copies_of(const g2p_solution *s, int64_t placement) {
    int64_t layout = solution_cell(s, G2P_PLACEMENTS, G2P_LAYOUT, placement);
    return solution_cell(s, G2P_LAYOUTS, G2P_COPIES, layout);
}

int64_t *copies_placed(pool *p, const g2p_problem *problem, const g2p_solution *s) {
    int64_t *placed = NEW(p, int64_t, problem->items.count);
    for (int64_t k = 0; k < solution_rows(s, G2P_PLACEMENTS); k++)
        placed[solution_cell(s, G2P_PLACEMENTS, G2P_ITEM, k)] += copies_of(s, k);
    return placed;
}

void list_unplaced(pool *p, const g2p_problem *problem, const int *reasons, int usual_reason,
                   g2p_solution *s) {
    int64_t *placed = copies_placed(p, problem, s);
    s->tables[G2P_UNPLACED].rows = 0;
    s->extra_area = 0;
    for (int64_t row = 0; row < problem->items.count; row++) {
        int64_t left = problem->items.at[row].count - placed[row];
        int reason = reasons && reasons[row] >= 0 ? reasons[row] : usual_reason;
        s->extra_area += (wide)MAX(-left, 0) * area_of(problem->items.at[row].size);
        if (left > 0)
            solution_add(s, G2P_UNPLACED,
                         (int64_t[COLUMN_COUNT]){
                             [G2P_ITEM] = row, [G2P_COPIES] = left, [G2P_REASON] = reason});
    }
    pool_free(p, placed);
}

bool has_reason(const g2p_solution *s, int reason) {
    for (int64_t row = 0; row < solution_rows(s, G2P_UNPLACED); row++)
        if (solution_cell(s, G2P_UNPLACED, G2P_REASON, row) == reason)
            return true;
    return false;
}

static wide area_in(const g2p_solution *s, int table_index, int64_t row) {
    return (wide)solution_cell(s, table_index, G2P_WIDTH, row) *
           solution_cell(s, table_index, G2P_HEIGHT, row);
}

/* What the last cut of the first stage parts from the last sheet, if it holds no item. */
static wide residual_of(const g2p_solution *s) {
    int64_t last = s->tables[G2P_LAYOUTS].rows - 1, cut = s->tables[G2P_CUTS].rows - 1;
    while (cut >= 0 && solution_cell(s, G2P_CUTS, G2P_STAGE, cut) != 1)
        cut--;
    if (cut < 0 || solution_cell(s, G2P_CUTS, G2P_LAYOUT, cut) != last)
        return 0;
    int axis = (int)solution_cell(s, G2P_CUTS, G2P_DIRECTION, cut);
    int64_t position = solution_cell(s, G2P_CUTS, G2P_POSITION, cut);
    for (int64_t row = 0; row < s->tables[G2P_PLACEMENTS].rows; row++)
        if (solution_cell(s, G2P_PLACEMENTS, G2P_LAYOUT, row) == last &&
            solution_cell(s, G2P_PLACEMENTS, G2P_X + axis, row) >= position)
            return 0;
    return (wide)(solution_cell(s, G2P_LAYOUTS, G2P_WIDTH + axis, last) - position) *
           solution_cell(s, G2P_LAYOUTS, G2P_WIDTH + !axis, last);
}

wide area_placed(const g2p_solution *s) {
    wide area = 0;
    for (int64_t row = 0; row < solution_rows(s, G2P_PLACEMENTS); row++)
        area += area_in(s, G2P_PLACEMENTS, row) * copies_of(s, row);
    return area;
}

wide area_of_sheets(const g2p_solution *s) {
    wide area = 0;
    for (int64_t row = 0; row < solution_rows(s, G2P_LAYOUTS); row++)
        area += area_in(s, G2P_LAYOUTS, row) * solution_cell(s, G2P_LAYOUTS, G2P_COPIES, row);
    return area;
}

wide waste_of(const g2p_solution *s) {
    return area_of_sheets(s) - area_placed(s) - residual_of(s);
}

static wide profit_of(const g2p_solution *s) {
    wide profit = 0;
    for (int64_t k = 0; k < solution_rows(s, G2P_PLACEMENTS); k++)
        profit += (wide)solution_cell(s, G2P_PLACEMENTS, G2P_PROFIT, k) * copies_of(s, k);
    return profit;
}

static wide cost_of(const g2p_problem *problem, const settings *options, const g2p_solution *s) {
    bool counts_sheets = problem_counts_sheets(problem);
    wide cost = 0;
    for (int64_t k = 0; k < solution_rows(s, G2P_LAYOUTS); k++) {
        int64_t each = counts_sheets
                           ? 1
                           : problem->stocks.at[solution_cell(s, G2P_LAYOUTS, G2P_STOCK, k)].cost;
        if (options->problem == PROBLEM_SPP)
            each = solution_cell(s, G2P_LAYOUTS, G2P_WIDTH + (int)options->strip_axis, k);
        cost += (wide)each * solution_cell(s, G2P_LAYOUTS, G2P_COPIES, k);
    }
    return cost;
}

int64_t value_of(const g2p_problem *problem, const settings *options, const g2p_solution *s) {
    if (problem->rules[G2P_COUNT_WASTE])
        return (int64_t)waste_of(s);
    return (int64_t)(seeks_profit(options) ? profit_of(s) : cost_of(problem, options, s));
}

int status_of(const settings *options, const g2p_solution *s) {
    if (!seeks_profit(options) && solution_rows(s, G2P_UNPLACED))
        return G2P_INCOMPLETE;
    return s->value == s->bound ? G2P_OPTIMAL : G2P_FEASIBLE;
}

rank rank_of(const settings *options, const g2p_solution *s) {
    if (seeks_profit(options))
        return (rank){0, -s->value, .saw_time = s->saw_time};
    return (rank){area_placed(s) - s->extra_area, s->value, s->saw_cost, s->saw_time};
}

int compare_ranks(rank a, rank b) {
    if (a.placed != b.placed)
        return ORDER(b.placed, a.placed);
    double dearer = (double)(a.cost - b.cost) + (a.saw_cost - b.saw_cost);
    return dearer != 0 ? ORDER(dearer, 0) : ORDER(a.saw_time, b.saw_time);
}
