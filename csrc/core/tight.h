/* Items that give up trim, as plain items.
 *
 * Such an item reaches right across the trimmed sheet, so nothing can lie beside it. Engines see it
 * shortened to that span, and its overhang comes back when the cuts are made.
 */
#pragma once

#include "core/problem.h"

/* The item of a row as engines see it. If it is shortened, it lies as it must and may not rotate;
 * *is_turned then tells whether that is across. */
item item_within_trims(const g2p_problem *problem, int64_t row, bool *is_turned);
