#include "strip/slices.h"

#include "binpack/dual_functions.h"
#include "core/simplex.h"
#include "knapsack/lengths.h"

enum { WORK_PER_LP_ENTRY = 50 };

/* A whole slice is worth this much, and a row must beat it by a millionth to be a new column. */
static const int64_t SLICE_WORTH = (int64_t)1 << 30, MARGIN = 1 << 10;

/* One way for an item to lie. */
typedef struct {
    int32_t item;
    length along;
} way;

struct slices {
    pool *pool;
    const instance *instance;
    incumbent *best;
    simplex *lp;      /* a row for each item: its copies times its shortest way */
    instance slice;   /* a bar as long as the strip is wide, with an item for each way */
    way *ways;        /* by item of the slice */
    length *shortest; /* by item: of its ways */
    LIST(lp_entry) entries;
    prices latest, strongest;
    int64_t strongest_bound;
    bool has_ended;
};

wide area_length(const instance *in) {
    wide area = 0, longest = 0;
    for (const item *it = in->items; it < in->items + in->item_count; it++) {
        area += (wide)area_of(it->size) * it->count;
        longest = MAX(longest, shortest_way(in, it));
    }
    return MAX(divide_up(area, in->stocks->size[X]), longest);
}

wide dual_function_length(pool *p, const instance *in) {
    prices pr = prices_new(p, in);
    price_slices_by_dual_functions(p, in, pr);
    return divide_up(prices_total(in, pr), pr.capacities[0]);
}

slices *slices_new(pool *p, const instance *in, incumbent *best) {
    slices *s = NEW(p, slices, 1);
    *s = (slices){.pool = p, .instance = in, .best = best};
    return s;
}

static void start(slices *s) {
    const instance *in = s->instance;
    s->slice = (instance){NEW(s->pool, item, 2 * in->item_count), in->stocks, 0, 1};
    s->ways = NEW(s->pool, way, 2 * in->item_count);
    s->shortest = NEW(s->pool, length, in->item_count);
    s->latest = prices_new(s->pool, in);
    s->strongest = prices_new(s->pool, in);
    s->lp = simplex_new(s->pool, in->item_count, 1.01);
    for (int32_t i = 0; i < in->item_count; i++) {
        const item *it = &in->items[i];
        length size[2];
        s->shortest[i] = shortest_way(in, it);
        simplex_set_demand(s->lp, i, (double)it->count * s->shortest[i] / (double)s->best->bound);
        for (int rotated = 0; rotated < 2; rotated++)
            if (way_fits(in, it, rotated, size)) {
                s->ways[s->slice.item_count] = (way){i, size[Y]};
                s->slice.items[s->slice.item_count++] = (item){{size[X], 1}, it->count};
            }
    }
}

/* A slice's price is rounded up, so that either way adds up to the item's price at least. */
static void read_prices(slices *s) {
    const double *duals = simplex_duals(s->lp);
    for (int k = 0; k < s->slice.item_count; k++) {
        int32_t i = s->ways[k].item;
        double dual = duals[i] > 0 ? MIN(duals[i], 2) : 0;
        s->latest.items[i] = (int64_t)(dual * (double)SLICE_WORTH) * s->shortest[i];
        s->slice.items[k].profit = (int64_t)divide_up(s->latest.items[i], s->ways[k].along);
    }
}

static void take_bound(slices *s, wide bound) {
    if (bound > s->strongest_bound) {
        s->strongest_bound = (int64_t)MIN(bound, INCOMPLETE);
        prices_copy(s->instance, s->strongest, s->latest);
    }
    if (strip_bound(s->best, s->pool->task, bound))
        TALLY(s->pool->task, bound_by_lp);
}

static void add_column(slices *s, pool *scratch, const plan *rows, int64_t index) {
    int32_t *ways = pattern_items(scratch, rows, index);
    s->entries.count = 0;
    for (int64_t k = 0; k < rows->patterns.at[index].count; k++) {
        way one = s->ways[ways[k]];
        if (!k || LAST(s->entries).row != one.item)
            PUSH(s->pool, s->entries, (lp_entry){one.item, 0});
        LAST(s->entries).value += (float)s->shortest[one.item] / (float)one.along;
    }
    simplex_add_column(s->lp, 1, s->entries.at, s->entries.count);
}

static void generate(slices *s) {
    pool *scratch = pool_open(s->pool);
    simplex_solve(s->lp);
    read_prices(s);
    wide total = prices_total(s->instance, s->latest);
    plan rows = {0};
    int64_t capacity = length_patterns(scratch, &s->slice, SLICE_WORTH + 1, &rows);
    if ((s->latest.capacities[0] = capacity) > 0)
        take_bound(s, divide_up(total, capacity));
    for (int64_t i = 0; i < rows.patterns.count; i++)
        add_column(s, scratch, &rows, i);
    s->has_ended = capacity < SLICE_WORTH + MARGIN ||
                   divide_up(total + s->instance->item_count, SLICE_WORTH) <= s->best->bound;
    pool_close(scratch);
}

void slices_raise_bound(slices *s, int64_t work) {
    task *t = s->pool->task;
    int64_t rows = s->instance->item_count, end = t->work + work;
    if (rows * rows > work / WORK_PER_LP_ENTRY)
        return;
    if (!s->lp)
        start(s);
    while (t->work < end && !s->has_ended && !s->best->closed)
        generate(s);
}

int64_t slices_best_prices(const slices *s, prices out) {
    if (s->strongest_bound)
        prices_copy(s->instance, out, s->strongest);
    return s->strongest_bound;
}
