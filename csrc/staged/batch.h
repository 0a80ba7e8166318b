/* A problem as the staged engine sees it: pieces in stacks, and sheets with flaws.
 *
 * The engine always cuts a sheet into strips along x, a strip into rows along y, and a row into
 * cells along x. With two stages the whole sheet is one strip, and with one stage it is one row; a
 * sheet is turned so that this fits. As in the other engines, the kerf is added to every size. A
 * piece from a to b then really ends at b less the kerf, where the blade of the cut at b begins.
 */
#pragma once

#include "core/problem.h"

enum { STRIP, ROW, CELL, SHEET = -1 };
enum { NO_PIECE = UINT16_MAX };

/* One copy of an item. */
typedef struct {
    length size[2];
    int32_t row;
    uint16_t stack;
    uint16_t shapes[2]; /* equal lengths have equal numbers, by axis */
    bool may_rotate;
    int64_t area;
    int64_t gain; /* its profit, or in bin packing its area */
} piece;

/* Its pieces come off in their order. Equal items that are in no stack make one, too. */
typedef struct {
    uint16_t first, end;
} stack;

/* A defect, or a trim that is not sawn off. A piece from a to b meets it if a < to and b > from. */
typedef struct {
    length from[2], to[2];
    length leftmost; /* the least from[X] of this flaw and all after it, where a scan may end */
    bool stops_cuts;
} flaw;

/* A row of stock, lying one way. */
typedef struct {
    length size[2];
    length trim[2][2]; /* that is sawn off, by the problem's axes */
    int32_t stock;
    bool is_turned;
    bool stops_cuts; /* some flaw does */
    int flaw_count;
    flaw *flaws; /* in rising order of to[X] */
    int64_t area, cost, count;
    int kind;    /* equal for rows of one size and cost */
    int counter; /* which of a node's counts tells how many are taken; -1 if they cannot run out */
} face;

/* The arrays are by STRIP, ROW and CELL. */
typedef struct {
    length kerf;
    length gap;  /* the least waste behind a piece, other than none */
    length lead; /* the least waste in front of one */
    length least[3], most[3];
    int32_t most_cuts[3];
    int top; /* what the first stage cuts */
    bool is_exact, has_pairs;
    bool has_one_row, has_one_size; /* among the cells of a row */
} limits;

typedef struct {
    const g2p_problem *problem;
    limits limits;
    LIST(piece) pieces;
    LIST(stack) stacks;
    LIST(face) faces; /* in the order in which to try them */
    int counter_count, length_count;
    int *reasons; /* by row: why it is left out from the start (enum g2p_reason), or -1 */
    int64_t gain;
    double area;
    bool seeks_profit, is_in_order;
} batch;

/* G2P_OK, or an error with a message if the problem is too large. */
int batch_make(pool *p, const g2p_problem *problem, batch *out, char *message);

static inline length side_of(const piece *pc, const face *on, bool rotated, int axis) {
    return pc->size[axis ^ rotated ^ on->is_turned];
}

/* In a plan. Stock in order may have some that are passed over. */
enum { MOST_PASSED_OVER = 10000 };
#define MOST_SHEETS(b) ((b)->pieces.count + ((b)->is_in_order ? MOST_PASSED_OVER : 0))
