#include "knapsack/knapsack.h"

#include "core/threads.h"
#include "knapsack/descent.h"
#include "knapsack/heuristics.h"
#include "knapsack/prepare.h"
#include "search/greedy.h"
#include "search/refill.h"

enum {
    FIRST_EFFORT = 200000,
    EFFORT_FOR_THREADS = 1500000, /* below this, starting a thread costs more than it gains */
    EFFORT_OF_HARD = 400000000,
    EFFORT_OF_TIGHT = 20000000
};

static const double SLOW_CLOSING = 0.8; /* of the gap, left after two rounds */

#define MOST_EFFORT ((int64_t)1 << 50)

typedef struct {
    pool *pool, *round_pool;
    const catalogue *catalogue;
    incumbent *best;
    bool use_threads, out_of_memory;
    shared_multipliers shared;
    thread_group threads;
    heuristics *searches[2]; /* by breadth */
    atomic_int helpers_started;
    bounds *bounds;
    descent descent;
    int64_t effort;  /* the work that each part gets in this round */
    int64_t gaps[2]; /* before the last round, and before the one before */
} solver;

void knapsack_start(pool *p, const instance *in, incumbent *best) {
    pool *scratch = pool_open(p);
    plan first = {0};
    if (in->item_count && !task_settings(p->task)->test_no_heuristics)
        greedy_knapsack(scratch, in, &first);
    double density;
    incumbent_bound(
        best, p->task,
        in->item_count ? area_bound(prepare(scratch, in, true), area_of(in->stocks->size), &density)
                       : 0);
    incumbent_offer(best, p->task, &first);
    pool_close(scratch);
}

static void help(pool *p, void *argument) {
    solver *s = argument;
    int breadth = atomic_fetch_add(&s->helpers_started, 1) % 2 ? NARROW : WIDE;
    heuristics_run(heuristics_new(p, s->catalogue, s->best, &s->shared, breadth), INT64_MAX);
}

static void run_heuristics(solver *s, int breadth, int64_t work) {
    if (!s->searches[breadth])
        s->searches[breadth] =
            heuristics_new(s->round_pool, s->catalogue, s->best, &s->shared, breadth);
    heuristics_run(s->searches[breadth], work);
}

/* A proof that takes long and hardly closes the gap seldom comes, so finding should get more. */
static bool proof_is_stuck(const solver *s) {
    if (s->effort >= EFFORT_OF_TIGHT && refill_suits(s->best))
        return true;
    double gap = (double)(s->best->bound - s->best->value);
    return s->effort >= EFFORT_OF_HARD && gap >= SLOW_CLOSING * (double)s->gaps[1];
}

static void find(solver *s) {
    if (task_settings(s->pool->task)->test_no_heuristics)
        return;
    if (s->use_threads && s->effort >= EFFORT_FOR_THREADS && !s->threads.helpers)
        threads_start(&s->threads, s->pool, help, s);
    if (!s->threads.count || s->out_of_memory)
        run_heuristics(s, WIDE, s->effort / 2);
    if (proof_is_stuck(s))
        run_heuristics(s, NARROW, (s->threads.count ? 4 : 1) * s->effort);
}

static void start_proof(solver *s) {
    task *t = s->pool->task;
    int64_t started = t->work;
    s->descent = (descent){.pool = s->round_pool, .catalogue = s->catalogue, .best = s->best};
    s->bounds = bounds_new(s->round_pool, s->catalogue, s->best, &s->shared);
    s->effort = MAX(s->effort, t->work - started);
    for (int64_t i = 0; i < task_settings(t)->test_multipliers && !s->best->closed; i++)
        bounds_tighten(s->bounds, 0);
}

/* Enumerates first, and buys better multipliers only when that has not been enough. */
static void prove(solver *s) {
    s->gaps[1] = s->gaps[0];
    s->gaps[0] = s->best->bound - s->best->value;
    if (!task_settings(s->pool->task)->test_only_heuristics)
        descend(&s->descent, bounds_tables(s->bounds), s->effort / 2 * 3);
    s->effort = MIN(s->effort / 5 * 8, MOST_EFFORT);
    if (!s->best->closed && bounds_worth_tightening(s->bounds, s->effort)) {
        descent_interrupt(&s->descent);
        bounds_tighten(s->bounds, s->effort);
    }
}

static void run_rounds(void *argument) {
    solver *s = argument;
    s->round_pool = pool_open(s->pool);
    s->searches[WIDE] = s->searches[NARROW] = NULL;
    for (find(s); !s->best->closed; find(s)) {
        if (s->out_of_memory)
            continue;
        if (s->bounds)
            prove(s);
        else
            start_proof(s);
        task_check(s->pool->task);
    }
}

static void give_up_proof(void *argument) {
    solver *s = argument;
    pool_close(s->round_pool);
    s->out_of_memory = true;
}

void knapsack_solve(pool *p, const instance *in, incumbent *best, bool use_threads) {
    if (best->closed)
        return;
    solver s = {.pool = pool_open(p), .best = best, .use_threads = use_threads};
    s.effort = FIRST_EFFORT;
    s.catalogue = prepare(s.pool, in, false);
    double density;
    incumbent_bound(best, p->task, area_bound(s.catalogue, area_of(s.catalogue->sheet), &density));
    s.shared.multipliers = NEW(s.pool, double, s.catalogue->types.count);
    s.shared.first_multipliers = NEW(s.pool, double, s.catalogue->types.count);
    pthread_mutex_init(&s.shared.lock, NULL);
    int stop = task_guard_proof(p->task, run_rounds, give_up_proof, &s, &best->closed, use_threads);
    threads_stop(&s.threads, p->task);
    pthread_mutex_destroy(&s.shared.lock);
    pool_close(s.pool);
    if (!best->closed)
        task_leave(p->task, stop);
}
