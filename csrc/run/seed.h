/* From a plan in the problem's terms to one that an engine can start from: restore.h backwards. */
#pragma once

#include "core/normalise.h"
#include "core/solution.h"

/* Only layouts and placements are read. False if the instance does not allow the plan.
 * `is_transposed`: the instance has been turned since it was normalised. */
bool seed_plan(pool *p, const normalised *n, bool is_transposed, const g2p_solution *from,
               plan *out);
