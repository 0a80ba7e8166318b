/* What the tables of a solution add up to. */
#pragma once

#include "core/problem.h"
#include "core/solution.h"

/* By item row, in a new array. */
int64_t *copies_placed(pool *p, const g2p_problem *problem, const g2p_solution *s);

/* Lists what the placements leave over. `reasons` has one for each row, or -1 for the usual one. */
void list_unplaced(pool *p, const g2p_problem *problem, const int *reasons, int usual_reason,
                   g2p_solution *s);

bool has_reason(const g2p_solution *s, int reason);

wide area_placed(const g2p_solution *s);
wide area_of_sheets(const g2p_solution *s);

/* The value under G2P_COUNT_WASTE. */
wide waste_of(const g2p_solution *s);

/* What the plan in the tables is worth, as g2p_solution_value says. */
int64_t value_of(const g2p_problem *problem, const settings *options, const g2p_solution *s);

/* From its value, its bound and what it leaves over. */
int status_of(const settings *options, const g2p_solution *s);

/* What plans are compared by. */
typedef struct {
    wide placed; /* the area of the items that are needed; 0 where profit is sought */
    wide cost;   /* or the profit, negated */
    double saw_cost, saw_time;
} rank;

rank rank_of(const settings *options, const g2p_solution *s);

/* Negative if the first places more, or as much at a better value with the saw's cost, or sooner.
 */
int compare_ranks(rank a, rank b);

static inline bool is_better_plan(const settings *options, const g2p_solution *a,
                                  const g2p_solution *b) {
    return compare_ranks(rank_of(options, a), rank_of(options, b)) < 0;
}
