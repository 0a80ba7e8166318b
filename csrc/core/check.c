#include "core/check.h"

#include "core/check_plant.h"

typedef struct {
    int64_t from[2], to[2];
    int64_t stage, axis; /* of the cut that made it */
    bool used;
    bool trimmed; /* by the free last cut */
    bool is_item;
} piece;

typedef struct {
    pool *pool;
    const g2p_problem *problem;
    const g2p_solution *solution;
    LIST(piece) pieces;
    int64_t next_cut, next_placement;
    int64_t *copies; /* by item row */
    wide profit;
} checker;

static bool in_layout(const checker *c, int table_index, int64_t row, int64_t layout) {
    return row < c->solution->tables[table_index].rows &&
           solution_cell(c->solution, table_index, G2P_LAYOUT, row) == layout;
}

/* Uses up the piece that a row names, if it is there and is the row's rectangle. */
static piece *claim(checker *c, int table_index, int64_t row) {
    int64_t number = solution_cell(c->solution, table_index, PIECE, row);
    if (number < 0 || number >= c->pieces.count || c->pieces.at[number].used)
        return NULL;
    piece *found = &c->pieces.at[number];
    for (int a = X; a <= Y; a++) {
        int64_t from = solution_cell(c->solution, table_index, G2P_X + a, row);
        int64_t size = solution_cell(c->solution, table_index, G2P_WIDTH + a, row);
        if (size <= 0 || from != found->from[a] || from + size != found->to[a])
            return NULL;
    }
    found->used = true;
    return found;
}

/* Whether it takes nothing from the trimmed sheet. */
static bool is_in_margin(const checker *c, const stock *sheet, int64_t axis, int64_t position) {
    const length *edge = c->problem->trim[axis];
    return position + c->problem->kerf <= edge[NEAR] || position >= sheet->size[axis] - edge[FAR];
}

/* Under a tight trim, edges may come off a piece of any stage, and leave it in that stage. */
static void replay_late_trim(checker *c, const piece *whole, int64_t axis, int64_t position) {
    piece near = *whole;
    near.used = false;
    piece far = near;
    near.to[axis] = position;
    far.from[axis] = position + c->problem->kerf;
    PUSH(c->pool, c->pieces, near);
    PUSH(c->pool, c->pieces, far);
}

static const char *replay_cut(checker *c, int64_t row, const stock *sheet) {
    const piece *whole = claim(c, G2P_CUTS, row);
    if (!whole)
        return "a cut is not on a piece";
    stage_rule rule = c->problem->stages;
    int64_t axis = solution_cell(c->solution, G2P_CUTS, G2P_DIRECTION, row);
    int64_t stage = solution_cell(c->solution, G2P_CUTS, G2P_STAGE, row);
    int64_t position = solution_cell(c->solution, G2P_CUTS, G2P_POSITION, row);
    if (position + c->problem->kerf < whole->from[axis] || position > whole->to[axis])
        return "a cut misses its piece";
    if (stage == 0 && c->problem->has_tight_trim && is_in_margin(c, sheet, axis, position)) {
        replay_late_trim(c, whole, axis, position);
        return NULL;
    }
    if (stage < whole->stage || (stage > 0 && stage == whole->stage && axis != whole->axis))
        return "a cut turns within a stage";
    if (stage == 1 && rule.first != ANY_AXIS && axis != rule.first)
        return "the first stage runs the wrong way";
    bool beyond = rule.limit && stage > rule.limit;
    if (beyond && (rule.exact || whole->trimmed))
        return "a cut is beyond the stage limit";
    piece near = *whole;
    near.stage = stage;
    near.axis = axis;
    near.used = false;
    near.trimmed = beyond;
    piece far = near;
    near.to[axis] = position;
    far.from[axis] = position + c->problem->kerf;
    PUSH(c->pool, c->pieces, near);
    PUSH(c->pool, c->pieces, far);
    return NULL;
}

static bool needs_tight_trim(const g2p_problem *problem, const item *it) {
    for (int64_t s = 0; s < problem->stocks.count; s++) {
        length usable[2];
        problem_usable_size(problem, &problem->stocks.at[s], usable);
        if (item_fits(it, usable, (stage_rule){0}))
            return false;
    }
    return problem->has_tight_trim;
}

static const char *check_placement(checker *c, int64_t row, const stock *sheet, int64_t copies) {
    piece *part = claim(c, G2P_PLACEMENTS, row);
    if (!part)
        return "a placement is not a piece that the cuts leave";
    part->is_item = true;
    const piece *twin = (part - c->pieces.at) % 2 ? part + 1 : part - (part > c->pieces.at);
    if (part->trimmed && twin->is_item && !c->problem->rules[G2P_LAST_CUT_PARTS_TWO])
        return "a cut beyond the stage limit parts two items";
    int64_t item_row = solution_cell(c->solution, G2P_PLACEMENTS, G2P_ITEM, row);
    const item *it = &c->problem->items.at[item_row];
    bool rotated = solution_cell(c->solution, G2P_PLACEMENTS, G2P_ROTATED, row);
    if (rotated && !it->may_rotate)
        return "an item is turned against its grain";
    for (int a = X; a <= Y; a++) {
        if (part->to[a] - part->from[a] != it->size[a ^ rotated])
            return "a placement is not the size of its item";
        int64_t near = c->problem->trim[a][NEAR], far = sheet->size[a] - c->problem->trim[a][FAR];
        /* One that covers the trimmed span gives up no more than it must. */
        bool covers = part->from[a] <= near && part->to[a] >= far;
        if ((part->from[a] < near || part->to[a] > far) &&
            !(covers && needs_tight_trim(c->problem, it)))
            return "a placement is outside the trimmed sheet";
    }
    c->copies[item_row] += copies;
    c->profit += (wide)it->profit * copies;
    return NULL;
}

static const char *check_layout(checker *c, int64_t layout, const stock *sheet, int64_t copies) {
    const char *fault = NULL;
    c->pieces.count = 0;
    PUSH(c->pool, c->pieces, (piece){.to = {sheet->size[X], sheet->size[Y]}});
    while (!fault && in_layout(c, G2P_CUTS, c->next_cut, layout))
        fault = replay_cut(c, c->next_cut++, sheet);
    while (!fault && in_layout(c, G2P_PLACEMENTS, c->next_placement, layout))
        fault = check_placement(c, c->next_placement++, sheet, copies);
    return fault;
}

static const char *check_counts(checker *c) {
    const g2p_solution *s = c->solution;
    for (int64_t row = 0; row < s->tables[G2P_UNPLACED].rows; row++) {
        int64_t copies = solution_cell(s, G2P_UNPLACED, G2P_COPIES, row);
        if (copies <= 0)
            return "an item is cut too often";
        c->copies[solution_cell(s, G2P_UNPLACED, G2P_ITEM, row)] += copies;
    }
    for (int64_t row = 0; row < c->problem->items.count; row++)
        if (c->copies[row] != c->problem->items.at[row].count)
            return "an item's copies do not add up";
    return NULL;
}

const char *check_solution(pool *p, const g2p_problem *problem, const g2p_solution *s) {
    checker c = {.pool = p, .problem = problem, .solution = s};
    c.copies = NEW(p, int64_t, problem->items.count);
    int64_t *stock_used = NEW(p, int64_t, problem->stocks.count);
    wide sheets = 0, cost = 0;
    for (int64_t layout = 0; layout < s->tables[G2P_LAYOUTS].rows; layout++) {
        int64_t row = solution_cell(s, G2P_LAYOUTS, G2P_STOCK, layout);
        int64_t copies = solution_cell(s, G2P_LAYOUTS, G2P_COPIES, layout);
        const stock *sheet = &problem->stocks.at[row];
        const char *flaw = check_layout(&c, layout, sheet, copies);
        if (flaw)
            return flaw;
        if ((stock_used[row] += copies) > sheet->count && sheet->count != G2P_UNLIMITED)
            return "more sheets are used than are in stock";
        sheets += copies;
        cost += (wide)copies * sheet->cost;
    }
    const settings *options = task_settings(p->task);
    bool knapsack = seeks_profit(options);
    if ((options->problem == PROBLEM_KP || options->problem == PROBLEM_SPP) && sheets > 1)
        return "there is more than one sheet";
    const char *fault = problem_has_plant_rules(problem) ? check_plant_rules(p, problem, s) : NULL;
    if (fault)
        return fault;
    if (options->problem == PROBLEM_SPP)
        cost = sheets * problem->stocks.at->size[options->strip_axis];
    else if (problem->rules[G2P_COUNT_WASTE])
        cost = waste_of(s);
    else if (problem_counts_sheets(problem))
        cost = sheets;
    if (s->value != (knapsack ? c.profit : cost))
        return "the value is not the plan's";
    if (knapsack ? s->bound < s->value : s->bound > s->value)
        return "the plan is better than its bound";
    return check_counts(&c);
}
