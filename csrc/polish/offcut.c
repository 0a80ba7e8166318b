#include "polish/phases.h"
#include "polish/stacks.h"
#include "staged/plain.h"

enum {
    MOVES_PER_PIECE = 10, /* in a first try; later ones get up to this many for each pair */
    MOST_FAILURES = 24,   /* in a row */
};

static const double PATIENCE_GROWTH = 1.3; /* with each failure */
static const double MOST_STEP = 0.04;      /* of the sheet's side, after a success */

/* No strip is larger than all the waste. */
static bool may_grow(const goal *g, const plan *pl, int64_t strip) {
    const instance *in = &g->instance;
    wide waste = 0;
    for (int64_t i = 0; i < pl->patterns.count; i++)
        waste += (wide)pl->patterns.at[i].copies *
                 (area_of(in->stocks[pl->patterns.at[i].stock].size) - pattern_area(in, pl, i));
    const length *sheet = in->stocks[LAST(pl->patterns).stock].size;
    return MIN((strip / sheet[X] + 1) * sheet[X], (strip / sheet[Y] + 1) * sheet[Y]) <= waste;
}

static length thinnest(const instance *in, int axis) {
    length least = G2P_MAX_LENGTH;
    for (const item *it = in->items; it < in->items + in->item_count; it++)
        if (it->count)
            least = MIN(least, it->may_rotate ? MIN(it->size[X], it->size[Y]) : it->size[axis]);
    return least;
}

/* Narrows the last sheet for as long as all items find room. Tells whether the strip grew. */
static bool narrow(stacks *s, int axis, int64_t moves) {
    goal *g = s->goal;
    const length *sheet = g->instance.stocks[s->open.at->layout.stock].size;
    bool grew = false;
    for (;;) {
        int64_t strip = goal_strip(g);
        double step = grew ? MOST_STEP * random_unit(&s->pool->task->rng) * sheet[axis] : 0;
        int64_t limit = sheet[axis] - strip / sheet[!axis] - 1,
                least = thinnest(&g->instance, axis);
        /* Below the thinnest item the sheet stays empty, and is saved. */
        if (limit < least && (g->best->closed || s->open.count == 1))
            return grew;
        stacks_shorten_first(s, axis, (length)MAX(limit - step, MIN(least, MAX(limit, 1))));
        if (!stacks_complete(s, moves) || stacks_offer(s) <= strip || goal_strip(g) <= strip)
            return grew;
        grew = true;
    }
}

void replan_by_beam(pool *p, goal *g) {
    plan found = {0};
    /* A pass that is cut short gives nothing, so it aims to end early. */
    beam_plan(p, &g->instance, atomic_fetch_add(&g->threads_started, 1), g->work / 5 * 4, &found);
    if (found.placements.count == g->pieces)
        goal_offer(p, g, &found);
}

void widen_offcut(pool *p, goal *g) {
    stacks *s = stacks_new(p, g, false);
    int first = g->instance.stages.first, turn = atomic_fetch_add(&g->threads_started, 1);
    int64_t pieces = MIN(g->pieces, 1000);
    double moves = (double)(MOVES_PER_PIECE * pieces);
    for (int failures = 0; failures < MOST_FAILURES; failures++) {
        stacks_load(s, !g->layouts_first);
        if (s->open.at->copies > 1 || !may_grow(g, &s->source, goal_strip(g)))
            break;
        int axis = first == ANY_AXIS ? turn++ % 2 : first;
        if (narrow(s, axis, (int64_t)moves))
            failures = -1;
        else
            moves = MIN(moves * PATIENCE_GROWTH, (double)(MOVES_PER_PIECE * pieces * pieces));
    }
    g->settled = true;
}
