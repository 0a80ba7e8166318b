/* One solve under a plant's rules, or of mkp: plans from the staged engine, bounds from the others.
 */
#pragma once

#include "api/run.h"

int run_plant(g2p_solver *solver, const settings *options, const g2p_problem *problem,
              g2p_solution **solution);
