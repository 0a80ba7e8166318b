/* The LP that picks multipliers: the best mixture of patterns that keeps the counts on average.
 *
 * Patterns ignore counts, their weights add up to 1, and a copy too many can be thrown away at the
 * cost of its profit. Over all patterns, its duals are the multipliers with the lowest bound, and
 * the table F finds the pattern to add next: Kelley's cutting planes (1960).
 */
#pragma once

#include "search/catalogue.h"

typedef struct mixture mixture;

/* Where types are very many, only the densest get a row. The rest keep their multipliers. */
mixture *mixture_new(pool *p, const catalogue *c, const double *multipliers);

/* Takes a pattern's counts by type. */
void mixture_add(mixture *m, const int64_t *counts);

/* Returns the best mixture's profit, below which no multipliers can bring the bound, and overwrites
 * `multipliers` with its duals. */
double mixture_solve(mixture *m, double *multipliers);
