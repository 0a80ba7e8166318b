/* Strips in two stages, by branch and price.
 *
 * It branches on the number of shelves that reach a height. Once all those are whole, the LP's
 * length is that of a plan's shelves, and a dive nearly always fills them. Where none does, the
 * node stays open with its bound, and is dived on again later.
 */
#pragma once

#include "core/incumbent.h"

/* Whether the stages make shelves, and the instance is small enough. */
bool suits_shelves(const instance *in);

typedef struct shelf_tree shelf_tree;
shelf_tree *shelf_tree_new(pool *p, const instance *in, incumbent *best);

/* Offers plans and bounds for about this much work. */
void shelf_tree_run(shelf_tree *s, int64_t work);

/* A node of a proof. A branch is followed by the side on which at most `at` shelves reach its
 * level, and then by the other. A leaf has prices, or none if its ranges alone are enough. */
typedef struct {
    int32_t level; /* -1 for a leaf */
    int64_t at;
    int64_t *prices, *capacities; /* by item, and by level */
} shelf_step;

typedef struct {
    const length *heights; /* by level */
    int64_t levels, scale; /* the latter is the price of a unit of length */
    LIST(shelf_step) steps;
} shelf_proof;

/* Tells whether the tree shows that no plan is shorter than this. It must be new. */
bool shelf_tree_prove(shelf_tree *s, int64_t least_length, shelf_proof *out);
