#include "knapsack/stacking.h"

#include <string.h>

#include "core/machine.h"

enum { LONGEST_BATCH = 32, CACHE_LINE = 64, SPINS_BEFORE_YIELD = 2000 };

/* So many, with their rests, stay in the nearest cache from row to row. */
enum { STRIPS_IN_CACHE = 64 };

/* In a smaller table, handing over a batch takes about as long as doing it. */
enum { FEWEST_TILES_TO_SHARE = 12, FEWEST_ROWS_TO_SHARE = 200 };

/* Entries [from, to) of a row. */
typedef struct {
    int row, from, to;
} run;

/* The rows that are being stacked. Each of their tiles has a ticket, and tickets run on from batch
 * to batch, so a thread that holds one knows that this is its batch. */
typedef struct {
    int32_t *table;
    int first, end;
    int *counts;      /* [tile]: the strips that its last row can have */
    int32_t *rest_of; /* [row of the batch][strip's row]: the row that remains */
    char apart[CACHE_LINE];
    _Atomic int64_t issued, taken, done; /* tickets */
} batch;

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
    crew *crew;                /* or null */
    atomic_bool is_shown;
    batch batch;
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
    s->batch.counts = NEW(p, int, s->tiles);
    s->batch.rest_of = NEW(p, int32_t, (int64_t)LONGEST_BATCH * s->rows);
    return s;
}

void stacker_share(stacker *s, crew *helpers) {
    if (s->tiles >= FEWEST_TILES_TO_SHARE && s->rows >= FEWEST_ROWS_TO_SHARE)
        s->crew = helpers;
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

static void start_table(stacker *s, bool is_around) {
    s->is_around = is_around;
    s->batch.end = 0;
    memset(s->strip_count, 0, (size_t)s->tiles * sizeof *s->strip_count);
    memset(s->batch.counts, 0, (size_t)s->tiles * sizeof *s->batch.counts);
}

void stacker_start_inside(stacker *s) {
    start_table(s, false);
    s->runs.count = s->strip_rows.count = 0;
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
    start_table(s, true);
    s->mirrored = s->mirrored ? s->mirrored : new_tiles(s);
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

/* Lists what remains of a row beside each strip. False if that needs rows from `kept` on. */
static bool find_rests(stacker *s, int row, int kept) {
    const grid_axis *across = s->across;
    int32_t *rests = s->batch.rest_of + (int64_t)(row - s->batch.first) * s->rows;
    length thickest = thickest_strip(s, row);
    if (row > kept && !s->is_around && thickest >= across->points[kept])
        return false;
    for (int64_t i = 0; i < s->strip_rows.count; i++) {
        int strip = s->strip_rows.at[i];
        if (across->points[strip] > thickest)
            break;
        rests[strip] = across->index[across->points[row] - across->points[strip]];
        if (row > kept && rests[strip] >= kept)
            return false;
    }
    return true;
}

/* How many of a list's first strips a row can have. */
static int strips_for_row(const stacker *s, const int32_t *list, int count, int row) {
    length thickest = thickest_strip(s, row);
    while (count && s->across->points[list[count - 1]] > thickest)
        count--;
    return count;
}

static const int32_t *strips_in_tile(const stacker *s, int tile) {
    return s->strips + (int64_t)tile * s->rows;
}

/* Returns its work. */
static int64_t stack_tile(const stacker *s, int tile) {
    const batch *b = &s->batch;
    const int32_t *list = strips_in_tile(s, tile), *rests = tile_row(s, s->rests, tile, 0);
    const int32_t *strips = s->is_around ? tile_row(s, s->mirrored, tile, 0) : rests;
    int32_t best[LONGEST_BATCH][TILE];
    int rows = b->end - b->first, counts[LONGEST_BATCH];
    memset(best, 0, (size_t)rows * sizeof *best);
    for (int k = rows - 1, count = b->counts[tile]; k >= 0; k--)
        counts[k] = count = strips_for_row(s, list, count, b->first + k);
    for (int from = 0; from < b->counts[tile]; from += STRIPS_IN_CACHE)
        for (int k = 0; k < rows; k++)
            s->kernels->stack(best[k], strips, rests, list + from,
                              MIN(counts[k] - from, STRIPS_IN_CACHE),
                              b->rest_of + (int64_t)k * s->rows);
    for (int k = 0; k < rows; k++)
        memcpy(b->table + (b->first + k) * s->across->stride + tile * TILE, best[k], sizeof *best);
    return (int64_t)rows * (10 + 2 * b->counts[tile]);
}

/* Does tiles of the batch until all are taken. Nothing in here jumps. */
static void take_tiles(stacker *s, task *t) {
    batch *b = &s->batch;
    for (int64_t ticket = b->taken; ticket < b->issued; ticket = b->taken)
        if (atomic_compare_exchange_weak(&b->taken, &ticket, ticket + 1)) {
            t->work += stack_tile(s, (int)(ticket % s->tiles));
            b->done++;
        }
}

static bool help(void *state, task *t, int number, int64_t work) {
    stacker *s = state;
    (void)number;
    (void)work; /* the next batch is never far off, so a helper stays for the whole table */
    for (int spins = 0; s->is_shown; spins++) {
        int64_t before = t->work;
        take_tiles(s, t);
        spins = t->work > before ? 0 : spins;
        if (spins >= SPINS_BEFORE_YIELD) {
            spins = SPINS_BEFORE_YIELD;
            machine_yield();
        }
    }
    TALLY(t, tables_with_helpers);
    return true;
}

static void abandon(void *state) {
    ((stacker *)state)->is_shown = false;
}

/* Issues as many rows from `first` on as need only those before `kept`, which may be none. */
static void issue_batch(stacker *s, int32_t *table, int first, int kept) {
    batch *b = &s->batch;
    b->table = table;
    b->first = b->end = first;
    while (b->end < MIN(s->rows, first + LONGEST_BATCH) && find_rests(s, b->end, kept))
        b->end++;
    if (b->end == first)
        return;
    /* The other half can then be stacked while this one is finished. */
    if (first == kept && s->is_shown && s->crew->visitors)
        b->end -= (b->end - first) / 2;
    for (int tile = 0; tile < s->tiles; tile++) {
        int *count = &b->counts[tile];
        const int32_t *list = strips_in_tile(s, tile);
        length thickest = thickest_strip(s, b->end - 1);
        while (*count < s->strip_count[tile] && s->across->points[list[*count]] <= thickest)
            ++*count;
    }
    b->issued += s->tiles;
}

static void finish_batch(stacker *s) {
    take_tiles(s, s->pool->task);
    for (int spins = 0; s->batch.done < s->batch.issued; spins += spins < SPINS_BEFORE_YIELD)
        if (spins == SPINS_BEFORE_YIELD)
            machine_yield();
}

int stacker_fill(stacker *s, int32_t *table, int first) {
    batch *b = &s->batch;
    if (s->crew && !s->is_shown) {
        s->is_shown = true;
        crew_invite(s->crew, (chore){help, abandon, s});
    }
    if (b->end <= first)
        issue_batch(s, table, first, first);
    finish_batch(s);
    int end = b->end;
    if (s->is_shown && end == s->rows)
        crew_dismiss(s->crew);
    else if (s->is_shown && s->crew->visitors)
        issue_batch(s, table, end, first);
    task_spend(s->pool->task, 0);
    return end;
}
