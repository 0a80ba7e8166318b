/* Rearranges the best plan's items at no cost, for one large offcut and then for fewer cuts. */
#pragma once

#include "core/incumbent.h"

/* The work is fixed by the plan's size, and small: a quick proof does not wait for it. */
int64_t polish_work(const plan *pl);

void polish(pool *p, const instance *in, incumbent *best);
