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
