#include "core/check.h"

#include "core/check_groups.h"
#include "core/check_plant.h"
#include "core/check_saw.h"
#include "core/map.h"
#include "core/totals.h"

typedef struct {
    int64_t from[2], to[2];
    int64_t stage, axis; /* of the cut that made it */
    bool used;
    bool trimmed; /* by the free last cut */
    bool is_item;
} piece;

typedef struct {
    pool *pool;
    g2p_problem *problem; /* with the rules of the material at hand */
    const g2p_problem *job;
    const g2p_solution *solution;
    int32_t material;
    int64_t job_pieces;
    struct supply {
        bool is_offered, is_shared;
        int32_t user; /* the material that has taken from it last */
        int64_t used;
    } *supplies; /* by stock row */
    map offers;
    LIST(piece) pieces;
    int64_t next_cut, next_placement;
    int64_t *copies; /* by item row */
    wide profit;
} checker;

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

static uint64_t offer_key(int64_t stock_row, int32_t material) {
    return (uint64_t)stock_row << 32 | (uint64_t)material;
}

static bool serves(const checker *c, int64_t stock_row) {
    return !c->supplies[stock_row].is_offered ||
           map_get(&c->offers, offer_key(stock_row, c->material)) != ABSENT;
}

/* Not if some stock that cannot run out holds it within the trims. */
static bool may_be_tight(const checker *c, const item *it) {
    for (int64_t row = 0; row < c->problem->stocks.count; row++) {
        const stock *s = &c->problem->stocks.at[row];
        length usable[2];
        problem_usable_size(c->problem, s, usable);
        if (!can_run_out(s, c->job_pieces) && item_fits(it, usable, (stage_rule){0}) &&
            serves(c, row))
            return false;
    }
    return c->problem->has_tight_trim;
}

/* Of an item, or of a matched group's strip. */
static bool keeps_trims(const checker *c, const item *it, const stock *sheet, const int64_t from[2],
                        const int64_t to[2]) {
    for (int a = X; a <= Y; a++) {
        int64_t near = c->problem->trim[a][NEAR], far = sheet->size[a] - c->problem->trim[a][FAR];
        /* One that covers the trimmed span gives up no more than it must. */
        bool covers = from[a] <= near && to[a] >= far;
        if ((from[a] < near || to[a] > far) && !(covers && may_be_tight(c, it)))
            return false;
    }
    return true;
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
    for (int a = X; a <= Y; a++)
        if (part->to[a] - part->from[a] != it->size[a ^ rotated])
            return "a placement is not the size of its item";
    membership own = problem_membership(c->job, item_row);
    if (own.material != c->material)
        return "items of different materials share a sheet";
    if (!own.group && !keeps_trims(c, it, sheet, part->from, part->to))
        return "a placement is outside the trimmed sheet";
    c->copies[item_row] += copies;
    c->profit += (wide)it->profit * copies;
    return NULL;
}

static const char *check_layout(checker *c, int64_t layout, const stock *sheet, int64_t copies) {
    const char *fault = NULL;
    c->pieces.count = 0;
    PUSH(c->pool, c->pieces, (piece){.to = {sheet->size[X], sheet->size[Y]}});
    while (!fault && solution_in_layout(c->solution, G2P_CUTS, c->next_cut, layout))
        fault = replay_cut(c, c->next_cut++, sheet);
    while (!fault && solution_in_layout(c->solution, G2P_PLACEMENTS, c->next_placement, layout))
        fault = check_placement(c, c->next_placement++, sheet, copies);
    return fault;
}

static const char *check_counts(checker *c) {
    const g2p_solution *s = c->solution;
    for (int64_t row = 0; row < s->tables[G2P_UNPLACED].rows; row++) {
        int64_t copies = solution_cell(s, G2P_UNPLACED, G2P_COPIES, row);
        int64_t item_row = solution_cell(s, G2P_UNPLACED, G2P_ITEM, row);
        if (copies <= 0 || (c->copies[item_row] += copies) > c->problem->items.at[item_row].count)
            return "an item's copies do not add up";
    }
    bool takes_extras = task_settings(c->pool->task)->problem == PROBLEM_BPP;
    for (int64_t row = 0; row < c->problem->items.count; row++) {
        int64_t beyond = c->copies[row] - c->problem->items.at[row].count;
        if (beyond < 0)
            return "an item's copies do not add up";
        if (beyond > takes_extras * problem_membership(c->job, row).extra)
            return "an item is cut too often";
    }
    return NULL;
}

static void note_offers(checker *c) {
    const g2p_problem *job = c->job;
    c->supplies = NEW(c->pool, struct supply, job->stocks.count);
    for (int64_t k = 0; k < job->offers.count; k++) {
        stock_offer offer = job->offers.at[k];
        c->supplies[offer.stock].is_offered = c->supplies[offer.stock].is_shared = true;
        *map_entry(c->pool, &c->offers, offer_key(offer.stock, offer.material)) = true;
    }
    for (int64_t k = 0; k < job->defects.count; k++)
        c->supplies[job->defects.at[k].stock].is_shared = true;
}

static void turn_to_material(checker *c, int64_t item_row) {
    int32_t material = problem_membership(c->job, item_row).material;
    if (material != c->material)
        *c->problem = problem_for_material(c->job, c->material = material);
}

/* A roll is as long as its layout says. */
static stock sheet_of(const checker *c, int64_t layout) {
    const settings *options = task_settings(c->pool->task);
    stock sheet = c->job->stocks.at[solution_cell(c->solution, G2P_LAYOUTS, G2P_STOCK, layout)];
    int axis = (int)options->strip_axis;
    if (options->problem == PROBLEM_SPP)
        sheet.size[axis] =
            (length)MIN(solution_cell(c->solution, G2P_LAYOUTS, G2P_WIDTH + axis, layout),
                        options->strip_limit);
    return sheet;
}

static const char *take_sheets(checker *c, int64_t layout, const stock *sheet, int64_t copies) {
    int64_t row = solution_cell(c->solution, G2P_LAYOUTS, G2P_STOCK, layout);
    int64_t kind = task_settings(c->pool->task)->problem;
    struct supply *supply = &c->supplies[row];
    for (int a = X; a <= Y; a++)
        if (solution_cell(c->solution, G2P_LAYOUTS, G2P_WIDTH + a, layout) != sheet->size[a])
            return "a sheet is not the size of its stock";
    /* One that is passed over has no material. */
    if (solution_in_layout(c->solution, G2P_PLACEMENTS, c->next_placement, layout) &&
        !serves(c, row))
        return "a sheet is not offered to its items' material";
    if (supply->user != c->material && (!supply->is_shared || kind == PROBLEM_SPP))
        supply->used = 0;
    supply->user = c->material;
    supply->used += copies;
    if ((kind == PROBLEM_KP || kind == PROBLEM_SPP) && supply->used > 1)
        return "there is more than one sheet";
    if (kind != PROBLEM_SPP && sheet->count != G2P_UNLIMITED && supply->used > sheet->count)
        return "more sheets are used than are in stock";
    return NULL;
}

static const char *check_layouts(checker *c, wide *cost) {
    const g2p_solution *s = c->solution;
    const settings *options = task_settings(c->pool->task);
    bool counts_sheets = problem_counts_sheets(c->job);
    const char *fault = NULL;
    for (int64_t layout = 0; layout < solution_rows(s, G2P_LAYOUTS) && !fault; layout++) {
        int32_t former = c->material;
        if (solution_in_layout(s, G2P_PLACEMENTS, c->next_placement, layout))
            turn_to_material(c, solution_cell(s, G2P_PLACEMENTS, G2P_ITEM, c->next_placement));
        if (c->material < former)
            return "the materials are out of order";
        stock sheet = sheet_of(c, layout);
        int64_t copies = solution_cell(s, G2P_LAYOUTS, G2P_COPIES, layout);
        if (!(fault = take_sheets(c, layout, &sheet, copies)))
            fault = check_layout(c, layout, &sheet, copies);
        if (options->problem == PROBLEM_SPP)
            *cost += sheet.size[options->strip_axis];
        else
            *cost += (wide)copies * (counts_sheets ? 1 : sheet.cost);
    }
    return fault;
}

static const char *check_strips(checker *c) {
    strip_list strips = {0};
    const char *fault = check_groups(c->pool, c->job, c->solution, &strips);
    for (int64_t k = 0; k < strips.count && !fault; k++) {
        const group_strip *strip = &strips.at[k];
        stock sheet = sheet_of(c, strip->layout);
        turn_to_material(c, strip->first_row);
        if (!keeps_trims(c, &strip->as_item, &sheet, strip->from, strip->to))
            fault = "a matched group is outside the trimmed sheet";
    }
    return fault;
}

static const char *check_all(checker *c) {
    const g2p_solution *s = c->solution;
    wide cost = 0;
    const char *fault = check_layouts(c, &cost);
    if (fault || (fault = check_strips(c)))
        return fault;
    if (problem_has_plant_rules(c->job) && (fault = check_plant_rules(c->pool, c->job, s)))
        return fault;
    if ((fault = check_saw_rules(c->pool, c->job, s)))
        return fault;
    if (c->job->rules[G2P_COUNT_WASTE])
        cost = waste_of(s);
    bool knapsack = seeks_profit(task_settings(c->pool->task));
    if (s->value != (knapsack ? c->profit : cost))
        return "the value is not the plan's";
    if (knapsack ? s->bound < s->value : s->bound > s->value)
        return "the plan is better than its bound";
    return check_counts(c);
}

const char *check_solution(pool *p, const g2p_problem *problem, const g2p_solution *s) {
    g2p_problem rules = problem_for_material(problem, 0);
    checker c = {pool_open(p), &rules, problem, s, .job_pieces = problem_pieces(problem)};
    c.copies = NEW(c.pool, int64_t, problem->items.count);
    note_offers(&c);
    const char *fault = check_all(&c);
    pool_close(c.pool);
    return fault;
}
