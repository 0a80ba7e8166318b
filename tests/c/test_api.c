/* Every public function with null handles, values out of range and in the wrong order. */
#include "harness.h"

#define REFUSED(call) CHECK((call) == G2P_ERROR_ARGUMENT)

typedef int (*solving)(g2p_solver *, const g2p_problem *, g2p_solution **);
typedef int (*bounding)(g2p_solver *, const g2p_problem *, int64_t *);

static int recursive(g2p_solver *solver, const g2p_problem *problem, g2p_solution **solution) {
    return g2p_thesis_recursive(solver, problem, INT64_MIN, solution);
}

static const solving solvers[] = {g2p_solve, recursive, g2p_thesis_heuristic_g2kp,
                                  g2p_thesis_heuristic_g2bpp};
static const bounding bounders[] = {g2p_thesis_martello_toth, g2p_thesis_lb2};

static void null_problems(void) {
    g2p_problem_free(NULL);
    CHECK(strstr(g2p_problem_error(NULL), "null"));
    REFUSED(g2p_problem_add_item(NULL, 1, 1, 1, 1, 0));
    REFUSED(g2p_problem_add_stock(NULL, 1, 1, 1, 1));
    REFUSED(g2p_problem_set_kerf(NULL, 1));
    REFUSED(g2p_problem_set_trim(NULL, 1, 1, 1, 1));
    REFUSED(g2p_problem_set_tight_trim(NULL, 1));
    REFUSED(g2p_problem_set_stages(NULL, 2, 0, G2P_EITHER));
    REFUSED(g2p_problem_read(NULL, "file"));
}

static void null_solvers_and_solutions(void) {
    g2p_solver_free(NULL);
    g2p_solver_stop(NULL);
    g2p_solution_free(NULL);
    CHECK(strstr(g2p_solver_error(NULL), "null"));
    REFUSED(g2p_solver_set(NULL, "seed", "1"));
    REFUSED(g2p_solver_on_progress(NULL, NULL, NULL));
    CHECK(g2p_solution_status(NULL) == -1 && g2p_solution_stopped_by(NULL) == -1);
    CHECK(g2p_solution_value(NULL) == -1 && g2p_solution_bound(NULL) == -1);
    CHECK(g2p_solution_seconds(NULL) == -1 && g2p_solution_counter(NULL, 0) == -1);
    CHECK(g2p_solution_rows(NULL, G2P_CUTS) == -1 && !g2p_solution_column(NULL, G2P_CUTS, G2P_X));
}

static void solving_without_something(g2p_solver *solver, const g2p_problem *problem) {
    g2p_problem *empty = g2p_problem_new();
    int64_t bound;
    for (size_t i = 0; i < sizeof solvers / sizeof *solvers; i++) {
        g2p_solution *solution = (g2p_solution *)empty;
        REFUSED(solvers[i](NULL, problem, &solution));
        CHECK(!solution);
        REFUSED(solvers[i](solver, NULL, &solution));
        REFUSED(solvers[i](solver, problem, NULL));
        REFUSED(solvers[i](solver, empty, &solution));
        CHECK(strstr(g2p_solver_error(solver), "no stock"));
    }
    for (size_t i = 0; i < sizeof bounders / sizeof *bounders; i++) {
        REFUSED(bounders[i](NULL, problem, &bound));
        REFUSED(bounders[i](solver, NULL, &bound));
        REFUSED(bounders[i](solver, problem, NULL));
        REFUSED(bounders[i](solver, empty, &bound));
    }
    g2p_problem_free(empty);
}

static void values_out_of_range(g2p_problem *problem) {
    const int64_t wrong[] = {INT64_MIN, -2, G2P_MAX_PROFIT + 1, INT64_MAX};
    for (size_t i = 0; i < sizeof wrong / sizeof *wrong; i++)
        for (int place = 0; place < 4; place++) {
            int64_t v[] = {1, 1, 1, 1};
            v[place] = wrong[i];
            REFUSED(g2p_problem_add_item(problem, v[0], v[1], v[2], v[3], 0));
            REFUSED(g2p_problem_add_stock(problem, v[0], v[1], v[2], v[3]));
            REFUSED(g2p_problem_set_trim(problem, v[0], v[1], v[2], v[3]));
            REFUSED(g2p_problem_set_kerf(problem, wrong[i]));
            REFUSED(g2p_problem_set_stages(problem, wrong[i], 0, G2P_EITHER));
        }
    REFUSED(g2p_problem_set_stages(problem, 2, 0, 3));
    REFUSED(g2p_problem_add_item(problem, 1, G2P_MAX_LENGTH + 1, 1, 1, 0));
    REFUSED(g2p_problem_add_item(problem, 0, 1, 1, 1, 0));
    CHECK(strstr(g2p_problem_error(problem), "width"));
    REFUSED(g2p_problem_read(problem, NULL));
    REFUSED(g2p_problem_read(problem, "-")); /* it is not empty */
}

static void wrong_options(g2p_solver *solver) {
    const char *values[] = {NULL,    "",   "-1",   "1e3",
                            "1.2.3", " 1", "%s%n", "99999999999999999999999"};
    int listed = 0;
    for (; g2p_option_name(listed); listed++) {
        CHECK(g2p_option_help(listed));
        for (size_t i = 0; i < sizeof values / sizeof *values; i++)
            REFUSED(g2p_solver_set(solver, g2p_option_name(listed), values[i]));
        CHECK(strstr(g2p_solver_error(solver), g2p_option_name(listed)));
    }
    CHECK(listed > 0 && !g2p_option_help(listed) && !g2p_option_name(-1));
    REFUSED(g2p_solver_set(solver, NULL, "1"));
    REFUSED(g2p_solver_set(solver, "no such option", "1"));
}

static void tables_out_of_range(const g2p_solution *solution) {
    CHECK(g2p_solution_rows(solution, -1) == -1 && g2p_solution_rows(solution, 5) == -1);
    CHECK(!g2p_solution_column(solution, 5, G2P_X) && !g2p_solution_column(solution, G2P_CUTS, -1));
    CHECK(!g2p_solution_column(solution, G2P_CUTS, G2P_REASON + 1));
    CHECK(!g2p_solution_column(solution, G2P_CUTS, G2P_PROFIT));
    CHECK(!g2p_counter_name(-1) && g2p_solution_counter(solution, 100000) == -1);
}

static void a_problem_beyond_a_limit(int64_t count, int64_t profit, int64_t kerf,
                                     const char *cause) {
    g2p_problem *problem = g2p_problem_new();
    g2p_solver *solver = g2p_solver_new();
    g2p_solution *solution;
    g2p_problem_add_stock(problem, G2P_MAX_LENGTH, G2P_MAX_LENGTH, 1, G2P_AREA);
    g2p_problem_add_item(problem, 1, 1, count, profit, 0);
    g2p_problem_set_kerf(problem, kerf);
    REFUSED(g2p_solve(solver, problem, &solution));
    CHECK(strstr(g2p_solver_error(solver), cause));
    g2p_solver_free(solver);
    g2p_problem_free(problem);
}

typedef struct {
    g2p_solver *solver;
    const g2p_problem *problem;
    int64_t value, bound;
} watcher;

static void on_progress(void *user, int64_t value, int64_t bound, double seconds) {
    watcher *w = user;
    g2p_solution *solution;
    CHECK(value >= w->value && bound <= w->bound && value <= bound && seconds >= 0);
    w->value = value;
    w->bound = bound;
    REFUSED(g2p_solve(w->solver, w->problem, &solution)); /* the solver is busy */
}

static void an_early_stop_holds_for_one_solve(g2p_solver *solver, const g2p_problem *problem,
                                              int64_t optimum) {
    g2p_solution *solution;
    g2p_solver_stop(solver);
    CHECK(g2p_solve(solver, problem, &solution) == G2P_OK);
    CHECK(g2p_solution_stopped_by(solution) == G2P_STOP_INTERRUPT);
    CHECK(g2p_solution_value(solution) > 0 && g2p_solution_bound(solution) > optimum);
    g2p_solution_free(solution);

    watcher w = {solver, problem, 0, INT64_MAX};
    CHECK(g2p_solver_on_progress(solver, on_progress, &w) == G2P_OK);
    CHECK(g2p_solve(solver, problem, &solution) == G2P_OK);
    CHECK(g2p_solution_status(solution) == G2P_OPTIMAL && g2p_solution_value(solution) == optimum);
    CHECK(w.value == optimum && w.bound == optimum);
    g2p_solution_free(solution);
}

int main(void) {
    g2p_problem *problem = random_problem(1, 8, 50);
    g2p_solver *solver = g2p_solver_new();
    g2p_solution *before = solved(problem, "");
    null_problems();
    null_solvers_and_solutions();
    solving_without_something(solver, problem);
    values_out_of_range(problem);
    wrong_options(solver);
    a_problem_beyond_a_limit(G2P_MAX_COUNT, 1, 0, "pieces");
    a_problem_beyond_a_limit(5, G2P_MAX_PROFIT, 0, "profits");
    a_problem_beyond_a_limit(1, 1, 1, "kerf");
    /* All those failures have left the problem and the solver as they were. */
    an_early_stop_holds_for_one_solve(solver, problem, g2p_solution_value(before));
    g2p_solver_free(solver);
    g2p_problem_free(problem);
    tables_out_of_range(before);
    CHECK(g2p_solution_column(before, G2P_LAYOUTS, G2P_WIDTH)[0] == 51);
    g2p_solution_free(before);
    return 0;
}
