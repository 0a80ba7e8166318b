#include "knapsack/tables.h"

#include <math.h>
#include <string.h>

#include "knapsack/row_joins.h"
#include "knapsack/shelves.h"
#include "knapsack/stacking.h"

/* Scaling up by more would add no useful precision; down by more is never needed. */
enum { MOST_SHIFT = 24, LEAST_SHIFT = -62 };

/* A table has a row for each point across, of `stride` entries, of which the first along->count
 * count and the rest are 0. Between rows it holds that every finished row rises along its length
 * and is nowhere below the row before. Only a strip that is not itself a sum of strips in the same
 * direction need be added to a piece. */
struct table_builder {
    pool *pool;
    const catalogue *catalogue;
    const grid_axis *along, *across;
    const sweeps *sweeps;
    stacker *stacker; /* null if pieces are only joined along the rows */
    joiner *joiner;
    shelves *shelves;
    table_builder *next; /* for the next stage */
    int64_t stride;
    int rows;
    tables tables;
    int32_t *stacked;                  /* [stride]: working space for one row */
    int32_t *first_shape, *next_shape; /* the shapes that first fit each row, as linked lists */
    int_list strips;                   /* the points at which F's rows have a strip side by side */
    int64_t *first_strip;              /* [row]: where its own start in `strips` */
};

/* Exact rows count only at their own point, so it must be the one at which a search looks. */
static int point_of(const table_builder *b, const shape *s, int axis) {
    const grid_axis *a = &b->tables.grid->axes[axis];
    length size = scaled(a, s->size[axis]);
    return a->index[b->tables.is_exact ? a->lifted[size] : size];
}

static void list_shapes(table_builder *b) {
    const catalogue *c = b->catalogue;
    b->first_shape = NEW(b->pool, int32_t, b->rows);
    b->next_shape = NEW(b->pool, int32_t, c->shapes.count);
    memset(b->first_shape, -1, (size_t)b->rows * sizeof(int32_t));
    for (int32_t s = 0; s < c->shapes.count; s++) {
        int row =
            spans_sheet(&b->tables) ? 0 : point_of(b, &c->shapes.at[s], !b->tables.grid->along);
        b->next_shape[s] = b->first_shape[row];
        b->first_shape[row] = s;
    }
}

static table_builder *builder_new(pool *p, const catalogue *c, const grid *g, int axis,
                                  bool spans) {
    table_builder *b = NEW(p, table_builder, 1);
    *b = (table_builder){p, c, &g->axes[g->along], &g->axes[!g->along], .tables.grid = g};
    b->sweeps = choose_sweeps(task_settings(p->task));
    b->stride = b->across->stride;
    b->rows = spans ? 1 : b->across->count;
    b->stacker = axis == g->along ? NULL : stacker_new(p, g, b->sweeps);
    b->tables.axis = axis;
    b->tables.strides[g->along] = 1;
    b->tables.strides[!g->along] = spans ? 0 : b->stride;
    b->tables.inside = NEW(p, int32_t, b->rows * b->stride);
    b->tables.reduced = NEW(p, int32_t, c->types.count);
    b->stacked = NEW(p, int32_t, b->stride);
    b->joiner = joiner_new(p, g, b->sweeps);
    b->first_strip = NEW(p, int64_t, b->rows + 1);
    return b;
}

table_builder *table_builder_new(pool *p, const catalogue *c, const grid *g) {
    table_builder *b = builder_new(p, c, g, ANY_AXIS, false);
    list_shapes(b);
    return b;
}

table_builder *staged_builder_new(pool *p, const catalogue *c, const grid *g) {
    table_builder *first = builder_new(p, c, g, g->along, true), *last = first;
    if (c->stages.limit == 2)
        first->tables.shelves = first->shelves = shelves_new(p, c, g);
    if (first->shelves)
        return first;
    for (int stage = 2; stage <= c->stages.limit; stage++) {
        last->next = builder_new(p, c, g, !last->tables.axis, false);
        last->tables.next = &last->next->tables;
        last = last->next;
    }
    last->tables.is_exact = c->stages.exact;
    list_shapes(last);
    return first;
}

void builder_share(table_builder *b, crew *helpers) {
    for (; b; b = b->next)
        if (b->stacker)
            stacker_share(b->stacker, helpers);
}

static int64_t scaled_area(const grid *g, const length size[2]) {
    return (int64_t)scaled(&g->axes[X], size[X]) * scaled(&g->axes[Y], size[Y]);
}

/* The largest shift at which even a sheet full of the densest shape stays within the ceiling. */
static int choose_shift(const table_builder *b, const double *multipliers) {
    const catalogue *c = b->catalogue;
    double densest = 0;
    for (const shape *s = c->shapes.at; s < c->shapes.at + c->shapes.count; s++) {
        double reduced = (double)c->types.at[s->type].profit - multipliers[s->type];
        int64_t area = scaled_area(b->tables.grid, s->size);
        densest = area ? MAX(densest, reduced / (double)area) : densest;
    }
    double most = densest * (double)scaled_area(b->tables.grid, c->sheet);
    int shift = MOST_SHIFT;
    while (shift > LEAST_SHIFT && ldexp(most, shift) > TABLE_CEILING / 2)
        shift--;
    return shift;
}

static void reduce_profits(table_builder *b, const double *multipliers) {
    const catalogue *c = b->catalogue;
    tables *t = &b->tables;
    int64_t sheet_area = MAX(scaled_area(t->grid, c->sheet), 1);
    t->shift = choose_shift(b, multipliers);
    for (int64_t i = 0; i < c->types.count; i++) {
        wide reduced =
            scale_up(c->types.at[i].profit, t->shift) - (wide)ldexp(multipliers[i], t->shift);
        t->reduced[i] = (int32_t)MAX(0, MIN(reduced, TABLE_CEILING));
    }
    /* Lowering a reduced profit only raises its multiplier. This cap enforces the ceiling, and
     * makes a shape that a coarse grid rounds to nothing worth nothing in the tables. */
    for (const shape *s = c->shapes.at; s < c->shapes.at + c->shapes.count; s++) {
        int64_t cap = (TABLE_CEILING - 1) * scaled_area(t->grid, s->size) / sheet_area;
        t->reduced[s->type] = (int32_t)MIN(t->reduced[s->type], cap);
    }
    t->multiplier_total = 0;
    for (int64_t i = 0; i < c->types.count; i++)
        t->multiplier_total +=
            (scale_up(c->types.at[i].profit, t->shift) - t->reduced[i]) * c->types.at[i].count;
    task_spend(b->pool->task, 60 * c->shapes.count);
}

static void raise_to(int32_t *restrict row, const int32_t *restrict other, int count) {
    for (int x = 0; x < count; x++)
        row[x] = MAX(row[x], other[x]);
}

/* A piece may leave its top, or its end, unused; but not the side of an exact row. */
static void allow_waste(const table_builder *b, int32_t *row, bool has_row_below) {
    int count = b->along->count;
    if (!b->tables.is_exact || !b->stacker)
        b->sweeps->rise(row, has_row_below && !b->tables.is_exact ? row - b->stride : row, count);
    else if (has_row_below)
        raise_to(row, row - b->stride, count);
    memset(row + count, 0, (size_t)(b->stride - count) * sizeof *row);
}

/* Adds the pieces that this stage does not cut, and tells whether the row may have any. */
static bool add_uncut(table_builder *b, int index, int32_t *row) {
    const catalogue *c = b->catalogue;
    const tables *t = &b->tables;
    if (b->shelves) {
        shelves_fill(b->shelves, t->reduced, row);
    } else if (b->next) {
        int same_row = spans_sheet(t) ? b->next->rows - 1 : index;
        raise_to(row, t->next->inside + same_row * b->stride, b->along->count);
    } else {
        for (int32_t s = b->first_shape[index]; s >= 0; s = b->next_shape[s]) {
            const shape *added = &c->shapes.at[s];
            int32_t *entry = &row[point_of(b, added, t->grid->along)];
            *entry = MAX(*entry, t->reduced[added->type]);
        }
    }
    return b->next || b->shelves || b->first_shape[index] >= 0;
}

static void repeat_strips(table_builder *b, int index) {
    for (int64_t s = b->first_strip[index]; s < b->first_strip[index + 1]; s++) {
        int32_t strip = b->strips.at[s];
        PUSH(b->pool, b->strips, strip);
    }
}

/* The row comes with its best stacks, or with zeros. */
static void build_inside_row(table_builder *b, int index) {
    int32_t *row = b->tables.inside + index * b->stride;
    allow_waste(b, row, index > 0);
    memcpy(b->stacked, row, (size_t)b->stride * sizeof *row);
    bool has_uncut = add_uncut(b, index, row);
    if (has_uncut)
        allow_waste(b, row, false);
    if (!b->stacker && !has_uncut && index > 0 && !b->tables.is_exact)
        repeat_strips(b, index - 1);
    else if (b->tables.axis != !b->tables.grid->along)
        join_inside(b->joiner, row, &b->strips);
    b->first_strip[index + 1] = b->strips.count;
    if (b->stacker) {
        stacker_note_strips(b->stacker, index, row, b->stacked);
        stacker_keep_row(b->stacker, index, row);
    }
    task_spend(b->pool->task, (b->stacker ? 3 : 1) * b->stride);
}

/* Overwrites some rows from `first` on with their best stacks, and returns the one after them. */
static int start_rows(table_builder *b, int32_t *table, int first) {
    if (b->stacker)
        return stacker_fill(b->stacker, table, first);
    memset(table + first * b->stride, 0, (size_t)b->stride * sizeof *table);
    return first + 1;
}

static void fill_inside(table_builder *b, const tables *first) {
    b->tables.reduced = first->reduced;
    if (b->next)
        fill_inside(b->next, first);
    b->strips.count = 0;
    if (b->stacker) {
        stacker_start_inside(b->stacker);
        stacker_keep_row(b->stacker, 0, b->tables.inside);
    }
    for (int row = spans_sheet(&b->tables) ? 0 : 1; row < b->rows;)
        for (int end = start_rows(b, b->tables.inside, row); row < end; row++)
            build_inside_row(b, row);
}

const tables *build_inside(table_builder *b, const double *multipliers) {
    task *t = b->pool->task;
    TALLY(t, tables);
    TALLY_BY(t, tables_coarse, grid_is_coarse(b->tables.grid));
    TALLY_BY(t, tables_sparse, !b->along->dense);
    TALLY_BY(t, tables_avx2, b->sweeps->is_avx2);
    TALLY_BY(t, tables_by_stage, b->tables.axis != ANY_AXIS);
    reduce_profits(b, multipliers);
    fill_inside(b, &b->tables);
    return &b->tables;
}

/* G is indexed by the room that remains beside and above a piece, and the piece itself is at the
 * mirror image of that place in F. A piece may also be a strip of the stage before, `outer`. */
static void build_around_row(table_builder *b, const tables *outer, int index) {
    int32_t *row = b->tables.around + index * b->stride;
    if (outer)
        raise_to(row, outer->around + index * outer->strides[!outer->grid->along], b->along->count);
    allow_waste(b, row, index > 0);
    int own_row = b->rows - 1 - index;
    int64_t first = b->first_strip[own_row], count = b->first_strip[own_row + 1] - first;
    if (count)
        join_around(b->joiner, row, b->strips.at + first, (int)count,
                    b->tables.inside + own_row * b->stride);
    if (b->stacker)
        stacker_keep_row(b->stacker, index, row);
    task_spend(b->pool->task, (b->stacker ? 3 : 1) * b->stride);
}

static void fill_around(table_builder *b, const tables *outer) {
    if (!b->tables.around)
        b->tables.around = NEW(b->pool, int32_t, b->rows * b->stride);
    if (b->stacker)
        stacker_start_around(b->stacker, b->tables.inside);
    for (int row = 0; row < b->rows;)
        for (int end = start_rows(b, b->tables.around, row); row < end; row++)
            build_around_row(b, outer, row);
    if (b->next)
        fill_around(b->next, &b->tables);
}

const tables *build_around(table_builder *b) {
    fill_around(b, NULL);
    return &b->tables;
}

static wide scaled_bound(const tables *t) {
    const grid_axis *axes = t->grid->axes;
    return t->multiplier_total + inside_at(t, (int[2]){axes[X].count - 1, axes[Y].count - 1});
}

int64_t tables_bound(const tables *t) {
    wide bound = scaled_bound(t);
    bound = t->shift >= 0 ? bound >> t->shift : MIN(bound, G2P_MAX_TOTAL) << -t->shift;
    return (int64_t)MIN(bound, G2P_MAX_TOTAL);
}

double tables_estimate(const tables *t) {
    return ldexp((double)scaled_bound(t), -t->shift);
}
