#include "job/standing.h"

#include "core/check.h"
#include "core/totals.h"

attempt attempt_of(job *j, g2p_solution *solution) {
    return (attempt){COPY(&j->pool, &solution, 1), solution->bound,
                     has_reason(solution, G2P_REASON_STOCK), solution->stopped_by};
}

int64_t attempt_value(const cluster *c, const attempt *a) {
    int64_t value = 0;
    for (int k = 0; k < c->count && a->plans; k++)
        value += a->plans[k]->value;
    return value;
}

wide attempt_area(const cluster *c, const attempt *a) {
    wide area = 0;
    for (int k = 0; k < c->count; k++)
        area += area_of_sheets(a->plans[k]);
    return area;
}

bool attempt_lacks_stock(const cluster *c, const attempt *a) {
    for (int k = 0; k < c->count; k++)
        if (lacks_stock(a->plans[k]))
            return true;
    return false;
}

static rank rank_attempt(const job *j, const cluster *c, const attempt *a) {
    rank sum = {0};
    for (int k = 0; k < c->count; k++) {
        rank own = rank_of(j->options, a->plans[k]);
        sum.placed += own.placed;
        sum.cost += own.cost;
        sum.saw_cost += own.saw_cost;
        sum.saw_time += own.saw_time;
    }
    return sum;
}

int compare_attempts(const job *j, const cluster *c, const attempt *a, const attempt *b) {
    return compare_ranks(rank_attempt(j, c, a), rank_attempt(j, c, b));
}

/* Whether it leaves only what no stock could yield. */
static bool is_complete(const g2p_solution *s) {
    for (int64_t k = 0; k < solution_rows(s, G2P_UNPLACED); k++) {
        int64_t reason = solution_cell(s, G2P_UNPLACED, G2P_REASON, k);
        if (reason >= G2P_REASON_STOCK && reason != G2P_REASON_MATERIAL)
            return false;
    }
    return true;
}

/* Its items cost at least their area, at the best price that its stock offers. */
static int64_t bound_for_placed(const job *j, const material *m, const g2p_solution *s) {
    wide area = area_placed(s), bound = s->value;
    for (int32_t k = 0; k < m->stock_count; k++) {
        const stock *sheet = &j->problem->stocks.at[m->stock_rows[k]];
        int64_t whole = area_of(sheet->size), cost = j->counts_sheets ? 1 : sheet->cost;
        bound = MIN(bound, area / whole * cost + area % whole * cost / whole);
    }
    return (int64_t)bound;
}

/* As the caller gets it: for the items that the plans place. */
static int64_t stated_bound(const job *j, const cluster *c, const attempt *a) {
    if (!a->plans)
        return 0;
    bool are_complete = true;
    for (int k = 0; k < c->count; k++)
        are_complete &= is_complete(a->plans[k]);
    if (are_complete || seeks_profit(j->options))
        return a->bound;
    if (c->count == 1)
        return a->plans[0]->bound;
    int64_t bound = 0;
    for (int k = 0; k < c->count; k++)
        bound += bound_for_placed(j, c->members[k], a->plans[k]);
    return bound;
}

bool is_settled(const job *j, const cluster *c) {
    const attempt *best = &c->best;
    if (best->is_short && attempt_lacks_stock(c, best))
        return true;
    return attempt_value(c, best) == stated_bound(j, c, best) && !attempt_lacks_stock(c, best);
}

static const attempt *chosen(const cluster *c, const cluster *changed, const attempt *instead) {
    return c == changed ? instead : &c->best;
}

/* What one material lacks, another may have taken: only the cluster knows if that is proved. */
static void add_unplaced(const material *m, const attempt *a, int *reasons) {
    const g2p_solution *s = a->plans[m->place];
    for (int64_t k = 0; k < solution_rows(s, G2P_UNPLACED); k++) {
        int reason = (int)solution_cell(s, G2P_UNPLACED, G2P_REASON, k);
        if (m->cluster->count > 1 && (reason == G2P_REASON_STOCK || reason == G2P_REASON_NOT_FOUND))
            reason = a->is_short ? G2P_REASON_STOCK : G2P_REASON_NOT_FOUND;
        reasons[m->item_rows[solution_cell(s, G2P_UNPLACED, G2P_ITEM, k)]] = reason;
    }
}

void conclude_plan(const job *j, const cluster *changed, const attempt *instead, g2p_solution *s) {
    int64_t value = 0, bound = 0;
    int stopped_by = G2P_STOP_NONE;
    for (const cluster *c = j->clusters.at; c < j->clusters.at + j->clusters.count; c++) {
        const attempt *a = chosen(c, changed, instead);
        value += attempt_value(c, a);
        bound += stated_bound(j, c, a);
        if (a->stopped_by && stopped_by != G2P_STOP_INTERRUPT)
            stopped_by = a->stopped_by;
    }
    s->value = value;
    s->bound = bound;
    s->status = status_of(j->options, s);
    /* The bound is the stock's alone. */
    if (s->status == G2P_OPTIMAL && s->saw_cost > 0)
        s->status = G2P_FEASIBLE;
    s->stopped_by = s->status == G2P_OPTIMAL ? G2P_STOP_NONE : stopped_by;
    s->seconds = job_seconds(j);
}

void join_plans(pool *p, const job *j, const cluster *changed, const attempt *instead,
                g2p_solution *out) {
    int *reasons = NEW(p, int, j->problem->items.count);
    for (const material *m = j->materials.at; m < j->materials.at + j->materials.count; m++) {
        const attempt *a = chosen(m->cluster, changed, instead);
        solution_append(out, a->plans[m->place], m->item_rows, m->stock_rows, 1);
        out->depth = MAX(out->depth, a->plans[m->place]->depth);
        out->saw_time += a->plans[m->place]->saw_time;
        out->saw_cost += a->plans[m->place]->saw_cost;
        add_unplaced(m, a, reasons);
    }
    list_unplaced(p, j->problem, reasons, G2P_REASON_NOT_FOUND, out);
    pool_free(p, reasons);
    conclude_plan(j, changed, instead, out);
}

static bool all_have_plans(const job *j) {
    return j->clusters.count == 1 || LAST(j->clusters).best.plans;
}

void tell_progress(const job *j, const cluster *c, int64_t value, int64_t bound) {
    const listeners *tell = &j->asked->tell;
    if (tell->progress && all_have_plans(j))
        tell->progress(tell->progress_user, j->value - attempt_value(c, &c->best) + value,
                       j->bound - stated_bound(j, c, &c->best) + bound, job_seconds(j));
}

/* A plan with groups may fail the check by its stages, and is then passed over. */
void tell_plan(pool *p, job *j, const cluster *changed, const attempt *instead,
               g2p_solution **shown) {
    g2p_solution *s = *shown = solution_new(p->task);
    solution_start(s);
    join_plans(p, j, changed, instead, s);
    rank own = rank_of(j->options, s);
    if ((j->has_shown && compare_ranks(own, j->shown) >= 0) || check_solution(p, j->problem, s))
        return;
    j->has_shown = true;
    j->shown = own;
    j->asked->tell.on_plan(j->asked->tell.plan_user, s);
}

static void tell_standing(job *j, const cluster *c) {
    tell_progress(j, c, attempt_value(c, &c->best), stated_bound(j, c, &c->best));
    if (!j->asked->tell.on_plan || !all_have_plans(j))
        return;
    PUSH(&j->pool, j->plans, NULL);
    tell_plan(&j->pool, j, NULL, NULL, &LAST(j->plans));
    solution_free(POP(j->plans));
}

/* Under a tight trim, a plan that gave up trim for lack of stock can cost less than the bound of a
 * search that found no need to. */
static bool undercuts(const job *j, const cluster *c, const attempt *a, int64_t bound) {
    return j->problem->has_tight_trim && !seeks_profit(j->options) && !attempt_lacks_stock(c, a) &&
           attempt_value(c, a) < bound;
}

static bool should_replace(const job *j, const cluster *c, const attempt *a, bool weighs_area) {
    if (c->is_draft && undercuts(j, c, &c->best, a->bound) && !attempt_lacks_stock(c, a))
        return true;
    int order_of_values = compare_attempts(j, c, a, &c->best);
    if (order_of_values)
        return order_of_values < 0;
    return !weighs_area || c->is_draft || attempt_area(c, a) <= attempt_area(c, &c->best);
}

void offer_attempt(job *j, cluster *c, const attempt *a, bool weighs_area) {
    attempt *best = &c->best;
    j->value -= attempt_value(c, best);
    j->bound -= stated_bound(j, c, best);
    if (!best->plans) {
        *best = *a;
    } else {
        if (a->plans && should_replace(j, c, a, weighs_area))
            best->plans = a->plans;
        best->bound =
            seeks_profit(j->options) ? MIN(best->bound, a->bound) : MAX(best->bound, a->bound);
        if (undercuts(j, c, best, best->bound))
            best->bound = 0;
        best->is_short |= a->is_short;
        best->stopped_by = is_settled(j, c) ? G2P_STOP_NONE : a->stopped_by;
    }
    j->value += attempt_value(c, best);
    j->bound += stated_bound(j, c, best);
    tell_standing(j, c);
}
