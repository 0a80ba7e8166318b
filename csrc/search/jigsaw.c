#include "search/jigsaw.h"

#include <math.h>
#include <string.h>

#include "search/annealing.h"
#include "search/block.h"
#include "search/purchase.h"

enum {
    FEWEST_PIECES = 12, /* the other searches are as quick with fewer */
    MOST_PIECES = 300,  /* with more, sides are equal by chance too often */
    MOST_STOCKS = 16,
    MOST_SUMS = 100000, /* of sheets, that are tried for the items' area */
    BUCKET_BITS = 10,
    MOVES_PER_PIECE = 2000, /* of the shortest run */
    NONE = -1
};

/* A block's strain is what keeps it from being a sheet. Each run draws its own measure of that. */
typedef struct {
    float of_any, of_slimness;
    float of_short_join; /* two short sides are more often equal by chance */
} strains;

static const strains LEAST = {2.8f, 0, 0}, MOST = {3.8f, 0.15f, 0.8f};
static const float OF_SHEET = -3.3f, RELIEF_BY_SHEET_SIDE = 0.5f;

/* An item, or a row of blocks that are not rows along the same axis. A loose one is in no row. */
typedef struct {
    length size[2];
    int axis; /* of the row, or SINGLE */
    int32_t item;
    bool rotated;
    int first, next, count; /* its own blocks, and the next in its row */
    int place;              /* among the loose ones */
    int same_bucket[2];     /* the next loose one, by the axis of the side */
    float strain;
} tile;

struct jigsaw {
    pool *pool;
    incumbent *best;
    instance instance; /* a strip is as long as the items' area needs */
    double area;
    tile *tiles;
    int_list loose, unused;
    int buckets[2][1 << BUCKET_BITS];
    int unfinished; /* loose blocks that are not sheets */
    strains strains;
    float mean_side;
    int64_t runs, moves_left;
    plan plan;
};

static bool sheets_add_up(const instance *in, int from, int64_t area, int64_t *tries) {
    if (!area || from == in->stock_count)
        return !area;
    int64_t each = area_of(in->stocks[from].size);
    for (int64_t k = MIN(in->stocks[from].count, area / each); k >= 0 && --*tries > 0; k--)
        if (sheets_add_up(in, from + 1, area - k * each, tries))
            return true;
    return false;
}

jigsaw *jigsaw_new(pool *p, incumbent *best) {
    instance in = *best->instance;
    int64_t pieces = count_pieces(&in), area = 0, tries = MOST_SUMS;
    if (in.stages.limit || pieces < FEWEST_PIECES || pieces > MOST_PIECES ||
        in.stock_count > MOST_STOCKS || in.stocks->size[Y] == 1 || items_area(&in) > 1e18)
        return NULL;
    for (const item *it = in.items; it < in.items + in.item_count; it++)
        area += it->count * area_of(it->size);
    if (best->is_strip) {
        in.stocks = COPY(p, in.stocks, 1);
        in.stocks->size[Y] = (length)MAX(MIN(area / in.stocks->size[X], in.stocks->size[Y]), 1);
    }
    bool adds_up = sheets_add_up(&in, 0, area, &tries);
    task_spend(p->task, 20 * (MOST_SUMS - tries));
    if (!adds_up)
        return NULL;
    jigsaw *j = NEW(p, jigsaw, 1);
    *j = (jigsaw){p, best, in, (double)area, .tiles = NEW(p, tile, 2 * pieces)};
    j->mean_side = (float)sqrt(j->area / (double)pieces);
    return j;
}

bool jigsaw_suits(const jigsaw *j) {
    if (!j)
        return false;
    if (j->best->is_strip)
        return j->best->bound <= j->instance.stocks->size[Y];
    return area_bought(&j->instance, j->best->bound - 1) < j->area;
}

static int sheet_of_size(const jigsaw *j, const length size[2]) {
    const stock *stocks = j->instance.stocks;
    for (int s = 0; s < j->instance.stock_count; s++)
        if (stocks[s].size[X] == size[X] && stocks[s].size[Y] == size[Y])
            return s;
    return NONE;
}

/* Infinite if it fits no sheet. */
static float strain_of(const jigsaw *j, const length size[2]) {
    bool fits = false, has_side = false;
    for (const stock *s = j->instance.stocks; s < j->instance.stocks + j->instance.stock_count;
         s++) {
        int equal_sides = (s->size[X] == size[X]) + (s->size[Y] == size[Y]);
        if (equal_sides == 2)
            return OF_SHEET;
        fits |= fits_in(size, s->size);
        has_side |= equal_sides;
    }
    if (!fits)
        return INFINITY;
    float slimness = logf((float)size[X] / (float)size[Y]);
    return j->strains.of_any + j->strains.of_slimness * slimness * slimness -
           (has_side ? RELIEF_BY_SHEET_SIDE : 0);
}

static float strain_of_join(const jigsaw *j, length side) {
    return j->strains.of_short_join * logf(j->mean_side / (float)side);
}

static bool accepts(jigsaw *j, float more_strain) {
    return more_strain <= 0 || random_unit(&j->pool->task->rng) < expf(-more_strain);
}

static int *bucket_of(jigsaw *j, int axis, length side) {
    return &j->buckets[axis][(uint32_t)side * 0x9e3779b1u >> (32 - BUCKET_BITS)];
}

static void set_loose(jigsaw *j, int index, float strain) {
    tile *t = &j->tiles[index];
    t->strain = strain;
    t->place = (int)PUSH(j->pool, j->loose, index);
    j->unfinished += strain != OF_SHEET;
    for (int a = X; a <= Y; a++) {
        int *bucket = bucket_of(j, a, t->size[a]);
        t->same_bucket[a] = *bucket;
        *bucket = index;
    }
}

static void pick_up(jigsaw *j, int index) {
    const tile *t = &j->tiles[index];
    int last = POP(j->loose);
    j->loose.at[t->place] = last;
    j->tiles[last].place = t->place;
    j->unfinished -= t->strain != OF_SHEET;
    for (int a = X; a <= Y; a++) {
        int *link = bucket_of(j, a, t->size[a]);
        while (*link != index)
            link = &j->tiles[*link].same_bucket[a];
        *link = t->same_bucket[a];
    }
}

/* A random other loose block whose side along the axis is the same, or NONE. */
static int partner_of(jigsaw *j, int index, int axis) {
    length side = j->tiles[index].size[axis];
    int chosen = NONE, seen = 0;
    for (int k = *bucket_of(j, axis, side); k != NONE; k = j->tiles[k].same_bucket[axis])
        if (k != index && j->tiles[k].size[axis] == side &&
            (!seen++ || !random_below(&j->pool->task->rng, seen)))
            chosen = k;
    return chosen;
}

static void add_to_row(jigsaw *j, tile *row, int index) {
    tile *t = &j->tiles[index];
    if (t->axis != row->axis) {
        t->next = row->first;
        row->first = index;
        row->count++;
        return;
    }
    for (int k = t->first, next; k != NONE; k = next) {
        next = j->tiles[k].next;
        add_to_row(j, row, k);
    }
    PUSH(j->pool, j->unused, index);
}

static void try_join(jigsaw *j, int index, int axis) {
    int other = partner_of(j, index, !axis);
    if (other == NONE)
        return;
    const tile *a = &j->tiles[index], *b = &j->tiles[other];
    tile row = {.axis = axis, .first = NONE};
    joined_size(a->size, b->size, axis, row.size);
    float strain = strain_of(j, row.size);
    if (!accepts(j, strain + strain_of_join(j, row.size[!axis]) - a->strain - b->strain))
        return;
    pick_up(j, index);
    pick_up(j, other);
    add_to_row(j, &row, index);
    add_to_row(j, &row, other);
    int joined = POP(j->unused);
    j->tiles[joined] = row;
    set_loose(j, joined, strain);
}

/* Takes one block out of a row. */
static void try_split(jigsaw *j, int index) {
    tile *row = &j->tiles[index];
    int *link = &row->first;
    for (int64_t k = random_below(&j->pool->task->rng, row->count); k > 0; k--)
        link = &j->tiles[*link].next;
    int taken = *link;
    length rest[2] = {row->size[X], row->size[Y]};
    rest[row->axis] -= j->tiles[taken].size[row->axis];
    float of_rest = strain_of(j, rest), of_taken = strain_of(j, j->tiles[taken].size);
    if (!accepts(j, of_rest + of_taken - strain_of_join(j, rest[!row->axis]) - row->strain))
        return;
    pick_up(j, index);
    *link = j->tiles[taken].next;
    row->size[row->axis] = rest[row->axis];
    set_loose(j, taken, of_taken);
    if (--row->count == 1)
        PUSH(j->pool, j->unused, index);
    set_loose(j, row->count == 1 ? row->first : index, of_rest);
}

static void try_turn(jigsaw *j, int index) {
    tile *t = &j->tiles[index];
    length turned[2] = {t->size[Y], t->size[X]};
    float strain = j->instance.items[t->item].may_rotate ? strain_of(j, turned) : INFINITY;
    if (strain == INFINITY)
        return;
    pick_up(j, index);
    memcpy(t->size, turned, sizeof turned);
    t->rotated = !t->rotated;
    set_loose(j, index, strain);
}

static float between(rng *random, float least, float most) {
    return least + (most - least) * (float)random_unit(random);
}

static void start_run(jigsaw *j) {
    const instance *in = &j->instance;
    rng *random = &j->pool->task->rng;
    j->strains.of_any = between(random, LEAST.of_any, MOST.of_any);
    j->strains.of_slimness = between(random, LEAST.of_slimness, MOST.of_slimness);
    j->strains.of_short_join = between(random, LEAST.of_short_join, MOST.of_short_join);
    memset(j->buckets, NONE, sizeof j->buckets);
    j->loose.count = j->unused.count = j->unfinished = 0;
    int pieces = 0;
    for (int32_t i = 0; i < in->item_count; i++)
        for (int64_t k = 0; k < in->items[i].count; k++, pieces++) {
            tile *t = &j->tiles[pieces];
            *t = (tile){.axis = SINGLE, .item = i};
            t->rotated = in->items[i].may_rotate && strain_of(j, in->items[i].size) == INFINITY;
            oriented_size(&in->items[i], t->rotated, t->size);
            set_loose(j, pieces, strain_of(j, t->size));
        }
    for (int k = 0; k < pieces; k++)
        PUSH(j->pool, j->unused, pieces + k);
    j->moves_left = (int64_t)MOVES_PER_PIECE * pieces * restart_length(++j->runs);
    task_spend(j->pool->task, 2000 + 50 * pieces);
}

static void place(jigsaw *j, const tile *t, const length at[2]) {
    if (t->axis == SINGLE) {
        plan_place(j->pool, &j->plan, t->item, at, t->rotated);
        return;
    }
    length next[2] = {at[X], at[Y]};
    for (int k = t->first; k != NONE; k = j->tiles[k].next) {
        place(j, &j->tiles[k], next);
        next[t->axis] += j->tiles[k].size[t->axis];
    }
}

/* Every loose block is a sheet, but there may be too few of some. */
static void report(jigsaw *j) {
    int64_t taken[MOST_STOCKS] = {0};
    plan_clear(&j->plan);
    for (int64_t k = 0; k < j->loose.count; k++) {
        const tile *t = &j->tiles[j->loose.at[k]];
        int s = sheet_of_size(j, t->size);
        if (++taken[s] > j->instance.stocks[s].count)
            return;
        plan_open(j->pool, &j->plan, s, 1);
        place(j, t, (length[2]){0, 0});
    }
    TALLY_BY(j->pool->task, jigsaw_plans, incumbent_offer(j->best, j->pool->task, &j->plan));
}

static void move(jigsaw *j) {
    task *t = j->pool->task;
    int index = j->loose.at[random_below(&t->rng, j->loose.count)];
    uint64_t bits = random_bits(&t->rng);
    if (bits & 1)
        try_join(j, index, bits >> 1 & 1);
    else if (j->tiles[index].axis != SINGLE)
        try_split(j, index);
    else
        try_turn(j, index);
    j->moves_left--;
    if (!j->unfinished) {
        report(j);
        j->moves_left = 0;
    }
    task_spend(t, 50);
}

void jigsaw_run(jigsaw *j, int64_t work) {
    task *t = j->pool->task;
    for (int64_t end = t->work + work; t->work < end && !j->best->closed;)
        if (j->moves_left)
            move(j);
        else
            start_run(j);
}
