/* The cut tree of a pattern, derived from its placements.
 *
 * Each stage makes every cut that it can. A subset of a pattern never needs more stages than the
 * whole, so for a given first direction no other tree is shallower. The pieces are then pushed
 * together towards the bottom-left corner, which gathers the waste at the end of every strip.
 * Where the stage rule allows, neighbours of equal thickness share one trimming cut.
 */
#pragma once

#include "core/plan.h"

typedef struct {
    length at[2], size[2]; /* `size` is the least that holds its items */
    length room[2];        /* the piece that it is cut from */
    int axis, stage;       /* along which, and when, its children are parted */
    int32_t first_child, child_count;
    int32_t first_part, part_count; /* its range of `parts`; a leaf has one part and no children */
} cut_node;

typedef struct {
    placement placement;
    length size[2];
    length key; /* what the stage at hand sorts by */
} cut_part;

/* Parents come before children, and node 0 is the sheet. Empty when zeroed, and reusable. */
typedef struct {
    LIST(cut_node) nodes;
    LIST(cut_node) old_nodes; /* working space */
    LIST(cut_part) parts;
    int64_t largest_offcut, cuts;
    int64_t strip; /* the area that the first stage leaves over */
    int stages;    /* without a last cut that parts an item from waste */
} cut_tree;

/* Builds the tree of pattern `index`. Where the first direction is free it takes the one with the
 * larger offcut, then fewer cuts. False if the pattern cannot be cut within the stage rule. */
bool cut_tree_build(pool *p, cut_tree *tree, const instance *in, const plan *pl, int64_t index);

/* The same, but in three stages if it can be, or else in as few as it can. The direction is that
 * with the larger strip if `for_strip`, and otherwise with fewer cuts and stages. */
bool cut_tree_build_neat(pool *p, cut_tree *tree, const instance *in, const plan *pl, int64_t index,
                         bool for_strip);
