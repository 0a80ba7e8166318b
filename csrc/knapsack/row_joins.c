#include "knapsack/row_joins.h"

#include <string.h>

struct joiner {
    pool *pool;
    const grid_axis *along;
    const sweeps *kernels;
    int32_t *row; /* working space. The tile before it is so low that no strip can lift it to 0 */
    int32_t *widths, *values; /* of the wide strips so far, the narrowest first */
    int wide_count;
};

joiner *joiner_new(pool *p, const grid *g, const sweeps *kernels) {
    joiner *j = NEW(p, joiner, 1);
    *j = (joiner){p, &g->axes[g->along], kernels};
    j->row = NEW(p, int32_t, TILE + g->axes[!g->along].stride) + TILE;
    for (int x = -TILE; x < 0; x++)
        j->row[x] = -2 * TABLE_CEILING;
    j->widths = NEW(p, int32_t, j->along->count);
    j->values = NEW(p, int32_t, j->along->count);
    return j;
}

/* Lets every entry from point `from` on end in any number of copies of one strip. */
static void extend_row(joiner *j, int from, int strip, int32_t value, int32_t mark) {
    const grid_axis *along = j->along;
    int32_t *row = j->row;
    if (along->dense) {
        j->kernels->extend(row, from, along->count, strip, value, mark);
        /* What ran over the end would otherwise grow with every sweep. */
        memset(row + along->count, 0, VECTOR_LANES * sizeof *row);
    } else {
        length thickness = along->points[strip];
        for (int x = from; x < along->count; x++) {
            int32_t sum = (row[along->index[along->points[x] - thickness]] | mark) + value;
            row[x] = MAX(row[x], sum);
        }
    }
    task_spend(j->pool->task, 10 + (along->count - from) / (along->dense ? 4 : 1));
}

/* A narrow strip is added at once, and a wide one as each tile's turn comes. */
static void add_strip(joiner *j, int from, int strip, int32_t value, int32_t mark) {
    if (!j->along->dense || strip < TILE) {
        extend_row(j, from, strip, value, mark);
        return;
    }
    j->widths[j->wide_count] = strip;
    j->values[j->wide_count++] = value;
}

static void join_tile(joiner *j, int from, int count, int32_t mark) {
    if (count)
        j->kernels->join(j->row + from, j->widths, j->values, count, mark);
    j->pool->task->work += 4 + 2 * count;
}

/* The first point in [x, end) that beats the one before, and not by a join; or at least `end`. Most
 * do not, so they are passed a vector at a time; the row's padding allows it. */
static int next_strip(const int32_t *marked, int x, int end) {
    for (; x < end; x += VECTOR_LANES) {
        int any = 0;
#pragma GCC unroll 1
        for (ptrdiff_t k = x; k < (ptrdiff_t)x + VECTOR_LANES; k++)
            any |= ~marked[k] & (marked[k] > marked[k - 1]);
        if (any)
            break;
    }
    while (x < end && ((marked[x] & 1) || marked[x] <= marked[x - 1]))
        x++;
    return x;
}

/* Values are doubled, and the low bit marks those reached by a join. A row of strips starts from
 * its widest, so only those up to half the length need adding. */
void join_inside(joiner *j, int32_t *row, int_list *strips) {
    const grid_axis *along = j->along;
    int32_t *marked = j->row;
    int count = along->count, usable = 0;
    for (int x = 0; x < count; x++)
        marked[x] = 2 * row[x];
    RESERVE(j->pool, *strips, strips->count + count);
    j->wide_count = 0;
    for (int from = 0; from < count; from += TILE) {
        int end = MIN(from + TILE, count);
        while (usable < j->wide_count && 2 * j->widths[usable] < end)
            usable++;
        join_tile(j, from, usable, 1);
        for (int x = next_strip(marked, MAX(from, 1), end); x < end;
             x = next_strip(marked, x + 1, end)) {
            strips->at[strips->count++] = x;
            if (2 * along->points[x] <= along->points[count - 1])
                add_strip(j, along->index[2 * along->points[x]], x, marked[x], 1);
        }
    }
    for (int x = 0; x < count; x++)
        row[x] = marked[x] >> 1;
}

void join_around(joiner *j, int32_t *row, const int32_t *strips, int count, const int32_t *inside) {
    int points = j->along->count;
    memcpy(j->row, row, (size_t)points * sizeof *row);
    j->wide_count = 0;
    for (int k = 0; k < count; k++)
        add_strip(j, strips[k], strips[k], inside[strips[k]], 0);
    for (int from = 0, usable = 0; from < points && j->wide_count; from += TILE) {
        while (usable < j->wide_count && j->widths[usable] < from + TILE)
            usable++;
        join_tile(j, from, usable, 0);
    }
    memcpy(row, j->row, (size_t)points * sizeof *row);
}
