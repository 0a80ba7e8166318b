#include "plant/plant.h"

#include <math.h>

#include "core/check.h"
#include "core/totals.h"
#include "plant/patterns.h"
#include "plant/relaxation.h"
#include "polish/polish.h"
#include "staged/cutting.h"
#include "staged/rounds.h"

enum {
    SECONDS_WITHOUT_LIMIT =
        20,           /* of which the other engines get their share, before it is doubled */
    USED_PERCENT = 97 /* of a limit; a pass may overrun its own a little */
};

typedef struct {
    const request *asked;
    const g2p_problem *problem;
    const settings *options;
    int error;
    budget budget;
    task task;
    pool pool;
    batch batch;
    rounds rounds;
    relaxation relaxed;
    g2p_solution *solution; /* of the staged engine's best course */
    g2p_solution *next;     /* while it is being made */
    merit shown;
} plant_run;

static const char *refusal_of(const g2p_problem *problem, const settings *options) {
    const length *rules = problem->rules;
    if (problem_has_plant_rules(problem) && !problem->stages.limit)
        return "a plant's rules need a limit on the stages";
    if (options->problem == PROBLEM_KP && problem->stocks.count > 1)
        return "the knapsack cuts one sheet, but several stock sizes are given; mkp takes them all";
    if (seeks_profit(options) && (rules[G2P_STOCK_IN_ORDER] || rules[G2P_COUNT_WASTE]))
        return "only bin packing takes its stock in order, or counts waste";
    for (int k = 0; k < 2; k++)
        if (rules[G2P_MAX_FIRST_STRIP + k] &&
            rules[G2P_MAX_FIRST_STRIP + k] < rules[G2P_MIN_FIRST_STRIP + k])
            return k ? "the second strips' least width is above their most"
                     : "the first strips' least width is above their most";
    if (problem->stages.limit == 1 &&
        (rules[G2P_MIN_SECOND_STRIP] || rules[G2P_MAX_SECOND_STRIP] || rules[G2P_MAX_SECOND_CUTS]))
        return "there are limits on the second stage, but only one stage";
    if (problem->stages.exact && rules[G2P_LAST_CUT_PARTS_TWO])
        return "exact stages have no last cut that could part two items";
    return NULL;
}

static const g2p_solution *best_plan(const plant_run *r) {
    const g2p_solution *theirs = r->relaxed.plan;
    if (!theirs || is_better_plan(r->options, r->solution, theirs))
        return r->solution;
    /* Of equal plans, one that had no polish may have a smaller offcut than the staged engine's. */
    bool is_proved = theirs->value == r->relaxed.bound;
    bool repeats = solution_rows(theirs, G2P_LAYOUTS) < solution_rows(r->solution, G2P_LAYOUTS);
    return is_proved || repeats || is_better_plan(r->options, theirs, r->solution) ? theirs
                                                                                   : r->solution;
}

/* Whether it leaves only what no stock could yield under any rules. */
static bool is_complete(const plant_run *r, const g2p_solution *s) {
    for (int64_t k = 0; k < s->tables[G2P_UNPLACED].rows; k++) {
        int reason = r->batch.reasons[solution_cell(s, G2P_UNPLACED, G2P_ITEM, k)];
        if (reason < 0 || reason > G2P_REASON_STOCK)
            return false;
    }
    return true;
}

/* The relaxation's bound is for plans that place all that fits. */
static int64_t bound_for(const plant_run *r, const g2p_solution *s) {
    return seeks_profit(r->options) || is_complete(r, s) ? r->relaxed.bound : 0;
}

static bool is_closed(const plant_run *r) {
    const g2p_solution *s = best_plan(r);
    if (seeks_profit(r->options))
        return r->relaxed.bound <= s->value || r->relaxed.bound < r->options->cutoff;
    return r->relaxed.is_short || (is_complete(r, s) && s->value == r->relaxed.bound);
}

static int reason_for_rest(const plant_run *r) {
    if (seeks_profit(r->options))
        return G2P_REASON_NOT_CHOSEN;
    return r->relaxed.is_short ? G2P_REASON_STOCK : G2P_REASON_NOT_FOUND;
}

static void announce(const plant_run *r) {
    const listeners *tell = &r->asked->tell;
    g2p_solution best = *best_plan(r);
    best.bound = bound_for(r, &best);
    if (tell->progress)
        tell->progress(tell->progress_user, best.value, best.bound, budget_seconds(&r->budget));
    if (tell->on_plan)
        tell->on_plan(tell->plan_user, &best);
}

static void cut_best_course(void *argument) {
    plant_run *r = argument;
    if (r->solution && !merit_beats(r->rounds.best.merit, r->shown))
        return;
    g2p_solution *s = r->next = solution_new(&r->task);
    cut_course(&r->pool, &r->batch, &r->rounds.best, s);
    list_unplaced(&r->pool, r->problem, r->batch.reasons, reason_for_rest(r), s);
    s->value = value_of(r->problem, r->options, s);
    solution_free(r->solution);
    r->solution = s;
    r->next = NULL;
    r->shown = r->rounds.best.merit;
    announce(r);
}

static void start(void *argument) {
    plant_run *r = argument;
    if ((r->error = batch_make(&r->pool, r->problem, &r->batch, r->asked->message)))
        return;
    relaxation_start(&r->relaxed, r->asked, r->problem, &r->task);
    rounds_start(&r->pool, &r->batch, &r->rounds);
    cut_best_course(r);
}

static int64_t work_left(const plant_run *r) {
    int64_t done = r->budget.work + r->task.work - r->task.work_reported;
    return r->options->work_limit / 100 * USED_PERCENT - done;
}

static double last_second(const plant_run *r) {
    int64_t limit = r->options->time_limit;
    return limit == NO_LIMIT ? INFINITY : (double)limit * 1e-8 * USED_PERCENT;
}

static bool is_interrupted(const plant_run *r) {
    return atomic_load(r->budget.interrupt);
}

/* With at most so much more work, and until the gap closes unless `goes_on`. */
static void search(plant_run *r, int64_t work, double until, bool goes_on) {
    int64_t kept = work < work_left(r) ? work_left(r) - work : 0;
    while (!r->error && !is_interrupted(r) && (goes_on || !is_closed(r)) &&
           rounds_next(&r->rounds, work_left(r) - kept, MIN(until, last_second(r))))
        run_shielded(&r->task, cut_best_course, r, &r->error, r->asked->message);
}

static void relax(plant_run *r, int64_t work, double until) {
    if (r->error || r->relaxed.is_settled || is_closed(r) || is_interrupted(r))
        return;
    relaxation_solve(&r->relaxed, work, until);
    r->error = r->relaxed.error;
    announce(r);
}

static void offer_patterns(void *argument) {
    plant_run *r = argument;
    relaxation_offer(&r->relaxed, r->next);
    announce(r);
}

static void try_patterns(plant_run *r, double until) {
    if (r->error || !suits_patterns(r->problem, r->options) || is_interrupted(r) ||
        (is_closed(r) && best_plan(r) != r->solution))
        return;
    settings options = *r->options;
    options.memory_limit = MAX((r->budget.memory_limit - r->budget.memory) >> 20, 1);
    if (until < INFINITY)
        options.time_limit = (int64_t)(MAX(until - budget_seconds(&r->budget), 0) * 1e6);
    if (options.work_limit != NO_LIMIT)
        options.work_limit = MAX(work_left(r), 0);
    if (!options.time_limit || !options.work_limit)
        return;
    request quiet = {&options, r->asked->interrupt, r->asked->message, .start = r->solution};
    if ((r->error = plan_by_patterns(&quiet, r->problem, run_plant, &r->next)) || !r->next)
        return;
    r->task.work += r->next->counters[COUNTER_work];
    TALLY_BY(&r->task, plant_patterns, r->next->counters[COUNTER_plant_patterns]);
    run_shielded(&r->task, offer_patterns, r, &r->error, r->asked->message);
    solution_free(r->next);
    r->next = NULL;
}

static int64_t share_of(const plant_run *r) {
    return r->problem->rules[G2P_COUNT_WASTE]    ? DIAL(&r->task, plant_bounds_of_waste)
           : problem_has_plant_rules(r->problem) ? DIAL(&r->task, plant_bounds)
                                                 : DIAL(&r->task, plant_bounds_no_rules);
}

/* With no limit at all they take turns, each twice as long as the last. */
static void take_turns(plant_run *r) {
    double share = (double)share_of(r) / 100;
    for (double turn = SECONDS_WITHOUT_LIMIT; !r->error && !is_closed(r) && !is_interrupted(r) &&
                                              !(r->rounds.is_exhausted && r->relaxed.is_settled);
         turn *= 2) {
        relax(r, NO_LIMIT, budget_seconds(&r->budget) + share * turn);
        try_patterns(r, budget_seconds(&r->budget) + turn);
        search(r, NO_LIMIT, budget_seconds(&r->budget) + turn, false);
    }
}

static void run_limited(plant_run *r) {
    search(r, MIN(DIAL_WORK(&r->task, plant_early), work_left(r) / 10), last_second(r) / 10, false);
    if (r->options->time_limit == NO_LIMIT && r->options->work_limit == NO_LIMIT) {
        take_turns(r);
    } else {
        double seconds = last_second(r) * (double)share_of(r) / 100;
        relax(r, work_left(r) / 100 * share_of(r), budget_seconds(&r->budget) + seconds);
        try_patterns(r, last_second(r));
        search(r, NO_LIMIT, INFINITY, false);
        if (r->rounds.is_exhausted && !r->problem->rules[G2P_COUNT_WASTE])
            relax(r, work_left(r), last_second(r));
    }
    /* Once the value is settled, the polish's time goes to a larger offcut, or to more items. */
    int64_t more = MAX(polish_reserve(r->options) * 1000,
                       r->relaxed.is_short ? 20 * DIAL_WORK(&r->task, plant_early) : 0);
    if (!r->error && is_closed(r) && (best_plan(r) == r->solution || r->relaxed.is_short))
        search(r, more, INFINITY, true);
}

static int stop_of(const plant_run *r) {
    if (is_closed(r) || (r->rounds.is_exhausted && r->relaxed.is_settled && r->rounds.is_lax))
        return G2P_STOP_NONE;
    if (is_interrupted(r))
        return G2P_STOP_INTERRUPT;
    if (r->budget.stopped_by)
        return r->budget.stopped_by;
    if (r->rounds.is_exhausted && !r->rounds.is_lax && r->batch.pieces.count)
        return G2P_STOP_MEMORY;
    bool is_late = budget_seconds(&r->budget) > 0.9 * last_second(r);
    return is_late                              ? G2P_STOP_TIME
           : r->options->work_limit != NO_LIMIT ? G2P_STOP_WORK
                                                : G2P_STOP_NONE;
}

static void conclude(void *argument) {
    plant_run *r = argument;
    int stopped_by = stop_of(r);
    if (best_plan(r) != r->solution) {
        solution_free(r->solution);
        r->solution = r->relaxed.plan;
        r->relaxed.plan = NULL;
    }
    g2p_solution *s = r->solution;
    list_unplaced(&r->pool, r->problem, r->batch.reasons, reason_for_rest(r), s);
    s->bound = bound_for(r, s);
    s->status = status_of(r->options, s);
    s->stopped_by = stopped_by;
    const char *fault = check_solution(&r->pool, r->problem, s);
    if (fault)
        r->error = fail_with(r->asked->message, G2P_ERROR_INTERNAL, "internal error: %s", fault);
}

int run_plant(const request *asked, const g2p_problem *problem, g2p_solution **solution) {
    const settings *options = asked->options;
    const char *refusal = refusal_of(problem, options);
    if (refusal)
        return fail_with(asked->message, G2P_ERROR_ARGUMENT, "%s", refusal);
    for (int64_t row = 0; row < problem->stocks.count; row++) {
        const length *size = problem->stocks.at[row].size;
        if (!in_range(asked->message, "a sheet's side plus the kerf",
                      MAX(size[X], size[Y]) + problem->kerf, 1, G2P_MAX_LENGTH))
            return G2P_ERROR_ARGUMENT;
    }
    plant_run r = {asked, problem, options};
    budget_start(&r.budget, options, asked->interrupt);
    task_start(&r.task, &r.budget, 0);
    r.pool.task = &r.task;
    run_shielded(&r.task, start, &r, &r.error, asked->message);
    if (!r.error)
        run_limited(&r);
    run_shielded(&r.task, conclude, &r, &r.error, asked->message);
    relaxation_end(&r.relaxed);
    pool_close(&r.pool);
    solution_free(r.next);
    if (r.error) {
        solution_free(r.solution);
        return r.error;
    }
    run_hand_over(&r.task, r.solution);
    *solution = r.solution;
    return G2P_OK;
}
