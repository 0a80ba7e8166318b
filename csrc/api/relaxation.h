/* The other engines on a problem without its plant's rules, and for mkp one sheet at a time.
 *
 * Every plan under the rules is one without them, so their bounds hold. A plan of theirs counts
 * only if it passes the checker under the rules.
 */
#pragma once

#include "api/run.h"

typedef struct {
    g2p_solver *solver;
    const g2p_problem *problem;
    task *task;
    pool pool;           /* working space, emptied after each use */
    g2p_solution *found; /* of the latest solve */
    g2p_solution *draft; /* in the problem's rows, and not yet checked */
    g2p_solution *plan;  /* the best that has passed, or null */
    int64_t bound;
    bool is_short;   /* bin packing: the stock is proved too small */
    bool is_settled; /* more time would bring nothing */
    double until;    /* seconds */
    int64_t work;    /* that is left for this use */
    int error;
} relaxation;

/* With the bound from area. */
void relaxation_start(relaxation *r, g2p_solver *solver, const g2p_problem *problem, task *t);

/* May be called again with more. A limit of the task's does not leave it. */
void relaxation_solve(relaxation *r, int64_t work, double until);

void relaxation_end(relaxation *r);

/* Lists what the placements leave over. `reasons` has one for each row, or -1 for the usual one. */
void list_unplaced(pool *p, const g2p_problem *problem, const int *reasons, int usual_reason,
                   g2p_solution *s);

/* What the plan in the tables is worth, as g2p_solution_value says. */
int64_t value_of(const g2p_problem *problem, const settings *options, const g2p_solution *s);

/* Whether the first plan places more, or as much at a better value. */
bool is_better_plan(const g2p_problem *problem, const settings *options, const g2p_solution *a,
                    const g2p_solution *b);
