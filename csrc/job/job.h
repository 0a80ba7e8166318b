/* A whole job: its materials, the stock that they share and their matched groups, within one limit
 * on time and one on memory. The plan is checked once more as the caller gets it.
 *
 * From the top: turns.c shares out the time; least_area.c and others.c solve again, for other ends;
 * sharing.c deals out shared stock; and solving.c solves one material, through sawing.c, groups.c
 * and tight_trim.c, with as many calls of an engine (call.c) as that takes.
 */
#pragma once

#include "run/run.h"

/* Works as g2p_solve_from does. */
int job_solve(const request *asked, const engine *e, const g2p_problem *problem,
              g2p_solution **solution);
