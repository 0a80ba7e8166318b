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

/* Small items with little to spare, whose proof takes passes that helpers can share. */
static g2p_problem *crowded_problem(int64_t side, int stages) {
    g2p_problem *problem = g2p_problem_new();
    CHECK(g2p_problem_add_stock(problem, side, side - 3, 1, G2P_AREA) == G2P_OK);
    for (int64_t k = 0; k < 16; k++) {
        int64_t width = 9 + k * 7 % 23, height = 8 + k * k % 29;
        int64_t profit = width * height * (10 + k * 5 % 7) / 10;
        CHECK(g2p_problem_add_item(problem, width, height, 1 + k % 4, profit, false) == G2P_OK);
    }
    CHECK(!stages || g2p_problem_set_stages(problem, stages, 0, G2P_EITHER) == G2P_OK);
    return problem;
}

/* Whichever thread meets a limit in the pass, the plan and the bound enclose the optimum. */
static void share_passes(int stages) {
    static const char *const limits[] = {"", "work_limit=3000000", "work_limit=20000000",
                                         "memory_limit=1", "memory_limit=2"};
    g2p_problem *problem = crowded_problem(105, stages);
    g2p_solution *alone = solved(problem, "threads=1 time_limit=none polish=0");
    for (size_t i = 0; i < sizeof limits / sizeof *limits; i++) {
        char options[200];
        snprintf(options, sizeof options, "%s threads=3 time_limit=none %s",
                 "test_search=middle test_no_heuristics=1 test_multipliers=30 polish=0", limits[i]);
        g2p_solution *shared = solved(problem, options);
        CHECK(g2p_solution_value(shared) <= g2p_solution_value(alone));
        CHECK(g2p_solution_bound(shared) >= g2p_solution_value(alone));
        CHECK(i > 0 || g2p_solution_status(shared) == G2P_OPTIMAL);
        g2p_solution_free(shared);
    }
    g2p_solution_free(alone);
    g2p_problem_free(problem);
}

/* The sheet is just large enough for helpers to be shown its tables. */
static void share_tables(void) {
    g2p_problem *problem = g2p_problem_new();
    CHECK(g2p_problem_add_stock(problem, 410, 260, 1, G2P_AREA) == G2P_OK);
    for (int64_t k = 0; k < 24; k++) {
        int64_t width = 45 + k * 37 % 101, height = 30 + k * k % 83;
        int64_t profit = width * height * (10 + k * 5 % 7) / 10;
        CHECK(g2p_problem_add_item(problem, width, height, 1 + k % 2, profit, false) == G2P_OK);
    }
    g2p_solution *alone = solved(problem, "threads=1 polish=0");
    static const char *const limits[] = {"", "work_limit=2000000", "work_limit=5000000"};
    for (size_t i = 0; i < sizeof limits / sizeof *limits; i++) {
        char options[200];
        snprintf(options, sizeof options, "%s %s",
                 "threads=3 polish=0 test_no_heuristics=1 dial_kp_helpers_from=0", limits[i]);
        g2p_solution *shared = solved(problem, options);
        CHECK(g2p_solution_value(shared) <= g2p_solution_value(alone));
        CHECK(g2p_solution_bound(shared) >= g2p_solution_value(alone));
        g2p_solution_free(shared);
    }
    g2p_solution_free(alone);
    g2p_problem_free(problem);
}

/* The staged engine's threads share each level of its beam. */
static void share_levels(void) {
    g2p_problem *problem = random_problem(4, 40, 300);
    CHECK(g2p_problem_set_stages(problem, 3, 0, G2P_EITHER) == G2P_OK);
    CHECK(g2p_problem_add_defect(problem, 0, 50, 60, 2, 1) == G2P_OK);
    for (int row = 0; row < 40; row++)
        CHECK(g2p_problem_set_stack(problem, row, row % 7) == G2P_OK);
    with_helpers(problem, "work_limit=60000000 problem=bpp", G2P_STOP_WORK);
    with_helpers(problem, "problem=bpp", G2P_STOP_INTERRUPT);
    g2p_problem_free(problem);
}

/* Small items on sheets of two sizes. Each thread has a knapsack of its own for every room. */
static void peel(void) {
    g2p_problem *problem = g2p_problem_new();
    CHECK(g2p_problem_add_stock(problem, 101, 97, G2P_UNLIMITED, G2P_AREA) == G2P_OK);
    CHECK(g2p_problem_add_stock(problem, 67, 59, G2P_UNLIMITED, G2P_AREA) == G2P_OK);
    for (int64_t k = 0; k < 60; k++)
        CHECK(g2p_problem_add_item(problem, 7 + k * 7 % 23, 6 + k * k % 29, 1, 0, false) == G2P_OK);
    with_helpers(problem, "work_limit=200000000 problem=bpp polish=0", G2P_STOP_WORK);
    g2p_problem_free(problem);
}

int main(void) {
    eight_at_once();
    peel();
    share_levels();
    share_tables();
    share_passes(0);
    share_passes(3);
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
