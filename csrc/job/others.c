#include "job/others.h"

#include <string.h>

#include "core/map.h"
#include "job/materials.h"
#include "job/solving.h"
#include "job/standing.h"

/* A pricer asks for a pool in every round, so each further plan may cost only about what the first
 * did. That is spread over several searches, as most of them find nothing that is wanted. */
enum { LEAST_WORK_PER_PLAN = 4000000, SEARCHES_PER_PLAN = 4 };

/* One search may take one of so many parts of the time that is left. */
enum { SLICES = 4 };

typedef struct {
    g2p_solution *solution;
    int64_t *caps, *copies; /* by row: what it was solved with, and what it has */
    bool is_split;
} candidate;

typedef struct {
    job *job;
    pool *pool;
    g2p_problem problem;
    order order;
    double until;
    int64_t last_work;     /* of the job's counter */
    LIST(candidate) found; /* the best first; under other caps, counts may repeat */
    map tried;
    const int *obstacles;
} search;

static bool have_same_counts(const search *s, const candidate *a, const candidate *b) {
    return a->solution->value == b->solution->value &&
           memcmp(a->copies, b->copies, (size_t)s->problem.items.count * sizeof *a->copies) == 0;
}

static bool is_repeat(const search *s, const candidate *c) {
    for (const candidate *other = c;
         other > s->found.at && other[-1].solution->value == c->solution->value; other--)
        if (have_same_counts(s, other - 1, c))
            return true;
    return false;
}

/* Once the pool is full, only a plan that beats its last is wanted. */
static int64_t least_wanted(const search *s) {
    int64_t distinct = 0;
    for (const candidate *c = s->found.at; c < s->found.at + s->found.count; c++)
        if (!is_repeat(s, c) && ++distinct == s->job->options->pool)
            return c->solution->value + 1;
    return MAX(s->job->options->cutoff, 1);
}

static void add_candidate(search *s, g2p_solution *solution, int64_t *caps) {
    candidate added = {solution, caps, copies_placed(s->pool, &s->problem, solution)};
    PUSH(s->pool, s->found, added);
    candidate *at = &LAST(s->found);
    for (; at > s->found.at && at[-1].solution->value < solution->value; at--)
        at[0] = at[-1];
    *at = added;
}

/* A group goes as a whole, and a stack's later rows go with a copy that is left behind. */
static int64_t *caps_with_fewer(const search *s, const candidate *c, int64_t row) {
    const g2p_problem *problem = &s->problem;
    int64_t *caps = COPY(s->pool, c->caps, problem->items.count);
    int32_t group = problem_membership(problem, row).group, stack = problem->items.at[row].stack;
    caps[row] = c->copies[row] - 1;
    for (int64_t other = 0; other < problem->items.count && (group || stack); other++) {
        bool is_later = stack && other > row && problem->items.at[other].stack == stack;
        if (is_later || (group && problem_membership(problem, other).group == group))
            caps[other] = 0;
    }
    return caps;
}

static bool is_new(search *s, const int64_t *caps) {
    uint64_t key = 0;
    for (int64_t row = 0; row < s->problem.items.count; row++)
        key = scramble(key + (uint64_t)caps[row] + 1);
    int32_t *seen = map_entry(s->pool, &s->tried, key);
    bool was_absent = *seen == ABSENT;
    *seen = true;
    return was_absent;
}

static bool may_go_on(const search *s) {
    const budget *b = &s->job->budget;
    return !job_stop(s->job, s->until) && b->memory < b->memory_limit / 2 &&
           s->job->task.counters[COUNTER_work] < s->last_work;
}

static void try_caps(search *s, int64_t *caps) {
    job *j = s->job;
    order o = s->order;
    o.counts = caps;
    o.cutoff = least_wanted(s);
    o.until = job_share(j, s->until, 1.0 / SLICES);
    int64_t kept = j->plans.count;
    g2p_solution *solution = is_new(s, caps) ? solve_material(j, &o) : NULL;
    if (solution && solution->value >= o.cutoff) {
        list_unplaced(s->pool, &s->problem, s->obstacles, G2P_REASON_NOT_CHOSEN, solution);
        add_candidate(s, solution, caps);
        return;
    }
    job_sweep(j, kept, o.material->cluster);
    pool_free(s->pool, caps);
}

/* What a plan is split into is no better than itself, so one that is not wanted is left whole. */
static candidate *next_to_split(search *s) {
    for (candidate *c = s->found.at; c < s->found.at + s->found.count; c++) {
        if (c->is_split)
            continue;
        if (c->solution->value >= least_wanted(s))
            return c;
        TALLY(&s->job->task, pool_cut_off);
        break;
    }
    return NULL;
}

static void split_all(search *s) {
    for (candidate *next; may_go_on(s) && (next = next_to_split(s));) {
        next->is_split = true;
        candidate parent = *next;
        for (int64_t row = 0; row < s->problem.items.count && may_go_on(s); row++)
            if (parent.copies[row] && parent.solution->value >= least_wanted(s))
                try_caps(s, caps_with_fewer(s, &parent, row));
    }
}

plan_list seek_other_plans(job *j, double until) {
    material *m = j->materials.at;
    g2p_solution *best = m->cluster->best.plans[0];
    search s = {j, pool_open(&j->pool), .order = order_for(j, m, until), .until = until};
    s.problem = problem_of(s.pool, j, &s.order);
    s.obstacles = reasons_in(s.pool, &s.problem, best);
    s.order.is_rough = true;
    int64_t first_work = j->task.counters[COUNTER_work];
    int64_t per_plan = MAX(first_work, LEAST_WORK_PER_PLAN);
    s.order.work = MIN(s.order.work, per_plan / SEARCHES_PER_PLAN);
    s.last_work = first_work + per_plan * (j->options->pool - 1);
    int64_t *counts = NEW(s.pool, int64_t, m->item_count);
    for (int32_t row = 0; row < m->item_count; row++)
        counts[row] = s.problem.items.at[row].count;
    add_candidate(&s, best, counts);
    split_all(&s);
    plan_list plans = {0};
    for (const candidate *c = s.found.at;
         c < s.found.at + s.found.count && plans.count < j->options->pool; c++)
        if (!is_repeat(&s, c))
            PUSH(&j->pool, plans, c->solution);
    pool_close(s.pool);
    if (plans.at[0] != best) {
        attempt better = {plans.at, G2P_MAX_TOTAL, .stopped_by = m->cluster->best.stopped_by};
        offer_attempt(j, m->cluster, &better, false);
    }
    return plans;
}
