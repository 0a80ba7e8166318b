#include "knapsack/stacking.h"

#include <string.h>

enum { LONGEST_BATCH = 32, CACHE_LINE = 64 };

/* Entries [from, to) of a row. */
typedef struct {
    int row, from, to;
} run;

struct stacker {
    pool *pool;
    const grid_axis *along, *across;
    const sweeps *kernels;
    int tiles, rows;
    bool is_around;
    int32_t *rests, *mirrored; /* [tile][row][TILE] */
    LIST(run) runs;            /* where F's rows are strips, by rising row */
    int32_t *strips;           /* [tile][]: the rising rows that are strips in the tile */
    int *strip_count;          /* [tile] */
    int_list strip_rows;       /* the rising rows that are strips anywhere */
    int32_t *rest_of;          /* [row of the batch][strip's row]: the row that remains */
};

static int32_t *new_tiles(stacker *s) {
    char *block = pool_alloc(s->pool, (int64_t)s->tiles * s->rows + 1, TILE * sizeof(int32_t));
    return (int32_t *)(block + -(uintptr_t)block % CACHE_LINE);
}

stacker *stacker_new(pool *p, const grid *g, const sweeps *kernels) {
    stacker *s = NEW(p, stacker, 1);
    *s = (stacker){p, &g->axes[g->along], &g->axes[!g->along], .kernels = kernels};
    s->tiles = (s->along->count + TILE - 1) / TILE;
    s->rows = s->across->count;
    s->rests = new_tiles(s);
    s->strips = NEW(p, int32_t, (int64_t)s->tiles * s->rows);
    s->strip_count = NEW(p, int, s->tiles);
    s->rest_of = NEW(p, int32_t, (int64_t)LONGEST_BATCH * s->rows);
    return s;
}

static int32_t *tile_row(const stacker *s, int32_t *tiles, int tile, int row) {
    return tiles + ((int64_t)tile * s->rows + row) * TILE;
}

static void list_strip(stacker *s, run r) {
    for (int tile = r.from / TILE; tile * TILE < r.to; tile++) {
        int32_t *list = s->strips + (int64_t)tile * s->rows;
        int *count = &s->strip_count[tile];
        if (!*count || list[*count - 1] != r.row)
            list[(*count)++] = r.row;
    }
}

void stacker_start_inside(stacker *s) {
    s->is_around = false;
    s->runs.count = s->strip_rows.count = 0;
    memset(s->strip_count, 0, (size_t)s->tiles * sizeof *s->strip_count);
}

void stacker_note_strips(stacker *s, int index, const int32_t *row, const int32_t *stacked) {
    int64_t first = s->runs.count;
    for (int x = 0; x < s->along->count; x += VECTOR_LANES) {
        if (memcmp(row + x, stacked + x, VECTOR_LANES * sizeof *row) == 0)
            continue;
        if (s->runs.count == first || LAST(s->runs).to != x)
            PUSH(s->pool, s->runs, (run){index, x, x});
        LAST(s->runs).to = MIN(x + VECTOR_LANES, s->along->count);
    }
    for (int64_t i = first; i < s->runs.count; i++)
        list_strip(s, s->runs.at[i]);
    if (s->runs.count > first)
        PUSH(s->pool, s->strip_rows, index);
}

void stacker_start_around(stacker *s, const int32_t *inside) {
    int count = s->along->count;
    s->is_around = true;
    s->mirrored = s->mirrored ? s->mirrored : new_tiles(s);
    memset(s->strip_count, 0, (size_t)s->tiles * sizeof *s->strip_count);
    for (int64_t i = 0; i < s->runs.count; i++) {
        run r = s->runs.at[i];
        list_strip(s, (run){r.row, count - r.to, count - r.from});
    }
    for (int tile = 0; tile < s->tiles; tile++) {
        int width = MIN(TILE, count - tile * TILE);
        for (int i = 0; i < s->strip_count[tile]; i++) {
            int row = s->strips[(int64_t)tile * s->rows + i];
            const int32_t *last = inside + row * s->across->stride + count - 1 - tile * TILE;
            int32_t *out = tile_row(s, s->mirrored, tile, row);
            for (int x = 0; x < width; x++)
                out[x] = last[-x];
        }
        task_spend(s->pool->task, (int64_t)TILE * s->strip_count[tile]);
    }
}

void stacker_keep_row(stacker *s, int index, const int32_t *row) {
    for (int tile = 0; tile < s->tiles; tile++)
        memcpy(tile_row(s, s->rests, tile, index), row + tile * TILE, TILE * sizeof *row);
}

/* In F, the thinnest strip of a stack takes at most half of it. */
static length thickest_strip(const stacker *s, int row) {
    return s->across->points[row] / (s->is_around ? 1 : 2);
}

/* Lists what remains of a row beside each strip. False if that needs rows from `first` on. */
static bool find_rests(stacker *s, int row, int first) {
    const grid_axis *across = s->across;
    int32_t *rests = s->rest_of + (int64_t)(row - first) * s->rows;
    length thickest = thickest_strip(s, row);
    if (row > first && !s->is_around && thickest >= across->points[first])
        return false;
    for (int64_t i = 0; i < s->strip_rows.count; i++) {
        int strip = s->strip_rows.at[i];
        if (across->points[strip] > thickest)
            break;
        rests[strip] = across->index[across->points[row] - across->points[strip]];
        if (row > first && rests[strip] >= first)
            return false;
    }
    return true;
}

int stacker_fill(stacker *s, int32_t *table, int first) {
    int end = first;
    while (end < MIN(s->rows, first + LONGEST_BATCH) && find_rests(s, end, first))
        end++;
    for (int tile = 0; tile < s->tiles; tile++) {
        const int32_t *list = s->strips + (int64_t)tile * s->rows;
        const int32_t *rests = tile_row(s, s->rests, tile, 0);
        const int32_t *strips = s->is_around ? tile_row(s, s->mirrored, tile, 0) : rests;
        int count = s->strip_count[tile];
        for (int row = end - 1; row >= first; row--) {
            while (count && s->across->points[list[count - 1]] > thickest_strip(s, row))
                count--;
            s->kernels->stack(table + row * s->across->stride + tile * TILE, strips, rests, list,
                              count, s->rest_of + (int64_t)(row - first) * s->rows);
        }
        task_spend(s->pool->task, (int64_t)(end - first) * (10 + 2 * count));
    }
    return end;
}
