/* Which block to put in the corner of a free rectangle, best first.
 *
 * A move is rated by its block's worth and the tables' value of the two rectangles that it leaves.
 */
#pragma once

#include "search/block_set.h"
#include "search/room.h"

typedef struct {
    float rating;
    int32_t block;
    int axis; /* along which the first cut divides the room */
} move;

/* How moves are rated. No one setting suits all instances, so searches vary them. */
typedef struct {
    double trust;    /* in the tables, which ignore counts; below 1, large blocks gain */
    double scarcity; /* the share of a block's multipliers that counts as its worth */
    double split;    /* the share of its worth that the smaller of the two rectangles loses */
} move_weights;

typedef struct move_ranker move_ranker;

move_ranker *move_ranker_new(pool *p, const catalogue *c, const tables *t, const block_set *set,
                             move_weights weights);

/* Writes up to `wanted` moves whose blocks can be had beside `used`, and tells how many. */
int best_moves(move_ranker *m, const room *r, const uint64_t *used, move *out, int wanted);
