/* What the phases of the polish share: the items to arrange, and the judging of a plan's form. */
#pragma once

#include "core/cut_tree.h"
#include "core/incumbent.h"

typedef struct {
    instance instance; /* the counts are those that the plan places, and may be 0 */
    incumbent *best;
    int64_t pieces;
    double mean_area;
    bool layouts_first; /* an order of many copies */
    length shaving;     /* a leftover no thicker than this takes a cut and leaves nothing */
    int64_t work;       /* that each thread has for the phase under way */
    atomic_int threads_started;
    atomic_bool settled; /* the phase under way cannot gain */
} goal;

/* How much a cut, a shaving and a stage weigh against each other. */
enum { CUT_WEIGHT = 2, SHAVING_WEIGHT = 12, STAGE_WEIGHT = 1 };

/* Moves the sheet with the largest strip to the plan's end, and offers the plan. Returns the area
 * of that strip, or -1 if the plan cannot be cut. */
int64_t goal_offer(pool *p, goal *g, plan *pl);

/* The area of the best plan's strip. */
int64_t goal_strip(goal *g);

/* The most stages that a sheet of the plan needs, if above three; else three. */
int stages_needed(pool *p, const instance *in, const plan *pl);
