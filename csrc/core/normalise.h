/* From a problem to the instance that engines solve.
 *
 * Trims come off the stock. The kerf is added to every item and sheet, after which pieces may
 * touch: n pieces need n - 1 kerfs, and the sheet's extra one pays for the last. Lengths are
 * divided by their common divisor, equal rows are merged, and rows that cannot be cut are left out.
 */
#pragma once

#include "core/plan.h"
#include "core/problem.h"

typedef struct {
    const g2p_problem *problem; /* that it was made from */
    instance instance;
    length unit[2];     /* the problem's lengths in one of the instance's */
    int32_t *rows;      /* the problem's item rows, grouped by the instance's items */
    int32_t *first_row; /* where each item's group starts in `rows` */
    int32_t *stock_row;
} normalised;

/* Returns G2P_OK, or an error with a message if the problem as a whole passes a limit. */
int normalise(pool *p, const g2p_problem *problem, normalised *out, char *message);

/* Multiplies the instance and a plan by the divisor again, once the search is over. Sheets get back
 * what rounding took from them, which counts towards their offcuts. */
void undivide(const g2p_problem *problem, normalised *n, plan *pl);
