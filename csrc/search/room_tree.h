/* Sheets as trees of blocks, in one flat array, from which rooms can be cleared and filled again.
 *
 * A node has the least size that holds its items, so all waste is implied. Strips can be reordered,
 * and so a room that is cleared gets all the waste that lies beside it, at every level above it.
 */
#pragma once

#include "core/plan.h"
#include "search/room.h"

enum { NO_NODE = -1, JOIN = -1, HOLE = -2 };

typedef struct {
    length size[2];
    int32_t parent, first, next; /* `first` child and `next` sibling */
    int32_t item;                /* or JOIN, or HOLE for a cleared room */
    int32_t pieces;              /* more than any limit above a hole */
    uint8_t axis;                /* along which a join lays its children */
    bool rotated;
    int64_t area; /* of its items */
} tree_node;

/* Nodes 0 to stocks.count - 1 are the sheets. In a tidy tree, no other join has fewer than two
 * children or the axis of its parent, so a join's depth is its stage. */
typedef struct {
    LIST(tree_node) nodes;
    int_list stocks; /* by sheet */
} room_tree;

/* Each of a plan's patterns becomes one sheet. The tree is not tidy. False if one cannot be cut. */
bool room_tree_load(pool *p, room_tree *t, const instance *in, const plan *from);

/* Both overwrite `to`. Tidying drops holes, and nodes that hang on no sheet. */
void room_tree_copy(pool *p, room_tree *to, const room_tree *from);
void room_tree_tidy(pool *p, room_tree *to, const room_tree *from, const instance *in);

/* Leaves out empty sheets. */
void room_tree_to_plan(pool *p, const room_tree *t, plan *out);

/* New nodes, which hang on nothing. */
int32_t room_tree_item(pool *p, room_tree *t, const instance *in, int32_t item_index, bool rotated);
int32_t room_tree_join(pool *p, room_tree *t, int axis);

/* These do not update the sizes above `parent`. */
void room_tree_attach(room_tree *t, int32_t parent, int32_t child);
void room_tree_detach(room_tree *t, int32_t child);

/* Gives a join a hole that takes all its spare room. Returns the hole, and its shape in *out. */
int32_t room_tree_add_hole(pool *p, room_tree *t, const instance *in, int32_t parent, room *out);

/* Puts a piece in a hole's corner, as room_split does, and gives the two holes that remain. */
void room_tree_fill(pool *p, room_tree *t, int32_t hole, int32_t piece, int axis, int32_t holes[2]);
