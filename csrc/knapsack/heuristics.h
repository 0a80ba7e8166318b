/* The knapsack's heuristics in turn: beam searches that widen, and ruin and recreate. */
#pragma once

#include "core/incumbent.h"
#include "knapsack/beam_tables.h"

typedef struct heuristics heuristics;

/* Wide beams suit many pieces. With few, many narrow beams, each refined gently, find more. */
enum { WIDE, NARROW };

heuristics *heuristics_new(pool *p, const catalogue *c, incumbent *best, shared_multipliers *shared,
                           int breadth);

/* Searches for about this much work. A beam that runs over is charged to the next call. */
void heuristics_run(heuristics *f, int64_t work);
