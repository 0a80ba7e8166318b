/* The public functions for the parts of the thesis, each run as a small engine of its own. */
#include "api/run.h"
#include "thesis/functionsG2BPP.h"
#include "thesis/functionsG2KP.h"
#include "thesis/lb2.h"

static void start_empty(pool *p, const instance *in, incumbent *best) {
    incumbent_bound(best, p->task, upperBoundMT(rectanglesOf(p, in), NULL, sheetArea(sheetOf(in))));
    incumbent_offer(best, p->task, &(plan){0});
}

static void run_recursive(pool *p, const instance *in, incumbent *best) {
    int64_t z0 = task_settings(p->task)->thesis_z0;
    RectPositions positions = {0};
    int64_t profit = recursive(p, z0, sheetOf(in), rectanglesOf(p, in), &positions);
    offerPositions(p, best, positions);
    incumbent_bound(best, p->task, profit >= 0 ? profit : z0 - 1);
}

static void run_heuristic_g2bpp(pool *p, const instance *in, incumbent *best) {
    Rectangles rects = rectanglesByArea(p, in);
    heuristicG2BPP(p, rects, sheetOf(in), INT32_MAX, NEW(p, RectPosition, rects.count), best);
}

/* As a first step, so that no limit can cut the bound short. */
static void start_with_lb2(pool *p, const instance *in, incumbent *best) {
    startG2BPP(p, in, best);
    incumbent_bound(best, p->task, lowerBound2(p, sheetOf(in), rectanglesOf(p, in)));
}

int g2p_thesis_recursive(g2p_solver *solver, const g2p_problem *problem, int64_t z0,
                         g2p_solution **solution) {
    static const engine e = {ENGINE_THESIS, PROBLEM_KP, start_empty, run_recursive, NULL};
    return run_engine(solver, &e, MAX(0, MIN(z0, G2P_MAX_TOTAL + 1)), problem, solution);
}

int g2p_thesis_heuristic_g2kp(g2p_solver *solver, const g2p_problem *problem,
                              g2p_solution **solution) {
    static const engine e = {ENGINE_THESIS, PROBLEM_KP, startG2KP, heuristicG2KP, NULL};
    return run_engine(solver, &e, 0, problem, solution);
}

int g2p_thesis_heuristic_g2bpp(g2p_solver *solver, const g2p_problem *problem,
                               g2p_solution **solution) {
    static const engine e = {ENGINE_THESIS, PROBLEM_BPP, startG2BPP, run_heuristic_g2bpp, NULL};
    return run_engine(solver, &e, 0, problem, solution);
}

static int bound_of(g2p_solver *solver, const engine *e, const g2p_problem *problem,
                    int64_t *bound) {
    g2p_solution *solution = NULL;
    int error = run_engine(solver, e, 0, problem, bound ? &solution : NULL);
    if (!error)
        *bound = g2p_solution_bound(solution);
    g2p_solution_free(solution);
    return error;
}

int g2p_thesis_martello_toth(g2p_solver *solver, const g2p_problem *problem, int64_t *bound) {
    static const engine e = {ENGINE_THESIS, PROBLEM_KP, start_empty, NULL, NULL};
    return bound_of(solver, &e, problem, bound);
}

int g2p_thesis_lb2(g2p_solver *solver, const g2p_problem *problem, int64_t *bound) {
    static const engine e = {ENGINE_THESIS, PROBLEM_BPP, start_with_lb2, NULL, NULL};
    return bound_of(solver, &e, problem, bound);
}
