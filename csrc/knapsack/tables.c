#include "knapsack/tables.h"

#include <math.h>
#include <string.h>

#include "knapsack/sweeps.h"

/* Scaling up by more would add no useful precision; down by more is never needed. */
enum { MOST_SHIFT = 24, LEAST_SHIFT = -62 };

/* Entries [from, to) of a row. */
typedef struct {
    int row, from, to;
} run;

/* Only a strip that is not itself a sum of strips in the same direction need be added to a piece.
 * `strips` lists those within each row, and `runs` where a whole row is one. */
struct table_builder {
    pool *pool;
    const catalogue *catalogue;
    const grid_axis *along, *across;
    const sweeps *sweeps;
    int64_t stride;
    int width; /* of a row, rounded up to whole vectors */
    tables tables;
    int32_t *stacked, *marked, *mirror;
    int32_t *first_shape, *next_shape; /* the shapes that first fit each row */
    int_list strips;
    int64_t *first_strip;
    LIST(run) runs;
};

table_builder *table_builder_new(pool *p, const catalogue *c, const grid *g) {
    table_builder *b = NEW(p, table_builder, 1);
    *b = (table_builder){p, c, &g->axes[g->along], &g->axes[!g->along], .tables.grid = g};
    b->sweeps = choose_sweeps(task_settings(p->task));
    b->stride = b->across->stride;
    b->width = (int)b->stride - VECTOR_LANES;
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

/* Raises `out` to each row of `rests` with a strip from `strips` on top, up to a thickness. */
static void stack_strips(table_builder *b, int32_t *out, int row, length thickest,
                         const int32_t *strips, const int32_t *rests, bool mirrored) {
    const grid_axis *across = b->across;
    int64_t entries = 0, i = 0;
    for (; i < b->runs.count && across->points[b->runs.at[i].row] <= thickest; i++) {
        run r = b->runs.at[i];
        int rest = across->index[across->points[row] - across->points[r.row]];
        if (mirrored)
            r = (run){r.row, MAX(b->along->count - r.to, 0) / VECTOR_LANES * VECTOR_LANES,
                      b->along->count - r.from};
        b->sweeps->stack(out, strips + r.row * b->stride, rests + rest * b->stride, r.from, r.to);
        entries += r.to - r.from;
    }
    task_spend(b->pool->task, entries / 8 + 8 * i);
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

static void make_rising(int32_t *row, int count) {
    for (int32_t x = 0, most = 0; x < count; x++)
        row[x] = most = MAX(most, row[x]);
}

/* Joins strips side by side. Values are doubled, and the low bit marks those reached by a join. A
 * row of strips starts from its widest, so only those up to half the length need adding. */
static void join_in_row(table_builder *b, int32_t *row) {
    const grid_axis *along = b->along;
    int32_t *marked = b->marked;
    for (int x = 0; x < along->count; x++)
        marked[x] = 2 * row[x];
    RESERVE(b->pool, b->strips, b->strips.count + along->count);
    for (int x = 1, twice = 0; x < along->count; x++) {
        if ((marked[x] & 1) | (marked[x] <= marked[x - 1]))
            continue;
        b->strips.at[b->strips.count++] = x;
        if (2 * along->points[x] > along->points[along->count - 1])
            continue;
        twice = along->index[2 * along->points[x]];
        extend_row(b, marked, twice, x, marked[x], 1);
    }
    for (int x = 0; x < along->count; x++)
        row[x] = marked[x] >> 1;
}

/* Notes where a row beats every stack of thinner ones. Short gaps are bridged. */
static void add_runs(table_builder *b, int row_index, const int32_t *row) {
    for (int x = 0; x < b->width; x += VECTOR_LANES) {
        if (memcmp(row + x, b->stacked + x, VECTOR_LANES * sizeof *row) == 0)
            continue;
        if (b->runs.count && LAST(b->runs).row == row_index &&
            x - LAST(b->runs).to <= 4 * VECTOR_LANES)
            LAST(b->runs).to = x + VECTOR_LANES;
        else
            PUSH(b->pool, b->runs, (run){row_index, x, x + VECTOR_LANES});
    }
}

static void build_inside_row(table_builder *b, int index) {
    const catalogue *c = b->catalogue;
    int32_t *inside = b->tables.inside, *row = inside + index * b->stride;
    size_t bytes = (size_t)b->stride * sizeof *row;
    memcpy(b->stacked, row - b->stride, bytes);
    /* The thinnest strip of a stack takes at most half of it. */
    stack_strips(b, b->stacked, index, b->across->points[index] / 2, inside, inside, false);
    memcpy(row, b->stacked, bytes);
    for (int32_t s = b->first_shape[index]; s >= 0; s = b->next_shape[s]) {
        const shape *added = &c->shapes.at[s];
        int32_t *entry = &row[offset_inside(b->along, added->size[b->tables.grid->along])];
        *entry = MAX(*entry, b->tables.reduced[added->type]);
    }
    make_rising(row, b->along->count);
    join_in_row(b, row);
    b->first_strip[index + 1] = b->strips.count;
    add_runs(b, index, row);
    task_spend(b->pool->task, 3 * b->stride);
}

const tables *build_inside(table_builder *b, const double *multipliers) {
    task *t = b->pool->task;
    TALLY(t, tables);
    t->counters[COUNTER_tables_coarse] += b->along->coarse || b->across->coarse;
    t->counters[COUNTER_tables_sparse] += !b->along->dense;
    t->counters[COUNTER_tables_avx2] += b->sweeps->is_avx2;
    reduce_profits(b, multipliers);
    b->strips.count = b->runs.count = 0;
    for (int row = 1; row < b->across->count; row++)
        build_inside_row(b, row);
    return &b->tables;
}

/* G is indexed by the room that remains beside and above a piece, and the piece itself is at the
 * mirror image of that place in F. */
static void build_around_row(table_builder *b, int32_t *around, int index) {
    int32_t *row = around + index * b->stride;
    if (index > 0)
        memcpy(row, row - b->stride, (size_t)b->stride * sizeof *row);
    else
        memset(row, 0, (size_t)b->stride * sizeof *row);
    stack_strips(b, row, index, b->across->points[index], b->mirror, around, true);
    make_rising(row, b->along->count);
    int own_row = b->across->count - 1 - index;
    for (int64_t s = b->first_strip[own_row]; s < b->first_strip[own_row + 1]; s++) {
        int strip = b->strips.at[s];
        extend_row(b, row, strip, strip, b->tables.inside[own_row * b->stride + strip], 0);
    }
    task_spend(b->pool->task, 3 * b->stride);
}

void build_around(table_builder *b, pool *p, tables *out) {
    const tables *t = &b->tables;
    int64_t entries = t->grid->entries, types = b->catalogue->types.count;
    if (!b->mirror)
        b->mirror = NEW(b->pool, int32_t, entries);
    tables result = *t;
    result.inside = out->inside ? out->inside : NEW(p, int32_t, entries);
    result.around = out->around ? out->around : NEW(p, int32_t, entries);
    result.reduced = out->reduced ? out->reduced : NEW(p, int32_t, types);
    memcpy(result.reduced, t->reduced, (size_t)types * sizeof(int32_t));
    for (int64_t row = 0; row < entries; row += b->stride) {
        memcpy(result.inside + row, t->inside + row, (size_t)b->stride * sizeof(int32_t));
        for (int x = 0, last = b->along->count - 1; x <= last; x++)
            b->mirror[row + x] = t->inside[row + last - x];
        task_spend(b->pool->task, b->stride);
    }
    for (int row = 0; row < b->across->count; row++)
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
