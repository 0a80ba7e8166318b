/* The checker's part for a beam saw's rules. It takes a plan whose cuts have been checked. */
#pragma once

#include "core/problem.h"
#include "core/solution.h"

/* What is wrong, or null. */
const char *check_saw_rules(pool *p, const g2p_problem *problem, const g2p_solution *s);

/* This part of it needs only the placements. */
bool keeps_open_stacks(pool *p, const g2p_problem *problem, const g2p_solution *s);
