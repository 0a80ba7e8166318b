/* From a course of the beam to cuts, in the problem's own lengths and in the order of sawing: each
 * strip is cut off and cut up before the next. */
#pragma once

#include "core/solution.h"
#include "staged/pass.h"

/* Fills all tables but that of the unplaced items. */
void cut_course(pool *p, const batch *b, const course *c, g2p_solution *out);
