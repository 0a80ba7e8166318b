/* Strip packing: all items on one strip, in the least length.
 *
 * The instance has one stock, as wide along x as the strip and at least as long along y as any plan
 * needs. The incumbent's value is the length that a plan takes.
 */
#pragma once

#include "core/incumbent.h"

/* A first plan and the bound from area: quick enough to run before any limit applies. */
void strip_start(pool *p, const instance *in, incumbent *best);

/* Searches until the incumbent is closed or a limit leaves the guard. */
void strip_solve(pool *p, const instance *in, incumbent *best);
