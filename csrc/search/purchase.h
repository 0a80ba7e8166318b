/* Which sheets to aim for next: a set that costs less than a plan's, with much area for its cost.
 */
#pragma once

#include "core/plan.h"

/* Gives up a few of the plan's sheets, the emptiest of their stock, and buys others for less. Sets
 * `bought`, by stock. It varies at random, as the set with the most area may have the wrong shapes.
 * Patterns may be left with no copies. False if the plan costs nothing. */
bool purchase_cheaper(pool *p, const instance *in, plan *pl, int64_t *bought);

/* The area that a cost buys of the dearest stock. Cheap stock is usually scarce. */
double area_bought(const instance *in, int64_t cost);
