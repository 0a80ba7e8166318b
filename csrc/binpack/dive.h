/* From the LP to a plan: fix the sheets that it uses most, solve for the rest, and repeat, with a
 * few steps back where the rest has become too dear. The LP knows the sheets that ruin and recreate
 * has seen, so this also recombines them. */
#pragma once

#include "binpack/pricing.h"

/* Writes a plan to `out`, from the pool `p`. Once the LP shows that it cannot cost less than
 * `cost_to_beat`, the plan is left incomplete. Only on an LP that has settled do slower dives pay.
 */
void dive(pool *p, pricer *pr, int64_t cost_to_beat, bool is_settled, plan *out);
