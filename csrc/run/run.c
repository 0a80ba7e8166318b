#include "run/run.h"

#include <string.h>

#include "core/check.h"
#include "core/restore.h"
#include "core/totals.h"
#include "polish/polish.h"
#include "run/roll.h"
#include "run/seed.h"

typedef struct {
    const request *asked;
    const g2p_problem *problem;
    const engine *engine;
    char *message;
    int error, stopped_by;
    budget budget;
    task task;
    pool pool, *search_pool;
    normalised normalised;
    incumbent best;
    roll *roll;        /* only in strip packing */
    bool is_undivided; /* the search is over, and lengths are the problem's again */
    g2p_solution *solution;
} run;

static bool offer_start(run *r) {
    plan given = {0};
    bool is_transposed = r->roll && r->roll->axis == X;
    if (!seed_plan(r->search_pool, &r->normalised, is_transposed, r->asked->start, &given))
        return false;
    incumbent_offer(&r->best, &r->task, &given);
    return true;
}

static void start(void *argument) {
    run *r = argument;
    r->error = normalise(&r->pool, r->problem, &r->normalised, r->message);
    if (r->error)
        return;
    if (r->roll)
        roll_begin_search(r->roll, &r->normalised, &r->best);
    r->search_pool = pool_open(&r->pool);
    if (r->engine->start)
        r->engine->start(r->search_pool, &r->normalised.instance, &r->best);
    bool has_start = r->asked->start && offer_start(r);
    if (!r->engine->start && !has_start)
        r->error = fail_with(r->message, G2P_ERROR_ARGUMENT,
                             "its items cannot be cut as they lie, or it takes too much");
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
    s->status = status_of(r->asked->options, s);
    s->stopped_by = s->status == G2P_OPTIMAL ? G2P_STOP_NONE : r->stopped_by;
    s->depth = best->depth;
}

static int reason_for_rest(const incumbent *best) {
    if (best->maximise)
        return G2P_REASON_NOT_CHOSEN;
    return best->bound == INCOMPLETE ? G2P_REASON_STOCK : G2P_REASON_NOT_FOUND;
}

/* What is wrong with it, or null. */
static const char *write_solution(pool *p, run *r, g2p_solution *s) {
    bool is_polished = r->best.is_measured;
    if (r->engine->family == ENGINE_FAST)
        plan_sort_by_fill(p, &r->normalised.instance, &r->best.plan, is_polished);
    const g2p_problem *problem = r->roll ? &r->roll->cut : r->problem;
    if (!restore(p, problem, &r->normalised, &r->best.plan, reason_for_rest(&r->best), is_polished,
                 s))
        return "a pattern cannot be cut";
    set_outcome(r, s);
    return check_solution(p, problem, s);
}

static void conclude(void *argument) {
    run *r = argument;
    r->solution = solution_new(&r->task);
    const char *fault = write_solution(&r->pool, r, r->solution);
    if (fault)
        r->error = fail_with(r->message, G2P_ERROR_INTERNAL, "internal error: %s", fault);
}

void run_shielded(task *t, void (*step)(void *), void *argument, int *error, char *message) {
    t->shielded = true;
    if (!*error && task_guard(t, step, argument, NULL, NO_LIMIT))
        *error = fail_with(message, G2P_ERROR_MEMORY, "out of memory");
    t->shielded = false;
}

typedef struct {
    pool pool;
    void (*step)(pool *p, void *argument);
    void *argument;
} aside;

static void take_step_aside(void *argument) {
    aside *a = argument;
    a->step(&a->pool, a->argument);
}

void run_aside(const request *asked, void (*step)(pool *p, void *argument), void *argument,
               g2p_solution **made, int count) {
    budget own_budget;
    task own;
    budget_start(&own_budget, asked->options, asked->interrupt);
    task_start(&own, &own_budget, 0);
    own.shielded = true;
    aside a = {{.task = &own}, step, argument};
    task_guard(&own, take_step_aside, &a, NULL, NO_LIMIT);
    pool_close(&a.pool);
    for (int k = 0; k < count; k++)
        solution_free(made[k]);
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
        b->work_limit -=
            MIN(options->work_limit / options->dials[DIAL_polish_reserve], reserve * 1000);
}

static void release_for_finish(budget *b) {
    b->time_limit = b->settings->time_limit;
    b->work_limit = b->settings->work_limit;
    b->stopped_by = G2P_STOP_NONE;
}

static void return_to_problem(run *r) {
    if (r->roll)
        roll_end_search(r->roll, &r->normalised, &r->best);
    undivide(r->problem, &r->normalised, &r->best.plan);
    if (r->roll)
        roll_cut_off(r->roll, &r->normalised, &r->best.plan);
    r->is_undivided = true;
}

/* A run that could end at once with the best plan of another, which it leaves as it is. */
static run *copy_for_ending(pool *p, const run *r) {
    const incumbent *best = &r->best;
    run *copy = NEW(p, run, 1);
    *copy = (run){r->asked,
                  r->problem,
                  r->engine,
                  NEW(p, char, MESSAGE_SIZE),
                  .normalised = r->normalised,
                  .is_undivided = r->is_undivided};
    instance *in = &copy->normalised.instance;
    in->items = COPY(p, in->items, in->item_count);
    in->stocks = COPY(p, in->stocks, in->stock_count);
    copy->best =
        (incumbent){in,           best->maximise,       best->is_strip,       best->unit,
                    best->margin, .value = best->value, .bound = best->bound, .cost = best->cost};
    plan_copy(p, &copy->best.plan, &best->plan);
    if (r->roll) {
        copy->roll = COPY(p, r->roll, 1);
        copy->roll->cut.stocks.at = &copy->roll->sheet;
    }
    return copy;
}

typedef struct {
    const run *run;
    g2p_solution *solution;
} snapshot;

static void take_snapshot(pool *p, void *argument) {
    snapshot *shot = argument;
    run *copy = copy_for_ending(p, shot->run);
    if (!copy->is_undivided)
        return_to_problem(copy);
    else if (copy->roll)
        roll_cut_off(copy->roll, &copy->normalised, &copy->best.plan);
    g2p_solution *s = shot->solution = solution_new(p->task);
    if (!write_solution(p, copy, s)) {
        s->seconds = budget_seconds(&shot->run->budget);
        copy->asked->tell.on_plan(copy->asked->tell.plan_user, s);
    }
}

static void show_best(void *user) {
    snapshot shot = {user};
    run_aside(shot.run->asked, take_snapshot, &shot, &shot.solution, 1);
}

static void run_limited(run *r) {
    if (r->engine->finish)
        keep_for_finish(&r->budget);
    if (r->engine->search && !r->best.closed)
        r->stopped_by = task_guard(&r->task, search, r, NULL, NO_LIMIT);
    if (r->best.closed)
        r->stopped_by = G2P_STOP_NONE;
    return_to_problem(r);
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

int run_plain(const request *asked, const engine *e, const g2p_problem *problem,
              g2p_solution **solution) {
    const settings *options = asked->options;
    run r = {asked, problem, e, asked->message};
    roll strip;
    if (e->problem == PROBLEM_SPP) {
        if ((r.error = roll_open(&strip, problem, options, r.message)))
            return r.error;
        r.roll = &strip;
        r.problem = &strip.uncut;
    }
    budget_start(&r.budget, options, asked->interrupt);
    task_start(&r.task, &r.budget, 0);
    r.pool.task = &r.task;
    incumbent_start(&r.best, &r.normalised.instance, (int)options->problem);
    r.best.cutoff = options->cutoff;
    r.best.progress = asked->tell.progress;
    r.best.progress_user = asked->tell.progress_user;
    r.best.on_better = asked->tell.on_plan ? show_best : NULL;
    r.best.better_user = &r;

    run_shielded(&r.task, start, &r, &r.error, r.message);
    if (!r.error) {
        run_limited(&r);
        run_shielded(&r.task, conclude, &r, &r.error, r.message);
    }
    pool_close(&r.pool);
    incumbent_end(&r.best);
    if (r.error) {
        solution_free(r.solution);
        return r.error;
    }
    run_hand_over(&r.task, r.solution);
    *solution = r.solution;
    return G2P_OK;
}
