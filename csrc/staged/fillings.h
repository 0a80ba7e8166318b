/* What the next cell of a node could hold. */
#pragma once

#include "staged/nodes.h"

/* Lists the fillings for a node's counts, from the stack `first` on. Returns the one after the last
 * that was looked at. */
int64_t list_fillings(beam *s, const uint16_t *counts, int64_t first, bool is_turned);
