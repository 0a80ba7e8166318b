/* The children of a node of the beam: each filling, in each slot that is worth a try. */
#pragma once

#include "staged/nodes.h"

/* Closes a node's sheet, and any that are passed over, and takes one of that face. */
void open_sheet(const beam *s, node *n, const face *next);

/* Offers a node's children to the next two levels. */
void expand_node(beam *s, const layer *l, int32_t index);
