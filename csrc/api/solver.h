/* The solver's handle, which the public functions that take one share. */
#pragma once

#include "run/run.h"

struct g2p_solver {
    pool pool;
    settings settings;
    listeners tell;
    atomic_bool interrupt, busy;
    char error[MESSAGE_SIZE];
};

/* False if it is null or at work. A busy solver's message may be in use, so it is left alone. */
bool solver_begin(g2p_solver *solver);

/* Returns the error. */
int solver_end(g2p_solver *solver, int error);

/* Works as g2p_solve_from does. The engine's steps find `z0` among the settings. */
int solver_run(g2p_solver *solver, const engine *e, int64_t z0, const g2p_problem *problem,
               const g2p_solution *start, g2p_solution **solution);
