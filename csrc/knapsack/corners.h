/* Good patterns besides a table's best: copies of one shape in the corner, and the best around. */
#pragma once

#include "knapsack/tables.h"

enum { CORNER_CLASSES = 12 };

typedef struct {
    const shape *shape;
    int32_t copies[2]; /* side by side, and on top of each other */
    int first_axis;
    int64_t worth; /* of the whole sheet, by the table; 0 for no corner */
} corner;

/* Keeps the best corner with 1 copy, with 2 or 3, with 4 to 7, and so on. */
void best_corners(task *tk, const catalogue *c, const tables *t, const shape *s,
                  corner best[CORNER_CLASSES]);

/* Adds its pattern, as tables_pattern does. */
void corner_pattern(pool *p, const catalogue *c, const tables *t, const corner *k, int64_t *counts,
                    plan *out);
