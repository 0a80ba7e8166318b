/* The best patterns of two or three stages when counts are ignored (Gilmore and Gomory, 1965).
 *
 * The first stage cuts the sheet into strips, the second a strip into rows, and the third a row
 * into items. Each is an unbounded knapsack over the results of the next. It is exact on every
 * integer length, and far cheaper than the table for any number of stages.
 */
#pragma once

#include "search/catalogue.h"

/* Whether the rule is one for which staged_patterns gives a bound. */
static inline bool has_staged_table(stage_rule rule) {
    return rule.limit == 2 || rule.limit == 3;
}

/* Adds the best patterns, less their surplus items. Returns a bound on the profit of any pattern,
 * or -1, having done nothing, if the table would be too large. */
int64_t staged_patterns(pool *p, const catalogue *c, plan *out);
