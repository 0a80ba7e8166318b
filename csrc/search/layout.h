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

static inline bool layout_may_hold(const layout *l, const item *it) {
    return fits_in(it->size, l->most_free) ||
           (it->may_rotate && it->size[X] <= l->most_free[Y] && it->size[Y] <= l->most_free[X]);
}
