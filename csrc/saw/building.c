#include "saw/building.h"

#include <math.h>

enum { MOST_BOARDS_TRIED = 6 };

static bool is_overdue(const bench *b) {
    return task_is_overdue(b->pool->task, 1);
}

/* ---- From placements to a tree ---- */

typedef struct {
    int32_t row;
    bool rotated;
    int64_t at[2], size[2];
    int64_t key; /* what the phase at hand sorts by */
} part;

static int by_key(const void *left, const void *right) {
    const part *a = left, *b = right;
    if (a->key != b->key)
        return ORDER(a->key, b->key);
    return a->at[X] != b->at[X] ? ORDER(a->at[X], b->at[X]) : ORDER(a->at[Y], b->at[Y]);
}

/* Each phase makes every cut that it can. What lies too deep is left out. */
static void add_subtree(bench *b, sheet *s, part *parts, int64_t count, int depth) {
    if (depth >= STRIP_DEPTH && (count == 1 || depth == DEEPEST - 1)) {
        PUSH(b->pool, s->nodes, leaf_of(b->load, s, parts->row, parts->rotated, depth));
        return;
    }
    int along = depth % 2;
    int64_t own = PUSH(b->pool, s->nodes, (node){NO_ROW, NO_ROW, .depth = (uint8_t)depth});
    for (int64_t k = 0; k < count; k++)
        parts[k].key = depth || s->has_heads ? parts[k].at[along] : 0;
    SORT(parts, count, by_key);
    for (int64_t first = 0, end; first < count; first = end) {
        int64_t reach = parts[first].key + 1;
        for (end = first; end < count && parts[end].key < reach; end++)
            reach = MAX(reach, parts[end].key + parts[end].size[along]);
        add_subtree(b, s, parts + first, end - first, depth + 1);
    }
    s->nodes.at[own].span = (int32_t)(s->nodes.count - own);
}

static bool holds_without(bench *b, const sheet *s, int64_t at) {
    sheet_copy(b->pool, &b->trial, s);
    b->trial.nodes.at[at].row = NO_ROW;
    sheet_prune(&b->trial);
    return sheet_measure(b->pool, b->load, &b->trial);
}

/* The smallest leaf whose loss mends the sheet; or else the smallest of the deepest. */
static node *leaf_to_drop(bench *b, sheet *s) {
    node *mends = NULL, *deepest = NULL;
    for (node *n = s->nodes.at; n < s->nodes.at + s->nodes.count; n++) {
        if (!is_leaf(n))
            continue;
        if (!deepest || n->depth > deepest->depth ||
            (n->depth == deepest->depth && area_of(n->size) < area_of(deepest->size)))
            deepest = n;
        if ((!mends || area_of(n->size) < area_of(mends->size)) && !is_overdue(b) &&
            holds_without(b, s, n - s->nodes.at))
            mends = n;
    }
    return mends ? mends : deepest;
}

static void make_tree(bench *b, sheet *s, part *parts, int64_t count) {
    s->nodes.count = 0;
    add_subtree(b, s, parts, count, 0);
    for (sheet_prune(s); !sheet_measure(b->pool, b->load, s); sheet_prune(s))
        if (is_overdue(b))
            s->nodes.count = s->nodes.at->span = 1;
        else
            leaf_to_drop(b, s)->row = NO_ROW;
}

static sheet *next_sheet(bench *b) {
    sheets_reserve(b->pool, &b->sheets, b->sheets.count + 1);
    return &b->sheets.at[b->sheets.count];
}

static bool is_fuller(const sheet *a, const sheet *b) {
    return a->free_area != b->free_area ? a->free_area < b->free_area : a->time < b->time;
}

static void take_layout(bench *b, int32_t row, int64_t copies, part *parts, int64_t count) {
    sheet *s = next_sheet(b), *other = &b->best_trial;
    sheet_start(b->pool, b->load, s, row, copies, may_have_heads(b->load, true));
    for (int has_heads = 0; has_heads < 2 && count; has_heads++) {
        if (!may_have_heads(b->load, has_heads))
            continue;
        sheet_start(b->pool, b->load, other, row, copies, has_heads);
        make_tree(b, other, parts, count);
        if (is_fuller(other, s))
            sheet_copy(b->pool, s, other);
    }
    b->sheets.count++;
    bench_count(b, s, 1);
}

void take_layouts(bench *b, const g2p_solution *from) {
    const workload *w = b->load;
    LIST(part) parts = {0};
    int64_t next = 0, cells[COLUMN_COUNT];
    for (int64_t layout = 0; layout < solution_rows(from, G2P_LAYOUTS); layout++) {
        for (parts.count = 0; solution_in_layout(from, G2P_PLACEMENTS, next, layout); next++) {
            solution_row(from, G2P_PLACEMENTS, next, cells);
            if (!w->units.at[w->unit_of[cells[G2P_ITEM]]].is_group)
                PUSH(b->pool, parts,
                     (part){(int32_t)cells[G2P_ITEM],
                            cells[G2P_ROTATED],
                            {cells[G2P_X], cells[G2P_Y]},
                            {cells[G2P_WIDTH], cells[G2P_HEIGHT]}});
        }
        solution_row(from, G2P_LAYOUTS, layout, cells);
        if (b->boards_left[cells[G2P_STOCK]] >= cells[G2P_COPIES])
            take_layout(b, (int32_t)cells[G2P_STOCK], cells[G2P_COPIES], parts.at, parts.count);
    }
    pool_free(b->pool, parts.at);
    bench_tidy_missing(b);
}

/* ---- New sheets ---- */

typedef struct {
    int32_t unit;
    int urgency;
    double size;
} candidate;

typedef LIST(candidate) candidate_list;

static int by_urgency(const void *left, const void *right) {
    const candidate *a = left, *b = right;
    if (a->urgency != b->urgency)
        return ORDER(b->urgency, a->urgency);
    return a->size != b->size ? ORDER(b->size, a->size) : ORDER(a->unit, b->unit);
}

/* Open piles are finished first, and those that go on in a later material are begun last. */
static int urgency_of(const bench *b, const unit *u) {
    if (b->load->most_open == NO_LIMIT)
        return 0;
    int32_t pile = b->load->piling->of_row[b->load->members.at[u->first_member]];
    bool is_open = b->is_begun[pile] || b->spans[pile].first < b->sheets.count;
    return is_open ? 2 : !b->goes_on[pile];
}

static int64_t copies_wanted(const bench *b, int32_t unit_index) {
    return b->load->aim == FOR_MOST_PROFIT ? copies_left(b, unit_index)
                                           : copies_missing(b, unit_index);
}

static void list_wanted(bench *b, const bool *is_given_up, candidate_list *wanted) {
    const workload *w = b->load;
    wanted->count = 0;
    bench_count_piles(b, true);
    for (int32_t k = 0; k < w->units.count; k++) {
        const unit *u = &w->units.at[k];
        if (copies_wanted(b, k) && !is_given_up[k])
            PUSH(b->pool, *wanted, (candidate){k, urgency_of(b, u), (double)u->gain});
    }
    SORT(wanted->at, wanted->count, by_urgency);
    task_spend(b->pool->task, w->units.count + 50 * wanted->count);
}

/* A placement that would open too many piles is taken back. */
static bool place_once(bench *b, int32_t unit_index, int32_t first, int32_t last) {
    bench_begin_move(b);
    if (!copies_wanted(b, unit_index) || is_overdue(b) ||
        !bench_place(b, unit_index, first, last, 0))
        return false;
    if (bench_count_piles(b, true))
        return true;
    bench_undo_move(b);
    bench_count_piles(b, true);
    return false;
}

/* Fills a new sheet, which begins with the first that is wanted, and takes it off the bench again.
 */
static void try_sheet(bench *b, int32_t row, bool has_heads, const candidate_list *wanted,
                      sheet *out) {
    int32_t index = (int32_t)b->sheets.count;
    sheet *s = next_sheet(b);
    sheet_start(b->pool, b->load, s, row, 1, has_heads);
    b->sheets.count++;
    bench_count(b, s, 1);
    if (bench_count_piles(b, true))
        for (int64_t k = 0; k < wanted->count && (!k || !is_bare(s)); k++)
            while (place_once(b, wanted->at[k].unit, index, index))
                continue;
    bench_count(b, s, -1);
    b->sheets.count--;
    sheet_copy(b->pool, out, s);
}

static double cost_of_area(const bench *b, const sheet *s) {
    const workload *w = b->load;
    const board *on = &w->boards[s->board];
    double cost = on->cost + w->time_price * s->time + 0.01 * w->area_price * on->area;
    return is_bare(s) ? INFINITY : cost / (on->area - s->free_area);
}

static bool could_hold(const bench *b, const unit *u, int32_t row) {
    length size[2];
    return b->boards_left[row] > 0 && (size_on_board(u, false, &b->load->boards[row], size) ||
                                       size_on_board(u, true, &b->load->boards[row], size));
}

/* Of some boards that hold the first unit, the one whose filling is the cheapest for its area. */
static bool find_sheet(bench *b, const candidate_list *wanted, sheet *trial, sheet *best) {
    const workload *w = b->load;
    int64_t rows = w->problem->stocks.count, start = random_below(&b->pool->task->rng, rows);
    double least = INFINITY;
    for (int64_t k = 0, tried = 0; k < rows && (tried < MOST_BOARDS_TRIED || least == INFINITY);
         k++) {
        int32_t row = (int32_t)((start + k) % rows);
        if (!could_hold(b, &w->units.at[wanted->at->unit], row))
            continue;
        tried++;
        for (int has_heads = 0; has_heads < 2; has_heads++) {
            if (!may_have_heads(w, has_heads))
                continue;
            try_sheet(b, row, has_heads, wanted, trial);
            if (cost_of_area(b, trial) < least) {
                least = cost_of_area(b, trial);
                sheet_copy(b->pool, best, trial);
            }
        }
    }
    return least < INFINITY;
}

static void add_as_often_as_wanted(bench *b, const sheet *found) {
    sheet *s = next_sheet(b);
    sheet_copy(b->pool, s, found);
    s->copies = b->boards_left[s->board];
    for (const node *n = s->nodes.at; n < s->nodes.at + s->nodes.count; n++) {
        int64_t uses = 0;
        for (const node *other = n; is_leaf(n) && other < s->nodes.at + s->nodes.count; other++)
            uses += other->unit == n->unit && leads_unit(b->load, other);
        if (uses)
            s->copies = MIN(s->copies, copies_wanted(b, n->unit) / uses);
    }
    b->sheets.count++;
    bench_count(b, s, 1);
}

void fill_sheets(bench *b) {
    candidate_list wanted = {0};
    list_wanted(b, NEW(b->pool, bool, b->load->units.count), &wanted);
    for (int64_t k = 0; k < wanted.count && b->sheets.count; k++)
        while (place_once(b, wanted.at[k].unit, 0, (int32_t)b->sheets.count - 1))
            continue;
    bench_tidy_missing(b);
}

void add_new_sheets(bench *b) {
    bool *is_given_up = NEW(b->pool, bool, b->load->units.count);
    candidate_list wanted = {0};
    sheet trial = {0}, found = {0};
    while (b->load->aim != FOR_EXTRAS && !is_overdue(b)) {
        list_wanted(b, is_given_up, &wanted);
        if (!wanted.count)
            break;
        if (find_sheet(b, &wanted, &trial, &found))
            add_as_often_as_wanted(b, &found);
        else
            is_given_up[wanted.at->unit] = true;
    }
    bench_tidy_missing(b);
}
