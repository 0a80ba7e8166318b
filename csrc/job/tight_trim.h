/* Bin packing under a tight trim, where the stock differs.
 *
 * Engines see one size for an item, which suits only some of the stock that could hold it
 * (core/tight.h). Where that might cost an item its place, or cost more, the material is solved
 * again without the rows that decided the size, and what is left over goes on the stock that is
 * left over. The bound is then that of a relaxation, with each such item as short as any stock
 * makes it.
 */
#pragma once

#include "job/call.h"

/* Takes any problem without groups, and mostly just calls the engine. */
g2p_solution *solve_with_tight_trim(const call *c, const g2p_problem *problem);
