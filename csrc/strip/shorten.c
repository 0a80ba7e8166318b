#include "strip/shorten.h"

#include "search/annealing.h"
#include "search/packing.h"
#include "search/refill_move.h"
#include "search/weights.h"
#include "strip/section.h"
#include "strip/slices.h"

enum {
    FEWEST_PIECES = 10, /* of a section */
    MOST_PIECES = 90,
    SHORTEST_ATTEMPT = 30, /* both in moves for each piece */
    DRIFTING_ATTEMPT = 8,
    DRIFTS_PERCENT = 70, /* of the attempts that follow a failure */
    HISTORY = 100
};

/* The last temperature. A section has less waste to trade than a plan of sheets. */
static const double COLD = 0.007;
static const double MOST_STRIDE = 0.05, DRIFT_STARTS_AT = 0.7;

struct shortener {
    pool *pool;
    const instance *instance;
    incumbent *best;
    plan source, start, packed, whole;
    section section;
    cut_tree cuts;
    int64_t version;  /* of the incumbent, when `source` was last taken from it */
    int64_t failures; /* halved by a success */
    double stride;    /* the share of its length that the next section is to lose */

    /* The attempt under way. It refills rooms, or with exact stages it ruins and recreates. */
    pool *attempt_pool;
    bool drifts; /* it only looks for another plan of the same length */
    cooling run;
    refill_state refill;
    packing packing;
    late_acceptance late;
};

shortener *shortener_new(pool *p, const instance *in, incumbent *best) {
    shortener *s = NEW(p, shortener, 1);
    s->pool = p;
    s->instance = in;
    s->best = best;
    s->stride = MOST_STRIDE / 5;
    return s;
}

/* Sets the section's length. False if it cannot be shorter. While items are missing from the plan,
 * it keeps the whole stock. */
static bool aim(shortener *s) {
    section *part = &s->section;
    if (s->source.placements.count < count_pieces(s->instance))
        return true;
    int64_t least = MAX((int64_t)area_length(&part->instance), s->best->bound - part->rest_length);
    int64_t wanted = part->length - 1 - (int64_t)(s->stride * part->length);
    s->drifts = s->failures && !s->instance->stages.exact &&
                random_below(&s->pool->task->rng, 100) < DRIFTS_PERCENT;
    part->instance.stocks->size[Y] = s->drifts ? part->length : (length)MAX(least, wanted);
    return least < part->length;
}

/* Drops the items that reach beyond the section's new length. */
static void cut_short(shortener *s) {
    const instance *in = &s->section.instance;
    const plan *from = &s->section.plan;
    plan_clear(&s->start);
    plan_open(s->pool, &s->start, 0, 1);
    for (int64_t i = 0; i < from->placements.count; i++) {
        placement one = from->placements.at[i];
        if (one.at[Y] + in->items[one.item].size[!one.rotated] <= in->stocks->size[Y])
            plan_place(s->pool, &s->start, one.item, one.at, one.rotated);
    }
}

static bool start_refilling(shortener *s) {
    const instance *in = &s->section.instance;
    refill_start(&s->refill, s->attempt_pool, in);
    return refill_load(&s->refill, &s->start);
}

static bool start_ruins(shortener *s) {
    const instance *in = &s->section.instance;
    pool *p = s->attempt_pool;
    double *weights = NEW(p, double, in->item_count);
    int64_t *placed = NEW(p, int64_t, in->item_count);
    weigh_by_area(in, weights);
    packing_start(&s->packing, p, in, weights);
    packing_load(&s->packing, &s->start, 1);
    for (int64_t i = 0; i < s->start.placements.count; i++)
        placed[s->start.placements.at[i].item]++;
    for (int32_t i = 0; i < in->item_count; i++)
        for (int64_t k = placed[i]; k < in->items[i].count; k++)
            PUSH(p, s->packing.unplaced, i);
    s->packing.cost_limit = in->stocks->cost;
    packing_shed(&s->packing);
    s->late = (late_acceptance){0};
    late_start(p, &s->late, HISTORY, s->packing.score, 0);
    return !s->packing.frozen.patterns.count;
}

static void start_attempt(shortener *s) {
    if (s->version != s->best->version)
        s->version = incumbent_copy(s->best, s->pool, &s->source);
    double size = pow((double)MOST_PIECES / FEWEST_PIECES, random_unit(&s->pool->task->rng));
    section_choose(s->pool, &s->section, s->instance, &s->source, (int64_t)(FEWEST_PIECES * size));
    task_spend(s->pool->task, 1000);
    if (!aim(s))
        return;
    cut_short(s);
    pool_close(s->attempt_pool);
    s->attempt_pool = pool_open(s->pool);
    int64_t each =
        s->drifts ? DRIFTING_ATTEMPT : SHORTEST_ATTEMPT * restart_length(s->failures + 1);
    const instance *in = &s->section.instance;
    int64_t pieces = count_pieces(in);
    double mean_area = (double)in->stocks->size[X] * (double)area_length(in) / (double)pieces;
    if (s->instance->stages.exact ? start_ruins(s) : start_refilling(s))
        s->run = cooling_start(&s->pool->task->rng, each * pieces, COLD, mean_area);
}

/* Each of these two makes a move, and fills in `packed` if all items have then found room. */
static bool refill(shortener *s) {
    refill_state *r = &s->refill;
    refill_anneal(r, cooling_temperature(&s->run));
    if (r->unplaced.count || (s->drifts && cooling_share_left(&s->run) > DRIFT_STARTS_AT))
        return false;
    room_tree_to_plan(s->pool, &r->tree, &s->packed);
    return true;
}

static bool ruin(shortener *s) {
    packing *w = &s->packing;
    bool finished = packing_move(w, late_ceiling(&s->late));
    if (!late_accepts(&s->late, w->score) || !finished) {
        packing_undo(w);
        return false;
    }
    packing_keep(w);
    if (w->unplaced.count || w->sheets.count != 1)
        return false;
    layout_to_plan(s->pool, &w->sheets.at->layout, &s->packed);
    return true;
}

/* Tells whether the plan is the best so far. One that only equals it is where the search goes on.
 */
static bool report(shortener *s) {
    section_join(s->pool, &s->section, &s->packed, &s->whole);
    if (s->instance->stages.limit && !cut_tree_build(s->pool, &s->cuts, s->instance, &s->whole, 0))
        return false;
    /* Refilling holds only so many copies of an item that is left out. */
    if (s->whole.placements.count >= s->source.placements.count)
        plan_copy(s->pool, &s->source, &s->whole);
    return incumbent_offer(s->best, s->pool->task, &s->whole);
}

static void step(shortener *s) {
    plan_clear(&s->packed);
    if (s->instance->stages.exact ? ruin(s) : refill(s)) {
        s->run.moves_left = 0;
        if (!report(s))
            return;
        TALLY(s->pool->task, shortenings);
        s->failures /= 2;
        s->stride = MIN(1.5 * s->stride + 1e-5, MOST_STRIDE);
    } else if (--s->run.moves_left == 0) {
        s->failures++;
        s->stride /= 3;
    } else if (s->best->version != s->version) {
        s->run.moves_left = 0;
    }
}

void shortener_run(shortener *s, int64_t work) {
    task *t = s->pool->task;
    for (int64_t end = t->work + work; t->work < end && !s->best->closed;)
        if (s->run.moves_left)
            step(s);
        else
            start_attempt(s);
}
