/* Ruin and recreate on a bench's sheets, under simulated annealing.
 *
 * A unit that finds no place is missing, at a price that rises for as long as it stays so. That
 * lets the search pass from one plan to another on the same boards, and makes room for it in the
 * end.
 */
#pragma once

#include "saw/bench.h"

typedef struct {
    bench *bench;
    double *weights; /* by unit: factors on the price of missing a copy */
    int_list weighted;
    LIST(struct queued {
        int32_t unit;
        double key;
    }) queue;
    sheet_list kept; /* the best sheets so far */
    outcome best;
    bool has_kept;
} annealer;

annealer *annealer_new(bench *b);

/* First seeks room for what is missing, and then to save time. Tells whether it has kept sheets
 * that are better than `to_beat`. */
bool anneal(annealer *a, outcome to_beat, int64_t moves);
