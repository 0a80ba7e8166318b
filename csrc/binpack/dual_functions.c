#include "binpack/dual_functions.h"

enum {
    IDENTITY_BELOW, /* small lengths vanish, and their complements fill the side */
    STEPS,          /* Fekete and Schepers: rounds to multiples of 1 / k */
    MULTIPLES,      /* Carlier, Clautiaux and Moukrim (2007): counts lengths of k */
    MOST_STEPS = 8,
    MOST_PRODUCTS = 20000000 /* of two mapped lengths, over all pairs of functions */
};

typedef struct {
    int family;
    int64_t k;
} function;

/* One function's values: by item as it stands, by item turned, and for the side. */
typedef struct {
    int32_t *values[2];
    int32_t side;
} mapping;

typedef LIST(mapping) mappings;

static int32_t apply(function f, int64_t x, int64_t side) {
    switch (f.family) {
    case IDENTITY_BELOW:
        return (int32_t)(x > side - f.k ? side : x < f.k ? 0 : x);
    case STEPS:
        return (int32_t)(x * (f.k + 1) / side * (f.k + (x * (f.k + 1) % side != 0)));
    default:
        return (int32_t)(2 * x > side    ? 2 * (side / f.k - (side - x) / f.k)
                         : 2 * x == side ? side / f.k
                                         : 2 * (x / f.k));
    }
}

static void add_mapping(pool *p, const instance *in, int axis, function f, mappings *list) {
    length side = in->stocks->size[axis];
    mapping m = {.side = apply(f, side, side)};
    for (int rotated = 0; rotated < 2; rotated++) {
        m.values[rotated] = NEW(p, int32_t, in->item_count);
        for (int i = 0; i < in->item_count; i++)
            m.values[rotated][i] = apply(f, MIN(in->items[i].size[axis ^ rotated], side), side);
    }
    PUSH(p, *list, m);
    task_spend(p->task, 20 * in->item_count);
}

static int rising(const void *left, const void *right) {
    return ORDER(*(const int32_t *)left, *(const int32_t *)right);
}

/* The parameters at which a function changes: short lengths, and what just fails to fit beside the
 * long ones. A large order gets an even sample of them. */
static mappings list_mappings(pool *p, const instance *in, int axis, int64_t most_parameters) {
    length side = in->stocks->size[axis];
    int_list sizes = {0};
    for (int i = 0; i < in->item_count; i++)
        for (int rotated = 0; rotated <= in->items[i].may_rotate; rotated++) {
            length size = in->items[i].size[axis ^ rotated];
            size = 2 * size <= side ? size : side - size + 1;
            if (size >= 1 && 2 * size <= side)
                PUSH(p, sizes, size);
        }
    SORT(sizes.at, sizes.count, rising);
    mappings list = {0};
    add_mapping(p, in, axis, (function){IDENTITY_BELOW, 1}, &list);
    for (int k = 1; k <= MIN(MOST_STEPS, most_parameters); k++)
        add_mapping(p, in, axis, (function){STEPS, k}, &list);
    int64_t stride = sizes.count / most_parameters + 1;
    for (int64_t i = stride / 2; i < sizes.count; i += stride) {
        if (i >= stride && sizes.at[i] == sizes.at[i - stride])
            continue;
        add_mapping(p, in, axis, (function){IDENTITY_BELOW, sizes.at[i]}, &list);
        add_mapping(p, in, axis, (function){MULTIPLES, sizes.at[i]}, &list);
    }
    return list;
}

/* An item that may rotate is priced by its cheaper orientation among those that fit. */
static int64_t mapped_area(const instance *in, const mapping *x, const mapping *y, int i) {
    const item *it = &in->items[i];
    int64_t area = (int64_t)x->values[0][i] * y->values[0][i];
    const length *sheet = in->stocks->size;
    if (!it->may_rotate || it->size[X] > sheet[Y] || it->size[Y] > sheet[X])
        return area;
    int64_t turned = (int64_t)x->values[1][i] * y->values[1][i];
    return fits_in(it->size, sheet) ? MIN(area, turned) : turned;
}

void price_by_area(const instance *in, prices out) {
    for (int i = 0; i < in->item_count; i++)
        out.items[i] = area_of(in->items[i].size);
    for (int s = 0; s < in->stock_count; s++)
        out.capacities[s] = area_of(in->stocks[s].size);
}

static bool one_stock_size(const instance *in) {
    for (int s = 1; s < in->stock_count; s++)
        if (in->stocks[s].size[X] != in->stocks->size[X] ||
            in->stocks[s].size[Y] != in->stocks->size[Y])
            return false;
    return true;
}

static int64_t most_parameters(const instance *in) {
    int64_t parameters = 1;
    while (9 * parameters * parameters * in->item_count < MOST_PRODUCTS && parameters < 1000)
        parameters++;
    return parameters;
}

static scales price_by_best_pair(task *t, const instance *in, mappings xs, mappings ys,
                                 prices out) {
    const mapping *best_x = xs.at, *best_y = ys.at;
    double most_sheets = 0; /* only chooses; the bound itself is taken in integers */
    for (const mapping *x = xs.at; x < xs.at + xs.count; x++)
        for (const mapping *y = ys.at; y < ys.at + ys.count; y++) {
            wide total = 0;
            for (int i = 0; i < in->item_count; i++)
                total += (wide)mapped_area(in, x, y, i) * in->items[i].count;
            double sheets = (double)total / (double)((int64_t)x->side * y->side);
            if (sheets > most_sheets) {
                most_sheets = sheets;
                best_x = x;
                best_y = y;
            }
            task_spend(t, 20 + 2 * in->item_count);
        }
    for (int i = 0; i < in->item_count; i++)
        out.items[i] = mapped_area(in, best_x, best_y, i);
    for (int s = 0; s < in->stock_count; s++)
        out.capacities[s] = (int64_t)best_x->side * best_y->side;
    return (scales){
        {{best_x->values[0], best_x->values[1]}, {best_y->values[0], best_y->values[1]}}};
}

bool find_scales(pool *p, const instance *in, prices out, scales *pair) {
    if (!one_stock_size(in))
        return false;
    mappings xs = list_mappings(p, in, X, most_parameters(in));
    *pair = price_by_best_pair(p->task, in, xs, list_mappings(p, in, Y, most_parameters(in)), out);
    return true;
}

void price_by_dual_functions(pool *p, const instance *in, prices out) {
    pool *scratch = pool_open(p);
    if (!find_scales(scratch, in, out, &(scales){0}))
        price_by_area(in, out);
    pool_close(scratch);
}

void price_slices_by_dual_functions(pool *p, const instance *in, prices out) {
    pool *scratch = pool_open(p);
    mappings unchanged = {0};
    add_mapping(scratch, in, Y, (function){IDENTITY_BELOW, 1}, &unchanged);
    price_by_best_pair(p->task, in, list_mappings(scratch, in, X, most_parameters(in)), unchanged,
                       out);
    out.capacities[0] /= in->stocks->size[Y];
    pool_close(scratch);
}
