#include "search/greedy.h"

#include "search/room.h"

typedef struct {
    length size[2];
    int32_t item;
    bool rotated;
    double key; /* larger first */
} choice;

/* The extremes of the choices that are still available under a node of the search tree. */
typedef struct {
    length least[2], most[2];
} extent;

typedef struct {
    pool *pool;
    const instance *instance;
    int first_axis;
    int64_t *left;
    LIST(choice) choices;
    int32_t (*choices_of)[2]; /* by item; the same twice if it cannot rotate */
    extent *tree;             /* heap order, with the choices as leaves */
    int64_t leaves;
    LIST(room) rooms;
} filler;

static void refresh(filler *f, int64_t node) {
    extent e = {{INT32_MAX, INT32_MAX}, {0, 0}};
    int64_t index = node - f->leaves;
    for (int a = X; a <= Y; a++) {
        if (index < 0) {
            e.least[a] = MIN(f->tree[2 * node].least[a], f->tree[2 * node + 1].least[a]);
            e.most[a] = MAX(f->tree[2 * node].most[a], f->tree[2 * node + 1].most[a]);
        } else if (index < f->choices.count && f->left[f->choices.at[index].item] > 0) {
            e.least[a] = e.most[a] = f->choices.at[index].size[a];
        }
    }
    f->tree[node] = e;
}

static void change_left(filler *f, int32_t item_index, int64_t change) {
    bool had_some = f->left[item_index] > 0;
    if (((f->left[item_index] += change) > 0) == had_some)
        return;
    for (int k = 0; k <= f->instance->items[item_index].may_rotate; k++)
        for (int64_t node = f->leaves + f->choices_of[item_index][k]; node; node /= 2)
            refresh(f, node);
}

static const choice *first_fit(const filler *f, int64_t node, const room *r, bool must_be_flush) {
    const extent *e = &f->tree[node];
    if (!fits_in(e->least, r->size) || (must_be_flush && e->most[!r->axis] < r->size[!r->axis]))
        return NULL;
    if (node >= f->leaves)
        return &f->choices.at[node - f->leaves];
    const choice *found = first_fit(f, 2 * node, r, must_be_flush);
    return found ? found : first_fit(f, 2 * node + 1, r, must_be_flush);
}

static int by_key(const void *left, const void *right) {
    const choice *a = left, *b = right;
    if (a->key != b->key)
        return ORDER(b->key, a->key);
    return a->item != b->item ? ORDER(a->item, b->item) : ORDER(a->rotated, b->rotated);
}

/* By density, or else thickest along the first axis first, so that strips are filled evenly. */
static filler *filler_new(pool *p, const instance *in, int first_axis, bool by_density) {
    filler *f = NEW(p, filler, 1);
    *f = (filler){.pool = p, .instance = in, .first_axis = first_axis, .leaves = 1};
    f->left = NEW(p, int64_t, in->item_count);
    f->choices_of = pool_alloc(p, in->item_count, sizeof *f->choices_of);
    for (int32_t i = 0; i < in->item_count; i++) {
        const item *it = &in->items[i];
        f->left[i] = it->count;
        for (int rotated = 0; rotated <= it->may_rotate; rotated++) {
            choice c = {.item = i, .rotated = rotated};
            oriented_size(it, rotated, c.size);
            c.key = by_density ? (double)it->profit / (double)area_of(c.size)
                               : c.size[first_axis] + c.size[!first_axis] * 0x1p-30;
            PUSH(p, f->choices, c);
        }
    }
    SORT(f->choices.at, f->choices.count, by_key);
    for (int32_t c = 0; c < f->choices.count; c++)
        f->choices_of[f->choices.at[c].item][f->choices.at[c].rotated] = c;
    while (f->leaves < f->choices.count)
        f->leaves *= 2;
    f->tree = NEW(p, extent, 2 * f->leaves);
    for (int64_t node = 2 * f->leaves - 1; node > 0; node--)
        refresh(f, node);
    return f;
}

/* Adds one pattern to `out`, and takes its items from `left`. */
static void fill_sheet(filler *f, int stock_index, int first_axis, plan *out) {
    stage_rule stages = f->instance->stages;
    plan_open(f->pool, out, stock_index, 1);
    PUSH(f->pool, f->rooms, whole_sheet(f->instance->stocks[stock_index].size, first_axis));
    while (f->rooms.count) {
        room r = POP(f->rooms), parts[2];
        if (!stage_allows(stages, r.stage, true))
            continue;
        const choice *c = first_fit(f, 1, &r, !stage_allows(stages, r.stage, false));
        task_spend(f->pool->task, 100);
        if (!c)
            continue;
        plan_place(f->pool, out, c->item, r.at, c->rotated);
        change_left(f, c->item, -1);
        room_split(&r, c->size, r.axis, parts);
        PUSH(f->pool, f->rooms, parts[0]);
        PUSH(f->pool, f->rooms, parts[1]);
    }
}

static void change_left_by_last(filler *f, const plan *pl, int64_t change) {
    for (int64_t i = LAST(pl->patterns).first; i < pl->placements.count; i++)
        change_left(f, pl->placements.at[i].item, change);
}

static bool axis_allowed(const instance *in, int axis) {
    return in->stages.first == ANY_AXIS || in->stages.first == axis;
}

void greedy_knapsack(pool *p, const instance *in, plan *out) {
    for (int variant = 0; variant < 4; variant++) {
        int axis = variant % 2;
        if (!axis_allowed(in, axis))
            continue;
        pool *scratch = pool_open(p);
        plan trial = {0};
        fill_sheet(filler_new(scratch, in, axis, variant < 2), 0, axis, &trial);
        if (plan_profit(in, &trial) > plan_profit(in, out))
            plan_copy(p, out, &trial);
        pool_close(scratch);
    }
}

/* Tries every stock, and leaves in `best` the sheet that holds the most area for its cost. When
 * overdue, it takes the first that holds anything, beginning with the last sheet's. */
static void best_sheet(filler *f, const int64_t *stock_left, plan *trial, plan *best) {
    const instance *in = f->instance;
    int64_t best_area = 0, best_cost = 0;
    int first =
        task_is_overdue(f->pool->task, 1) && best->patterns.count ? best->patterns.at->stock : 0;
    plan_clear(best);
    /* The other first axis is for items that one exact stage can free only that way. */
    for (int turn = 0; turn < 2 && !best_area && axis_allowed(in, f->first_axis ^ turn); turn++)
        for (int k = 0; k < in->stock_count; k++) {
            int s = (first + k) % in->stock_count;
            if (best_area && task_is_overdue(f->pool->task, 1))
                return;
            if (!stock_left[s])
                continue;
            plan_clear(trial);
            fill_sheet(f, s, f->first_axis ^ turn, trial);
            change_left_by_last(f, trial, 1);
            int64_t area = pattern_area(in, trial, 0), cost = in->stocks[s].cost;
            if (area && (!best_area || (wide)area * best_cost > (wide)best_area * cost)) {
                plan kept = *best;
                *best = *trial;
                *trial = kept;
                best_area = area;
                best_cost = cost;
            }
        }
}

static int64_t most_copies(const filler *f, const plan *sheet, int64_t *on_sheet, int64_t copies) {
    for (int64_t i = 0; i < sheet->placements.count; i++) {
        int32_t it = sheet->placements.at[i].item;
        int64_t supply = f->left[it] / ++on_sheet[it];
        copies = MIN(copies, supply);
    }
    for (int64_t i = 0; i < sheet->placements.count; i++)
        on_sheet[sheet->placements.at[i].item] = 0;
    return copies;
}

void greedy_bins(pool *p, const instance *in, plan *out) {
    pool *scratch = pool_open(p);
    filler *f = filler_new(scratch, in, axis_allowed(in, Y) ? Y : X, false);
    int64_t *stock_left = NEW(scratch, int64_t, in->stock_count);
    int64_t *on_sheet = NEW(scratch, int64_t, in->item_count);
    for (int s = 0; s < in->stock_count; s++)
        stock_left[s] = in->stocks[s].count;
    plan trial = {0}, sheet = {0};
    for (;;) {
        best_sheet(f, stock_left, &trial, &sheet);
        if (!sheet.patterns.count)
            break;
        int64_t *sheets_left = &stock_left[sheet.patterns.at->stock];
        int64_t copies = most_copies(f, &sheet, on_sheet, *sheets_left);
        *sheets_left -= copies;
        change_left_by_last(f, &sheet, -copies);
        plan_append(p, out, &sheet, 0, copies);
    }
    pool_close(scratch);
}
