/* The LP over shelves, for strips in two stages (after Bettinelli, Ceselli and Righini, 2008).
 *
 * The first stage cuts the strip across into shelves, each as high as its highest item. A level is
 * a height that an item can have. With N[l] shelves of level l or above, a plan's length is the sum
 * of N[l] times the rise from the level below.
 *
 * Give each item a price, and let no shelf of level l be worth more than C[l]. Then the total price
 * is at most the sum of N[l] (C[l] - C[l-1]). So the length is at least the total price plus the
 * sum of N[l] (rise - C[l] + C[l-1]), which is least with each N[l] at one end of its range. This
 * holds for any prices; the LP only suggests them.
 */
#pragma once

#include "core/plan.h"
#include "core/simplex.h"

/* One way for an item to lie. */
typedef struct {
    int32_t item, level;
    length size[2];
    bool rotated;
} shelf_way;

/* What is still to be cut. */
typedef struct {
    int64_t *counts;       /* by item */
    int64_t *least, *most; /* by level: the range of N */
} shelf_order;

typedef struct {
    int64_t first, count; /* its range of the contents */
} shelf;

typedef struct {
    pool *pool;
    const instance *instance;
    LIST(shelf_way) ways; /* from the lowest */
    LIST(length) heights; /* by level */
    LIST(shelf) shelves;  /* the LP's columns, after one for each level */
    int_list contents;    /* ways */
    simplex *simplex;
    int64_t scale;                /* the price of a unit of length */
    int64_t *prices, *capacities; /* by item and by level: those that were tried last */
} shelf_lp;

shelf_lp *shelf_lp_new(pool *p, const instance *in);

/* A lower bound on the order's length. The LP is left unsolved once that reaches `enough`. */
int64_t shelf_lp_bound(shelf_lp *lp, const shelf_order *order, int64_t enough);

/* Of the last solution: N by level, and how often each shelf is used. */
void shelf_lp_solution(const shelf_lp *lp, const shelf_order *order, double *numbers, double *uses);
