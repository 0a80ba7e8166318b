#include "search/beam.h"

#include <string.h>

/* The smaller room is filled first, so a stack this deep covers any ratio of areas. */
enum { MOST_ROOMS = 64 };

/* A placed block; steps form a tree, by `previous`. */
typedef struct {
    int32_t previous, block;
    length at[2];
} step;

typedef struct {
    int64_t profit;
    int32_t last_step;
    int room_count;
    uint64_t *used;
    room rooms[MOST_ROOMS];
} state;

typedef struct {
    int64_t completed; /* the profit of its greedy completion */
    int32_t parent, rank;
    move move;
} child;

typedef struct {
    pool *pool;
    const catalogue *catalogue;
    const block_set *set;
    move_ranker *ranker;
    incumbent *best;
    length smallest[2];
    LIST(step) steps;
    LIST(child) children;
    move *moves;
    state *trial;
    int64_t best_profit;
    pool *found_pool;
    plan *found;
} beam;

static state *new_states(beam *b, int count) {
    state *states = NEW(b->pool, state, count);
    uint64_t *used = NEW(b->pool, uint64_t, (int64_t)count * b->catalogue->words);
    for (int i = 0; i < count; i++)
        states[i].used = used + (int64_t)i * b->catalogue->words;
    return states;
}

/* Fills the top room of `from` with a move; `to` may be the same state. */
static void apply(beam *b, const state *from, move m, state *to) {
    const catalogue *c = b->catalogue;
    const block *placed = &b->set->blocks.at[m.block];
    room r = from->rooms[from->room_count - 1], parts[2];
    if (to != from)
        memcpy(to->rooms, from->rooms, (size_t)from->room_count * sizeof(room));
    to->room_count = from->room_count - 1;
    to->profit = from->profit + placed->profit;
    to->last_step =
        (int32_t)PUSH(b->pool, b->steps, (step){from->last_step, m.block, {r.at[X], r.at[Y]}});
    counts_add(c, to->used, from->used, b->set->counts.at + m.block * c->words);
    room_split(&r, placed->size, m.axis, parts);
    int larger = area_of(parts[1].size) > area_of(parts[0].size);
    for (int k = 0; k < 2; k++)
        if (fits_in(b->smallest, parts[larger ^ k].size) && to->room_count < MOST_ROOMS)
            to->rooms[to->room_count++] = parts[larger ^ k];
}

/* Drops rooms until one has moves, and tells how many. */
static int next_moves(beam *b, state *s, move *out, int wanted) {
    for (; s->room_count; s->room_count--) {
        int count = best_moves(b->ranker, &s->rooms[s->room_count - 1], s->used, out, wanted);
        if (count)
            return count;
    }
    return 0;
}

static void report(beam *b, const state *s) {
    b->best_profit = s->profit;
    plan_clear(b->found);
    plan_open(b->found_pool, b->found, 0, 1);
    for (int32_t i = s->last_step; i >= 0; i = b->steps.at[i].previous)
        block_place(b->found_pool, b->catalogue, b->set->blocks.at, b->steps.at[i].block,
                    b->steps.at[i].at, b->found);
    if (s->profit > b->best->value)
        incumbent_offer(b->best, b->pool->task, b->found);
}

static int64_t complete(beam *b, const state *from, move m) {
    int64_t steps = b->steps.count;
    apply(b, from, m, b->trial);
    while (next_moves(b, b->trial, &m, 1))
        apply(b, b->trial, m, b->trial);
    if (b->trial->profit > b->best_profit)
        report(b, b->trial);
    b->steps.count = steps;
    return b->trial->profit;
}

static int by_completion(const void *left, const void *right) {
    const child *a = left, *b = right;
    return a->completed != b->completed ? ORDER(b->completed, a->completed)
                                        : ORDER(a->rank, b->rank);
}

/* Makes the next level of the beam, and tells its size. */
static int advance(beam *b, state *level, int count, state *next, int width) {
    b->children.count = 0;
    /* A narrow level has the work of a full one to spend. */
    int wanted = width * width / count;
    for (int32_t s = 0; s < count; s++) {
        int moves = next_moves(b, &level[s], b->moves, wanted);
        for (int k = 0; k < moves; k++) {
            child c = {complete(b, &level[s], b->moves[k]), s, k * count + s, b->moves[k]};
            PUSH(b->pool, b->children, c);
        }
    }
    SORT(b->children.at, b->children.count, by_completion);
    int kept = 0;
    for (int64_t i = 0; i < b->children.count && kept < width; i++) {
        const child *c = &b->children.at[i];
        /* Equal completions are mostly one layout reached twice. */
        if (i == 0 || c->completed != c[-1].completed)
            apply(b, &level[c->parent], c->move, &next[kept++]);
    }
    return kept;
}

int64_t beam_search(pool *p, const catalogue *c, const block_set *set, move_ranker *ranker,
                    int width, incumbent *best, pool *found_pool, plan *found) {
    beam b = {pool_open(p),
              c,
              set,
              ranker,
              best,
              .smallest = {INT32_MAX, INT32_MAX},
              .found_pool = found_pool,
              .found = found};
    for (int64_t i = 0; i < c->types.count; i++)
        for (int a = X; a <= Y; a++)
            b.smallest[a] = MIN(b.smallest[a], c->types.at[i].least[a]);
    b.moves = NEW(b.pool, move, width * width);
    b.trial = new_states(&b, 1);
    state *level = new_states(&b, width), *next = new_states(&b, width);
    int axis = c->stages.first != ANY_AXIS ? c->stages.first : (int)random_below(&p->task->rng, 2);
    level->last_step = -1;
    level->rooms[level->room_count++] = whole_sheet(c->sheet, axis);
    for (int count = 1; count && !best->closed;) {
        count = advance(&b, level, count, next, width);
        state *done = level;
        level = next;
        next = done;
    }
    TALLY(p->task, beams);
    pool_close(b.pool);
    return b.best_profit;
}
