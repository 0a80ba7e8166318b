/* The check that the items of each matched group lie one after the other, in line and a kerf apart.
 */
#pragma once

#include "core/problem.h"
#include "core/solution.h"

/* The rectangle around a group. */
typedef struct {
    int64_t layout, first_row;
    int64_t from[2], to[2];
    item as_item;
} group_strip;

typedef LIST(group_strip) strip_list;

/* What is wrong, or null. Lists the strips, whose place on the sheet is still to be checked. */
const char *check_groups(pool *p, const g2p_problem *problem, const g2p_solution *s,
                         strip_list *strips);
