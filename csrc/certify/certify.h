/* The search for a proof of a bound, for each of the three problems.
 *
 * The instance has no limit on stages. `wanted` is in its units. `out` always holds the best proof
 * so far, from `p`, so a limit may end the search at any point. `best` is only for working.
 */
#pragma once

#include "certify/proof.h"

/* By area alone: quick enough to run before any limit applies. */
void certify_start(pool *p, const instance *in, int problem, int64_t wanted, proof *out);

void certify_knapsack(pool *p, const instance *in, int64_t wanted, proof *out);
void certify_bins(pool *p, const instance *in, incumbent *best, int64_t wanted, proof *out);
void certify_strip(pool *p, const instance *in, incumbent *best, int64_t wanted, proof *out);

/* For a strip that must be cut in two stages, the first across it. */
void certify_shelves(pool *p, const instance *in, int64_t wanted, proof *out);
