/* Of plans that cost the same, the one that takes the least area of stock.
 *
 * Costs that do not follow area leave ties, above all among offcuts, which are free. A second
 * search looks for less area at no more cost. It is a preference: the bound stays that of the cost.
 */
#pragma once

#include "job/state.h"

/* Whether that is wanted, and two of the cluster's plans might cost the same and differ in area. */
bool has_ties(const job *j, const cluster *c);

/* Improves on the cluster's best plans. */
void seek_least_area(job *j, cluster *c, double until);
