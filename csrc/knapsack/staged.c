#include "knapsack/staged.h"

#include <string.h>

enum { LONGEST_SIDE = 1 << 16, MEMORY_ONE_IN = 8, PATTERNS_PER_SHAPE = 2 };

/* Here "width" is along the axis that the first stage divides, and "height" across it. */
typedef struct {
    length width, height;
    int64_t profit;
    const shape *shape;
} piece;

typedef struct {
    length width;
    int64_t profit, sheet_profit; /* the latter with the best strips beside it */
    int64_t first_row, row_count;
} strip;

/* A row for the strip at hand. It is as high as a piece, and goes by that piece's number. */
typedef struct {
    int32_t piece;
    length height;
    int64_t profit;
    bool is_new; /* a narrower strip has no such row */
} row;

typedef struct {
    pool *pool;
    const catalogue *catalogue;
    int axis;
    length width, height;
    piece *pieces; /* by rising height */
    int64_t piece_count;
    int64_t *in_row;   /* [piece][width]: the best row of it and the lower pieces */
    int64_t *in_sheet; /* [width]: the best of the strips so far, side by side */
    LIST(strip) strips;
    int_list strip_rows;
    LIST(row) rows;
    /* Stacks of rows, by height. Entries count only where `reached` has their bit. */
    uint64_t *reached;
    int64_t *stacked;
    int32_t *top_row;
    int64_t *counts;
} staging;

static int by_height(const void *left, const void *right) {
    const piece *a = left, *b = right;
    return a->height != b->height ? ORDER(a->height, b->height) : ORDER(a->shape, b->shape);
}

static int64_t *rows_of(const staging *s, int64_t piece_index) {
    return s->in_row + piece_index * (s->width + 1);
}

/* Under three exact stages the items of a row are equally high. */
static bool takes_lower_pieces(const staging *s, int64_t index) {
    stage_rule rule = s->catalogue->stages;
    return index > 0 && rule.limit == 3 &&
           (!rule.exact || s->pieces[index - 1].height == s->pieces[index].height);
}

static void fill_rows(staging *s) {
    stage_rule rule = s->catalogue->stages;
    for (int64_t i = 0; i < s->piece_count; i++) {
        const piece *own = &s->pieces[i];
        int64_t *best = rows_of(s, i);
        if (takes_lower_pieces(s, i))
            memcpy(best, rows_of(s, i - 1), (size_t)(s->width + 1) * sizeof *best);
        /* With two stages a row is one item, which must span the strip if they are exact. */
        length last = rule.limit == 2 && rule.exact ? own->width : s->width;
        for (length x = own->width; x <= last; x++)
            best[x] = MAX(best[x], own->profit + (rule.limit == 3 ? best[x - own->width] : 0));
        task_spend(s->pool->task, 2 * s->width);
    }
}

/* Whether rows of this profit and height, topped up at the best density, could beat `floor`. */
static bool could_beat(const staging *s, row densest, int64_t profit, length height,
                       int64_t floor) {
    return (wide)densest.profit * (s->height - height) > (wide)(floor - profit) * densest.height;
}

/* Lists the rows that a strip worth more than `floor` could have, and returns the densest. */
static row list_rows(staging *s, length width, int64_t floor) {
    row densest = {.height = 1};
    s->rows.count = 0;
    for (int32_t i = 0; i < s->piece_count; i++) {
        const int64_t *best = rows_of(s, i) + width;
        row r = {i, s->pieces[i].height, best[0], best[0] > best[-1]};
        if (r.profit <= (takes_lower_pieces(s, i) ? rows_of(s, i - 1)[width] : 0))
            continue;
        s->rows.at[s->rows.count++] = r;
        if ((wide)r.profit * densest.height > (wide)densest.profit * r.height)
            densest = r;
    }
    int64_t kept = 0;
    for (const row *r = s->rows.at; r < s->rows.at + s->rows.count; r++)
        if (could_beat(s, densest, r->profit, r->height, floor))
            s->rows.at[kept++] = *r;
    TALLY_BY(s->pool->task, staged_rows_pruned, s->rows.count - kept);
    s->rows.count = kept;
    task_spend(s->pool->task, 8 * s->piece_count);
    return densest;
}

static void reach(staging *s, length height, int64_t profit, int32_t top) {
    uint64_t *word = &s->reached[height / 64], bit = (uint64_t)1 << height % 64;
    if (!(*word & bit) || profit > s->stacked[height]) {
        s->stacked[height] = profit;
        s->top_row[height] = top;
    }
    *word |= bit;
}

/* The height of the best stack of rows, or 0 unless it beats `floor`. One without a new row would
 * fit a narrower strip, so stacks start from those. */
static length best_stack(staging *s, row densest, int64_t floor) {
    const row *rows = s->rows.at, *end = rows + s->rows.count;
    length best = 0, words = 0;
    for (const row *r = rows; r < end; r++)
        if (r->is_new) {
            reach(s, r->height, r->profit, r->piece);
            words = s->height / 64 + 1;
        }
    for (length w = 0; w < words; w++)
        while (s->reached[w]) {
            length y = 64 * w + __builtin_ctzll(s->reached[w]);
            s->reached[w] &= s->reached[w] - 1;
            if (s->stacked[y] > floor)
                floor = s->stacked[best = y];
            const row *r = rows;
            for (; r < end && y + r->height <= s->height; r++)
                if (could_beat(s, densest, s->stacked[y] + r->profit, y + r->height, floor))
                    reach(s, y + r->height, s->stacked[y] + r->profit, r->piece);
            task_spend(s->pool->task, 15 + 4 * (r - rows));
        }
    task_spend(s->pool->task, words / 2);
    return best;
}

/* Keeps a strip of this width if it beats narrower ones side by side. */
static void try_strip(staging *s, length width) {
    int64_t floor = s->in_sheet[width];
    length height = best_stack(s, list_rows(s, width, floor), floor);
    if (!height)
        return;
    strip found = {width, s->stacked[height], .first_row = s->strip_rows.count};
    for (; height; height -= s->pieces[LAST(s->strip_rows)].height, found.row_count++)
        PUSH(s->pool, s->strip_rows, s->top_row[height]);
    PUSH(s->pool, s->strips, found);
    for (length x = width; x <= s->width; x++)
        s->in_sheet[x] = MAX(s->in_sheet[x], s->in_sheet[x - width] + found.profit);
    task_spend(s->pool->task, s->width - width);
}

static void place_piece(staging *s, const piece *own, length x, length y, plan *out) {
    const item_type *type = &s->catalogue->types.at[own->shape->type];
    length at[2];
    at[s->axis] = x;
    at[!s->axis] = y;
    if (++s->counts[own->shape->type] <= type->count)
        plan_place(s->pool, out, type->item, at, own->shape->rotated);
}

static void place_row(staging *s, int64_t index, length width, length x, length y, plan *out) {
    for (int64_t left = rows_of(s, index)[width]; left;) {
        while (takes_lower_pieces(s, index) && rows_of(s, index - 1)[width] == left)
            index--;
        const piece *own = &s->pieces[index];
        place_piece(s, own, x, y, out);
        x += own->width;
        width -= own->width;
        left -= own->profit;
    }
}

/* Puts one strip first, and the best others beside it. */
static void place_sheet(staging *s, const strip *next, plan *out) {
    memset(s->counts, 0, (size_t)s->catalogue->types.count * sizeof *s->counts);
    plan_open(s->pool, out, 0, 1);
    for (length x = 0;;) {
        for (length k = 0, y = 0; k < next->row_count; k++) {
            int32_t index = s->strip_rows.at[next->first_row + k];
            place_row(s, index, next->width, x, y, out);
            y += s->pieces[index].height;
        }
        length rest = s->width - (x += next->width);
        if (!s->in_sheet[rest])
            return;
        next = s->strips.at;
        while (next->width > rest ||
               next->profit + s->in_sheet[rest - next->width] != s->in_sheet[rest])
            next++;
        task_spend(s->pool->task, 200 + 2 * (next - s->strips.at));
    }
}

static int by_sheet_profit(const void *left, const void *right) {
    const strip *a = left, *b = right;
    return a->sheet_profit != b->sheet_profit ? ORDER(b->sheet_profit, a->sheet_profit)
                                              : ORDER(a->width, b->width);
}

static staging staging_new(pool *p, const catalogue *c, int axis) {
    staging s = {p, c, axis, c->sheet[axis], c->sheet[!axis], .piece_count = c->shapes.count};
    s.pieces = NEW(p, piece, s.piece_count);
    for (int64_t i = 0; i < s.piece_count; i++) {
        const shape *own = &c->shapes.at[i];
        s.pieces[i] =
            (piece){own->size[axis], own->size[!axis], c->types.at[own->type].profit, own};
    }
    SORT(s.pieces, s.piece_count, by_height);
    s.in_row = NEW(p, int64_t, s.piece_count *(s.width + 1));
    s.in_sheet = NEW(p, int64_t, s.width + 1);
    s.reached = NEW(p, uint64_t, s.height / 64 + 1);
    s.stacked = NEW(p, int64_t, s.height + 1);
    s.top_row = NEW(p, int32_t, s.height + 1);
    s.counts = NEW(p, int64_t, c->types.count);
    RESERVE(p, s.rows, s.piece_count + 1);
    return s;
}

static int64_t patterns_along(pool *p, const catalogue *c, int axis, plan *out) {
    staging s = staging_new(p, c, axis);
    fill_rows(&s);
    for (length width = 1; width <= s.width; width++)
        try_strip(&s, width);
    for (int64_t i = 0; i < s.strips.count; i++)
        s.strips.at[i].sheet_profit =
            s.strips.at[i].profit + s.in_sheet[s.width - s.strips.at[i].width];
    SORT(s.strips.at, s.strips.count, by_sheet_profit);
    for (int64_t i = 0; i < MIN(s.strips.count, PATTERNS_PER_SHAPE * s.piece_count); i++)
        place_sheet(&s, &s.strips.at[i], out);
    pool_free(p, s.in_row);
    return s.in_sheet[s.width];
}

int64_t staged_patterns(pool *p, const catalogue *c, plan *out) {
    int64_t longest = MAX(c->sheet[X], c->sheet[Y]), bound = 0;
    int64_t bytes = longest * c->shapes.count * (int64_t)sizeof(int64_t);
    if (longest > LONGEST_SIDE || bytes > p->task->budget->memory_limit / MEMORY_ONE_IN)
        return -1;
    /* Counts are ignored, so the densest type could fill the sheet. */
    if (c->types.count &&
        (wide)c->types.at->profit * area_of(c->sheet) > (wide)G2P_MAX_TOTAL * c->types.at->area)
        return -1;
    TALLY(p->task, tables_staged);
    for (int axis = X; axis <= Y; axis++)
        if (c->stages.first != !axis) {
            int64_t best = patterns_along(p, c, axis, out);
            bound = MAX(bound, best);
        }
    return bound;
}
