/* The knapsack's heuristics in turn: beam searches that widen, and ruin and recreate. */
#pragma once

#include "core/incumbent.h"
#include "knapsack/guide.h"

typedef struct finder finder;

/* Wide beams suit many pieces. With few, many narrow beams, each refined gently, find more. */
enum { WIDE, NARROW };

finder *finder_new(pool *p, const catalogue *c, incumbent *best, noticeboard *board, int temper);

/* Searches for about this much work. A beam that runs over is charged to the next call. */
void finder_run(finder *f, int64_t work);
