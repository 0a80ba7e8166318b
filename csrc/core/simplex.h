/* A revised simplex method with a dense inverse, for small covering problems:
 * minimise c . x subject to A x >= b and x >= 0, with costs of at least 0.
 *
 * It works in floating point and may be slightly off. Its duals only suggest prices, which are then
 * checked in integers, so no proof depends on it.
 */
#pragma once

#include "core/pool.h"

typedef struct simplex simplex;

typedef struct {
    int32_t row;
    float value;
} lp_entry;

/* Each row can also be met at a cost of `penalty` a unit, so there is always a solution. */
simplex *simplex_new(pool *p, int rows, double penalty);

/* Columns are numbered from 0 in the order added. */
void simplex_add_column(simplex *s, double cost, const lp_entry *entries, int64_t count);
void simplex_set_demand(simplex *s, int row, double demand);

/* A column that is not allowed leaves the basis at the next solve, and does not come back. */
void simplex_allow(simplex *s, int32_t column, bool is_allowed);
bool simplex_is_allowed(const simplex *s, int32_t column);

/* Gives a row new entries, by column, and keeps the rest of the basis. The last entries of every
 * column must be those for this row and all after it, in order, even where they are 0. */
void simplex_rewrite_row(simplex *s, int row, const float *values);

/* Goes on from the last basis, and returns the objective. */
double simplex_solve(simplex *s);

const double *simplex_duals(const simplex *s);

/* The column at a place of the basis, or a negative number for a surplus or a penalty, and its
 * value. */
int32_t simplex_basic(const simplex *s, int place, double *value);

/* The row whose surplus is at a place of the basis, or -1. */
int simplex_surplus_row(const simplex *s, int place);

/* By how much the value at a place grows with a row's demand. */
double simplex_inverse(const simplex *s, int place, int row);
