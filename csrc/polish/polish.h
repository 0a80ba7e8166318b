/* Rearranges the best plan's items at no cost, into a plan that a sawyer would choose.
 *
 * In this order: no more than three stages; a large offcut on the last sheet; few distinct layouts,
 * which come before the offcut in an order of many copies; few cuts and stages, and no shavings.
 */
#pragma once

#include "core/incumbent.h"

/* The microseconds that the search for the best value should leave for the polish. */
int64_t polish_reserve(const settings *options);

void polish(pool *p, const instance *in, incumbent *best);
