/* The public functions on solvers, and the choice of an engine. */
#include "api/options.h"
#include "api/run.h"
#include "binpack/binpack.h"
#include "knapsack/knapsack.h"
#include "polish/polish.h"
#include "strip/strip.h"
#include "thesis/functionsG2BPP.h"
#include "thesis/functionsG2KP.h"

const char *g2p_version(void) {
    return G2P_VERSION;
}

g2p_solver *g2p_solver_new(void) {
    pool own = {0};
    g2p_solver *solver = NEW(&own, g2p_solver, 1);
    if (solver) {
        solver->pool = own;
        options_reset(&solver->settings);
    }
    return solver;
}

void g2p_solver_free(g2p_solver *solver) {
    if (!solver)
        return;
    pool own = solver->pool; /* the handle lives in it */
    pool_close(&own);
}

const char *g2p_solver_error(const g2p_solver *solver) {
    return solver ? solver->error : "the solver is null";
}

int g2p_solver_set(g2p_solver *solver, const char *name, const char *value) {
    if (!solver)
        return G2P_ERROR_ARGUMENT;
    if (!name || !value)
        return fail_with(solver->error, G2P_ERROR_ARGUMENT, "an option's name or value is null");
    return options_set(&solver->settings, name, value, solver->error);
}

int g2p_solver_on_progress(g2p_solver *solver, g2p_progress callback, void *user) {
    if (!solver)
        return G2P_ERROR_ARGUMENT;
    solver->progress = callback;
    solver->progress_user = user;
    return G2P_OK;
}

void g2p_solver_stop(g2p_solver *solver) {
    if (solver)
        atomic_store(&solver->interrupt, true);
}

static void search_knapsack(pool *p, const instance *in, incumbent *best) {
    knapsack_solve(p, in, best, true);
}

static void finish_bins(pool *p, const instance *in, incumbent *best) {
    binpack_place_more(p, in, best);
    polish(p, in, best);
}

/* The engine for mkp has no steps, as api/plant.c runs it. */
static const engine engines[2][4] = {
    [ENGINE_FAST] = {{ENGINE_FAST, PROBLEM_KP, knapsack_start, search_knapsack, polish},
                     {ENGINE_FAST, PROBLEM_BPP, binpack_start, binpack_solve, finish_bins},
                     {ENGINE_FAST, PROBLEM_SPP, strip_start, strip_solve, polish},
                     {ENGINE_FAST, PROBLEM_MKP}},
    [ENGINE_THESIS] = {{ENGINE_THESIS, PROBLEM_KP, startG2KP, exactG2KP, NULL},
                       {ENGINE_THESIS, PROBLEM_BPP, startG2BPP, exactG2BPP, NULL},
                       {ENGINE_THESIS, PROBLEM_SPP},
                       {ENGINE_THESIS, PROBLEM_MKP}},
};

const engine *fast_engine(int problem) {
    return &engines[ENGINE_FAST][problem];
}

int g2p_solve(g2p_solver *solver, const g2p_problem *problem, g2p_solution **solution) {
    const engine *e = solver ? &engines[solver->settings.engine][solver->settings.problem] : NULL;
    return run_engine(solver, e, 0, problem, solution);
}
