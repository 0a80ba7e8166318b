/* A layout as a tree, with a level for each of the saw's phases.
 *
 * The root is the board, its children are head sections, theirs are strips, theirs crosscut
 * pieces, and all below are recut. Children lie side by side along X at an even depth, and along Y
 * at an odd one. An item is a leaf, at least as deep as a strip. Sizes follow from the leaves, so a
 * strip grows with what is put into it, and by what its recuts need to spare.
 */
#pragma once

#include "saw/workload.h"

enum { SECTION = 1, STRIP_DEPTH = 2, CROSSCUT_PIECE = 3, DEEPEST = 9 };

typedef struct {
    int32_t unit, row; /* NO_ROW unless it is a leaf */
    int32_t span;      /* the nodes of its subtree, which follow it */
    length size[2];    /* along its own axis, without its waste */
    length room[2];    /* for one more child, if all that holds it grew as far as it can */
    uint8_t depth;
    bool rotated, is_tight;
} node;

typedef struct {
    LIST(node) nodes;
    int32_t board;
    int64_t copies;
    bool has_heads; /* otherwise its one section is the whole board */
    /* Of one copy, once it is measured: */
    double time;
    double free_area;
    double leftovers; /* their area, with the small ones counting for less */
} sheet;

#define EACH_CHILD(child, parent)                                                                  \
    for (node *child = (parent) + 1; child < (parent) + (parent)->span; child += child->span)

static inline int axis_of(const node *n) {
    return n->depth % 2;
}

static inline bool is_leaf(const node *n) {
    return n->unit != NO_ROW;
}

static inline bool is_bare(const sheet *s) {
    return s->nodes.count <= 1;
}

/* Whether the rules let a sheet have head cuts, or do without. */
bool may_have_heads(const workload *w, bool has_heads);

/* The stage of the cuts between a node's children. */
static inline int stage_at(const workload *w, const sheet *s, int depth) {
    return depth + (s->has_heads || w->problem->stages.first == X);
}

/* Makes it bare and measured. */
void sheet_start(pool *p, const workload *w, sheet *s, int32_t board_row, int64_t copies,
                 bool has_heads);
void sheet_copy(pool *p, sheet *to, const sheet *from);

/* Finds its sizes and its figures. False if it breaks a rule or is too large. */
bool sheet_measure(pool *p, const workload *w, sheet *s);

/* A unit's size on a board. False if it may not lie that way, or could never fit. */
bool size_on_board(const unit *u, bool rotated, const board *b, length size[2]);

/* A leaf for one of a unit's rows. */
node leaf_of(const workload *w, const sheet *s, int32_t row, bool rotated, int depth);

/* Overwrites `to` with the sheet and a unit, which becomes a node's last child, or lies beside a
 * leaf. It is not measured yet. */
void sheet_with_unit(pool *p, const workload *w, const sheet *from, int32_t at, int32_t unit_index,
                     bool rotated, sheet *to);

/* Drops the leaves whose `row` has been set to NO_ROW, and the nodes that this makes needless. */
void sheet_prune(sheet *s);

/* Of all its copies. */
static inline double time_of_sheet(const workload *w, const sheet *s) {
    return is_bare(s) ? 0 : w->setup_time + (double)cycles_of(w, s->copies) * s->time;
}

/* Whether a leaf stands for its unit, which one member of a group does. */
static inline bool leads_unit(const workload *w, const node *n) {
    return is_leaf(n) && !(w->units.at[n->unit].is_group && n[-1].unit == n->unit);
}
