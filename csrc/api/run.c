#include "api/run.h"

#include <string.h>

#include "api/plant.h"
#include "api/roll.h"
#include "core/check.h"
#include "core/restore.h"
#include "polish/polish.h"
#include "thesis/auxiliaryFunctions.h"

typedef struct {
    const g2p_problem *problem;
    const engine *engine;
    char *message;
    int error, stopped_by;
    budget budget;
    task task;
    pool pool, *search_pool;
    normalised normalised;
    incumbent best;
    roll *roll; /* only in strip packing */
    g2p_solution *solution;
} run;

static void start(void *argument) {
    run *r = argument;
    r->error = normalise(&r->pool, r->problem, &r->normalised, r->message);
    if (r->error)
        return;
    if (r->roll)
        roll_begin_search(r->roll, &r->normalised, &r->best);
    r->search_pool = pool_open(&r->pool);
    r->engine->start(r->search_pool, &r->normalised.instance, &r->best);
}

static void search(void *argument) {
    run *r = argument;
    task_check(&r->task);
    r->engine->search(r->search_pool, &r->normalised.instance, &r->best);
}

static void finish(void *argument) {
    run *r = argument;
    task_check(&r->task);
    r->engine->finish(r->search_pool, &r->normalised.instance, &r->best);
}

/* A plan that leaves items over costs at least their area at the best price that stock offers. */
static int64_t bound_for_placed(const instance *in, const plan *pl) {
    wide area = 0, bound = plan_cost(in, pl);
    for (int64_t i = 0; i < pl->patterns.count; i++)
        area += (wide)pl->patterns.at[i].copies * pattern_area(in, pl, i);
    for (const stock *s = in->stocks; s < in->stocks + in->stock_count; s++) {
        int64_t sheet = area_of(s->size);
        bound = MIN(bound, area / sheet * s->cost + divide_up(area % sheet * s->cost, sheet));
    }
    return (int64_t)bound;
}

static void set_outcome(run *r, g2p_solution *s) {
    const incumbent *best = &r->best;
    bool stock_ran_out = best->value == INCOMPLETE;
    s->value = stock_ran_out ? best->cost : best->value;
    s->bound = stock_ran_out ? bound_for_placed(best->instance, &best->plan) : best->bound;
    if (r->roll) {
        s->value = best->plan.patterns.count * r->roll->sheet.size[r->roll->axis];
        s->bound = r->roll->bound;
    }
    s->status = s->value == s->bound ? G2P_OPTIMAL : G2P_FEASIBLE;
    if (!best->maximise && s->tables[G2P_UNPLACED].rows)
        s->status = G2P_INCOMPLETE;
    s->stopped_by = s->status == G2P_OPTIMAL ? G2P_STOP_NONE : r->stopped_by;
    s->depth = best->depth;
}

static int reason_for_rest(const incumbent *best) {
    if (best->maximise)
        return G2P_REASON_NOT_CHOSEN;
    return best->bound == INCOMPLETE ? G2P_REASON_STOCK : G2P_REASON_NOT_FOUND;
}

static void conclude(void *argument) {
    run *r = argument;
    g2p_solution *s = r->solution = solution_new(&r->task);
    const char *fault = "a pattern cannot be cut";
    bool is_polished = r->best.is_measured;
    if (r->engine->family == ENGINE_FAST)
        plan_sort_by_fill(&r->pool, &r->normalised.instance, &r->best.plan, is_polished);
    const g2p_problem *problem = r->roll ? &r->roll->cut : r->problem;
    if (restore(&r->pool, problem, &r->normalised, &r->best.plan, reason_for_rest(&r->best),
                is_polished, s)) {
        set_outcome(r, s);
        fault = check_solution(&r->pool, problem, s);
    }
    if (fault)
        r->error = fail_with(r->message, G2P_ERROR_INTERNAL, "internal error: %s", fault);
}

void run_shielded(task *t, void (*step)(void *), void *argument, int *error, char *message) {
    t->shielded = true;
    if (!*error && task_guard(t, step, argument, NULL, NO_LIMIT))
        *error = fail_with(message, G2P_ERROR_MEMORY, "out of memory");
    t->shielded = false;
}

void run_hand_over(task *t, g2p_solution *s) {
    t->counters[COUNTER_work] = t->budget->work + t->work - t->work_reported;
    t->counters[COUNTER_peak_bytes] = t->budget->peak_memory;
    memcpy(s->counters, t->counters, sizeof t->counters);
    s->seconds = budget_seconds(t->budget);
    s->pool.task = NULL;
}

/* A search that ends on a limit has left some of it for the polish. */
static void keep_for_finish(budget *b) {
    const settings *options = b->settings;
    int64_t reserve = polish_reserve(options);
    if (options->time_limit != NO_LIMIT)
        b->time_limit -= reserve;
    if (options->work_limit != NO_LIMIT && reserve)
        b->work_limit -= MIN(options->work_limit / 3, reserve * 1000);
}

static void release_for_finish(budget *b) {
    b->time_limit = b->settings->time_limit;
    b->work_limit = b->settings->work_limit;
    b->stopped_by = G2P_STOP_NONE;
}

static void run_limited(run *r) {
    if (r->engine->finish)
        keep_for_finish(&r->budget);
    if (r->engine->search && !r->best.closed)
        r->stopped_by = task_guard(&r->task, search, r, NULL, NO_LIMIT);
    if (r->best.closed)
        r->stopped_by = G2P_STOP_NONE;
    if (r->roll)
        roll_end_search(r->roll, &r->normalised, &r->best);
    undivide(r->problem, &r->normalised, &r->best.plan);
    if (r->roll)
        roll_cut_off(r->roll, &r->normalised, &r->best.plan);
    incumbent_remeasure(&r->best);
    release_for_finish(&r->budget);
    if (r->engine->finish)
        task_guard(&r->task, finish, r, NULL, NO_LIMIT);
    /* The polish may have found a better value. */
    if (r->roll)
        roll_cut_off(r->roll, &r->normalised, &r->best.plan);
    else if (r->best.closed)
        r->stopped_by = G2P_STOP_NONE;
    pool_close(r->search_pool);
}

int run_plain(g2p_solver *solver, const settings *options, const engine *e,
              const g2p_problem *problem, bool is_quiet, g2p_solution **solution) {
    run r = {.problem = problem, .engine = e, .message = solver->error};
    roll strip;
    if (e->problem == PROBLEM_SPP) {
        if ((r.error = roll_open(&strip, problem, options, r.message)))
            return r.error;
        r.roll = &strip;
        r.problem = &strip.uncut;
    }
    budget_start(&r.budget, options, &solver->interrupt);
    task_start(&r.task, &r.budget, 0);
    r.pool.task = &r.task;
    incumbent_start(&r.best, &r.normalised.instance, (int)options->problem);
    r.best.cutoff = options->cutoff;
    r.best.progress = is_quiet ? NULL : solver->progress;
    r.best.progress_user = solver->progress_user;

    run_shielded(&r.task, start, &r, &r.error, r.message);
    if (!r.error) {
        run_limited(&r);
        run_shielded(&r.task, conclude, &r, &r.error, r.message);
    }
    pool_close(&r.pool);
    incumbent_end(&r.best);
    if (r.error) {
        g2p_solution_free(r.solution);
        return r.error;
    }
    run_hand_over(&r.task, r.solution);
    *solution = r.solution;
    return G2P_OK;
}

int run_engine(g2p_solver *solver, const engine *e, int64_t z0, const g2p_problem *problem,
               g2p_solution **solution) {
    if (solution)
        *solution = NULL;
    /* A busy solver's message may be in use, so it is left alone. */
    if (!solver || atomic_exchange(&solver->busy, true))
        return G2P_ERROR_ARGUMENT;
    settings options = solver->settings;
    options.engine = e->family;
    options.problem = e->problem;
    options.thesis_z0 = z0;
    int error = G2P_OK;
    if (!problem || !solution)
        error = fail_with(solver->error, G2P_ERROR_ARGUMENT, "the problem or the result is null");
    else if (e->problem != PROBLEM_KP && options.cutoff)
        error = fail_with(solver->error, G2P_ERROR_ARGUMENT, "a cutoff is only for the knapsack");
    else if (problem->has_tight_trim && (e->problem == PROBLEM_SPP || e->family == ENGINE_THESIS))
        error = fail_with(solver->error, G2P_ERROR_ARGUMENT,
                          "a tight trim is not for rolls, nor for the thesis engine");
    else if (e->problem == PROBLEM_MKP || problem_has_plant_rules(problem))
        error = run_plant(solver, &options, problem, solution);
    else if (e->family != ENGINE_THESIS ||
             !(error = refuseExtensions(problem, &options, solver->error)))
        error = run_plain(solver, &options, e, problem, false, solution);
    solver->interrupt = false;
    solver->busy = false;
    return error;
}
