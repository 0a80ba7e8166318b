/* One sheet as a cut tree that can be edited, for ruin and recreate.
 *
 * After Gardeyn and Wauters (EJOR, 2022). A node is a piece that lays its own item, if it has one,
 * and then its children along one axis, with one leftover at the end. Children span it across.
 */
#pragma once

#include "core/cut_tree.h"

enum { NO_ITEM = -1 };

typedef struct {
    length size[2];
    length free;    /* the leftover's length along the axis */
    int32_t parent; /* always an earlier node */
    int32_t item;
    int32_t stage;
    uint8_t axis;
    bool rotated;
} layout_node;

typedef struct {
    length size[2];
    int32_t node;
} leftover;

typedef struct {
    int stock;
    bool keeps_axis; /* of its first cuts, even when it is empty */
    LIST(layout_node) nodes;
    /* The rest follows from the nodes. */
    LIST(leftover) leftovers;
    length most_free[2]; /* no leftover is longer on either axis */
    int64_t item_area, largest_leftover;
    double leftover_value; /* the sum of squared areas: one large leftover beats two small ones */
} layout;

/* A way to place an item: into a node's leftover, with the first cut dividing it along `axis`. */
typedef struct {
    layout *layout;
    int32_t node;
    int axis;
    bool rotated;
    double loss; /* of leftover value */
} insertion;

void layout_reset(pool *p, layout *l, const instance *in, int stock_index);
void layout_copy(pool *p, layout *to, const layout *from);
void layout_from_tree(pool *p, layout *l, const instance *in, int stock_index,
                      const cut_tree *tree);
/* Adds the layout to a plan as one pattern. */
void layout_to_plan(pool *p, const layout *l, plan *out);

/* Replaces *best by the layout's way of least loss, if less. Some ways are skipped at random. */
void layout_find(task *t, layout *l, const instance *in, int32_t item_index, insertion *best);
void layout_insert(pool *p, const instance *in, int32_t item_index, const insertion *way);

/* Takes out a node with all below it, or only its own item, and appends the items to `removed`. */
void layout_remove(pool *p, layout *l, const instance *in, int32_t node, bool whole,
                   int_list *removed);

/* The same, but the leftovers are wrong until layout_summarise or layout_tighten. */
void layout_take_out(pool *p, layout *l, const instance *in, int32_t node, bool whole,
                     int_list *removed);
void layout_summarise(pool *p, layout *l, const instance *in);

/* A node with all below it, to be put elsewhere as it is. Its stages count from its top. */
typedef struct {
    LIST(layout_node) nodes;
    length size[2];
    int depth;
    int64_t area;    /* of its items */
    int_list places; /* working space */
} piece;

/* These work as their likes for an item do. The node is not the root. */
void layout_copy_piece(pool *p, piece *out, layout *l, const instance *in, int32_t node);
void layout_find_piece(task *t, layout *l, const instance *in, const piece *whole, insertion *best);
void layout_insert_piece(pool *p, const instance *in, const piece *whole, const insertion *way);

/* Makes every strip as thin as its content allows. But node `widened`, unless it is the root, takes
 * all the room that is then left beside it. */
void layout_tighten(pool *p, layout *l, const instance *in, int32_t widened);

/* Ends the sheet at `limit` along an axis, which its first cuts must then divide. They must do so
 * already, within that length, unless it is empty. */
void layout_limit(pool *p, layout *l, const instance *in, int axis, length limit);

typedef struct {
    int64_t cuts, stages, shavings;
} layout_effort;

/* A shaving is a leftover of at most this thickness. */
layout_effort layout_measure(const layout *l, length shaving);

static inline bool layout_may_hold(const layout *l, const item *it) {
    return fits_in(it->size, l->most_free) ||
           (it->may_rotate && it->size[X] <= l->most_free[Y] && it->size[Y] <= l->most_free[X]);
}
