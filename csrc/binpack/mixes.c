#include "binpack/mixes.h"

#include <string.h>

#include "binpack/cover.h"
#include "binpack/dive.h"
#include "core/sort.h"

enum { RULED_OUT = -1 };
enum { MOST_STOCKS = 8, MOST_NODES = 3000000, MOST_MIXES = 400000, REFIT_MOVES = 8 };

typedef struct {
    int64_t cost;
    int32_t sheets[MOST_STOCKS];
    int32_t tests_passed; /* or RULED_OUT */
} mix;

/* What remains of a set of prices: the capacities must add up to the total. */
typedef struct {
    wide total;
    int64_t capacities[MOST_STOCKS];
} test;

struct mixes {
    pool *pool;
    const columns *free_lp;
    instance limited; /* its stock counts are those of the mix at hand */
    master *master;
    pricer *pricer;
    LIST(test) tests;
    LIST(mix) list;
    int64_t below; /* the list is of the mixes that cost less */
    bool is_whole; /* it has them all */
    int64_t nodes;
    int64_t cheapest, next; /* places in the list: the first not ruled out, and the next to try */
    int64_t patterns_taken;
    int idle_searches; /* since the last that ruled out a mix */
};

void mixes_add_test(mixes *m, prices pr) {
    test added = {prices_total(&m->limited, pr)};
    memcpy(added.capacities, pr.capacities, (size_t)m->limited.stock_count * sizeof(int64_t));
    PUSH(m->pool, m->tests, added);
}

mixes *mixes_new(pool *p, const columns *free_lp) {
    mixes *m = NEW(p, mixes, 1);
    *m = (mixes){p, free_lp, *free_lp->instance};
    if (m->limited.stock_count > MOST_STOCKS)
        return m;
    /* The master has a row only for a stock that is limited when it is made. */
    m->limited.stocks = COPY(p, m->limited.stocks, m->limited.stock_count);
    for (int s = 0; s < m->limited.stock_count; s++)
        m->limited.stocks[s].count = 0;
    m->master = master_new(p, &m->limited);
    m->pricer = pricer_new(p, m->master);
    mixes_add_test(m, free_lp->strongest);
    return m;
}

/* Lists the mixes that pass the first test, given their sheets of the stocks before `s`. */
static void list_from(mixes *m, mix partial, int s, wide missing) {
    const instance *in = m->free_lp->instance;
    if (s == in->stock_count) {
        if (missing <= 0)
            PUSH(m->pool, m->list, partial);
        return;
    }
    int64_t cost = in->stocks[s].cost, capacity = m->tests.at->capacities[s];
    int64_t most =
        MIN(in->stocks[s].count, cost ? (m->below - 1 - partial.cost) / cost : INT64_MAX);
    most = MIN(most, G2P_MAX_PIECES);
    /* The last stock must make up all that is missing, and one that is free is taken whole. */
    wide least =
        s == in->stock_count - 1 && missing > 0 && capacity ? divide_up(missing, capacity) : 0;
    for (int64_t k = most; k >= (cost ? least : most) && m->is_whole; k--) {
        mix more = partial;
        more.sheets[s] = (int32_t)k;
        more.cost += k * cost;
        m->is_whole = ++m->nodes < MOST_NODES && m->list.count < MOST_MIXES;
        task_spend(m->pool->task, 15);
        list_from(m, more, s + 1, missing - (wide)k * capacity);
    }
}

static int by_cost(const void *left, const void *right) {
    const mix *a = left, *b = right;
    for (int s = 0; a->cost == b->cost && s < MOST_STOCKS; s++)
        if (a->sheets[s] != b->sheets[s])
            return ORDER(a->sheets[s], b->sheets[s]);
    return ORDER(a->cost, b->cost);
}

void mixes_list(mixes *m, int64_t below) {
    m->below = below;
    m->list.count = m->nodes = 0;
    m->is_whole = m->master;
    if (m->is_whole)
        list_from(m, (mix){0}, 0, m->tests.at->total);
    if (m->is_whole)
        sort_in_steps(m->pool, m->list.at, m->list.count, sizeof(mix), by_cost);
}

static bool is_possible(mixes *m, mix *x) {
    for (; x->tests_passed >= 0 && x->tests_passed < m->tests.count; x->tests_passed++) {
        const test *one = &m->tests.at[x->tests_passed];
        wide capacity = 0;
        for (int s = 0; s < m->limited.stock_count; s++)
            capacity += (wide)one->capacities[s] * x->sheets[s];
        task_spend(m->pool->task, 4 * m->limited.stock_count);
        if (capacity < one->total) {
            x->tests_passed = RULED_OUT;
            break;
        }
    }
    return x->tests_passed >= 0;
}

/* The first place from `at` on whose mix may have a plan better than the best. */
static int64_t next_possible(mixes *m, int64_t at) {
    while (at < m->list.count && !is_possible(m, &m->list.at[at]))
        at++;
    return at < m->list.count && m->list.at[at].cost < m->free_lp->best->value ? at : m->list.count;
}

static void raise_bound(mixes *m) {
    incumbent *best = m->free_lp->best;
    m->cheapest = next_possible(m, m->cheapest);
    int64_t bound = m->cheapest < m->list.count ? m->list.at[m->cheapest].cost : best->value;
    if (incumbent_bound(best, m->pool->task, bound))
        TALLY(m->pool->task, bound_by_mixes);
}

static void take_patterns(mixes *m) {
    const plan *known = &m->free_lp->master->patterns;
    for (; m->patterns_taken < known->patterns.count; m->patterns_taken++)
        master_add(m->master, known, m->patterns_taken,
                   known->patterns.at[m->patterns_taken].stock);
}

/* One round of pricing within a mix. False if it can do no more: the LP has converged, or, unless
 * `to_the_end`, has found room for all items. */
static bool price_within(mixes *m, mix *x, bool to_the_end) {
    task *t = m->pool->task;
    for (int s = 0; s < m->limited.stock_count; s++)
        m->limited.stocks[s].count = x->sheets[s];
    master_reset(m->master);
    if (master_solve(m->master) <= (double)x->cost * (1 + 1e-9) && !to_the_end)
        return false;
    pricer_read_duals(m->pricer, 1);
    if (!task_settings(t)->test_no_heuristics && price_by_refitting(m->pricer, REFIT_MOVES))
        return true;
    int found = price_exactly(m->pricer, m->free_lp->allowance);
    mixes_add_test(m, m->pricer->prices);
    if (!is_possible(m, x))
        return true;
    x->tests_passed = (int32_t)--m->tests.count;
    return found > 0;
}

bool mixes_are_listed(const mixes *m) {
    return m->is_whole;
}

int mixes_idle_searches(const mixes *m) {
    return m->idle_searches;
}

bool mixes_advance(mixes *m, int64_t work, pool *out_pool, plan *out) {
    task *t = m->pool->task;
    incumbent *best = m->free_lp->best;
    if (!m->is_whole && m->below != best->value)
        mixes_list(m, best->value);
    if (!m->is_whole)
        return false;
    take_patterns(m);
    for (int64_t end = t->work + work; t->work < end;) {
        raise_bound(m);
        if (m->cheapest == m->list.count || best->closed)
            return false;
        if ((m->next = next_possible(m, m->next)) == m->list.count)
            m->next = m->cheapest;
        mix *x = &m->list.at[m->next];
        if (!price_within(m, x, false)) {
            m->next++;
            dive(out_pool, m->pricer, x->cost + cost_unit(&m->limited), true, out);
            return true;
        }
    }
    return false;
}

int64_t mixes_least_cost(mixes *m) {
    m->cheapest = next_possible(m, m->cheapest);
    return m->cheapest < m->list.count ? m->list.at[m->cheapest].cost : m->below;
}

const instance *mixes_price_cheapest(mixes *m, prices out) {
    mix *x = &m->list.at[m->cheapest];
    int64_t known = m->tests.count;
    take_patterns(m);
    while (price_within(m, x, true) && x->tests_passed != RULED_OUT)
        continue;
    x->tests_passed = (int32_t)(m->tests.count = known);
    prices_copy(&m->limited, out, m->pricer->prices);
    return &m->limited;
}

void mixes_rule_out_cheapest(mixes *m) {
    m->list.at[m->cheapest].tests_passed = RULED_OUT;
}

typedef struct {
    mixes *mixes;
    pool *pool;
    int64_t work;
    plan plan;
    bool found, refuted; /* neither, if it was cut short */
} attempt;

static void cover_cheapest(void *argument) {
    attempt *a = argument;
    mixes *m = a->mixes;
    a->found = cover_search(a->pool, &m->limited, m->pricer->prices, m->list.at[m->cheapest].cost,
                            true, a->work, a->pool, &a->plan);
    a->refuted = !a->found;
}

bool mixes_search(mixes *m, int64_t work, pool *out_pool, plan *out) {
    task *t = m->pool->task;
    attempt a = {m};
    m->idle_searches++;
    for (int64_t end = t->work + work; m->is_whole && t->work < end && !a.found;) {
        raise_bound(m);
        if (m->cheapest == m->list.count || m->free_lp->best->closed)
            break;
        if (price_within(m, &m->list.at[m->cheapest], true))
            continue;
        a = (attempt){m, pool_open(m->pool), MAX(end - t->work, 1)};
        int stop = task_guard(t, cover_cheapest, &a, NULL, a.work);
        if (stop == G2P_STOP_MEMORY)
            task_leave(t, stop);
        if (a.found) {
            plan_copy(out_pool, out, &a.plan);
        } else if (a.refuted) {
            mixes_rule_out_cheapest(m);
            m->idle_searches = 0;
            TALLY(t, mixes_refuted);
        }
        pool_close(a.pool);
        task_check(t);
    }
    return a.found;
}
