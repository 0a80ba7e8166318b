/* What the parts of a meeting share: cells, the blocks and frames in them, and one thread's state.
 *
 * A cell is a pair of raster points. A sweep settles all cells of one stage, row by row: upwards
 * for blocks, downwards for frames. A settled cell never changes. It posts a job to each later cell
 * that it may give something to, so the work follows what exists, however large the grid.
 */
#pragma once

#include <string.h>

#include "core/threads.h"
#include "knapsack/middle/meeting.h"
#include "knapsack/middle/records.h"

/* In place of the best reduced profit of nothing. Added to any real one, it stays below 0. */
enum { NOTHING = -TABLE_CEILING };
enum { NO_TURN = -1 };

typedef struct {
    int count;
    length *points;
    uint16_t *within, *holding; /* by scaled length: the last point up to it, the first from it */
    int32_t *inside, *around;   /* by point: the grid's number for it in F, and in G */
} raster;

/* The frames of one cell, or its blocks that share the axis of their last join. Best first. */
typedef struct group {
    int32_t count, best;
    uint16_t point[2];
    handle first;
    int axis;
    struct group *next_in_row;
    /* For each axis, a chain of the groups of blocks that are equally long on it, and no thicker.
     * A strip is a block that is not itself a join along that axis. */
    struct chain {
        const struct group *earlier;
        int32_t best, best_strip; /* from this group on */
    } chains[2];
    int32_t reduced[]; /* ending with INT32_MIN; then the first words of counts, then the records */
} group;

_Static_assert(sizeof(group) % sizeof(uint64_t) == 0 && sizeof(group) == offsetof(group, reduced),
               "the words after a group must be aligned");

/* A chain as it stands in one cell. The "own" blocks are those that fill the cell both ways. */
typedef struct {
    const group *head;
    uint16_t point, size; /* along the line; the latter is scaled */
    int32_t best, best_own;
    int32_t loss; /* of the best, against F */
} slot;

typedef struct {
    slot *at;
    int32_t count, capacity;
} line;

/* The cells of a layer in which a piece of a wanted plan can lie: those without a slack below 0. */
typedef struct {
    int stride;      /* in words, from row to row */
    uint64_t *bits;  /* [row][point] */
    int32_t *before; /* by word: how many are live before it */
    int32_t count;
} live_cells;

/* The floors of a row or a column of cells. Each takes two look-ups in the tables, which in a
 * column are cache misses too. So a line that is looked up often gets a rough copy. */
typedef struct {
    const uint16_t *floors; /* [point]: without their last bits */
    int32_t look_ups;
} floor_line;

/* One stage; or without a limit, all of them. */
typedef struct {
    const tables *tables;
    bool keeps_all;     /* every block counts as light, since its tables do not bear the argument */
    bool lists_shelves; /* the second of two stages, which has the first's tables and no joins */
    live_cells live;
    floor_line *floors[2];    /* [axis][point across it] */
    group **blocks, **frames; /* [row]: its first group, in the order of the sweep */
    const group **latest[2];  /* [axis][point]: the head of its chain */
    /* [axis][point across it]: the cells with light strips, and those with some of their own. */
    line *strips[2], *own_strips[2];
    line *present; /* [row]: the cells with light blocks; `best_own` is the best up to there */
} layer;

/* Blocks or frames, and the chain of strips to add to them. */
typedef struct job {
    struct job *next;
    const group *rests, *strips;
} job;

typedef struct {
    meeting *meeting;
    pool *pool;
    task *task;
    int turn, settled;  /* the row at hand, or NO_TURN, and how many of its cells are done */
    const group *seeds; /* those of its other cells */
    layer *layer;
    int64_t threshold, to_beat;
    int32_t needed; /* T */
    format format;
    sieve sieve;
    job **row_jobs, *spare_jobs; /* [point]: from the row at hand to itself */
    group **row_end;
    char *chunk, *free_space, *free_end;
    handle chunk_handle;
    int64_t chunk_size;
    int64_t area_credit;
    LIST(const group *) in_room;
    plan plan;
} worker;

typedef struct {
    _Alignas(16) atomic_int cells; /* that are settled */
    char apart[48];                /* from the next row's, which another thread writes */
} progress;

typedef struct {
    int layer, row;
    bool of_frames, is_first;
} turn;

struct meeting {
    const catalogue *catalogue; /* with only the types that this pass can use */
    claim *claim;
    _Atomic int64_t threshold;
    int along;
    bool is_coarse; /* then cells are a relaxation, and true sizes decide what fits */
    bool uses_avx2;
    int rough_bits;      /* that a rough floor lacks */
    int64_t most_profit; /* of one item */
    raster rasters[2];
    /* The first holds only the bare sheet as a frame, and the last only the items as blocks. */
    layer *layers;
    int layer_count;
    format format;
    const uint64_t **pages;
    atomic_int page_count;
    kept *items;       /* by shape; without a record for a type that is left out */
    job **jobs;        /* [live cell]: from other rows */
    LIST(turn) turns;  /* the rows of all sweeps */
    progress *settled; /* [turn] */
    atomic_int next_turn, failure;
    atomic_bool is_abandoned, is_paused; /* the latter: by its owner, within a row */
    _Atomic int64_t work;
    worker *workers[MOST_HELPERS + 1];
};

/* light_blocks.c and frames.c: each settles one cell. `jobs` are by axis. `seeds` are the groups in
 * the same cell of the layer that feeds this one, linked by `next_in_row`, or null. */
void settle_blocks(worker *w, const int point[2], job *jobs[2], const group *seeds);
void settle_frames(worker *w, const int point[2], job *jobs[2], const group *seeds);

/* Lists in w->in_room the groups with a block that fits the cell and is worth `least`. */
void list_light_groups(worker *w, const int point[2], int32_t least);

/* Makes a group of `count` of the sieve's nodes, from place `from` of its order. */
group *keep_group(worker *w, const int point[2], int64_t from, int64_t count);

/* A group of the one node that has been written to the sieve. */
group *keep_alone(worker *w, const int point[2]);
void chain_group(layer *l, group *g);

/* shelf_list.c: offers the shelves whose thickest item ends in this cell. */
void offer_shelves(worker *w, const int point[2], int32_t least);

/* report.c: offers the plan of a frame with a block in its room. Either may be null. */
void report(worker *w, const node *frame, const node *inner);

/* cells.c: finds a layer's live cells, and the next in a row from a point on, or -1. */
void find_live_cells(const worker *w, live_cells *live);
int next_live_upwards(const live_cells *live, int row, int point);
int next_live_downwards(const live_cells *live, int row, int point);

/* Notes so many look-ups from a cell on along an axis. Returns the rough floors there, or null. */
const uint16_t *rough_floors(worker *w, const int point[2], int axis, int look_ups);

/* items.c: the catalogue of a pass, and then its items as the blocks of its last layer. */
const catalogue *catalogue_of_pass(worker *w);
void add_items(worker *w);

/* turns.c: a worker's own arrays. */
void start_worker(worker *w);

/* space.c: memory that lasts as long as the pass, in whole words; and the handle of a word in what
 * was taken last. */
void *take_space(worker *w, int64_t bytes);
handle handle_of(const worker *w, const uint64_t *word);

/* Keeps one node, outside any group. */
kept keep_node(worker *w, const node *n);

static inline const uint64_t *first_words_of(const group *g) {
    return (const uint64_t *)(g + 1) + g->count / 2 + 1;
}

static inline kept kept_in(const worker *w, const group *g, int32_t index) {
    const uint64_t *first_words = first_words_of(g);
    int64_t offset = (int64_t)index * w->format.words;
    return (kept){first_words + g->count + offset, first_words[index], g->first + (handle)offset,
                  g->reduced[index]};
}

/* Writes the block of two side by side along an axis, and tells whether there is such a one. */
static inline bool join(const worker *w, kept a, kept b, int axis, node *out) {
    const format *f = &w->format;
    if (!combine(f, a, b, axis, out))
        return false;
    out->size[axis] = size_in(f, a.record, axis) + size_in(f, b.record, axis);
    out->size[!axis] = MAX(size_in(f, a.record, !axis), size_in(f, b.record, !axis));
    return out->size[axis] <= w->meeting->catalogue->sheet[axis];
}

static inline void offer_copy(worker *w, kept k) {
    unpack(&w->format, k, sieve_next(&w->sieve));
    sieve_offer(&w->sieve);
    task_spend(w->task, 25);
}

static inline bool is_live(const worker *w, const int point[2]) {
    const live_cells *live = &w->layer->live;
    int x = point[w->meeting->along];
    return live->bits[point[!w->meeting->along] * live->stride + x / 64] >> x % 64 & 1;
}

/* The jobs from other rows for a live cell. */
static inline job **jobs_for(const worker *w, const int point[2]) {
    const live_cells *live = &w->layer->live;
    int x = point[w->meeting->along], word = point[!w->meeting->along] * live->stride + x / 64;
    uint64_t earlier = live->bits[word] & (((uint64_t)1 << x % 64) - 1);
    return &w->meeting->jobs[live->before[word] + __builtin_popcountll(earlier)];
}

static inline bool is_at(const group *g, const int point[2]) {
    return g && g->point[X] == point[X] && g->point[Y] == point[Y];
}

static inline bool joins_along(const layer *l, int axis) {
    return l->tables->axis != !axis && !l->lists_shelves;
}

static inline int32_t inside_cell(const worker *w, const int point[2]) {
    const tables *t = w->layer->tables;
    const raster *r = w->meeting->rasters;
    return t->inside[r[X].inside[point[X]] * t->strides[X] + r[Y].inside[point[Y]] * t->strides[Y]];
}

static inline int32_t around_cell(const worker *w, const int point[2]) {
    const tables *t = w->layer->tables;
    const raster *r = w->meeting->rasters;
    return t->around[r[X].around[point[X]] * t->strides[X] + r[Y].around[point[Y]] * t->strides[Y]];
}

/* The least reduced profit of a light block. It is above F where the slack is below 0. */
static inline int32_t light_floor(const worker *w, const int point[2]) {
    int32_t least = w->needed - around_cell(w, point);
    if (!w->layer->keeps_all)
        least = (int32_t)(((int64_t)least + inside_cell(w, point) + 1) >> 1);
    return MAX(least, 0);
}

static inline void refresh_threshold(worker *w) {
    const meeting *m = w->meeting;
    const claim *k = m->claim;
    int64_t threshold = atomic_load_explicit(&m->threshold, memory_order_relaxed);
    threshold = MAX(threshold, claim_target(k));
    w->to_beat = k->best ? k->best->value : threshold - 1;
    if (threshold != w->threshold)
        w->needed = reduced_needed(m->layers[1].tables, w->threshold = threshold);
}

static inline void post_job(worker *w, int axis, const int target[2], const group *rests,
                            const group *strips) {
    const meeting *m = w->meeting;
    job **head = axis == m->along ? &w->row_jobs[target[axis]] : jobs_for(w, target);
    job *added = w->spare_jobs;
    if (added)
        w->spare_jobs = added->next;
    else
        added = take_space(w, sizeof *added);
    *added = (job){*head, rests, strips};
    *head = added;
}

/* The test by area is dear, and on many instances never fires. So it runs on credit, which it earns
 * by what it prunes, and a little by waiting. */
enum { AREA_TEST_COST = 32, AREA_TEST_REWARD = 12 * AREA_TEST_COST, AREA_FIRST_CREDIT = 8000 };

static inline bool may_test_area(worker *w) {
    bool may = ++w->area_credit >= AREA_TEST_COST;
    w->area_credit -= may ? AREA_TEST_COST : 0;
    w->task->work += may ? 2 * w->meeting->catalogue->types.count : 0;
    return may;
}
