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

/* Whether some stock on hand holds the item only if it gives up trim, and all that holds it within
 * the trims could run out in a job of so many pieces. */
bool might_be_tight(const g2p_problem *problem, const item *it, int64_t pieces);

/* Whether a row is on hand and holds the item, within the trims or at all. */
bool fits_within_trims(const g2p_problem *problem, const item *it, const stock *sheet);
bool fits_untrimmed(const g2p_problem *problem, const item *it, const stock *sheet);
