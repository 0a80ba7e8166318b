/* Adding one cell to a sheet, in the order of cutting (after Libralesso and Fontan, 2020).
 *
 *        +------+----------+
 *     y2 |      |___.      |      The open strip lies between x0 and x1, and its open row between
 *        | done |   |      |      y0 and y2. That row's last cell ends at x3.
 *     y0 |      |___|___.  |
 *        |      |       |  |      x1 and y2 are elastic: they grow as later cells need, but never
 *        +------+-------+--+      so that waste gets too thin or a cut meets a flaw.
 *               x0  x3  x1
 *
 * Every front that `insert` gives can be sawn as it is, under all the rules.
 */
#pragma once

#include "staged/batch.h"

typedef struct {
    length x0, x1, x3, y0, y2;
    length x1_most, y2_most;
    uint16_t cuts[3]; /* so far, in the open sheet, strip and row; they stop counting at the top */
    uint16_t face;    /* in the batch */
    uint16_t pieces[2]; /* in the last cell, from the bottom; the second may be NO_PIECE */
    int8_t opened;      /* the outermost of SHEET, STRIP, ROW and CELL that began with that cell */
    bool x1_touched : 1, y2_touched : 1; /* by a closed row, and by an item at its row's bottom */
    bool is_at_top : 1, is_rotated : 1, is_second_rotated : 1;
} front;

typedef struct {
    length width, height;
    bool is_full; /* there can be no waste above or below its items */
} cell;

/* How many flaws a cell may be moved past: in the search, and where nothing else is found. */
enum { BRISK = 4, THOROUGH = 2000, MOST_PLACES = 8 };

static inline cell cell_of(const limits *l, length width, length height) {
    return (cell){width, height, l->is_exact || width < l->gap};
}

/* A slot is a front in which the next cell would begin at x3, y0. These tell whether there is one.
 */
void slot_on_sheet(const limits *l, const face *on, front *slot);
bool slot_after(const limits *l, const face *on, const front *f, int level, front *slot);

/* The fronts with the cell in the slot or, if a flaw is in its way, beyond that. Returns how many.
 */
int insert(task *t, const limits *l, const face *on, const front *slot, cell c, int effort,
           front found[MOST_PLACES]);
