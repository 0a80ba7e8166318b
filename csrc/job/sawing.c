#include "job/sawing.h"

#include "core/check.h"
#include "core/phases.h"
#include "job/groups.h"
#include "job/orders.h"

typedef struct {
    const call *call;
    const g2p_problem *problem;
    const g2p_solution *relaxed;
    g2p_solution *best;
    int stopped_by;
} sawing;

void weigh_saw_time(const call *c, const g2p_problem *problem, g2p_solution *s) {
    if (!problem_has_saw_time(problem) || c->job->options->problem == PROBLEM_SPP)
        return;
    s->saw_time = saw_time_of(c->pool, problem, s);
    s->saw_cost = seeks_profit(c->job->options) ? 0 : problem->saw_rate * s->saw_time;
}

static bool has_fixed_order(const g2p_problem *problem) {
    return problem->rules[G2P_STOCK_IN_ORDER] || problem->rules[G2P_COUNT_WASTE] ||
           problem_has_stacks(problem);
}

g2p_solution *ready_for_saw(const call *c, const g2p_problem *problem, const g2p_solution *found) {
    g2p_solution *out = job_new_plan(c->job);
    length most_open = problem->rules[G2P_MAX_OPEN_STACKS];
    if (has_fixed_order(problem) || !(most_open || problem_has_saw_time(problem))) {
        solution_append(out, found, NULL, NULL, 1);
    } else {
        piling piles = piling_of(c->pool, c->job, c->order.material);
        if (append_in_sequence(c->pool, &piles, found, out) > most_open && most_open)
            return NULL;
    }
    list_unplaced(c->pool, problem, reasons_in(c->pool, problem, found), G2P_REASON_NOT_FOUND, out);
    out->value = found->value;
    out->bound = found->bound;
    out->depth = found->depth;
    out->stopped_by = found->stopped_by;
    weigh_saw_time(c, problem, out);
    return check_solution(c->pool, problem, out) ? NULL : out;
}

/* The ranks of plans are in the job's terms, and their values still in the engines'. */
static bool is_better(const sawing *s, const g2p_solution *a, const g2p_solution *b) {
    rank first = rank_of(s->call->job->options, a), second = rank_of(s->call->job->options, b);
    first.cost *= s->call->unit;
    second.cost *= s->call->unit;
    int order_of_ranks = compare_ranks(first, second);
    return order_of_ranks ? order_of_ranks < 0
                          : !seeks_profit(s->call->job->options) && a->value < b->value;
}

static void offer(sawing *s, const g2p_solution *found) {
    g2p_solution *ready = ready_for_saw(s->call, s->problem, found);
    if (ready && (!s->best || is_better(s, ready, s->best)))
        s->best = ready;
}

static void offer_unproved(sawing *s, g2p_solution *found) {
    const call *c = s->call;
    keep_what_is_proved(c->job, c->pool, s->problem, found, s->relaxed, G2P_REASON_SAW);
    /* See `undercuts` in standing.c. */
    if (!seeks_profit(c->job->options) && found->value < found->bound)
        found->bound = 0;
    offer(s, found);
}

/* With rips first, in the stages that are left where the first must be an empty one. */
static stage_rule without_heads(stage_rule rule) {
    return (stage_rule){rule.limit - (rule.first == X && rule.limit), rule.exact, Y};
}

static bool can_do_without_heads(const g2p_problem *problem) {
    return problem->stages.first != X ||
           (problem->stages.limit != 1 && !problem_has_plant_rules(problem));
}

/* Without the saw's rules, and under these stages. */
static g2p_solution *solve_in_stages(const sawing *s, const call *part, stage_rule rule) {
    g2p_problem other = *s->problem;
    for (int k = FIRST_SAW_RULE; k < RULE_COUNT; k++)
        other.rules[k] = 0;
    other.rules[G2P_LAST_CUT_PARTS_TWO] &= !rule.exact;
    other.stages = rule;
    g2p_solution *found = solve_with_groups(part, &other);
    int64_t *stages = found->tables[G2P_CUTS].columns[G2P_STAGE];
    for (int64_t k = 0; k < solution_rows(found, G2P_CUTS); k++)
        stages[k] += stages[k] && rule.first == Y && s->problem->stages.first == X;
    return found;
}

static call part_of(const call *c, double share) {
    call part = quiet_part_of(c, share);
    if (part.order.work != NO_LIMIT)
        part.order.work = (int64_t)((double)part.order.work * share);
    return part;
}

/* A plant's rules count their stages from the first, so under them an empty one cannot be dropped.
 */
static void solve_relaxation(sawing *s) {
    const g2p_problem *problem = s->problem;
    bool has_time = problem_has_saw_time(problem), is_searched = suits_saw_search(problem);
    bool lacks_heads = problem->rules[G2P_NO_HEAD_CUTS] && can_do_without_heads(problem) &&
                       !problem_has_plant_rules(problem) &&
                       s->call->job->options->engine == ENGINE_FAST;
    double share = PERCENT(&s->call->job->task, saw_relaxed) * (has_time ? 1 : 2);
    call part =
        part_of(s->call, is_searched || problem_has_saw_limits(problem) ? MIN(share, 1) : 1);
    part.order.is_rough |= has_time && is_searched;
    s->relaxed =
        solve_in_stages(s, &part, lacks_heads ? without_heads(problem->stages) : problem->stages);
    s->stopped_by = s->relaxed->stopped_by;
    offer(s, s->relaxed);
}

static bool places_as_much(const sawing *s) {
    const settings *options = s->call->job->options;
    return s->best && rank_of(options, s->best).placed >= rank_of(options, s->relaxed).placed &&
           (solution_rows(s->best, G2P_LAYOUTS) || !solution_rows(s->relaxed, G2P_LAYOUTS));
}

/* Why a search has left an item over: as the relaxation says, or else because of the saw's rules.
 */
static void explain_unplaced(const sawing *s, g2p_solution *found) {
    const call *c = s->call;
    const int64_t *taken = sheets_taken(c->pool, c->order.material, found);
    bool may_lack_stock = found->stopped_by;
    for (int64_t row = 0; row < s->problem->stocks.count; row++)
        may_lack_stock |= taken[row] && taken[row] == s->problem->stocks.at[row].count;
    int usual = seeks_profit(c->job->options)              ? G2P_REASON_NOT_CHOSEN
                : has_reason(s->relaxed, G2P_REASON_STOCK) ? G2P_REASON_STOCK
                : may_lack_stock                           ? G2P_REASON_NOT_FOUND
                                                           : G2P_REASON_SAW;
    list_unplaced(c->pool, s->problem, reasons_in(c->pool, s->problem, s->relaxed), usual, found);
}

/* A plan to start from is the better model if it is already quicker, as after an earlier turn. */
static const g2p_solution *model_for(const sawing *s) {
    const call *c = s->call;
    const g2p_solution *start = c->order.start;
    if (!start || start->extra_area || c->order.counts || c->order.stocks)
        return s->relaxed;
    rank own = rank_of(c->job->options, start), other = rank_of(c->job->options, s->relaxed);
    other.cost *= c->unit;
    other.saw_cost = s->problem->saw_rate * saw_time_of(c->pool, s->problem, s->relaxed);
    other.saw_time = own.saw_time;
    return compare_ranks(own, other) <= 0 ? start : s->relaxed;
}

static void search(sawing *s) {
    const call *c = s->call;
    piling piles = piling_of(c->pool, c->job, c->order.material);
    g2p_solution *model = job_new_plan(c->job);
    if (s->problem->rules[G2P_MAX_OPEN_STACKS])
        append_in_sequence(c->pool, &piles, model_for(s), model);
    else
        solution_append(model, model_for(s), NULL, NULL, 1);
    aim goal = seeks_profit(c->job->options) ? FOR_MOST_PROFIT : FOR_LEAST_COST;
    call part = part_of(c, 1);
    if (part.order.work != NO_LIMIT)
        part.order.work = MAX(part.order.work - s->relaxed->counters[COUNTER_work], 0);
    g2p_solution *found =
        call_saw_search(&part, s->problem, &(saw_order){goal, &piles, model, s->relaxed->bound});
    s->stopped_by = found->stopped_by ? found->stopped_by : s->stopped_by;
    explain_unplaced(s, found);
    offer_unproved(s, found);
}

static void try_stages(sawing *s, stage_rule rule, int most) {
    if (places_as_much(s) || s->call->job->options->engine != ENGINE_FAST)
        return;
    call part = part_of(s->call, suits_saw_search(s->problem) ? 0 : 1);
    part.order.start = NULL;
    part.order.is_rough |= !part.order.work;
    rule = (stage_rule){rule.limit ? MIN(rule.limit, most) : most, true, rule.first};
    TALLY(&s->call->job->task, saw_fallbacks);
    offer_unproved(s, solve_in_stages(s, &part, rule));
}

/* Exact stages that end with the crosscuts leave nothing to recut. */
static void do_without_recuts(sawing *s) {
    const length *rules = s->problem->rules;
    stage_rule rule = s->problem->stages;
    if (rule.first != Y && !rules[G2P_NO_HEAD_CUTS] && !rules[G2P_HEAD_TRIM])
        try_stages(s, (stage_rule){rule.limit, true, X}, CROSSCUTS + 1);
    if (can_do_without_heads(s->problem))
        try_stages(s, without_heads(rule), CROSSCUTS);
}

static bool has_nothing_to_gain(const sawing *s) {
    return s->best && !problem_has_saw_time(s->problem) && is_proved(s->best);
}

g2p_solution *solve_for_saw(const call *c, const g2p_problem *problem) {
    bool is_for_saw = problem_has_saw_time(problem) || problem_has_saw_limits(problem);
    if (!is_for_saw || c->job->options->problem == PROBLEM_SPP)
        return solve_with_groups(c, problem);
    sawing s = {c, problem};
    solve_relaxation(&s);
    if (suits_saw_search(problem) && !has_nothing_to_gain(&s))
        search(&s);
    do_without_recuts(&s);
    if (!s.best) {
        g2p_solution *none = job_new_plan(c->job);
        explain_unplaced(&s, none);
        offer_unproved(&s, none);
    }
    s.best->stopped_by = s.stopped_by;
    return s.best;
}
