/* The strips of a two-stage pattern, each the best that keeps the counts by itself.
 *
 * A shelf is a row of items no thicker than itself, so the best one is a knapsack in one dimension
 * (Gilmore and Gomory, 1965). Items join that knapsack by rising thickness, which gives all shelves
 * at once. With the LP's multipliers, this is the bound from shelves of Lodi and Monaci (2003).
 */
#pragma once

#include "search/grid.h"

/* An item that may turn has its count in each of its shapes, which only raises the bound. */
typedef struct {
    int32_t shape, copies; /* the most in one shelf */
    length thickness;
    length size;    /* along the shelf, scaled */
    bool is_first;  /* no earlier one can share a shelf with it */
    int32_t *best;  /* by scaled length: the best row of it and the earlier ones */
    int32_t *below; /* the same without it */
} shelf_item;

typedef struct shelves {
    pool *pool;
    const catalogue *catalogue;
    const grid *grid;
    const int32_t *reduced;
    length span;
    shelf_item *items; /* one for each shape, by rising thickness */
    int32_t *before;   /* working space */
} shelves;

/* Thickness runs along the grid's rows. Null if there are too many items for so long a shelf. */
shelves *shelves_new(pool *p, const catalogue *c, const grid *g);

/* Raises row[point] to the reduced profit of the best shelf, at each point where an item joins. */
void shelves_fill(shelves *s, const int32_t *reduced, int32_t *row);

/* If the shelf at this point is worth `value`, adds it as tables_pattern does. */
bool shelves_place(const shelves *s, int point, int32_t value, const length at[2], int64_t *counts,
                   plan *out);
