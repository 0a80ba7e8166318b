/* From strip packing to a problem with one long sheet, and back to a sheet of the length used. */
#pragma once

#include "core/incumbent.h"
#include "core/normalise.h"

typedef struct {
    /* The caller's problem with other stock: long enough for any plan, and as long as the best. */
    g2p_problem uncut, cut;
    stock whole, sheet;
    int axis;      /* along which the roll runs */
    int64_t bound; /* in the problem's lengths, once it is closed */
} roll;

/* Returns G2P_OK, or an error. */
int roll_open(roll *r, const g2p_problem *given, const settings *options, char *message);

/* The engine works along y: this turns the instance for it, and tells the incumbent its units. */
void roll_begin_search(const roll *r, normalised *n, incumbent *best);

/* Turns the instance and the plan back. From here on the incumbent is one of bin packing. */
void roll_end_search(roll *r, normalised *n, incumbent *best);

/* Ends the sheet where an undivided plan does. */
void roll_cut_off(roll *r, normalised *n, const plan *pl);
