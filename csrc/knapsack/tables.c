#include "knapsack/tables.h"

#include <math.h>
#include <string.h>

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
    stacker *stacker;
    int64_t stride;
    tables tables;
    int32_t *stacked, *marked;         /* [stride]: working space for one row */
    int32_t *first_shape, *next_shape; /* the shapes that first fit each row, as linked lists */
    int_list strips;                   /* the points at which F's rows have a strip side by side */
    int64_t *first_strip;              /* [row]: where its own start in `strips` */
};

table_builder *table_builder_new(pool *p, const catalogue *c, const grid *g) {
    table_builder *b = NEW(p, table_builder, 1);
    *b = (table_builder){p, c, &g->axes[g->along], &g->axes[!g->along], .tables.grid = g};
    b->sweeps = choose_sweeps(task_settings(p->task));
    b->stride = b->across->stride;
    b->stacker = stacker_new(p, g, b->sweeps);
    b->tables.inside = NEW(p, int32_t, g->entries);
    b->tables.reduced = NEW(p, int32_t, c->types.count);
    b->stacked = NEW(p, int32_t, b->stride);
    b->marked = NEW(p, int32_t, b->stride);
    b->first_strip = NEW(p, int64_t, b->across->count + 1);
    b->first_shape = NEW(p, int32_t, b->across->count);
    b->next_shape = NEW(p, int32_t, c->shapes.count);
    memset(b->first_shape, -1, (size_t)b->across->count * sizeof(int32_t));
    for (int32_t s = 0; s < c->shapes.count; s++) {
        int row = b->across->index[scaled(b->across, c->shapes.at[s].size[!g->along])];
        b->next_shape[s] = b->first_shape[row];
        b->first_shape[row] = s;
    }
    return b;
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

/* Lets every entry of a row from point `from` on end in any number of copies of one strip. */
static void extend_row(table_builder *b, int32_t *row, int from, int strip, int32_t value,
                       int32_t mark) {
    const grid_axis *along = b->along;
    if (along->dense) {
        b->sweeps->extend(row, from, along->count, strip, value, mark);
        /* What ran over the end would otherwise grow with every sweep. */
        memset(row + along->count, 0, VECTOR_LANES * sizeof *row);
    } else {
        length thickness = along->points[strip];
        for (int x = from; x < along->count; x++) {
            int32_t sum = (row[along->index[along->points[x] - thickness]] | mark) + value;
            row[x] = MAX(row[x], sum);
        }
    }
    task_spend(b->pool->task, 10 + (along->count - from) / (along->dense ? 4 : 1));
}

/* Completes a row of stacks: a piece may also leave its top, or its end, unused. */
static void allow_waste(const table_builder *b, int32_t *row, bool has_row_below) {
    int count = b->along->count;
    b->sweeps->rise(row, has_row_below ? row - b->stride : row, count);
    memset(row + count, 0, (size_t)(b->stride - count) * sizeof *row);
}

/* The first point from x on that beats the one before, and not by a join. Most do not, so they are
 * passed a vector at a time; the row's padding allows it. */
static int next_strip(const int32_t *marked, int x, int count) {
    for (; x < count; x += VECTOR_LANES) {
        int any = 0;
#pragma GCC unroll 1
        for (ptrdiff_t k = x; k < (ptrdiff_t)x + VECTOR_LANES; k++)
            any |= ~marked[k] & (marked[k] > marked[k - 1]);
        if (any)
            break;
    }
    while (x < count && ((marked[x] & 1) || marked[x] <= marked[x - 1]))
        x++;
    return x;
}

/* Joins strips side by side. Values are doubled, and the low bit marks those reached by a join. A
 * row of strips starts from its widest, so only those up to half the length need adding. */
static void join_in_row(table_builder *b, int32_t *row) {
    const grid_axis *along = b->along;
    int32_t *marked = b->marked;
    int count = along->count;
    for (int x = 0; x < count; x++)
        marked[x] = 2 * row[x];
    RESERVE(b->pool, b->strips, b->strips.count + count);
    for (int x = next_strip(marked, 1, count); x < count; x = next_strip(marked, x + 1, count)) {
        b->strips.at[b->strips.count++] = x;
        if (2 * along->points[x] > along->points[along->count - 1])
            continue;
        extend_row(b, marked, along->index[2 * along->points[x]], x, marked[x], 1);
    }
    for (int x = 0; x < count; x++)
        row[x] = marked[x] >> 1;
}

static void build_inside_row(table_builder *b, int index) {
    const catalogue *c = b->catalogue;
    int32_t *row = b->tables.inside + index * b->stride;
    allow_waste(b, row, true);
    memcpy(b->stacked, row, (size_t)b->stride * sizeof *row);
    for (int32_t s = b->first_shape[index]; s >= 0; s = b->next_shape[s]) {
        const shape *added = &c->shapes.at[s];
        int32_t *entry = &row[offset_inside(b->along, added->size[b->tables.grid->along])];
        *entry = MAX(*entry, b->tables.reduced[added->type]);
    }
    if (b->first_shape[index] >= 0)
        allow_waste(b, row, false);
    join_in_row(b, row);
    b->first_strip[index + 1] = b->strips.count;
    stacker_note_strips(b->stacker, index, row, b->stacked);
    stacker_keep_row(b->stacker, index, row);
    task_spend(b->pool->task, 3 * b->stride);
}

const tables *build_inside(table_builder *b, const double *multipliers) {
    task *t = b->pool->task;
    TALLY(t, tables);
    t->counters[COUNTER_tables_coarse] += b->along->coarse || b->across->coarse;
    t->counters[COUNTER_tables_sparse] += !b->along->dense;
    t->counters[COUNTER_tables_avx2] += b->sweeps->is_avx2;
    reduce_profits(b, multipliers);
    b->strips.count = 0;
    stacker_start_inside(b->stacker);
    stacker_keep_row(b->stacker, 0, b->tables.inside);
    for (int row = 1; row < b->across->count;)
        for (int end = stacker_fill(b->stacker, b->tables.inside, row); row < end; row++)
            build_inside_row(b, row);
    return &b->tables;
}

/* G is indexed by the room that remains beside and above a piece, and the piece itself is at the
 * mirror image of that place in F. */
static void build_around_row(table_builder *b, int32_t *around, int index) {
    int32_t *row = around + index * b->stride;
    allow_waste(b, row, index > 0);
    int own_row = b->across->count - 1 - index;
    for (int64_t s = b->first_strip[own_row]; s < b->first_strip[own_row + 1]; s++) {
        int strip = b->strips.at[s];
        extend_row(b, row, strip, strip, b->tables.inside[own_row * b->stride + strip], 0);
    }
    stacker_keep_row(b->stacker, index, row);
    task_spend(b->pool->task, 3 * b->stride);
}

void build_around(table_builder *b, pool *p, tables *out) {
    const tables *t = &b->tables;
    int64_t entries = t->grid->entries, types = b->catalogue->types.count;
    tables result = *t;
    result.bound = tables_bound(t);
    result.inside = NULL;
    result.around = out->around ? out->around : NEW(p, int32_t, entries);
    result.reduced = out->reduced ? out->reduced : NEW(p, int32_t, types);
    memcpy(result.reduced, t->reduced, (size_t)types * sizeof(int32_t));
    stacker_start_around(b->stacker, t->inside);
    for (int row = 0; row < b->across->count;)
        for (int end = stacker_fill(b->stacker, result.around, row); row < end; row++)
            build_around_row(b, result.around, row);
    *out = result;
}

static wide scaled_bound(const tables *t) {
    const grid_axis *axes = t->grid->axes;
    return t->multiplier_total +
           t->inside[(axes[X].count - 1) * axes[X].stride + (axes[Y].count - 1) * axes[Y].stride];
}

int64_t tables_bound(const tables *t) {
    wide bound = scaled_bound(t);
    bound = t->shift >= 0 ? bound >> t->shift : MIN(bound, G2P_MAX_TOTAL) << -t->shift;
    return (int64_t)MIN(bound, G2P_MAX_TOTAL);
}

double tables_estimate(const tables *t) {
    return ldexp((double)scaled_bound(t), -t->shift);
}
