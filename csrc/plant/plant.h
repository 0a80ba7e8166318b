/* One solve under a plant's rules, or of mkp: plans from the staged engine, bounds from the others.
 */
#pragma once

#include "run/run.h"

int run_plant(const request *asked, const g2p_problem *problem, g2p_solution **solution);
