#include "binpack/dive.h"

#include <math.h>

enum { PRICING_ROUNDS = 10, REFIT_MOVES = 4 };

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

/* Fixes all whole sheets of the solution, or else one of the largest fractions. */
static bool fix_next(pool *p, master *m, plan *out) {
    bool fixed = false;
    int32_t largest = -1;
    double most = 0;
    for (int place = 0; place < m->rows; place++) {
        double value;
        int32_t column = simplex_basic(m->lp, place, &value);
        if (column < 0 || !(value > WHOLE_WITHIN))
            continue;
        fixed |= fix(p, m, column, (int64_t)MIN(value + WHOLE_WITHIN, G2P_MAX_PIECES), out);
        value *= 1 + CHOICE_NOISE * random_unit(&p->task->rng);
        if (value > most) {
            most = value;
            largest = column;
        }
    }
    return fixed || (largest >= 0 && fix(p, m, largest, 1, out));
}

void dive(pool *p, pricer *pr, int64_t cost_to_beat, plan *out) {
    master *m = pr->master;
    double unit = (double)cost_unit(m->instance);
    TALLY(p->task, dives);
    plan_clear(out);
    master_reset(m);
    master_solve(m);
    while (fix_next(p, m, out)) {
        double affordable = (double)(cost_to_beat - plan_cost(m->instance, out)) - unit * 0.9999;
        double cost = master_solve(m);
        for (int round = 0; cost > affordable && round < PRICING_ROUNDS; round++) {
            pricer_read_duals(pr, 1);
            price_by_refitting(pr, REFIT_MOVES);
            cost = master_solve(m);
        }
        if (cost > affordable)
            break;
    }
}
