/* The public functions on solvers. */
#include "api/options.h"
#include "api/solver.h"
#include "job/job.h"
#include "run/engines.h"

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
    solver->tell.progress = callback;
    solver->tell.progress_user = user;
    return G2P_OK;
}

int g2p_solver_on_plan(g2p_solver *solver, g2p_plan_found callback, void *user) {
    if (!solver)
        return G2P_ERROR_ARGUMENT;
    solver->tell.on_plan = callback;
    solver->tell.plan_user = user;
    return G2P_OK;
}

int g2p_solver_on_material(g2p_solver *solver, g2p_material_begun callback, void *user) {
    if (!solver)
        return G2P_ERROR_ARGUMENT;
    solver->tell.on_material = callback;
    solver->tell.material_user = user;
    return G2P_OK;
}

void g2p_solver_stop(g2p_solver *solver) {
    if (solver)
        atomic_store(&solver->interrupt, true);
}

bool solver_begin(g2p_solver *solver) {
    return solver && !atomic_exchange(&solver->busy, true);
}

int solver_end(g2p_solver *solver, int error) {
    solver->interrupt = false;
    solver->busy = false;
    return error;
}

int solver_run(g2p_solver *solver, const engine *e, int64_t z0, const g2p_problem *problem,
               const g2p_solution *start, g2p_solution **solution) {
    if (solution)
        *solution = NULL;
    if (!solver_begin(solver))
        return G2P_ERROR_ARGUMENT;
    if (!problem || !solution)
        return solver_end(solver, fail_with(solver->error, G2P_ERROR_ARGUMENT,
                                            "the problem or the result is null"));
    settings options = solver->settings;
    options.engine = e->family;
    options.problem = e->problem;
    options.thesis_z0 = z0;
    request asked = {&options, &solver->interrupt, solver->error, solver->tell, start};
    return solver_end(solver, job_solve(&asked, e, problem, solution));
}

int g2p_solve_from(g2p_solver *solver, const g2p_problem *problem, const g2p_solution *start,
                   g2p_solution **solution) {
    const engine *e = solver ? engine_for(solver->settings.engine, solver->settings.problem) : NULL;
    return solver_run(solver, e, 0, problem, start, solution);
}

int g2p_solve(g2p_solver *solver, const g2p_problem *problem, g2p_solution **solution) {
    return g2p_solve_from(solver, problem, NULL, solution);
}
