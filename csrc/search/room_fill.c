#include "search/room_fill.h"

#include <string.h>

enum {
    CHOICES = 3,
    MOST_NODES = 50,
    SUM_WORDS = 128, /* longer sides are taken to be sums of pieces */
    MOST_SHAPES = 2 * MOST_FILL_PIECES
};

/* Factors on the merit of a choice: for each side that fits, and for the second way to cut. */
static const float EXACT_FIT = 4, OTHER_CUT = 0.3f;

/* One orientation of all the pieces that are alike. */
typedef struct {
    length size[2];
    uint64_t pieces;
    int64_t area, bonus;
    float merit;
    bool rotated;
} fill_shape;

/* Rooms still to fill are a linked list, whose cells live on the call stack. */
typedef struct waiting {
    room room;
    int number;
    int64_t most_area;
    const struct waiting *next;
} waiting;

typedef struct {
    const fill_shape *shape;
    int axis;
    float merit;
} choice;

typedef struct {
    task *task;
    room_fill *job;
    fill_shape shapes[MOST_SHAPES];
    int shape_count, nodes_left;
    uint64_t sums[2][SUM_WORDS]; /* a bit for each length that pieces add up to */
    uint64_t unused;
    int64_t needed, whole_worth;
    fill_step steps[MOST_FILL_PIECES];
    bool found;
} search;

static void add_shape(search *s, int piece, bool rotated) {
    const fill_piece *own = &s->job->pieces[piece];
    fill_shape *shape = s->shapes, *end = s->shapes + s->shape_count;
    length width = own->size[rotated], height = own->size[!rotated];
    while (shape < end &&
           (shape->size[X] != width || shape->size[Y] != height || shape->rotated != rotated ||
            shape->area != own->area || shape->bonus != own->bonus))
        shape++;
    if (shape == end) {
        float noise = 1 + (float)random_unit(&s->task->rng);
        s->shapes[s->shape_count++] = (fill_shape){
            {width, height}, 0, own->area, own->bonus, (float)(own->area + own->bonus) * noise,
            rotated};
    }
    shape->pieces |= (uint64_t)1 << piece;
}

static uint64_t shifted_word(const uint64_t *bits, int word, length by) {
    int from = word - by / 64, shift = by % 64;
    return (from >= 0 ? bits[from] << shift : 0) |
           (from > 0 && shift ? bits[from - 1] >> (64 - shift) : 0);
}

static void find_sums(search *s, int axis) {
    const room_fill *f = s->job;
    length longest = 0;
    for (int r = 0; r < f->room_count; r++)
        longest = MAX(longest, f->rooms[r].size[axis]);
    int words = MIN(longest / 64 + 1, SUM_WORDS);
    uint64_t *bits = s->sums[axis];
    memset(bits, 0, (size_t)words * sizeof *bits);
    bits[0] = 1;
    for (const fill_piece *p = f->pieces; p < f->pieces + f->piece_count; p++)
        for (int w = words - 1; w >= 0; w--)
            bits[w] |= shifted_word(bits, w, p->size[axis]) |
                       (p->may_rotate ? shifted_word(bits, w, p->size[!axis]) : 0);
    task_spend(s->task, 3 * words * f->piece_count);
}

/* The longest sum of pieces within a side. */
static length usable(const search *s, int axis, length side) {
    if (side >= 64 * SUM_WORDS)
        return side;
    int word = side / 64;
    uint64_t bits = s->sums[axis][word] & (UINT64_MAX >> (63 - side % 64));
    while (!bits)
        bits = s->sums[axis][--word];
    return 64 * word + 63 - __builtin_clzll(bits);
}

static bool holds_any(const search *s, const room *r) {
    if (!stage_allows(s->job->stages, r->stage, true))
        return false;
    for (const fill_shape *shape = s->shapes; shape < s->shapes + s->shape_count; shape++)
        if ((shape->size[X] <= r->size[X]) & (shape->size[Y] <= r->size[Y]) &
            ((shape->pieces & s->unused) != 0))
            return true;
    return false;
}

/* Pushed into the corner, a room's pieces end at sums of their sides, so no more area is covered.
 */
static int64_t most_area_in(const search *s, const room *r) {
    int64_t area = (int64_t)usable(s, X, r->size[X]) * usable(s, Y, r->size[Y]);
    return area && holds_any(s, r) ? area : 0;
}

static void offer(choice *best, int *count, choice c) {
    if (*count == CHOICES && c.merit <= best[CHOICES - 1].merit)
        return;
    int at = *count < CHOICES ? (*count)++ : CHOICES - 1;
    for (; at > 0 && best[at - 1].merit < c.merit; at--)
        best[at] = best[at - 1];
    best[at] = c;
}

/* Which shapes are unused and fit the room is too random for a branch. */
static int list_fitting(const search *s, const room *r, uint8_t *fitting) {
    int count = 0;
    for (int i = 0; i < s->shape_count; i++) {
        const fill_shape *shape = &s->shapes[i];
        length spare = (r->size[X] - shape->size[X]) | (r->size[Y] - shape->size[Y]);
        fitting[count] = (uint8_t)i;
        count += (spare >= 0) & ((shape->pieces & s->unused) != 0);
    }
    return count;
}

/* The best ways to start a room in which at least `least` area must be placed. */
static int choose(search *s, const room *r, int64_t least, choice best[CHOICES]) {
    int count = 0;
    int64_t whole[2] = {usable(s, X, r->size[X]), usable(s, Y, r->size[Y])};
    bool may_turn = stage_allows(s->job->stages, r->stage + 1, true);
    uint8_t fitting[MOST_SHAPES];
    for (int i = 0, fitting_count = list_fitting(s, r, fitting); i < fitting_count; i++) {
        const fill_shape *shape = &s->shapes[fitting[i]];
        length spare[2] = {r->size[X] - shape->size[X], r->size[Y] - shape->size[Y]};
        float merit = shape->merit * (spare[X] ? 1 : EXACT_FIT) * (spare[Y] ? 1 : EXACT_FIT);
        if (count == CHOICES && merit <= best[CHOICES - 1].merit)
            continue;
        int64_t rest[2] = {usable(s, X, spare[X]), usable(s, Y, spare[Y])};
        /* Beside an exact fit, both cuts leave the same room. */
        int first = !may_turn                ? r->axis
                    : !spare[X] && !spare[Y] ? r->axis
                    : !spare[X] || !spare[Y] ? !spare[X]
                                             : (int)(random_bits(&s->task->rng) & 1);
        for (int k = 0, a = first; k < 1 + (may_turn && spare[X] && spare[Y]); k++, a = !a)
            if (shape->area + rest[a] * whole[!a] + rest[!a] * shape->size[a] >= least)
                offer(best, &count, (choice){shape, a, k ? merit * OTHER_CUT : merit});
    }
    task_spend(s->task, 100 + 8 * s->shape_count);
    return count;
}

static void keep_steps(search *s, int depth, int64_t placed) {
    memcpy(s->job->steps, s->steps, (size_t)depth * sizeof *s->steps);
    s->job->step_count = depth;
    s->needed = placed + 1;
    s->found = true;
    if (placed == s->whole_worth)
        s->nodes_left = 0;
}

static void descend(search *s, const waiting *top, int depth, int64_t placed, int64_t hope);

static void try_choice(search *s, const waiting *top, choice c, int depth, int64_t placed,
                       int64_t hope) {
    int piece = __builtin_ctzll(c.shape->pieces & s->unused);
    room parts[2];
    room_split(&top->room, c.shape->size, c.axis, parts);
    s->unused ^= (uint64_t)1 << piece;
    s->steps[depth] = (fill_step){top->number, piece, c.axis, c.shape->rotated};
    int small = area_of(parts[1].size) < area_of(parts[0].size), first = MOST_ROOMS + 2 * depth;
    waiting later = {parts[!small], first + !small, most_area_in(s, &parts[!small]), top->next};
    waiting next = {parts[small], first + small, most_area_in(s, &parts[small]), &later};
    descend(s, &next, depth + 1, placed + c.shape->area + c.shape->bonus,
            hope - c.shape->bonus + next.most_area + later.most_area);
    s->unused ^= (uint64_t)1 << piece;
}

/* `hope` is the most area that the waiting rooms could take, and the bonus of all unused pieces. */
static void descend(search *s, const waiting *top, int depth, int64_t placed, int64_t hope) {
    while (top && !top->most_area)
        top = top->next;
    if (placed + (top ? hope : 0) < s->needed)
        return;
    if (!top) {
        keep_steps(s, depth, placed);
        return;
    }
    s->nodes_left--;
    hope -= top->most_area;
    choice best[CHOICES];
    int count = choose(s, &top->room, s->needed - placed - hope, best);
    for (int i = 0; i < count && s->nodes_left > 0; i++)
        try_choice(s, top, best[i], depth, placed, hope);
    if (!count)
        descend(s, top->next, depth, placed, hope);
}

bool fill_rooms(task *t, room_fill *f, int64_t least_worth) {
    search s;
    s.task = t;
    s.job = f;
    s.unused = UINT64_MAX;
    s.nodes_left = MOST_NODES;
    s.needed = least_worth;
    s.whole_worth = s.shape_count = 0;
    s.found = false;
    int64_t hope = 0;
    for (int i = 0; i < f->piece_count; i++) {
        const fill_piece *piece = &f->pieces[i];
        s.whole_worth += piece->area + piece->bonus;
        hope += piece->bonus;
        for (int turn = 0; turn <= (piece->may_rotate && piece->size[X] != piece->size[Y]); turn++)
            add_shape(&s, i, turn);
    }
    task_spend(t, 200 + s.shape_count * s.shape_count / 2);
    find_sums(&s, X);
    find_sums(&s, Y);
    waiting rooms[MOST_ROOMS], *top = NULL;
    for (int r = 0; r < f->room_count; r++) {
        rooms[r] = (waiting){f->rooms[r], r, most_area_in(&s, &f->rooms[r]), top};
        hope += (top = &rooms[r])->most_area;
    }
    descend(&s, top, 0, 0, hope);
    return s.found;
}
