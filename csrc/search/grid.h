/* The sizes at which tables hold a value.
 *
 * Call a length normal if it is a sum of item lengths, and write <x> for the largest normal length
 * up to x. The raster points <L - n>, for n normal, are enough (Scheithauer and Terno, 1996): any
 * piece can grow to the next one without costing its neighbours room. They mirror each other: the
 * i-th largest point is what remains beside the i-th smallest.
 *
 * Where they are too many, lengths are first scaled down and rounded down. The rounded lengths of a
 * row never add up to more than the rounded sheet, so every pattern survives: a relaxation.
 */
#pragma once

#include "search/catalogue.h"

typedef struct {
    length side, span;      /* of the sheet, as it is and scaled */
    uint64_t scale;         /* in units of 2^-32 */
    bool coarse;            /* scaled down */
    bool dense;             /* every integer is a point */
    int count, exact_count; /* the latter if it were not scaled down, or INT32_MAX */
    length *points;
    uint16_t *index;  /* by scaled length: the first point that holds all that fits in it */
    uint16_t *lifted; /* by scaled length: the raster point that a piece can grow to */
    int64_t stride;   /* between the table entries of neighbouring points */
} grid_axis;

typedef struct {
    grid_axis axes[2];
    int along; /* the axis of a table's rows, whose entries are adjacent in memory */
    int64_t entries;
} grid;

/* Rows are padded so that vector code may run over their ends. */
enum { VECTOR_LANES = 8, TILE = 4 * VECTOR_LANES };

/* Rows run `along` an axis; ANY_AXIS takes the one that makes tables quickest. */
grid *grid_new(pool *p, const catalogue *c, int most_points, int along);

static inline bool grid_is_coarse(const grid *g) {
    return g->axes[X].coarse || g->axes[Y].coarse;
}

/* Whether no shape is rounded down to nothing. */
bool grid_keeps_shapes(const grid *g, const catalogue *c);

/* The `most_points` to start with, and the most that memory allows. */
int grid_first_points(const task *t);
int grid_finest_points(const task *t);

/* The `most_points` of the next finer grid, or 0 unless one would help, fit in memory and be worth
 * `affordable`, given the work that the same job took on this grid. */
int grid_finer_points(const task *t, const grid *g, int most_points, int64_t work,
                      int64_t affordable);

static inline length scaled(const grid_axis *a, length size) {
    return (length)((uint64_t)size * a->scale >> 32);
}

/* An axis's share of the place of a size in a table of values inside, or around, a piece. */
static inline int64_t offset_inside(const grid_axis *a, length size) {
    return a->index[scaled(a, size)] * a->stride;
}

static inline int64_t offset_around(const grid_axis *a, length size) {
    return a->index[a->span - scaled(a, size)] * a->stride;
}

static inline int64_t entry_around(const grid *g, const length size[2]) {
    return offset_around(&g->axes[X], size[X]) + offset_around(&g->axes[Y], size[Y]);
}

/* Upper bounds, in reduced profit, on what a rectangle can hold (F) and on what the rest of the
 * sheet can hold around it (G). knapsack/tables.h builds them; heuristics steer by them. */
typedef struct tables {
    const grid *grid;
    int32_t *inside, *around;
    int64_t strides[2]; /* the grid's, or 0 across where every piece spans the sheet */
    int32_t *reduced;   /* by type: profit times 2^shift, less the type's multiplier */
    int shift;
    wide multiplier_total; /* the sum of multiplier times count */

    /* Under a limit on stages, each stage has tables of its own. Its pieces are rows of strips
     * along one axis, and a strip is a piece of the next stage or, in the last, an item. */
    int axis;      /* ANY_AXIS in the tables for any number of stages */
    bool is_exact; /* a row's items are equally thick, so F need not rise across it */
    const struct tables *next;
    const struct shelves *shelves; /* for two stages, in place of `next` */
} tables;

static inline bool spans_sheet(const tables *t) {
    return !t->strides[!t->grid->along];
}

static inline int32_t inside_at(const tables *t, const int point[2]) {
    return t->inside[point[X] * t->strides[X] + point[Y] * t->strides[Y]];
}

/* value * 2^shift, rounded up. */
static inline wide scale_up(int64_t value, int shift) {
    return shift >= 0 ? (wide)value << shift : divide_up(value, (wide)1 << -shift);
}

/* Table values stay below this, so that three of them add up without overflow. */
enum { TABLE_CEILING = 1 << 29 };

/* The reduced profit that a whole sheet must have for its real profit to reach `target`. */
static inline int32_t reduced_needed(const tables *t, int64_t target) {
    wide needed = scale_up(target, t->shift) - t->multiplier_total;
    return (int32_t)MAX(0, MIN(needed, 3 * TABLE_CEILING));
}
