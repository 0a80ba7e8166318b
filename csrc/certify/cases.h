/* Bin packing, beyond what one weighing shows: the mixes of stock that it leaves, one by one.
 *
 * As in binpack/mixes.h, the LP is solved within the cheapest mix. Its prices may rule that out,
 * and others with it. If not, branch and cut must, over all patterns that waste little by those
 * prices.
 */
#pragma once

#include "binpack/columns.h"
#include "certify/proof.h"

/* From an LP that has converged. It raises `out` towards `wanted` with each mix. */
void certify_by_cases(pool *p, columns *lp, int64_t wanted, proof *out);
