/* The fast engine for bin packing. */
#pragma once

#include "core/incumbent.h"

/* A first plan and the bound from area: quick enough to run before any limit applies. */
void binpack_start(pool *p, const instance *in, incumbent *best);

/* Searches until the incumbent is closed or a limit leaves the guard. */
void binpack_solve(pool *p, const instance *in, incumbent *best);

/* Once the stock is proved to run out, looks briefly for a way to place more area. */
void binpack_place_more(pool *p, const instance *in, incumbent *best);
