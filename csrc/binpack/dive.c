#include "binpack/dive.h"

#include <math.h>

enum {
    PRICING_ROUNDS = 12,
    EXACT_PRICING_WORK = 400000, /* enough near the bottom, where few items remain */
    MOST_BRANCHES = 4
};

static const double CHOICE_NOISE = 0.5; /* so that dives differ */
static const double WHOLE_WITHIN = 1e-5;

typedef struct {
    int refit_moves;
    int branches;
    int most_failures; /* then a fresh dive, with other first choices, does better */
    /* The LP may not use a pattern that holds more of an item than remains, as that hides a loss
     * until the last sheets. And a step may use up only its share of the slack. */
    bool is_careful;
    /* Dear items go first, while there is still slack to pay for an odd one out. */
    bool takes_dear_first;
} style;

/* A quick dive costs a fifth of a careful one. Each style proves instances that the others miss. */
static const style styles[] = {
    {.refit_moves = 4, .branches = 2, .most_failures = 12},
    {.refit_moves = 4, .branches = 2, .most_failures = 12, .takes_dear_first = true},
    {.refit_moves = 6, .branches = 4, .most_failures = 12, .is_careful = true},
    {.refit_moves = 12,
     .branches = 4,
     .most_failures = 6,
     .is_careful = true,
     .takes_dear_first = true},
};

typedef struct {
    pool *pool;
    pricer *pricer;
    master *master;
    style style;
    int64_t cost_to_beat;
    int failures;
    plan fixed, deepest;
    int_list barred; /* columns, until the dive has come back up */
    int64_t *held;   /* by item; 0 between uses */
    plan needed;     /* the part of one pattern that is still needed */
} diver;

/* The patterns that a step may fix, the most promising first. */
typedef struct {
    int32_t columns[MOST_BRANCHES];
    double merits[MOST_BRANCHES];
    int count;
    double sheets; /* that the LP cuts */
} branches;

static bool fix(diver *d, int32_t column, int64_t copies) {
    master *m = d->master;
    int64_t *on_hand = &m->rest.stocks[m->patterns.patterns.at[column].stock].count;
    int64_t added = plan_add_needed(d->pool, &d->fixed, &m->patterns, column, MIN(copies, *on_hand),
                                    m->rest.items);
    *on_hand -= added;
    return added > 0;
}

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

/* Whether a pattern has too many of an item that is still wanted. Sets `needed`. */
static bool overshoots(diver *d, int32_t column) {
    const plan *all = &d->master->patterns;
    const pattern *one = &all->patterns.at[column];
    bool is_over = false;
    plan_clear(&d->needed);
    plan_open(d->pool, &d->needed, one->stock, 1);
    for (int64_t i = one->first; i < one->first + one->count; i++) {
        const placement *part = &all->placements.at[i];
        int64_t wanted = d->master->rest.items[part->item].count;
        if (++d->held[part->item] <= wanted)
            plan_place(d->pool, &d->needed, part->item, part->at, part->rotated);
        else
            is_over |= wanted > 0;
    }
    for (int64_t i = one->first; i < one->first + one->count; i++)
        d->held[all->placements.at[i].item] = 0;
    task_spend(d->pool->task, 10 + 4 * one->count);
    return is_over;
}

/* Those in the basis are replaced by what is needed of them. */
static void bar_overshooting(diver *d) {
    master *m = d->master;
    for (int place = 0; place < m->rows; place++) {
        double value;
        int32_t column = simplex_basic(m->lp, place, &value);
        if (column >= 0 && overshoots(d, column))
            master_add_all(m, &d->needed);
    }
    for (int32_t column = 0; column < m->patterns.patterns.count; column++)
        if (simplex_is_allowed(m->lp, column) && overshoots(d, column)) {
            PUSH(d->pool, d->barred, column);
            simplex_allow(m->lp, column, false);
        }
}

static void unbar_from(diver *d, int64_t first) {
    while (d->barred.count > first)
        simplex_allow(d->master->lp, POP(d->barred), true);
}

/* What the rest may cost. */
static double affordable(const diver *d) {
    const instance *in = d->master->instance;
    return (double)(d->cost_to_beat - plan_cost(in, &d->fixed)) - (double)cost_unit(in) * 0.9999;
}

/* By how much the LP covers the rest for less than it may. Seeks new columns up to `wanted`. */
static double find_slack(diver *d, double wanted) {
    if (d->style.is_careful)
        bar_overshooting(d);
    double most = affordable(d), cost = master_solve(d->master);
    for (int round = 0; most - cost < wanted && round < PRICING_ROUNDS; round++) {
        pricer_read_duals(d->pricer, 1);
        if (!price_by_refitting(d->pricer, d->style.refit_moves) &&
            !price_exactly(d->pricer, EXACT_PRICING_WORK))
            break;
        cost = master_solve(d->master);
    }
    return most - cost;
}

static double dearest_item(const master *m, int32_t column) {
    const pattern *one = &m->patterns.patterns.at[column];
    const double *duals = simplex_duals(m->lp);
    double most = 0;
    for (int64_t i = one->first; i < one->first + one->count; i++) {
        int32_t it = m->patterns.placements.at[i].item;
        most = m->rest.items[it].count ? MAX(most, duals[it]) : most;
    }
    return most;
}

static void add_branch(const diver *d, branches *b, int32_t column, double value) {
    double price = d->style.takes_dear_first ? dearest_item(d->master, column) : 1;
    double merit = value * price * price * (1 + CHOICE_NOISE * random_unit(&d->pool->task->rng));
    if (b->count == d->style.branches && merit <= b->merits[b->count - 1])
        return;
    int at = b->count < d->style.branches ? b->count++ : b->count - 1;
    for (; at > 0 && b->merits[at - 1] < merit; at--) {
        b->merits[at] = b->merits[at - 1];
        b->columns[at] = b->columns[at - 1];
    }
    b->merits[at] = merit;
    b->columns[at] = column;
}

/* Fixes the whole sheets of the LP's solution. Where dear items go first, each pattern's last whole
 * sheet must wait its turn. */
static branches fix_whole_sheets(diver *d) {
    branches b = {0};
    for (int place = 0; place < d->master->rows; place++) {
        double value;
        int32_t column = simplex_basic(d->master->lp, place, &value);
        if (column < 0 || !(value > WHOLE_WITHIN))
            continue;
        b.sheets += value;
        int64_t whole = (int64_t)MIN(value + WHOLE_WITHIN, G2P_MAX_PIECES);
        fix(d, column, MAX(whole - d->style.takes_dear_first, 0));
        add_branch(d, &b, column, value);
    }
    return b;
}

/* Goes on from a solved LP with this much slack, and tells whether it reached the end. */
static bool descend(diver *d, double slack) {
    int64_t first = d->fixed.patterns.count, first_barred = d->barred.count;
    branches b = fix_whole_sheets(d);
    bool has_whole = d->fixed.patterns.count > first;
    int tries = has_whole ? 1 : b.count;
    double wanted =
        d->style.is_careful && b.sheets > 2 ? MAX(slack, 0) * (1 - 1 / (b.sheets - 1)) : 0;
    for (int k = 0; k < tries && d->failures < d->style.most_failures; k++) {
        if (!has_whole && !fix(d, b.columns[k], 1))
            continue;
        double left = find_slack(d, wanted);
        if (left < 0)
            note_failure(d);
        else if ((left >= wanted || k == tries - 1) && descend(d, left))
            return true;
        unfix_from(d, first);
        unbar_from(d, first_barred);
    }
    return b.count == 0;
}

void dive(pool *p, pricer *pr, int64_t cost_to_beat, bool is_settled, plan *out) {
    diver d = {
        .pool = pool_open(p), .pricer = pr, .master = pr->master, .cost_to_beat = cost_to_beat};
    /* Bars are priced exactly, and their plain dives seldom fail. */
    d.style = styles[is_settled && !pr->by_lengths ? pr->dives++ % COUNT_OF(styles) : 0];
    d.held = NEW(d.pool, int64_t, d.master->rest.item_count);
    TALLY(p->task, dives);
    master_reset(d.master);
    double slack = affordable(&d) - master_solve(d.master);
    plan_copy(p, out, descend(&d, slack) ? &d.fixed : &d.deepest);
    unbar_from(&d, 0);
    pool_close(d.pool);
}
