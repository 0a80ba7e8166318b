/* Many sheets under ruin and recreate: one move at a time, which can be kept or undone.
 *
 * A move looks only at a window of the sheets, so its cost does not grow with the order.
 */
#pragma once

#include "search/late_acceptance.h"
#include "search/stack_set.h"

typedef struct {
    pool *pool;
    const instance *instance;
    const double *weights; /* by item: what it costs to leave a copy out */
    int64_t cost_limit;    /* no sheet is opened beyond it */

    plan frozen;      /* further copies of repeated patterns, which no move changes */
    stack_set sheets; /* each is one copy */
    int_list unplaced;
    int64_t *stock_left;
    int64_t cost;
    score score;

    /* The move under way. */
    int_list window, removed, failed;
    int64_t open_before, retried;
    score score_before;
    cut_tree tree;
} packing;

void packing_start(packing *w, pool *p, const instance *in, const double *weights);

/* Takes over a plan, thawing up to `thaw` copies of each pattern, or only the emptiest pattern and
 * those used once if `thaw` is 0. No item counts as unplaced. */
void packing_load(packing *w, const plan *from, int64_t thaw);

/* Empties the least filled sheets until the cost is within the limit. False if none is left to. */
bool packing_shed(packing *w);

/* Makes a move. Gives up, returning false, once the loss must exceed `ceiling`. */
bool packing_move(packing *w, double ceiling);
void packing_keep(packing *w);
void packing_undo(packing *w);

/* Sheets with the same items become one pattern. */
void packing_to_plan(packing *w, plan *out);
