/* One solve from start to end: normalise, first plan, search, restore, check. */
#pragma once

#include "core/incumbent.h"
#include "core/problem.h"
#include "core/solution.h"

struct g2p_solver {
    pool pool;
    settings settings;
    g2p_progress progress;
    void *progress_user;
    atomic_bool interrupt, busy;
    char error[MESSAGE_SIZE];
};

typedef void (*engine_step)(pool *p, const instance *in, incumbent *best);

typedef struct {
    int family, problem; /* these replace the solver's options */
    engine_step start;   /* gives a first plan and bound; no limit applies to it */
    engine_step search;  /* may be null */
    engine_step finish;  /* may be null; improves a plan's form, not its value, if time remains */
} engine;

/* For kp, bpp or spp. */
const engine *fast_engine(int problem);

/* For the steps without which there is nothing to return. It does nothing after an error. */
void run_shielded(task *t, void (*step)(void *), void *argument, int *error, char *message);

/* Gives a solution its counters and its time, and parts it from the task. */
void run_hand_over(task *t, g2p_solution *s);

/* One solve, with a budget of its own, of a problem without a plant's rules. */
int run_plain(g2p_solver *solver, const settings *options, const engine *e,
              const g2p_problem *problem, bool is_quiet, g2p_solution **solution);

/* Works as g2p_solve does. The steps find `z0` among the settings. */
int run_engine(g2p_solver *solver, const engine *e, int64_t z0, const g2p_problem *problem,
               g2p_solution **solution);
