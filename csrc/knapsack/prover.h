/* The exact side of the knapsack: when to buy better tables, and which search to run on them.
 *
 * Most instances fall to the first tables and an enumeration from below, so that is tried first.
 * After that the LP picks the multipliers, and passes meet in the middle. Under a limit on stages,
 * each direction of the first cuts then gets tables, multipliers and passes of its own.
 */
#pragma once

#include "core/incumbent.h"
#include "knapsack/beam_tables.h"
#include "knapsack/crew.h"

typedef struct prover prover;

/* Builds the first tables. Before the pool is closed, the crew must be dismissed. */
prover *prover_new(pool *p, const catalogue *c, incumbent *best, shared_multipliers *shared,
                   crew *helpers);

/* Goes on for a small multiple of this work. */
void prover_advance(prover *r, int64_t effort);

/* A guess at the work that is still needed, or 0 if there is none yet. */
double prover_forecast(const prover *r);
