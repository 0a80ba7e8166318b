/* The integer program over a list of patterns: how many sheets to cut of each.
 *
 * There is a row for each item, which must be met exactly. Then come rows that must be met at
 * least: one for each stock, and spare ones for cuts and branches. Those are kept in integers, and
 * an LP in floating point mirrors them. The LP only suggests; what is concluded is checked here.
 */
#pragma once

#include "binpack/journal.h"
#include "core/simplex.h"

enum { SPARE_ROWS = 40, ONE = 1 << 20 };

/* A row past the items'. Its numbers are in units of 1 / ONE. */
typedef struct {
    int64_t *entries; /* by choice */
    int64_t demand;
    enum { UNUSED, WHOLE, CUT } kind; /* a whole row's entries and demand are multiples of ONE */
    int depth;                        /* of the node from which on it holds */
    int64_t number;                   /* in the journal */
} line;

typedef struct {
    pool *pool;
    const instance *instance;
    const choices *choices;
    int64_t most_cost;
    int64_t *sheets; /* by stock: the most that a plan within that cost can have */
    line *lines;     /* row `item_count + k` is line k */
    int line_count, rows;
    int32_t *live; /* all choices; the first `live_count` may still be in a plan */
    int64_t live_count;
    simplex *lp;
    double *values; /* by choice, in the LP's solution */
    float *mirror;
    wide *sums;
    journal *journal; /* or null */
    int64_t next_number;
} program;

program *program_new(pool *p, const instance *in, const choices *c, int64_t most_cost);

/* Hands a line to the LP, after it was filled in or became unused. */
void program_post(program *g, int index);

/* Sets `sums`, for each live choice, to the rows' entries times a factor for each row, and returns
 * the same of the demands. Both are in units of 1 / ONE. */
wide program_combine(program *g, const int64_t *factors);

/* Notes a step with these factors, by row. */
void program_note(const program *g, int kind, const int64_t *factors);

/* Solves the LP, and strikes out the choices that its prices show to be in no plan within the cost.
 * Tells whether any are left. */
bool program_sift(program *g);

/* Brings back the choices that were struck out since this many were live. */
void program_restore(program *g, int64_t live_count);
