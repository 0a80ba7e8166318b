#include "saw/workload.h"

#include "core/map.h"

/* Milliseconds, for a problem without a model: its plan should still be quick to saw. */
enum { USUAL_CYCLE = 67000, USUAL_CUT = 12000, USUAL_RECUT = 26000, USUAL_SETUP = 30000 };

/* What a cut weighs against a piece of average area, where time has no price. */
static const double CUT_WEIGHT = 0.04;

bool suits_saw_search(const g2p_problem *problem) {
    g2p_problem rest = *problem;
    rest.rules[G2P_MIN_WASTE] = 0;
    rest.defects.count = 0;
    return !problem_has_plant_rules(&rest) &&
           !(problem->rules[G2P_MIN_WASTE] && problem->rules[G2P_SOFT_TRIMS]);
}

static void add_boards(pool *p, workload *w) {
    const g2p_problem *problem = w->problem;
    bool counts_sheets = problem_counts_sheets(problem);
    w->boards = NEW(p, board, problem->stocks.count);
    for (int64_t row = 0; row < problem->stocks.count; row++) {
        const stock *s = &problem->stocks.at[row];
        board *b = &w->boards[row];
        problem_usable_size(problem, s, b->size);
        b->count = !area_of(b->size) ? 0 : s->count == G2P_UNLIMITED ? G2P_MAX_COUNT : s->count;
        if (task_settings(p->task)->problem == PROBLEM_KP)
            b->count = MIN(b->count, 1);
        for (int a = X; a <= Y; a++) {
            b->size[a] += problem->kerf;
            b->untrimmed[a] = s->size[a] + problem->kerf;
        }
        b->area = (double)area_of(b->size);
        b->cost = w->aim == FOR_MOST_PROFIT ? 0 : counts_sheets ? 1 : (double)s->cost;
    }
    for (int64_t k = 0; k < problem->defects.count; k++)
        w->boards[problem->defects.at[k].stock].count = 0;
}

static void add_member(pool *p, workload *w, unit *u, int32_t row) {
    const item *it = &w->problem->items.at[row];
    int64_t reach = (int64_t)u->size[u->axis] + it->size[u->axis] + w->problem->kerf;
    u->size[u->axis] = (length)MIN(reach, INT32_MAX);
    u->size[!u->axis] = MAX(u->size[!u->axis], it->size[!u->axis] + w->problem->kerf);
    u->may_rotate &= it->may_rotate;
    u->area += area_of(it->size);
    u->gain += w->aim == FOR_MOST_PROFIT ? it->profit : area_of(it->size);
    u->member_count++;
    w->unit_of[row] = (int32_t)w->units.count;
    PUSH(p, w->members, row);
}

/* `next` links the rows of a group. */
static void add_unit(pool *p, workload *w, int32_t first, const int32_t *next) {
    const item *items = w->problem->items.at;
    membership own = problem_membership(w->problem, first);
    unit u = {(int32_t)w->members.count, .axis = own.axis, .is_group = own.group, true};
    for (int32_t row = first; row != NO_ROW; row = next[row])
        for (int64_t k = own.group ? items[row].count : 1; k > 0; k--)
            add_member(p, w, &u, row);
    u.may_rotate &= u.is_group || u.size[X] != u.size[Y];
    u.most = own.group ? 1 : items[first].count;
    u.needed = w->aim == FOR_MOST_PROFIT ? 0 : u.most;
    u.most += w->aim == FOR_EXTRAS && !own.group ? own.extra : 0;
    if (u.most)
        PUSH(p, w->units, u);
    else
        w->unit_of[first] = NO_ROW;
}

static void add_units(pool *p, workload *w) {
    int32_t count = (int32_t)w->problem->items.count, *next = NEW(p, int32_t, count);
    map first_of_group = {0};
    w->unit_of = NEW(p, int32_t, count);
    for (int32_t row = count - 1; row >= 0; row--) {
        int32_t group = problem_membership(w->problem, row).group;
        next[row] = w->unit_of[row] = NO_ROW;
        if (group && w->problem->items.at[row].count) {
            int32_t *first = map_entry(p, &first_of_group, (uint64_t)group);
            next[row] = *first;
            *first = row;
        }
    }
    for (int32_t row = 0; row < count; row++) {
        int32_t group = problem_membership(w->problem, row).group;
        if (!group || map_get(&first_of_group, (uint64_t)group) == row)
            add_unit(p, w, row, next);
    }
}

static bool reaches_into_trim(const g2p_problem *problem, const g2p_solution *s, int64_t k) {
    int64_t layout = solution_cell(s, G2P_PLACEMENTS, G2P_LAYOUT, k);
    length usable[2];
    problem_usable_size(
        problem, &problem->stocks.at[solution_cell(s, G2P_LAYOUTS, G2P_STOCK, layout)], usable);
    return solution_cell(s, G2P_PLACEMENTS, G2P_WIDTH, k) > usable[X] ||
           solution_cell(s, G2P_PLACEMENTS, G2P_HEIGHT, k) > usable[Y];
}

static void allow_tight_trims(workload *w, const g2p_solution *model) {
    for (int64_t k = 0; k < solution_rows(model, G2P_PLACEMENTS); k++) {
        unit *u = &w->units.at[w->unit_of[solution_cell(model, G2P_PLACEMENTS, G2P_ITEM, k)]];
        if (!u->is_group && reaches_into_trim(w->problem, model, k))
            u->may_be_tight[solution_cell(model, G2P_PLACEMENTS, G2P_ROTATED, k)] = true;
    }
}

static void set_times(workload *w) {
    const length *rules = w->problem->rules;
    bool has_model = problem_has_saw_time(w->problem);
    w->weighs_area = has_model ? 1e-4 : 1;
    w->cycle_time = has_model ? rules[G2P_CYCLE_TIME] : USUAL_CYCLE;
    w->cut_time = has_model ? rules[G2P_CUT_TIME] : USUAL_CUT;
    w->recut_time = has_model ? rules[G2P_RECUT_TIME] : USUAL_RECUT;
    w->setup_time = has_model ? rules[G2P_SETUP_TIME] : USUAL_SETUP;
}

/* By the largest stock that has a cost, as small pieces are often free. */
static double price_of_area(const workload *w) {
    const board *largest = NULL;
    for (const board *b = w->boards; b < w->boards + w->problem->stocks.count; b++)
        if (b->count && b->cost > 0 && (!largest || b->area > largest->area))
            largest = b;
    return largest ? largest->cost / largest->area : 1 / w->mean_area;
}

static void set_prices(workload *w) {
    double pieces = 0, area = 0, gain = 0;
    for (int64_t k = 0; k < w->units.count; k++) {
        const unit *u = &w->units.at[k];
        double copies = (double)MAX(u->needed, 1);
        pieces += copies;
        area += copies * (double)u->area;
        gain += copies * (double)u->gain;
    }
    w->mean_area = pieces > 0 ? area / pieces : 1;
    w->area_price = price_of_area(w);
    w->gain_price = w->area_price * area / MAX(gain, 1);
    double typical = MAX(w->cut_time, (w->recut_time + w->cycle_time + w->setup_time) / 16);
    w->time_price = CUT_WEIGHT * w->area_price * w->mean_area / typical;
    if (w->aim == FOR_LEAST_COST)
        w->time_price = MAX(w->time_price, w->problem->saw_rate);
    w->cut_price = w->time_price * typical;
    /* Time only decides among plans with the same gain. */
    if (w->aim != FOR_LEAST_COST)
        w->time_price /= 16;
}

workload workload_of(pool *p, const g2p_problem *problem, const piling *piles, aim goal,
                     const g2p_solution *model) {
    const length *rules = problem->rules;
    workload w = {problem, piles, goal, .book = MAX(rules[G2P_BOOK], 1)};
    w.most_open =
        rules[G2P_MAX_OPEN_STACKS] ? rules[G2P_MAX_OPEN_STACKS] - piles->passing : NO_LIMIT;
    w.waste_gap = rules[G2P_MIN_WASTE] ? (int64_t)rules[G2P_MIN_WASTE] + problem->kerf : 0;
    w.head_gap = rules[G2P_HEAD_TRIM] ? MAX(rules[G2P_HEAD_TRIM], w.waste_gap) : 0;
    add_boards(p, &w);
    add_units(p, &w);
    if (problem->has_tight_trim)
        allow_tight_trims(&w, model);
    set_times(&w);
    set_prices(&w);
    return w;
}
