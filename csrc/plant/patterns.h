/* A large order under a plant's rules, in few layouts.
 *
 * The staged engine knows nothing of copies, so here it only fills single sheets, by the prices of
 * an LP over layouts (Gilmore and Gomory, 1965). The LP's layouts are cut as often as they can be
 * whole, and what is left is a small problem of its own. It proves nothing.
 */
#pragma once

#include "run/run.h"

/* Whether the problem has the copies for it, and no rule that ties one sheet to the next. */
bool suits_patterns(const g2p_problem *problem, const settings *options);

/* Plans what the whole layouts leave. */
typedef int rest_solver(const request *asked, const g2p_problem *rest, g2p_solution **solution);

/* With a budget of its own. The LP starts with the layouts of the request's `start`. The plan has
 * only its layouts, and stays null if the LP has outgrown the memory. */
int plan_by_patterns(const request *asked, const g2p_problem *problem, rest_solver *solve_rest,
                     g2p_solution **solution);
