#include "job/least_area.h"

#include "core/map.h"
#include "job/materials.h"
#include "job/sharing.h"
#include "job/standing.h"

enum {
    AREA_STEPS = 1 << 14, /* in the largest stock; finer ones would only slow the proof */
    /* As it is only a preference, it gets this much work and a little for each piece. */
    LEAST_WORK = 1000000000,
    WORK_PER_PIECE = 100000000
};

#define MOST_COST ((int64_t)1 << 40)

static bool material_has_ties(const job *j, const material *m) {
    const stock *first = NULL;
    bool has_free = false, has_sizes = false, has_rates = false;
    int on_hand = 0;
    for (int32_t k = 0; k < m->stock_count; k++) {
        const stock *s = &j->problem->stocks.at[m->stock_rows[k]];
        if (!s->count)
            continue;
        first = on_hand++ ? first : s;
        has_free |= !s->cost;
        has_sizes |= size_key(s->size) != size_key(first->size);
        has_rates |= (wide)s->cost * area_of(first->size) != (wide)first->cost * area_of(s->size);
    }
    /* A benchmark instance, which is not polished, keeps all its time for the proof. */
    bool is_wanted = j->options->least_area == LEAST_AREA_YES || j->options->polish || has_free;
    return is_wanted && on_hand > 1 && (has_free || (has_sizes && has_rates));
}

bool has_ties(const job *j, const cluster *c) {
    const length *rules = j->problem->rules;
    if (j->options->problem != PROBLEM_BPP || j->options->least_area == LEAST_AREA_NO ||
        j->counts_sheets || problem_has_saw_time(j->problem) || rules[G2P_STOCK_IN_ORDER] ||
        rules[G2P_COUNT_WASTE])
        return false;
    for (int k = 0; k < c->count; k++)
        if (material_has_ties(j, c->members[k]))
            return true;
    return false;
}

typedef struct {
    int64_t largest;          /* area */
    int64_t divisor, dearest; /* of the costs */
    int paid_rows;            /* counted for each member */
    int64_t **taken;          /* by member, then by its rows */
    wide area_taken;          /* in steps */
} survey;

static int64_t steps_of(const survey *v, const stock *s) {
    return (int64_t)divide_up((wide)area_of(s->size) * AREA_STEPS, v->largest);
}

static survey survey_of(pool *p, const cluster *c, stock **stocks) {
    survey v = {.taken = NEW(p, int64_t *, c->count)};
    for (int k = 0; k < c->count; k++) {
        v.taken[k] = sheets_taken(p, c->members[k], c->best.plans[k]);
        for (const stock *s = stocks[k]; s < stocks[k] + c->members[k]->stock_count; s++) {
            v.largest = MAX(v.largest, area_of(s->size));
            v.divisor = common_divisor(v.divisor, s->cost);
            v.dearest = MAX(v.dearest, s->cost);
            v.paid_rows += s->cost && s->count;
        }
    }
    for (int k = 0; k < c->count; k++)
        for (int32_t row = 0; row < c->members[k]->stock_count; row++)
            v.area_taken += (wide)v.taken[k][row] * steps_of(&v, &stocks[k][row]);
    return v;
}

/* A step of cost outweighs all area. False if the numbers would grow too large. */
static bool weigh_cost_over_area(const cluster *c, const survey *v, stock **stocks) {
    wide weight = v->area_taken + 1, dearest = v->dearest / v->divisor * weight + AREA_STEPS;
    if (dearest > MOST_COST || dearest * c->pieces > G2P_MAX_TOTAL)
        return false;
    for (int k = 0; k < c->count; k++)
        for (stock *s = stocks[k]; s < stocks[k] + c->members[k]->stock_count; s++)
            s->cost = s->cost / v->divisor * (int64_t)weight + steps_of(v, s);
    return true;
}

/* No more is bought of any row than now, so only area need count. */
static void hold_cost_by_counts(pool *p, const job *j, const cluster *c, const survey *v,
                                stock **stocks) {
    int64_t *by_all = NEW(p, int64_t, c->count > 1 ? j->problem->stocks.count : 0);
    for (int k = 0; k < c->count && c->count > 1; k++)
        for (int32_t row = 0; row < c->members[k]->stock_count; row++)
            by_all[c->members[k]->stock_rows[row]] += v->taken[k][row];
    for (int k = 0; k < c->count; k++)
        for (int32_t row = 0; row < c->members[k]->stock_count; row++) {
            stock *s = &stocks[k][row];
            int32_t own = c->members[k]->stock_rows[row];
            if (s->cost)
                s->count = j->is_shared[own] ? by_all[own] : v->taken[k][row];
            s->cost = steps_of(v, s);
        }
}

/* Gives its plans their real values. What they have proved is of other costs. */
static void revalue(const job *j, const cluster *c, attempt *a) {
    for (int k = 0; k < c->count; k++) {
        g2p_solution *solution = a->plans[k];
        solution->value = solution->bound = 0;
        for (int64_t layout = 0; layout < solution_rows(solution, G2P_LAYOUTS); layout++) {
            int32_t row =
                c->members[k]->stock_rows[solution_cell(solution, G2P_LAYOUTS, G2P_STOCK, layout)];
            solution->value += j->problem->stocks.at[row].cost *
                               solution_cell(solution, G2P_LAYOUTS, G2P_COPIES, layout);
        }
    }
    *a = (attempt){a->plans, .stopped_by = c->best.stopped_by};
}

static bool saves(const job *j, const cluster *c, const attempt *a) {
    int order_of_values = compare_attempts(j, c, a, &c->best);
    return order_of_values ? order_of_values < 0 : attempt_area(c, a) < attempt_area(c, &c->best);
}

void seek_least_area(job *j, cluster *c, double until) {
    if (attempt_lacks_stock(c, &c->best) || !attempt_area(c, &c->best) || job_stop(j, until))
        return;
    pool *p = pool_open(&j->pool);
    terms t = {NEW(p, stock *, c->count), until, j->options->work_limit};
    if (t.work == NO_LIMIT)
        t.work = LEAST_WORK + WORK_PER_PIECE * MIN(c->pieces, G2P_MAX_PIECES);
    for (int k = 0; k < c->count; k++)
        t.stocks[k] = stocks_of(p, j, c->members[k]);
    survey v = survey_of(p, c, t.stocks);
    if (v.paid_rows <= 1 || !weigh_cost_over_area(c, &v, t.stocks))
        hold_cost_by_counts(p, j, c, &v, t.stocks);
    attempt found = solve_cluster(j, c, t);
    pool_close(p);
    if (!found.plans || attempt_lacks_stock(c, &found))
        return;
    revalue(j, c, &found);
    if (saves(j, c, &found))
        offer_attempt(j, c, &found, false);
}
