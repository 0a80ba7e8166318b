/* The check of a plant's rules, on a solution whose cuts have been replayed and found sound. */
#pragma once

#include "core/problem.h"
#include "core/solution.h"

/* What is wrong, or null. */
const char *check_plant_rules(pool *p, const g2p_problem *problem, const g2p_solution *s);
