/* The LP at a node of the cover search: what is left, from the choices that are still possible.
 *
 * Its duals are new prices, and a stock's capacity is the most that one of those choices is worth.
 * That is taken in integers, so the prices are valid whatever the simplex has returned.
 */
#pragma once

#include "binpack/choices.h"
#include "binpack/prices.h"
#include "core/simplex.h"

typedef struct {
    pool *pool;
    const instance *instance;
    const choices *choices;
    simplex *lp;
    double cost_scale;
    int32_t *columns; /* by choice; negative until it is first a candidate */
    int_list owners;  /* by column: its choice */
    bool *is_wanted;  /* by choice; false between calls */
    LIST(lp_entry) entries;

    /* The results. */
    prices prices;
    wide total;      /* of what is left */
    int64_t *worths; /* by choice, for the candidates */
    float *values;   /* the same: how often the LP cuts it */
} node_lp;

node_lp *node_lp_new(pool *p, const instance *in, const choices *c);

/* `left` has the counts of the items, and then those of the stocks. */
void node_lp_solve(node_lp *n, const int64_t *left, const int32_t *candidates, int64_t count);
