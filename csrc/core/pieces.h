/* One layout of a solution as a tree of pieces, so that cuts can be added to it and taken away. */
#pragma once

#include "core/problem.h"
#include "core/solution.h"

typedef struct {
    int64_t at[2], size[2];
    int32_t parent;
    int32_t near; /* what lies before its cut, or NO_ROW; the next piece is what lies beyond */
    int stage, axis;
    int32_t item; /* the row of the item that it is, or NO_ROW */
    bool rotated;
} tree_piece;

/* Layouts must be read in their order. */
typedef struct {
    const g2p_problem *problem;
    const g2p_solution *from;
    int64_t next_cut, next_placement;
    LIST(tree_piece) pieces;
    int64_t stock, copies;
} piece_tree;

/* Makes it an uncut sheet of the problem's stock. */
void piece_tree_start(pool *p, piece_tree *tree, int64_t stock_row, int64_t copies);

void piece_tree_read(pool *p, piece_tree *tree, int64_t layout);

/* Cuts `size` off a piece's near end, and returns what lies before the blade. */
int32_t piece_cut(pool *p, piece_tree *tree, int32_t index, int axis, int64_t size, int stage);

/* Appends the layout, in the order of sawing: all of a piece's own cuts, and then its strips. */
void piece_tree_write(pool *p, const piece_tree *tree, g2p_solution *out);

/* Finds the column PIECE of a plan that came without it. False if a cut or a placement is not on a
 * piece that exists at that point. */
bool number_pieces(pool *p, const g2p_problem *problem, g2p_solution *s);
