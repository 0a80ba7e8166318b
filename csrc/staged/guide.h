/* What tells a good partial plan from a bad one with as many pieces.
 *
 * The guide is the area that is used up, plus the waste that its open strip and sheet are
 * likely to bring, less the worth of its pieces. A piece is worth more than its area if it is hard
 * to place, or if it comes from a long stack: or else the hard pieces and one stack would be left
 * for the end, with nothing to choose from. It decides only what is looked at, never what is true.
 */
#pragma once

#include "staged/insertion.h"

enum { TABLE_SIZE = 128 };

typedef struct {
    float area;      /* the share of its area that any piece is worth on top of that */
    float long_side; /* and more, for the square of its longer side, in sides of the sheet */
    float stack;     /* how much the mean of what is left of a piece's stack counts */
    float rest[2];   /* and the waste that is expected beyond the open strip and the open row */
    float cheap;     /* and the saving on stock that is cheaper than the usual */
    float profit;    /* knapsack: and a profit above or below the usual for an area */
} taste;

typedef struct {
    taste taste;
    float *worth;        /* by piece */
    float *stack_relief; /* by piece: the fall in the sum of the squares of the stacks' areas */
    double stack_squares;
    float *weights;                    /* by face: what its area counts */
    float rests[2][2][TABLE_SIZE + 1]; /* by level, then the problem's axis, then length >> shift */
    int shift;
} guide;

/* Variants 0 and 1 are the best on average; later ones differ more. */
taste taste_for(int variant);

void guide_make(pool *p, const batch *b, taste t, guide *out);

/* What a sum of squares counts when so many pieces are placed. */
float guide_stack_weight(const batch *b, const guide *g, int64_t placed);

static inline float area_behind(length x0, length x1, length x3, length y0, length y2,
                                length height) {
    return (float)x0 * (float)height + (float)(x1 - x0) * (float)y0 +
           (float)(x3 - x0) * (float)(y2 - y0);
}

/* `is_last`: the sheet's remainder would be no waste, as all the rest may fit before it. */
static inline float waste_ahead(const guide *g, const face *on, const front *f, bool is_last) {
    int x = X ^ on->is_turned;
    float strip = g->rests[ROW][!x][(on->size[Y] - f->y2) >> g->shift];
    float sheet = is_last ? 0 : g->rests[STRIP][x][(on->size[X] - f->x1) >> g->shift];
    return sheet * (float)on->size[Y] + strip * (float)(f->x1 - f->x0);
}
