#include "staged/batch.h"

#include <inttypes.h>

#include "core/map.h"
#include "staged/insertion.h"

/* Beyond this a deeper stage is not used, but it lets two items share a cell. */
enum { DEEPEST = 3 };

static limits limits_of(const g2p_problem *problem) {
    const length *rules = problem->rules;
    int stages = problem->stages.limit ? problem->stages.limit : DEEPEST + 1;
    length kerf = problem->kerf, waste = rules[G2P_MIN_WASTE];
    limits l = {.kerf = kerf, .top = DEEPEST - MIN(stages, DEEPEST)};
    l.gap = waste ? MIN(kerf + waste, G2P_MAX_LENGTH) : 1;
    l.lead = MAX(l.gap, kerf);
    l.is_exact = problem->stages.exact && stages <= DEEPEST;
    l.has_one_row = rules[G2P_ONE_ROW_PER_STRIP] && stages <= DEEPEST;
    l.has_one_size = rules[G2P_ONE_SIZE_PER_STRIP] && stages <= DEEPEST;
    l.has_pairs = !l.is_exact && !rules[G2P_ONE_ROW_PER_STRIP] && !rules[G2P_ONE_SIZE_PER_STRIP] &&
                  (stages > DEEPEST || rules[G2P_LAST_CUT_PARTS_TWO]);
    for (int level = STRIP; level <= CELL; level++) {
        int stage = level - l.top;
        bool is_ruled = stage == 0 || stage == 1;
        length least = is_ruled ? rules[G2P_MIN_FIRST_STRIP + stage] : 0;
        length most = is_ruled ? rules[G2P_MAX_FIRST_STRIP + stage] : 0;
        length cuts = is_ruled ? rules[G2P_MAX_FIRST_CUTS + stage] : 0;
        /* Waste spans its strip or its row, so neither may be thinner than waste may be. */
        l.least[level] = MIN(MAX(least + kerf, level == CELL ? 0 : l.gap), G2P_MAX_LENGTH);
        l.most[level] = most ? MIN(most + kerf, G2P_MAX_LENGTH) : G2P_MAX_LENGTH;
        l.most_cuts[level] = cuts ? cuts : INT32_MAX;
    }
    return l;
}

/* Those of one row of stock. */
typedef struct {
    const defect *at;
    int64_t count;
} defects;

/* A trim stays on if it is soft, or if its cut would cross a defect and may not. */
static bool is_sawn_off(const g2p_problem *problem, const stock *s, defects own, int axis,
                        int side) {
    length trim = problem->trim[axis][side];
    length cut = side == NEAR ? trim - problem->kerf : s->size[axis] - trim;
    for (int64_t k = 0; problem->rules[G2P_NO_CUTS_THROUGH_DEFECTS] && k < own.count; k++)
        if (cut < own.at[k].to[axis] && own.at[k].from[axis] < cut + problem->kerf)
            return false;
    /* Only the least waste can tell a soft trim from a hard one. */
    bool is_soft = problem->rules[G2P_SOFT_TRIMS] >> (2 * axis + side) & 1;
    return !(is_soft && problem->rules[G2P_MIN_WASTE]);
}

/* A piece beside a flaw that stops cuts must leave room for its blade. */
static void add_flaw(const g2p_problem *problem, face *f, const defect *d, bool stops_cuts) {
    flaw made = {.stops_cuts = stops_cuts};
    for (int a = X; a <= Y; a++) {
        int own = a ^ f->is_turned;
        length origin = f->trim[a][NEAR];
        if (d->to[a] <= origin || d->from[a] - origin >= f->size[own] - problem->kerf)
            return;
        made.from[own] = d->from[a] - origin + (stops_cuts ? 0 : problem->kerf);
        made.to[own] = d->to[a] - origin;
    }
    f->flaws[f->flaw_count++] = made;
    f->stops_cuts |= stops_cuts;
}

static int by_right_side(const void *left, const void *right) {
    const flaw *a = left, *b = right;
    for (int axis = X; axis <= Y; axis++)
        if (a->to[axis] != b->to[axis] || a->from[axis] != b->from[axis])
            return a->to[axis] != b->to[axis] ? ORDER(a->to[axis], b->to[axis])
                                              : ORDER(a->from[axis], b->from[axis]);
    return ORDER(a->stops_cuts, b->stops_cuts);
}

static void add_flaws(pool *p, const g2p_problem *problem, defects own, face *f) {
    const length *size = problem->stocks.at[f->stock].size;
    f->flaws = NEW(p, flaw, own.count + 4); /* with the trims */
    for (int64_t k = 0; k < own.count; k++)
        add_flaw(problem, f, &own.at[k], problem->rules[G2P_NO_CUTS_THROUGH_DEFECTS]);
    for (int a = X; a <= Y; a++)
        for (int side = NEAR; side <= FAR; side++) {
            length trim = problem->trim[a][side];
            defect band = {.to = {size[X], size[Y]}};
            *(side == NEAR ? &band.to[a] : &band.from[a]) = side == NEAR ? trim : size[a] - trim;
            if (trim != f->trim[a][side])
                add_flaw(problem, f, &band, false);
        }
    SORT(f->flaws, f->flaw_count, by_right_side);
    length leftmost = G2P_MAX_LENGTH;
    for (int k = f->flaw_count - 1; k >= 0; k--)
        f->flaws[k].leftmost = leftmost = MIN(leftmost, f->flaws[k].from[X]);
}

static face face_of(pool *p, const g2p_problem *problem, int32_t row, defects own, bool is_turned) {
    const stock *s = &problem->stocks.at[row];
    face f = {.stock = row, .is_turned = is_turned, .counter = -1};
    for (int a = X; a <= Y; a++) {
        for (int side = NEAR; side <= FAR; side++)
            f.trim[a][side] = is_sawn_off(problem, s, own, a, side) ? problem->trim[a][side] : 0;
        f.size[a ^ is_turned] =
            MAX(s->size[a] - f.trim[a][NEAR] - f.trim[a][FAR], 0) + problem->kerf;
    }
    f.area = MAX(area_of(f.size), 1);
    f.cost = problem_counts_sheets(problem) ? 1 : s->cost;
    f.count = s->count == G2P_UNLIMITED ? G2P_MAX_COUNT : s->count;
    if (task_settings(p->task)->problem == PROBLEM_KP)
        f.count = MIN(f.count, 1);
    for (const stock *like = problem->stocks.at;
         like->cost != s->cost || size_key(like->size) != size_key(s->size); like++)
        f.kind++;
    add_flaws(p, problem, own, &f);
    return f;
}

/* The cheapest for its area first, then the smallest, and then the cleanest. */
static int by_preference(const void *left, const void *right) {
    const face *a = left, *b = right;
    if (a->kind != b->kind) {
        int order = ORDER((wide)a->cost * b->area, (wide)b->cost * a->area);
        if (order || a->area != b->area)
            return order ? order : ORDER(a->area, b->area);
    } else if (a->area != b->area) {
        return a->cost ? ORDER(b->area, a->area) : ORDER(a->area, b->area);
    }
    if (a->flaw_count != b->flaw_count)
        return ORDER(a->flaw_count, b->flaw_count);
    return ORDER(2 * a->stock + a->is_turned, 2 * b->stock + b->is_turned);
}

static int by_stock(const void *left, const void *right) {
    return ORDER(((const defect *)left)->stock, ((const defect *)right)->stock);
}

static void add_faces(pool *p, batch *b) {
    const g2p_problem *problem = b->problem;
    defect *sorted = COPY(p, problem->defects.at, problem->defects.count);
    SORT(sorted, problem->defects.count, by_stock);
    int64_t next = 0;
    for (int32_t row = 0; row < problem->stocks.count; row++) {
        defects own = {sorted + next};
        for (; next < problem->defects.count && sorted[next].stock == row; next++)
            own.count++;
        for (int first = X; first <= Y && problem->stocks.at[row].count; first++)
            if (problem->stages.first != !first)
                PUSH(p, b->faces, face_of(p, problem, row, own, first ^ (b->limits.top == ROW)));
    }
    pool_free(p, sorted);
    if (!b->is_in_order)
        SORT(b->faces.at, b->faces.count, by_preference);
}

static bool has_room(task *t, const batch *b, const item *it) {
    for (const face *f = b->faces.at; f && f < b->faces.at + b->faces.count; f++)
        for (int rotated = 0; rotated <= it->may_rotate; rotated++) {
            int along = rotated ^ f->is_turned;
            cell alone = cell_of(&b->limits, it->size[along] + b->limits.kerf,
                                 it->size[!along] + b->limits.kerf);
            front slot, found[MOST_PLACES];
            slot_on_sheet(&b->limits, f, &slot);
            if (insert(t, &b->limits, f, &slot, alone, THOROUGH, found))
                return true;
        }
    return false;
}

/* The problem without the rules that a reason names. */
static g2p_problem lifted(const g2p_problem *problem, int reason) {
    g2p_problem other = *problem;
    length *rules = other.rules;
    if (reason == G2P_REASON_DEFECTS)
        other.defects.count = 0;
    if (reason == G2P_REASON_MIN_WASTE)
        rules[G2P_MIN_WASTE] = 0;
    if (reason == G2P_REASON_FIRST_STRIPS)
        rules[G2P_MIN_FIRST_STRIP] = rules[G2P_MAX_FIRST_STRIP] = 0;
    if (reason == G2P_REASON_SECOND_STRIPS)
        rules[G2P_MIN_SECOND_STRIP] = rules[G2P_MAX_SECOND_STRIP] = 0;
    if (reason == G2P_REASON_CUTS)
        rules[G2P_MAX_FIRST_CUTS] = rules[G2P_MAX_SECOND_CUTS] = 0;
    return other;
}

static void find_reasons(pool *p, batch *b) {
    const g2p_problem *problem = b->problem;
    int64_t unexplained = 0;
    b->reasons = NEW(p, int, problem->items.count);
    for (int64_t row = 0; row < problem->items.count; row++) {
        const item *it = &problem->items.at[row];
        b->reasons[row] = problem_obstacle(problem, it);
        /* With no time left to find out, it goes to the search like any other. */
        if (b->reasons[row] < 0 && !task_is_overdue(p->task, 0) && !has_room(p->task, b, it)) {
            b->reasons[row] = G2P_REASON_RULES;
            unexplained++;
        }
    }
    for (int reason = G2P_REASON_DEFECTS; reason < G2P_REASON_RULES && unexplained; reason++) {
        pool *scratch = pool_open(p);
        g2p_problem other = lifted(problem, reason);
        batch freer = {&other, limits_of(&other)};
        add_faces(scratch, &freer);
        for (int64_t row = 0; row < problem->items.count; row++) {
            bool is_late = task_is_overdue(p->task, 1);
            if (b->reasons[row] == G2P_REASON_RULES &&
                (is_late || has_room(p->task, &freer, &problem->items.at[row]))) {
                b->reasons[row] = is_late ? G2P_REASON_NOT_FOUND : reason;
                unexplained--;
            }
        }
        pool_close(scratch);
    }
}

typedef struct {
    uint64_t stack; /* scrambled, so that any run of stacks has items of all sizes */
    item item;
    int32_t row;
} entry;

static int compare_stacks(const entry *a, const entry *b) {
    if (a->stack != b->stack || a->item.stack != b->item.stack)
        return a->stack != b->stack ? ORDER(a->stack, b->stack)
                                    : ORDER(a->item.stack, b->item.stack);
    if (a->item.stack)
        return 0;
    if (size_key(a->item.size) != size_key(b->item.size))
        return ORDER(size_key(a->item.size), size_key(b->item.size));
    return ORDER(2 * a->item.profit + a->item.may_rotate, 2 * b->item.profit + b->item.may_rotate);
}

static int by_stack_then_row(const void *left, const void *right) {
    const entry *a = left, *b = right;
    int order = compare_stacks(a, b);
    return order ? order : ORDER(a->row, b->row);
}

static entry *sorted_rows(pool *p, const batch *b) {
    entry *rows = NEW(p, entry, b->problem->items.count);
    for (int32_t row = 0; row < b->problem->items.count; row++) {
        item it = b->problem->items.at[row];
        it.may_rotate &= it.size[X] != it.size[Y];
        it.profit = b->seeks_profit ? it.profit : 0;
        bool is_upright = it.may_rotate && it.size[X] < it.size[Y];
        item lying = it;
        oriented_size(&it, is_upright, lying.size);
        uint64_t key = it.stack ? (uint64_t)it.stack : size_key(lying.size);
        rows[row] =
            (entry){scramble(key + (b->limits.has_one_row && !it.stack ? row : 0)), lying, row};
    }
    SORT(rows, b->problem->items.count, by_stack_then_row);
    return rows;
}

/* A knapsack needs no more copies than the stock has area for. */
static int64_t useful_copies(const batch *b, const item *it, int64_t area) {
    wide room = 0;
    for (int64_t k = 0; k < b->faces.count; k++)
        room += (wide)b->faces.at[k].count * (b->faces.at[k].area / area);
    return b->seeks_profit ? (int64_t)MIN(room, it->count) : it->count;
}

static uint16_t number_of_length(pool *p, batch *b, map *lengths, length side) {
    int32_t *number = map_entry(p, lengths, (uint64_t)side);
    if (*number == ABSENT)
        *number = b->length_count < NO_PIECE ? b->length_count++ : 0;
    return (uint16_t)*number;
}

/* False if there are too many. */
static bool add_pieces(pool *p, batch *b) {
    const entry *rows = sorted_rows(p, b);
    map lengths = {0};
    bool is_new = true, is_blocked = false;
    for (const entry *e = rows; e < rows + b->problem->items.count; e++) {
        if (e > rows && compare_stacks(e - 1, e)) {
            is_new = true;
            is_blocked = false;
        }
        const item *it = &b->problem->items.at[e->row];
        piece pc = {.row = e->row, .may_rotate = e->item.may_rotate};
        for (int a = X; a <= Y; a++) {
            pc.size[a] = it->size[a] + b->limits.kerf;
            pc.shapes[a] = number_of_length(p, b, &lengths, pc.size[a]);
        }
        pc.area = area_of(pc.size);
        pc.gain = b->seeks_profit ? it->profit : pc.area;
        int64_t copies = b->reasons[e->row] >= 0 || is_blocked ? 0 : useful_copies(b, it, pc.area);
        is_blocked |= b->seeks_profit && it->stack && copies < it->count;
        if (b->pieces.count + copies > G2P_MAX_PLANT_PIECES)
            return false;
        if (copies && is_new) {
            PUSH(p, b->stacks, (stack){(uint16_t)b->pieces.count});
            is_new = false;
        }
        pc.stack = (uint16_t)(b->stacks.count - 1);
        for (; copies; copies--) {
            PUSH(p, b->pieces, pc);
            LAST(b->stacks).end = (uint16_t)b->pieces.count;
        }
    }
    return true;
}

/* Rows that may run out get a count in each node, after those of the stacks. */
static void give_counters(pool *p, batch *b) {
    int *counters = NEW(p, int, b->problem->stocks.count);
    b->counter_count = (int)b->stacks.count;
    for (face *f = b->faces.at; f && f < b->faces.at + b->faces.count && !b->is_in_order; f++) {
        if (f->count < b->pieces.count && !counters[f->stock])
            counters[f->stock] = ++b->counter_count;
        f->counter = counters[f->stock] - 1;
    }
}

int batch_make(pool *p, const g2p_problem *problem, batch *out, char *message) {
    *out =
        (batch){problem, limits_of(problem), .seeks_profit = seeks_profit(task_settings(p->task)),
                .is_in_order = problem->rules[G2P_STOCK_IN_ORDER]};
    add_faces(p, out);
    find_reasons(p, out);
    if (!add_pieces(p, out))
        return fail_with(message, G2P_ERROR_ARGUMENT,
                         "a plant's rules and mkp have a limit of %d pieces", G2P_MAX_PLANT_PIECES);
    give_counters(p, out);
    wide gain = 0, cost = 0, area = 0;
    for (int64_t k = 0; k < out->pieces.count; k++) {
        gain += out->pieces.at[k].gain;
        out->area += (double)out->pieces.at[k].area;
    }

    for (const stock *s = problem->stocks.at; s < problem->stocks.at + problem->stocks.count; s++) {
        cost = MAX(cost, (wide)s->cost);
        area = MAX(area, (wide)area_of(s->size));
    }
    cost = problem_counts_sheets(problem) || out->seeks_profit ? 1 : cost;
    wide most = problem->rules[G2P_COUNT_WASTE] ? MAX(cost, area) : cost;
    if (gain > G2P_MAX_TOTAL || most * MOST_SHEETS(out) > G2P_MAX_TOTAL)
        return fail_with(
            message, G2P_ERROR_ARGUMENT,
            "the profits, areas or costs could add up to more than the limit of %" PRId64,
            (int64_t)G2P_MAX_TOTAL);
    out->gain = (int64_t)gain;
    return G2P_OK;
}
