/* One material with matched groups.
 *
 * With each group as one strip the problem is a relaxation, as parting a strip takes stages that no
 * engine has counted. If its plan has too many, stricter problems give the plan, and the relaxation
 * the bound.
 */
#pragma once

#include "job/call.h"

/* Takes a material without any, too. */
g2p_solution *solve_with_groups(const call *c, const g2p_problem *problem);
