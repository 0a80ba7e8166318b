/* From an engine's plan back to the problem's rows and lengths, with the cuts in sawing order. */
#pragma once

#include "core/normalise.h"
#include "core/plan.h"
#include "core/solution.h"

/* Fills the solution's tables from an undivided plan. False if a pattern cannot be cut or holds too
 * many of an item. `usual_reason` is for the items left over that some stock could yield. */
bool restore(pool *p, const g2p_problem *problem, const normalised *from, const plan *pl,
             int usual_reason, bool is_polished, g2p_solution *out);
