/* A layout as a beam saw takes it: in phases, each of which divides the pieces of the one before.
 *
 * Even phases cut vertically, and odd ones horizontally. A cut's stage and its direction tell its
 * phase, so a stage without cuts is a piece that is passed on whole.
 */
#pragma once

#include "core/pieces.h"

enum { NO_PHASE = -1, HEAD_CUTS, RIPS, CROSSCUTS, RECUTS };

typedef struct {
    int made_in, cut_in; /* phases. The trims of a whole sheet are in none */
    bool holds_item;
    int64_t first_item_x; /* the least of any item in it */
} phase_facts;

/* Layouts must be read in their order. */
typedef struct {
    piece_tree tree;
    LIST(phase_facts) facts; /* by piece */
} phased_layout;

void phases_read(pool *p, phased_layout *l, int64_t layout);

/* Whether a piece is done with the phase that made it. */
static inline bool ends_phase(const phase_facts *f) {
    return f->cut_in != f->made_in;
}

/* The milliseconds of a plan of one material, by its problem's model. */
double saw_time_of(pool *p, const g2p_problem *problem, const g2p_solution *s);
