/* A first plan for the saw's search, from what keeps the rules in another plan. Each step leaves
 * units missing once it is overdue. */
#pragma once

#include "saw/bench.h"

/* Adds the plan's layouts to the bench, without its groups and the items that break a rule. */
void take_layouts(bench *b, const g2p_solution *from);

/* These place what is missing: on the bench's sheets, and on new ones, which are cut as often as
 * they can be. */
void fill_sheets(bench *b);
void add_new_sheets(bench *b);
