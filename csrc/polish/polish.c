#include "polish/polish.h"

#include "core/threads.h"
#include "polish/phases.h"
#include "staged/plain.h"

enum {
    WORK_PER_MICROSECOND = 1000,
    COPIES_OF_ORDER = 10, /* of an item on average, from which layouts come before the offcut */
    SHEETS_OF_ORDER = 4,
    PIECES_FOR_THREADS = 12, /* with fewer, starting a thread costs more than it gains */
    SHAVING_ONE_IN = 1000    /* of a sheet's side, beyond the kerf */
};

typedef struct {
    pool *pool, *phase_pool;
    goal goal;
    thread_group threads;
    void (*phase)(pool *p, goal *g);
    int64_t last_work;
    double until; /* seconds */
} polisher;

static int64_t microseconds_for(const settings *options) {
    if (options->polish != POLISH_AUTO)
        return options->polish;
    return options->cutoff ? 0
           : options->problem != PROBLEM_KP
               ? options->dials[DIAL_polish_usual] >> options->polish_halvings
               : options->dials[DIAL_polish_knapsack];
}

int64_t polish_reserve(const settings *options) {
    return MIN(microseconds_for(options),
               options->time_limit / options->dials[DIAL_polish_reserve]);
}

static void help(pool *p, void *argument) {
    polisher *s = argument;
    s->phase(p, &s->goal);
}

static void run_with_helpers(void *argument) {
    polisher *s = argument;
    if (s->phase != make_shallow && s->goal.pieces >= PIECES_FOR_THREADS)
        threads_start(&s->threads, s->phase_pool, help, s);
    s->phase(s->phase_pool, &s->goal);
    if (s->phase == replan_by_beam) /* a pass has its plan only at its end */
        threads_join(&s->threads, s->pool->task);
}

/* Gives a phase a share of the work and the time that are left. */
static void run_phase(polisher *s, void (*phase)(pool *, goal *), double share,
                      int64_t extra_work) {
    task *t = s->pool->task;
    double now = budget_seconds(t->budget);
    int64_t work = (int64_t)((double)MAX(s->last_work - t->work, 0) * share) + extra_work;
    s->phase = phase;
    s->phase_pool = pool_open(s->pool);
    s->threads = (thread_group){0};
    s->goal.settled = false;
    s->goal.work = work;
    s->goal.threads_started = 0;
    int stop = task_guard_until(t, run_with_helpers, s, &s->goal.settled, work,
                                now + (s->until - now) * share);
    threads_stop(&s->threads, t);
    pool_close(s->phase_pool);
    if (stop == G2P_STOP_MEMORY)
        task_leave(t, stop);
    task_check(t);
}

static void set_goal(polisher *s, const instance *in, const plan *pl) {
    goal *g = &s->goal;
    int64_t sheets = 0, types = 0;
    g->instance = *in;
    item *items = g->instance.items = COPY(s->pool, in->items, in->item_count);
    for (int i = 0; i < in->item_count; i++)
        items[i].count = 0;
    for (const pattern *one = pl->patterns.at; one < pl->patterns.at + pl->patterns.count; one++) {
        sheets += one->copies;
        g->pieces += one->copies * one->count;
        for (int64_t i = 0; i < one->count; i++) {
            int64_t *count = &items[pl->placements.at[one->first + i].item].count;
            types += !*count;
            *count += one->copies;
        }
    }
    for (int i = 0; i < in->item_count; i++)
        g->mean_area += (double)items[i].count * (double)area_of(items[i].size) / (double)g->pieces;
    g->layouts_first = g->pieces >= COPIES_OF_ORDER * types && sheets >= SHEETS_OF_ORDER;
    g->shaving = in->kerf + MAX(in->stocks->size[X], in->stocks->size[Y]) / SHAVING_ONE_IN;
}

/* The phases that follow may not deepen the plan. */
static void settle_stages(polisher *s, plan *pl, bool is_auto) {
    goal *g = &s->goal;
    stage_rule *rule = &g->instance.stages;
    if (stages_needed(s->pool, &g->instance, pl) > SHALLOW_STAGES) {
        int64_t started = s->pool->task->work, usual = s->last_work - started;
        run_phase(s, make_shallow, PERCENT(s->pool->task, polish_shallow) / (1 + g->layouts_first),
                  is_auto * DIAL(s->pool->task, polish_shallow_extra) * usual);
        s->last_work += is_auto * (s->pool->task->work - started) / 2;
        s->last_work = MAX(s->last_work, s->pool->task->work + is_auto * usual / 3);
        incumbent_copy(g->best, s->pool, pl);
    }
    int needed = stages_needed(s->pool, &g->instance, pl);
    if (needed == SHALLOW_STAGES) {
        *rule = shallow_rule(*rule);
        g->best->depth = G2P_DEPTH_NOT_NEEDED;
    } else if (!rule->limit || needed < rule->limit) {
        *rule = (stage_rule){needed, false, rule->first};
    }
}

static bool wants_beam(const polisher *s) {
    const task *t = s->pool->task;
    return task_settings(t)->problem == PROBLEM_BPP && !s->goal.layouts_first &&
           suits_beam(t, &s->goal.instance, s->last_work - t->work);
}

void polish(pool *p, const instance *in, incumbent *best) {
    const settings *options = task_settings(p->task);
    const budget *limits = p->task->budget;
    int64_t microseconds = microseconds_for(options);
    bool is_auto = options->polish == POLISH_AUTO;
    if (!microseconds || options->test_no_heuristics || !best->plan.placements.count)
        return;
    polisher s = {
        .pool = pool_open(p), .goal.best = best, .until = (double)limits->time_limit / 1e6};
    /* By default only work limits it, so that one thread gives the same plan every time. */
    if (!is_auto)
        s.until = MIN(s.until, budget_seconds(limits) + (double)microseconds / 1e6);
    s.last_work =
        p->task->work + MIN(microseconds * WORK_PER_MICROSECOND, limits->work_limit - limits->work);
    plan pl = {0};
    incumbent_copy(best, s.pool, &pl);
    set_goal(&s, in, &pl);
    goal_offer(s.pool, &s.goal, &pl);
    settle_stages(&s, &pl, is_auto);
    if (wants_beam(&s))
        run_phase(&s, replan_by_beam, PERCENT(p->task, polish_beam), 0);
    run_phase(&s, s.goal.layouts_first ? merge_layouts : widen_offcut,
              PERCENT(p->task, polish_first_aim), 0);
    run_phase(&s, s.goal.layouts_first ? widen_offcut : merge_layouts,
              PERCENT(p->task, polish_second_aim), 0);
    run_phase(&s, tidy_cuts, 1, 0);
    pool_close(s.pool);
}
