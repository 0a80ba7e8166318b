/* Eight solves at once on shared problems, helper threads, and a stop from another thread. */
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>

#include "harness.h"

enum { THREADS = 8 };

typedef struct {
    const g2p_problem *problem;
    const char *options;
    g2p_solution *solution;
} job;

static void *solve(void *argument) {
    job *j = argument;
    j->solution = solved(j->problem, j->options);
    return NULL;
}

static void eight_at_once(void) {
    static const char *const options[] = {"threads=1 work_limit=4000000",
                                          "threads=1 work_limit=4000000 problem=bpp",
                                          "work_limit=4000000 engine=thesis thesis_loops=100",
                                          "work_limit=4000000 engine=thesis problem=bpp"};
    g2p_problem *problem = random_problem(2, 12, 60);
    job jobs[THREADS];
    pthread_t threads[THREADS];
    for (int i = 0; i < THREADS; i++) {
        jobs[i] = (job){problem, options[i % 4]};
        CHECK(pthread_create(&threads[i], NULL, solve, &jobs[i]) == 0);
    }
    for (int i = 0; i < THREADS; i++) {
        pthread_join(threads[i], NULL);
        g2p_solution *alone = solved(problem, jobs[i].options);
        CHECK(g2p_solution_value(alone) == g2p_solution_value(jobs[i].solution));
        CHECK(counter(alone, "work") == counter(jobs[i].solution, "work"));
        g2p_solution_free(alone);
        g2p_solution_free(jobs[i].solution);
    }
    g2p_problem_free(problem);
}

/* Plain fields: a race detector objects if two threads ever report at once. */
typedef struct {
    g2p_solver *solver;
    int reports;
    atomic_bool started;
} watcher;

static void on_progress(void *user, int64_t value, int64_t bound, double seconds) {
    watcher *w = user;
    CHECK(value >= 0 && bound >= 0 && seconds >= 0);
    w->reports++;
    w->started = true;
}

static void *stop_once_started(void *argument) {
    watcher *w = argument;
    while (!w->started)
        sched_yield();
    g2p_solver_stop(w->solver);
    return NULL;
}

static void with_helpers(const g2p_problem *problem, const char *options, int expected_stop) {
    watcher w = {.solver = g2p_solver_new()};
    g2p_solution *solution;
    pthread_t stopper;
    bool interrupts = expected_stop == G2P_STOP_INTERRUPT;
    set_options(w.solver, "threads=3 time_limit=none test_only_heuristics=1");
    set_options(w.solver, options);
    g2p_solver_on_progress(w.solver, on_progress, &w);
    CHECK(!interrupts || pthread_create(&stopper, NULL, stop_once_started, &w) == 0);
    CHECK(g2p_solve(w.solver, problem, &solution) == G2P_OK);
    if (interrupts)
        pthread_join(stopper, NULL);
    CHECK(g2p_solution_stopped_by(solution) == expected_stop && w.reports > 0);
    g2p_solution_free(solution);
    g2p_solver_free(w.solver);
}

int main(void) {
    eight_at_once();
    g2p_problem *problem = random_problem(3, 150, 300);
    with_helpers(problem, "work_limit=60000000", G2P_STOP_WORK);
    with_helpers(problem, "work_limit=60000000 problem=bpp test_only_heuristics=0", G2P_STOP_WORK);
    with_helpers(problem, "", G2P_STOP_INTERRUPT);
    with_helpers(problem, "problem=bpp", G2P_STOP_INTERRUPT);
    g2p_solution *proved = solved(problem, "threads=3 time_limit=none");
    CHECK(g2p_solution_status(proved) == G2P_OPTIMAL);
    g2p_solution_free(proved);
    g2p_problem_free(problem);
    return 0;
}
