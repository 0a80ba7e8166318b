/* The knapsack's heuristics: beam searches that widen, and ruin and recreate. */
#pragma once

#include "core/incumbent.h"
#include "knapsack/beam_tables.h"

typedef struct heuristics heuristics;

/* Wide beams suit many pieces. With few, many narrow beams, each refined gently, find more. */
enum { WIDE, NARROW };

heuristics *heuristics_new(pool *p, const catalogue *c, incumbent *best, shared_multipliers *shared,
                           int breadth);

/* One beam, which may well take more than this work. Multipliers must have been posted. */
void heuristics_beam(heuristics *f, int64_t work);

/* Goes on from the last beam's plan, for about this much work. */
void heuristics_ruin(heuristics *f, int64_t work);
