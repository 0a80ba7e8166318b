/* LB2: the bound L2 of Martello, Pisinger and Vigo (2000) on the number of bins, in two dimensions.
 * Written from the published formulas, which docs/thesis.md repeats. */
#pragma once

#include "thesis/structures.h"

int64_t lowerBound2(pool *p, Sheet sheet, Rectangles rects);
