/* Preprocessing for the knapsack, and the bound from area alone. */
#pragma once

#include "search/catalogue.h"

/* The catalogue for the instance's first stock. It keeps some optimal solution; with
 * `every_pattern` it keeps them all, and every type counts as scarce. */
catalogue *prepare(pool *p, const instance *in, bool every_pattern);

/* The same as for one solution, but with no type dropped for another: as a verifier sees it. */
catalogue *prepare_undominated(pool *p, const instance *in);

/* Dantzig's bound on an area; *density becomes that of the last type that it reaches. */
int64_t area_bound(const catalogue *c, int64_t area, double *density);

/* Whether the area around a block, filled with the items that remain and still fit beside or above
 * it, could add `needed` to its profit. Dantzig's bound again, so no solution is lost. */
bool area_can_add(const catalogue *c, const length size[2], const uint64_t *counts, int64_t needed);

/* The same for a room, and the items that remain and fit it. */
bool area_can_fill(const catalogue *c, const length size[2], const uint64_t *counts,
                   int64_t needed);

/* By type: what a scarce one is worth beyond the density at which the sheet's area is used up. */
void area_multipliers(const catalogue *c, double *multipliers);
