/* Matched groups as single items, which are strips, and the cuts that part such a strip again.
 *
 * Rows keep their numbers: a strip stands in its group's first row, and the others have no copies.
 */
#pragma once

#include "job/state.h"

typedef struct {
    const g2p_problem *real;
    g2p_problem folded;
    int32_t *first, *next; /* by row: the first and the next row of its group, or NO_ROW */
} folding;

/* The problem is of one material. */
folding fold_groups(job *j, pool *p, const g2p_problem *problem);

/* Writes only layouts and placements, which is what an engine needs to start from. */
void fold_plan(const folding *f, const g2p_solution *solution, g2p_solution *out);

/* Parting a strip may take a stage more than the rules allow. `out` is empty, but started. */
void unfold_plan(pool *p, const folding *f, const g2p_solution *solution, g2p_solution *out);
