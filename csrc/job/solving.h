/* One material from an order to a plan. */
#pragma once

#include "job/state.h"

/* The plan is on the job's list. Its value and bound are by the costs of the order's stock. */
g2p_solution *solve_material(job *j, const order *o);

/* What one unit of a problem's value is worth by its costs. With `may_divide`, they are divided by
 * their common divisor, from which an engine's bounds gain. */
int64_t take_unit_of_cost(const job *j, g2p_problem *problem, bool may_divide);
