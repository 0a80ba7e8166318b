#include "binpack/dive.h"

#include <math.h>

enum {
    PRICING_ROUNDS = 12,
    REFIT_MOVES = 4,
    EXACT_PRICING_WORK = 400000, /* enough near the bottom, where few items remain */
    BRANCHES = 2,
    MOST_FAILURES = 12 /* then a fresh dive, with other first choices, does better */
};

static const double CHOICE_NOISE = 0.5; /* so that dives differ */
static const double WHOLE_WITHIN = 1e-5;

/* Adds one copy of a column without the items that are no longer needed, or as many copies as are
 * needed in full. Returns how many. */
static int64_t fix_alike(pool *p, master *m, int32_t column, int64_t copies, plan *out) {
    const pattern *source = &m->patterns.patterns.at[column];
    item *rest = m->rest.items;
    plan_open(p, out, source->stock, 1);
    for (int64_t i = 0; i < source->count; i++) {
        const placement *part = &m->patterns.placements.at[source->first + i];
        if (rest[part->item].count > 0) {
            plan_place(p, out, part->item, part->at, part->rotated);
            rest[part->item].count--;
        }
    }
    pattern *fixed = &LAST(out->patterns);
    if (!fixed->count) {
        plan_drop_last(out);
        return 0;
    }
    int32_t *items = pattern_items(p, out, out->patterns.count - 1);
    int64_t more = copies - 1;
    for (int64_t i = 0, run = 0; i < fixed->count; i++) {
        run = i > 0 && items[i] == items[i - 1] ? run + 1 : 1;
        more = MIN(more, rest[items[i]].count / run);
    }
    for (int64_t i = 0; i < fixed->count; i++)
        rest[items[i]].count -= more;
    pool_free(p, items);
    m->rest.stocks[source->stock].count -= fixed->copies += more;
    return fixed->copies;
}

static bool fix(pool *p, master *m, int32_t column, int64_t copies, plan *out) {
    copies = MIN(copies, m->rest.stocks[m->patterns.patterns.at[column].stock].count);
    int64_t left = copies;
    for (int64_t fixed = 1; left > 0 && fixed; left -= fixed)
        fixed = fix_alike(p, m, column, left, out);
    return left < copies;
}

typedef struct {
    pool *pool;
    pricer *pricer;
    master *master;
    int64_t cost_to_beat;
    int failures;
    plan fixed, deepest;
} diver;

static void unfix_from(diver *d, int64_t first) {
    master *m = d->master;
    while (d->fixed.patterns.count > first) {
        const pattern *last = &LAST(d->fixed.patterns);
        for (int64_t i = last->first; i < d->fixed.placements.count; i++)
            m->rest.items[d->fixed.placements.at[i].item].count += last->copies;
        m->rest.stocks[last->stock].count += last->copies;
        plan_drop_last(&d->fixed);
    }
}

static void note_failure(diver *d) {
    d->failures++;
    if (d->fixed.patterns.count >= d->deepest.patterns.count)
        plan_copy(d->pool, &d->deepest, &d->fixed);
}

/* Whether the LP, with some new columns, can cover the rest for what the fixed sheets leave. */
static bool rest_is_affordable(diver *d) {
    master *m = d->master;
    double affordable = (double)(d->cost_to_beat - plan_cost(m->instance, &d->fixed)) -
                        (double)cost_unit(m->instance) * 0.9999;
    double cost = master_solve(m);
    for (int round = 0; cost > affordable && round < PRICING_ROUNDS; round++) {
        pricer_read_duals(d->pricer, 1);
        if (!price_by_refitting(d->pricer, REFIT_MOVES) &&
            !price_exactly(d->pricer, EXACT_PRICING_WORK))
            break;
        cost = master_solve(m);
    }
    return cost <= affordable;
}

/* Fixes all whole sheets of the LP's solution, and lists some of its largest fractions. */
static int fix_whole_sheets(diver *d, int32_t largest[BRANCHES]) {
    master *m = d->master;
    double values[BRANCHES];
    int count = 0;
    for (int place = 0; place < m->rows; place++) {
        double value;
        int32_t column = simplex_basic(m->lp, place, &value);
        if (column < 0 || !(value > WHOLE_WITHIN))
            continue;
        fix(d->pool, m, column, (int64_t)MIN(value + WHOLE_WITHIN, G2P_MAX_PIECES), &d->fixed);
        value *= 1 + CHOICE_NOISE * random_unit(&d->pool->task->rng);
        if (count == BRANCHES && value <= values[count - 1])
            continue;
        int at = count < BRANCHES ? count++ : count - 1;
        for (; at > 0 && values[at - 1] < value; at--) {
            values[at] = values[at - 1];
            largest[at] = largest[at - 1];
        }
        values[at] = value;
        largest[at] = column;
    }
    return count;
}

/* Goes on from a solved LP, and tells whether it reached the end. */
static bool descend(diver *d) {
    int64_t first = d->fixed.patterns.count;
    int32_t largest[BRANCHES];
    int count = fix_whole_sheets(d, largest);
    bool whole = d->fixed.patterns.count > first;
    for (int k = 0; k < (whole ? 1 : count) && d->failures < MOST_FAILURES; k++) {
        if (!whole && !fix(d->pool, d->master, largest[k], 1, &d->fixed))
            continue;
        if (!rest_is_affordable(d))
            note_failure(d);
        else if (descend(d))
            return true;
        unfix_from(d, first);
    }
    return count == 0;
}

void dive(pool *p, pricer *pr, int64_t cost_to_beat, plan *out) {
    diver d = {
        .pool = pool_open(p), .pricer = pr, .master = pr->master, .cost_to_beat = cost_to_beat};
    TALLY(p->task, dives);
    master_reset(d.master);
    master_solve(d.master);
    plan_copy(p, out, descend(&d) ? &d.fixed : &d.deepest);
    pool_close(d.pool);
}
