/* The check that every solution passes before it is returned.
 *
 * It knows only the problem and the solution's tables. It replays the cuts on a bare sheet and
 * requires each placement to be one of the pieces left, which shows at once that the placements lie
 * inside the trims (or reach across them, where they may), keep a kerf apart and can be freed by
 * guillotine cuts.
 */
#pragma once

#include "core/problem.h"
#include "core/solution.h"

/* What is wrong, or null. */
const char *check_solution(pool *p, const g2p_problem *problem, const g2p_solution *s);
