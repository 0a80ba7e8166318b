/* The heuristics of one thread, which take turns: each that suits gets a share of the work. */
#pragma once

#include "core/incumbent.h"

typedef struct finders finders;

finders *finders_new(pool *p, incumbent *best);

/* Goes on for about this much work. Unless `seen` is null, some of the sheets that come up are
 * added to it. */
void finders_run(finders *f, int64_t work, plan *seen);

/* The same from a plan that may leave items over, and by ruin and recreate alone. */
void finders_complete(finders *f, const plan *from, int64_t work, plan *seen);
