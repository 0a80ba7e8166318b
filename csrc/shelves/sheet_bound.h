/* Bin packing in two stages, by way of a strip.
 *
 * With the first cuts one way, each sheet is a pile of shelves. Laid end to end, n sheets are a
 * strip in two stages that is n sheets long. So if no such strip holds all items, neither do n
 * sheets. Where a sheet has many items, that is far quicker to show than the LP over whole sheets.
 */
#pragma once

#include "core/incumbent.h"

/* Whether there is one stock, cut in shelves, and the instance is small enough. */
bool suits_sheets_of_shelves(const instance *in);

/* Raises the bound for at most this much work. If it finds a strip that leaves room for a better
 * plan, it puts those shelves on sheets, overwrites `out` with them, and returns true. */
bool bound_sheets_by_shelves(pool *p, incumbent *best, int64_t work, plan *out);
