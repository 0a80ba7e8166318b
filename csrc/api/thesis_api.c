/* The public functions for the parts of the thesis, each run as a small engine of its own. */
#include "api/solver.h"
#include "run/engines.h"

int g2p_thesis_recursive(g2p_solver *solver, const g2p_problem *problem, int64_t z0,
                         g2p_solution **solution) {
    return solver_run(solver, &THESIS_RECURSIVE, MAX(0, MIN(z0, G2P_MAX_TOTAL + 1)), problem, NULL,
                      solution);
}

int g2p_thesis_heuristic_g2kp(g2p_solver *solver, const g2p_problem *problem,
                              g2p_solution **solution) {
    return solver_run(solver, &THESIS_HEURISTIC_G2KP, 0, problem, NULL, solution);
}

int g2p_thesis_heuristic_g2bpp(g2p_solver *solver, const g2p_problem *problem,
                               g2p_solution **solution) {
    return solver_run(solver, &THESIS_HEURISTIC_G2BPP, 0, problem, NULL, solution);
}

static int bound_of(g2p_solver *solver, const engine *e, const g2p_problem *problem,
                    int64_t *bound) {
    g2p_solution *solution = NULL;
    int error = solver_run(solver, e, 0, problem, NULL, bound ? &solution : NULL);
    if (!error)
        *bound = g2p_solution_bound(solution);
    g2p_solution_free(solution);
    return error;
}

int g2p_thesis_martello_toth(g2p_solver *solver, const g2p_problem *problem, int64_t *bound) {
    return bound_of(solver, &THESIS_MARTELLO_TOTH, problem, bound);
}

int g2p_thesis_lb2(g2p_solver *solver, const g2p_problem *problem, int64_t *bound) {
    return bound_of(solver, &THESIS_LB2, problem, bound);
}
