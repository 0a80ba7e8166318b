/* One move of the refilling search. */
#pragma once

#include "search/room_fill.h"
#include "search/room_tree.h"

/* Starts zeroed, but for the pool and the instance. */
typedef struct {
    pool *pool;
    const instance *instance;
    room_tree tree;    /* tidy */
    int_list unplaced; /* an entry for each copy */
    int64_t area;      /* of the items in the tree */
    int64_t *bonuses;  /* by item: what a copy is worth beyond its area */

    /* The move under way. */
    room_tree trial;
    room_fill fill;
    int32_t piece_nodes[MOST_FILL_PIECES], holes[MOST_ROOMS + 2 * MOST_FILL_PIECES];
} refill_state;

/* Each pattern becomes one sheet, and items beyond the plan are unplaced, up to a limit. False if a
 * pattern cannot be cut. */
bool refill_load(refill_state *s, const plan *from);

/* Tells whether it changed the tree, which then holds at most `allowed_loss` less worth. */
bool refill_move(refill_state *s, int64_t allowed_loss);
