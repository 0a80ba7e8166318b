#include "core/normalise.h"

#include <inttypes.h>

#include "core/tight.h"

typedef struct {
    item item;
    int32_t row;
    bool is_shortened; /* then its row is its own, as its true size decides the cuts */
} item_row;

static int compare_items(const item *a, const item *b) {
    if (a->size[X] != b->size[X])
        return ORDER(a->size[X], b->size[X]);
    if (a->size[Y] != b->size[Y])
        return ORDER(a->size[Y], b->size[Y]);
    return a->profit != b->profit ? ORDER(a->profit, b->profit)
                                  : ORDER(a->may_rotate, b->may_rotate);
}

static int by_item_then_row(const void *left, const void *right) {
    const item_row *a = left, *b = right;
    int order = compare_items(&a->item, &b->item);
    return order ? order : ORDER(a->row, b->row);
}

static void merge_items(pool *p, const g2p_problem *problem, normalised *out) {
    item_row *rows = NEW(p, item_row, problem->items.count);
    int count = 0;
    for (int32_t row = 0; row < problem->items.count; row++) {
        bool is_turned;
        const item *given = &problem->items.at[row];
        item it = item_within_trims(problem, row, &is_turned);
        bool is_shortened = area_of(it.size) != area_of(given->size);
        if (it.count == 0 || problem_obstacle(problem, &it) >= 0)
            continue;
        it.size[X] += problem->kerf;
        it.size[Y] += problem->kerf;
        it.may_rotate &= it.size[X] != it.size[Y];
        if (task_settings(p->task)->problem != PROBLEM_KP)
            it.profit = 0;
        rows[count++] = (item_row){it, row, is_shortened};
    }
    SORT(rows, count, by_item_then_row);
    instance *in = &out->instance;
    in->items = NEW(p, item, count);
    out->rows = NEW(p, int32_t, count);
    out->first_row = NEW(p, int32_t, count);
    for (int i = 0; i < count; i++) {
        out->rows[i] = rows[i].row;
        if (i > 0 && compare_items(&rows[i - 1].item, &rows[i].item) == 0 &&
            !rows[i - 1].is_shortened && !rows[i].is_shortened) {
            in->items[in->item_count - 1].count += rows[i].item.count;
        } else {
            out->first_row[in->item_count] = i;
            in->items[in->item_count++] = rows[i].item;
        }
    }
    pool_free(p, rows);
}

static void size_with_kerf(const g2p_problem *problem, int32_t row, length size[2]) {
    problem_usable_size(problem, &problem->stocks.at[row], size);
    size[X] += problem->kerf;
    size[Y] += problem->kerf;
}

static void trim_stock(pool *p, const g2p_problem *problem, normalised *out) {
    instance *in = &out->instance;
    in->stocks = NEW(p, stock, problem->stocks.count);
    out->stock_row = NEW(p, int32_t, problem->stocks.count);
    bool counts_sheets = problem_counts_sheets(problem);
    for (int32_t row = 0; row < problem->stocks.count; row++) {
        stock s = problem->stocks.at[row];
        if (s.count == 0)
            continue;
        size_with_kerf(problem, row, s.size);
        s.count = s.count == G2P_UNLIMITED ? G2P_MAX_COUNT : s.count;
        s.cost = counts_sheets ? 1 : s.cost;
        out->stock_row[in->stock_count] = row;
        in->stocks[in->stock_count++] = s;
    }
}

/* Every cut can be moved to a multiple of the items' common divisor, so sheets round down. */
static void divide_lengths(normalised *out) {
    instance *in = &out->instance;
    int64_t divisor[2] = {0, 0};
    for (int i = 0; i < in->item_count; i++)
        for (int a = X; a <= Y; a++) {
            divisor[a] = common_divisor(divisor[a], in->items[i].size[a]);
            if (in->items[i].may_rotate)
                divisor[!a] = common_divisor(divisor[!a], in->items[i].size[a]);
        }
    for (int i = 0; i < in->item_count; i++)
        if (in->items[i].may_rotate)
            divisor[X] = divisor[Y] = common_divisor(divisor[X], divisor[Y]);
    for (int a = X; a <= Y; a++) {
        out->unit[a] = (length)MAX(divisor[a], 1);
        for (int i = 0; i < in->item_count; i++)
            in->items[i].size[a] /= out->unit[a];
        for (int s = 0; s < in->stock_count; s++)
            in->stocks[s].size[a] /= out->unit[a];
    }
}

void undivide(const g2p_problem *problem, normalised *n, plan *pl) {
    instance *in = &n->instance;
    in->kerf = problem->kerf;
    for (int s = 0; s < in->stock_count; s++)
        size_with_kerf(problem, n->stock_row[s], in->stocks[s].size);
    for (int a = X; a <= Y; a++) {
        for (int i = 0; i < in->item_count; i++)
            in->items[i].size[a] *= n->unit[a];
        for (int64_t i = 0; i < pl->placements.count; i++)
            pl->placements.at[i].at[a] *= n->unit[a];
    }
}

/* Engines may divide by a sheet's area, and a sheet that holds nothing would weaken their bounds.
 */
static void drop_useless_stock(normalised *out) {
    instance *in = &out->instance;
    int kept = 0;
    for (int s = 0; s < in->stock_count; s++) {
        int i = 0;
        while (i < in->item_count && !item_fits(&in->items[i], in->stocks[s].size, in->stages))
            i++;
        if (i < in->item_count) {
            out->stock_row[kept] = out->stock_row[s];
            in->stocks[kept++] = in->stocks[s];
        }
    }
    in->stock_count = kept;
}

static int by_area(const void *left, const void *right) {
    return ORDER(area_of(((const item *)left)->size), area_of(((const item *)right)->size));
}

/* The most pieces that a plan could hold, and the most that profits or costs could add up to. */
static void measure(pool *p, const instance *in, wide *pieces, wide *total) {
    if (in->item_count == 0)
        return;
    if (task_settings(p->task)->problem != PROBLEM_KP) {
        for (int i = 0; i < in->item_count; i++)
            *pieces += in->items[i].count;
        for (int s = 0; s < in->stock_count; s++)
            *total = MAX(*total, *pieces * in->stocks[s].cost);
        return;
    }
    item *items = COPY(p, in->items, in->item_count);
    SORT(items, in->item_count, by_area);
    int64_t sheet_area = area_of(in->stocks->size), free_area = sheet_area;
    for (int i = 0; i < in->item_count; i++) {
        int64_t area = area_of(items[i].size), taken = MIN(items[i].count, free_area / area);
        free_area -= taken * area;
        *pieces += taken;
        *total += (wide)items[i].profit * MIN(items[i].count, sheet_area / area);
    }
    pool_free(p, items);
}

static int check_stock(const g2p_problem *problem, const settings *options, char *message) {
    if (problem->stocks.count == 0)
        return fail_with(message, G2P_ERROR_ARGUMENT, "the problem has no stock");
    if (options->problem == PROBLEM_KP && problem->stocks.count > 1)
        return fail_with(message, G2P_ERROR_ARGUMENT,
                         "the knapsack cuts one sheet, but %" PRId64 " stock sizes are given",
                         problem->stocks.count);
    for (int s = 0; s < problem->stocks.count; s++) {
        const length *size = problem->stocks.at[s].size;
        if (!in_range(message, "a sheet's side plus the kerf",
                      MAX(size[X], size[Y]) + problem->kerf, 1, G2P_MAX_LENGTH))
            return G2P_ERROR_ARGUMENT;
    }
    return G2P_OK;
}

int normalise(pool *p, const g2p_problem *problem, normalised *out, char *message) {
    const settings *options = task_settings(p->task);
    int error = check_stock(problem, options, message);
    if (error)
        return error;
    *out = (normalised){problem, .instance.stages = problem->stages, .unit = {1, 1}};
    merge_items(p, problem, out);
    trim_stock(p, problem, out);
    /* Rounding a sheet would change the thesis's bounds, and which items span it exactly. */
    if (options->engine == ENGINE_FAST && !(problem->stages.exact && problem->stages.limit == 1))
        divide_lengths(out);
    drop_useless_stock(out);
    wide pieces = 0, total = 0;
    measure(p, &out->instance, &pieces, &total);
    if (pieces > G2P_MAX_PIECES)
        return fail_with(message, G2P_ERROR_ARGUMENT,
                         "a plan could hold more than the limit of %d pieces", G2P_MAX_PIECES);
    if (total > G2P_MAX_TOTAL)
        return fail_with(
            message, G2P_ERROR_ARGUMENT, "the %s could add up to more than the limit of %" PRId64,
            options->problem == PROBLEM_KP ? "profits" : "costs", (int64_t)G2P_MAX_TOTAL);
    return G2P_OK;
}
