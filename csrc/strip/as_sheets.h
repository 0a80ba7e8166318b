/* A long strip with many copies of each item, as a bin packing whose sheets are laid end to end.
 *
 * The LP finds a few good patterns and repeats them, where the local search would have to mend
 * every shelf by itself.
 */
#pragma once

#include "core/incumbent.h"

bool suits_sheets(const instance *in);

/* Offers the plan that this much work gives. Each call tries another length of sheet. */
void pack_as_sheets(pool *p, const instance *in, incumbent *best, int64_t work);
