#include "core/check_plant.h"

enum { NONE = -1 };

typedef struct {
    int64_t from[2], to[2];
    int64_t cut, placement; /* the row of what divides it, or of what it is */
    int64_t strips[2];      /* the first and the second strip that it lies in, as pieces */
    int64_t last_piece;     /* the one that the last stage divides */
    int64_t cuts[2];        /* of the first and the second stage, in it as a sheet or a strip */
    int64_t item;           /* a row that the last stage cuts from it */
    bool is_trim;
} piece;

typedef struct {
    pool *pool;
    g2p_problem *problem; /* with the rules of the material at hand */
    const g2p_problem *job;
    int32_t material;
    const g2p_solution *solution;
    LIST(piece) pieces;
    LIST(int64_t) waiting;
    LIST(defect) defects; /* of the layout's stock */
    int64_t next_cut, next_placement;
    int64_t *before; /* by row: the row before it in its stack */
    int64_t *done;   /* by row: the copies cut so far */
    bool *is_passed; /* by row: a later row of its stack has been begun */
} checker;

static int64_t cut_cell(const checker *c, int column, int64_t row) {
    return solution_cell(c->solution, G2P_CUTS, column, row);
}

static bool meets_defect(const checker *c, const int64_t from[2], const int64_t to[2]) {
    for (const defect *d = c->defects.at; d && d < c->defects.at + c->defects.count; d++)
        if (from[X] < d->to[X] && d->from[X] < to[X] && from[Y] < d->to[Y] && d->from[Y] < to[Y])
            return true;
    return false;
}

static const char *add_halves(checker *c, int64_t row) {
    const length *rules = c->problem->rules;
    int64_t number = cut_cell(c, PIECE, row), stage = cut_cell(c, G2P_STAGE, row);
    int64_t axis = cut_cell(c, G2P_DIRECTION, row), position = cut_cell(c, G2P_POSITION, row);
    c->pieces.at[number].cut = row;
    piece whole = c->pieces.at[number], blade = whole;
    blade.from[axis] = position;
    blade.to[axis] = position + c->problem->kerf;
    if (rules[G2P_NO_CUTS_THROUGH_DEFECTS] && meets_defect(c, blade.from, blade.to))
        return "a cut goes through a defect";
    int trimmed = position + c->problem->kerf > c->problem->trim[axis][NEAR] ? FAR : NEAR;
    if (stage == 0 && rules[G2P_MIN_WASTE] && rules[G2P_SOFT_TRIMS] >> (2 * axis + trimmed) & 1)
        return "a soft trim is sawn off";
    if (stage == 1 || stage == 2) {
        length most = rules[G2P_MAX_FIRST_CUTS + stage - 1];
        if (++c->pieces.at[stage == 1 ? 0 : whole.strips[0]].cuts[stage - 1] > most && most)
            return "a stage has too many cuts";
    }
    for (int side = NEAR; side <= FAR; side++) {
        piece half = whole;
        *(side == NEAR ? &half.to[axis] : &half.from[axis]) =
            side == NEAR ? blade.from[axis] : blade.to[axis];
        half.cut = NONE;
        half.cuts[0] = half.cuts[1] = 0;
        half.is_trim = stage == 0 && side == trimmed;
        for (int k = 0; k < 2; k++)
            half.strips[k] = stage <= k + 1 ? c->pieces.count : whole.strips[k];
        if (stage < c->problem->stages.limit)
            half.last_piece = c->pieces.count;
        PUSH(c->pool, c->pieces, half);
    }
    return NULL;
}

/* Whether every strip with an item is within its limits, if the first stage divides this axis. */
static bool strips_hold(const checker *c, int first) {
    const length *rules = c->problem->rules;
    for (const piece *p = c->pieces.at; p < c->pieces.at + c->pieces.count; p++) {
        int64_t stage = p->cut == NONE ? 0 : cut_cell(c, G2P_STAGE, p->cut);
        if ((stage == 1 || stage == 2) &&
            cut_cell(c, G2P_DIRECTION, p->cut) != (first ^ (stage - 1)))
            return false;
        for (int k = 0; k < 2 && p->placement != NONE; k++) {
            const piece *strip = &c->pieces.at[p->strips[k]];
            int64_t width = strip->to[first ^ k] - strip->from[first ^ k];
            length most = rules[G2P_MAX_FIRST_STRIP + k];
            if (width < rules[G2P_MIN_FIRST_STRIP + k] || (most && width > most))
                return false;
        }
    }
    return true;
}

/* A side that spans a bar, or a sheet that is as narrow, is not of the saw's making. */
static bool is_too_thin(const checker *c, const piece *p) {
    length least = c->problem->rules[G2P_MIN_WASTE];
    for (int a = X; a <= Y && least; a++) {
        int64_t span = c->pieces.at->to[a] - c->problem->trim[a][NEAR] - c->problem->trim[a][FAR];
        if (p->to[a] - p->from[a] < MIN(least, span))
            return true;
    }
    return false;
}

static const char *take_in_order(checker *c, int64_t item_row, int64_t copies) {
    if (c->is_passed[item_row])
        return "a stack is out of order";
    for (int64_t row = c->before[item_row]; row != NONE && !c->is_passed[row];
         row = c->before[row]) {
        c->is_passed[row] = true;
        if (seeks_profit(task_settings(c->pool->task)) &&
            c->done[row] < c->problem->items.at[row].count)
            return "a knapsack passes over a row of a stack";
    }
    c->done[item_row] += copies;
    return NULL;
}

static bool have_one_size(const item *a, const item *b) {
    return MIN(a->size[X], a->size[Y]) == MIN(b->size[X], b->size[Y]) &&
           MAX(a->size[X], a->size[Y]) == MAX(b->size[X], b->size[Y]);
}

static const char *check_item(checker *c, const piece *p, int64_t copies, bool is_repeat) {
    int64_t item_row = solution_cell(c->solution, G2P_PLACEMENTS, G2P_ITEM, p->placement);
    int64_t *neighbour = &c->pieces.at[p->last_piece].item;
    if (meets_defect(c, p->from, p->to))
        return "an item overlaps a defect";
    if (c->problem->rules[G2P_ONE_ROW_PER_STRIP] && *neighbour != NONE && *neighbour != item_row)
        return "a strip has items of two rows";
    const item *items = c->problem->items.at;
    if (c->problem->rules[G2P_ONE_SIZE_PER_STRIP] && *neighbour != NONE &&
        !have_one_size(&items[*neighbour], &items[item_row]))
        return "a strip has items of two sizes";
    *neighbour = item_row;
    return take_in_order(c, item_row, is_repeat ? copies - 1 : 1);
}

/* Goes through the pieces that the cuts leave, as they come off the saw. */
static const char *check_leaves(checker *c, int64_t first_cut, int64_t placement, int64_t copies,
                                bool is_repeat) {
    const char *fault = NULL;
    c->waiting.count = 0;
    PUSH(c->pool, c->waiting, 0);
    while (c->waiting.count && !fault) {
        const piece *p = &c->pieces.at[POP(c->waiting)];
        if (p->cut != NONE) {
            PUSH(c->pool, c->waiting, 2 * (p->cut - first_cut) + 2);
            PUSH(c->pool, c->waiting, 2 * (p->cut - first_cut) + 1);
        } else if (p->placement == NONE) {
            fault = !p->is_trim && is_too_thin(c, p) ? "a piece of waste is too thin" : NULL;
        } else if (p->placement != placement++) {
            fault = "the placements are not in the order of cutting";
        } else {
            fault = check_item(c, p, copies, is_repeat);
        }
    }
    return fault;
}

static void turn_to_material(checker *c, int64_t layout) {
    if (!solution_in_layout(c->solution, G2P_PLACEMENTS, c->next_placement, layout))
        return;
    int64_t row = solution_cell(c->solution, G2P_PLACEMENTS, G2P_ITEM, c->next_placement);
    int32_t material = problem_membership(c->job, row).material;
    if (material != c->material)
        *c->problem = problem_for_material(c->job, c->material = material);
}

static const char *check_layout(checker *c, int64_t layout) {
    turn_to_material(c, layout);
    const g2p_problem *problem = c->problem;
    int64_t row = solution_cell(c->solution, G2P_LAYOUTS, G2P_STOCK, layout);
    int64_t copies = solution_cell(c->solution, G2P_LAYOUTS, G2P_COPIES, layout);
    int64_t first_cut = c->next_cut, first_placement = c->next_placement;
    const length *size = problem->stocks.at[row].size;
    c->defects.count = c->pieces.count = 0;
    for (int64_t k = 0; k < problem->defects.count; k++)
        if (problem->defects.at[k].stock == row)
            PUSH(c->pool, c->defects, problem->defects.at[k]);
    PUSH(c->pool, c->pieces, (piece){{0, 0}, {size[X], size[Y]}, NONE, NONE, .item = NONE});
    const char *fault = NULL;
    while (!fault && solution_in_layout(c->solution, G2P_CUTS, c->next_cut, layout))
        fault = add_halves(c, c->next_cut++);
    if (fault)
        return fault;
    for (; solution_in_layout(c->solution, G2P_PLACEMENTS, c->next_placement, layout);
         c->next_placement++)
        c->pieces.at[solution_cell(c->solution, G2P_PLACEMENTS, PIECE, c->next_placement)]
            .placement = c->next_placement;
    int first = problem->stages.first;
    if (!(first != Y && strips_hold(c, X)) && !(first != X && strips_hold(c, Y)))
        return "a strip is outside its limits";
    fault = check_leaves(c, first_cut, first_placement, copies, false);
    return fault || copies == 1 ? fault : check_leaves(c, first_cut, first_placement, copies, true);
}

static int by_stack_then_row(const void *left, const void *right) {
    return ORDER(*(const int64_t *)left, *(const int64_t *)right);
}

static void link_stacks(checker *c) {
    int64_t count = c->problem->items.count, *keys = NEW(c->pool, int64_t, count);
    for (int64_t row = 0; row < count; row++)
        keys[row] = c->problem->items.at[row].stack * count + row;
    SORT(keys, count, by_stack_then_row);
    for (int64_t k = 0; k < count; k++) {
        bool follows = k && keys[k] >= count && keys[k] / count == keys[k - 1] / count;
        c->before[keys[k] % count] = follows ? keys[k - 1] % count : NONE;
    }
}

static bool is_stock_in_order(const g2p_problem *problem, const g2p_solution *s) {
    int64_t row = 0, taken = 0;
    for (int64_t layout = 0; layout < s->tables[G2P_LAYOUTS].rows; layout++) {
        for (; row < problem->stocks.count && taken == problem->stocks.at[row].count; taken = 0)
            row++;
        if (solution_cell(s, G2P_LAYOUTS, G2P_STOCK, layout) != row)
            return false;
        taken += solution_cell(s, G2P_LAYOUTS, G2P_COPIES, layout);
    }
    return true;
}

const char *check_plant_rules(pool *p, const g2p_problem *problem, const g2p_solution *s) {
    if (problem->rules[G2P_STOCK_IN_ORDER] && !is_stock_in_order(problem, s))
        return "the stock is not taken in order";
    g2p_problem rules = problem_for_material(problem, 0);
    checker c = {p, &rules, problem, .solution = s};
    c.before = NEW(p, int64_t, problem->items.count);
    c.done = NEW(p, int64_t, problem->items.count);
    c.is_passed = NEW(p, bool, problem->items.count);
    link_stacks(&c);
    const char *fault = NULL;
    for (int64_t layout = 0; layout < s->tables[G2P_LAYOUTS].rows && !fault; layout++)
        fault = check_layout(&c, layout);
    return fault;
}
