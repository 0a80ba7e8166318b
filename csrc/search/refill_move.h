/* One move of the refilling search. */
#pragma once

#include "core/cut_tree.h"
#include "search/room_fill.h"
#include "search/room_tree.h"

typedef struct {
    pool *pool;
    const instance *instance;
    room_tree tree;    /* tidy */
    int_list unplaced; /* an entry for each copy */
    int64_t area;      /* of the items in the tree */
    int64_t *bonuses;  /* by item: what a copy is worth beyond its area */
    double *weights;   /* by item: its area and its bonus */
    int64_t moves;

    /* The move under way. */
    room_tree trial;
    cut_tree cuts;
    room_fill fill;
    int32_t piece_nodes[MOST_FILL_PIECES], holes[MOST_ROOMS + 2 * MOST_FILL_PIECES];
} refill_state;

void refill_start(refill_state *s, pool *p, const instance *in);

/* Each pattern becomes one sheet, and items beyond the plan are unplaced, up to a limit. False if a
 * pattern cannot be cut. */
bool refill_load(refill_state *s, const plan *from);

/* Overwrites `out`. False if it has more stages than are allowed. */
bool refill_to_plan(refill_state *s, plan *out);

/* One move, which may lose a random multiple of the temperature in worth. Tells whether it changed
 * the tree. */
bool refill_anneal(refill_state *s, double temperature);
