/* One solve of one material without a plant's rules: normalise, first plan, search, restore, check.
 */
#pragma once

#include "core/incumbent.h"
#include "core/problem.h"
#include "core/request.h"
#include "core/solution.h"

typedef void (*engine_step)(pool *p, const instance *in, incumbent *best);

typedef struct {
    int family, problem; /* these replace the solver's options */
    engine_step start;   /* gives a first plan and bound; no limit applies to it */
    engine_step search;  /* may be null */
    engine_step finish;  /* may be null; improves a plan's form, not its value, if time remains */
} engine;

/* For the steps without which there is nothing to return. It does nothing after an error. */
void run_shielded(task *t, void (*step)(void *), void *argument, int *error, char *message);

/* Runs a step from within a callback, which nothing may jump out of. It gets a pool of its own, and
 * only a lack of memory ends it early. Any solutions that it leaves in `made` are freed. */
void run_aside(const request *asked, void (*step)(pool *p, void *argument), void *argument,
               g2p_solution **made, int count);

/* Gives a solution its counters and its time, and parts it from the task. */
void run_hand_over(task *t, g2p_solution *s);

/* With a budget of its own. A plan to start from that does not suit the problem is ignored. But an
 * engine with no steps at all returns that very plan with its cuts, or else an error. */
int run_plain(const request *asked, const engine *e, const g2p_problem *problem,
              g2p_solution **solution);
