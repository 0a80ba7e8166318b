/* Lower bounds on a strip's length, from its slices.
 *
 * Cut any plan across into slices one unit thick. Each holds a row of items that fits the width,
 * and an item lies in as many as it is long (Martello, Monaci and Vigo, 2003). So if each slice of
 * an item has a price, and no row is worth more than a capacity, the total price bounds the length.
 */
#pragma once

#include "binpack/prices.h"

/* A slice is priced by its width. Nor is a strip shorter than an item. */
wide area_length(const instance *in);

/* The same after the best of the dual feasible functions. */
wide dual_function_length(pool *p, const instance *in);

/* The best prices of all, from an LP over rows by column generation. */
typedef struct slices slices;
slices *slices_new(pool *p, const instance *in, incumbent *best);

/* Goes on for about this much work, unless the LP has converged or is too large for it. */
void slices_raise_bound(slices *s, int64_t work);

/* The prices of whole items that gave the highest bound, with the capacity of a slice. Returns that
 * bound; 0 if there is none yet. */
int64_t slices_best_prices(const slices *s, prices out);
