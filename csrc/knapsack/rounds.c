#include "knapsack/rounds.h"

#include "core/threads.h"
#include "knapsack/heuristics.h"
#include "knapsack/prepare.h"
#include "knapsack/prover.h"
#include "search/greedy.h"
#include "search/refill.h"

enum {
    FIRST_EFFORT = 200000,
    EFFORT_FOR_THREADS = 1500000, /* below this, starting a thread costs more than it gains */
    EFFORT_OF_HARD = 100000000,
    EFFORT_OF_TIGHT = 20000000,
    HELPERS_TURN = 2000000,
    HOPELESS_RATIO = 100000, /* of the proof's forecast to the work so far */
    /* On one thread, the heuristics' work against the proof's: at first, and once it is hard. */
    EARLY_PERCENT = 20,
    LATE_PERCENT = 40,
    REWORK_ONE_IN = 4,  /* of the effort, once it is hard */
    TIGHT_SHARE = 8,    /* of the effort, for finding */
    HELP_PER_SEARCH = 6 /* a helper's work on passes, for each unit on heuristics */
};

#define MOST_EFFORT ((int64_t)1 << 50)

typedef struct {
    pool *pool, *round_pool;
    const catalogue *catalogue;
    incumbent *best;
    const improver *improver; /* null in a subroutine */
    bool out_of_memory;
    shared_multipliers shared;
    thread_group threads;
    crew crew;
    heuristics *searches[2]; /* by breadth */
    atomic_int helpers_started;
    atomic_bool is_stuck;
    void *rework;
    prover *prover;
    int64_t proved; /* the work that the proof took in the last round */
    int64_t effort; /* the work that each part gets in this round */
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

/* A helper joins the proof's passes while they have a chance, and seeks plans otherwise. */
static void help(pool *p, void *argument) {
    solver *s = argument;
    int number = ++s->helpers_started;
    heuristics *search =
        heuristics_new(p, s->catalogue, s->best, &s->shared, number % 2 ? WIDE : NARROW);
    void *reworking = s->improver->begin(p, s->catalogue->instance, s->best);
    bool may_seek = !task_settings(p->task)->test_no_heuristics;
    for (int64_t sought = 0, helped = 0;; task_check(p->task)) {
        int64_t started = p->task->work;
        bool may_help = !may_seek || (!s->is_stuck && helped <= HELP_PER_SEARCH * sought);
        bool has_helped = may_help && crew_help(&s->crew, p->task, number, HELPERS_TURN);
        helped += p->task->work - started;
        if (has_helped || !may_seek)
            continue;
        started = p->task->work;
        heuristics_run(search, HELPERS_TURN);
        if (sought >= EFFORT_OF_HARD && !refill_suits(s->best))
            s->improver->run(reworking, HELPERS_TURN);
        sought += p->task->work - started;
    }
}

static void run_heuristics(solver *s, int breadth, int64_t work) {
    if (!s->searches[breadth])
        s->searches[breadth] =
            heuristics_new(s->round_pool, s->catalogue, s->best, &s->shared, breadth);
    heuristics_run(s->searches[breadth], work);
}

static void run_rework(solver *s, int64_t work) {
    if (!s->rework)
        s->rework = s->improver->begin(s->round_pool, s->catalogue->instance, s->best);
    s->improver->run(s->rework, work);
}

/* Where a sheet might be filled without waste, the tables have no grip. */
static bool is_tight(const solver *s) {
    return s->effort >= EFFORT_OF_TIGHT && refill_suits(s->best);
}

/* A proof that would take far longer than all so far seldom comes, so finding should get more. */
static bool is_hopeless(const solver *s) {
    return s->effort >= EFFORT_OF_HARD && s->prover &&
           prover_forecast(s->prover) > HOPELESS_RATIO * (double)s->effort;
}

static void find(solver *s) {
    const settings *options = task_settings(s->pool->task);
    bool is_forced = options->test_search == SEARCH_MIDDLE;
    if (s->improver && (s->effort >= EFFORT_FOR_THREADS || is_forced) && !s->threads.helpers)
        threads_start(&s->threads, s->pool, help, s);
    if (options->test_no_heuristics)
        return;
    if (!s->threads.count || s->out_of_memory)
        run_heuristics(
            s, WIDE, s->proved / 100 * (s->effort < EFFORT_OF_HARD ? EARLY_PERCENT : LATE_PERCENT));
    s->is_stuck = is_tight(s) || is_hopeless(s);
    if (s->improver && (s->effort >= EFFORT_OF_HARD || options->test_rework) && !is_tight(s))
        run_rework(s, s->effort / (s->is_stuck ? 1 : REWORK_ONE_IN));
    if (s->is_stuck)
        run_heuristics(s, NARROW, (is_tight(s) && s->threads.count ? TIGHT_SHARE : 1) * s->effort);
}

static void prove(solver *s) {
    task *t = s->pool->task;
    int64_t started = t->work;
    if (s->prover) {
        prover_advance(s->prover, s->effort);
        s->effort = MIN(s->effort / 5 * 8, MOST_EFFORT);
    } else {
        s->prover = prover_new(s->round_pool, s->catalogue, s->best, &s->shared, &s->crew);
        s->effort = MAX(s->effort, t->work - started);
    }
    s->proved = MAX(t->work - started, s->effort / 2);
}

static void run_rounds(void *argument) {
    solver *s = argument;
    s->round_pool = pool_open(s->pool);
    s->searches[WIDE] = s->searches[NARROW] = NULL;
    s->rework = NULL;
    for (find(s); !s->best->closed; find(s)) {
        if (!s->out_of_memory)
            prove(s);
        task_check(s->pool->task);
    }
}

static void give_up_proof(void *argument) {
    solver *s = argument;
    crew_dismiss(&s->crew);
    pool_close(s->round_pool);
    s->prover = NULL;
    s->out_of_memory = true;
}

void knapsack_rounds(pool *p, const instance *in, incumbent *best, const improver *with) {
    if (best->closed)
        return;
    solver s = {.pool = pool_open(p), .best = best, .improver = with};
    s.effort = s.proved = FIRST_EFFORT;
    s.catalogue = prepare(s.pool, in, false);
    double density;
    incumbent_bound(best, p->task, area_bound(s.catalogue, area_of(s.catalogue->sheet), &density));
    s.shared.multipliers = NEW(s.pool, double, s.catalogue->types.count);
    s.shared.first_multipliers = NEW(s.pool, double, s.catalogue->types.count);
    pthread_mutex_init(&s.shared.lock, NULL);
    pthread_mutex_init(&s.crew.lock, NULL);
    int stop = task_guard_proof(p->task, run_rounds, give_up_proof, &s, &best->closed, with);
    threads_stop(&s.threads, p->task);
    pthread_mutex_destroy(&s.crew.lock);
    pthread_mutex_destroy(&s.shared.lock);
    pool_close(s.pool);
    if (!best->closed)
        task_leave(p->task, stop);
}
