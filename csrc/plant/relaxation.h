/* The other engines on a problem without its plant's rules, and for mkp one sheet at a time.
 *
 * Every plan under the rules is one without them, so their bounds hold. A plan of theirs counts
 * only if it passes the checker under the rules.
 */
#pragma once

#include "run/run.h"

typedef struct {
    const request *asked;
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

/* With the bound from area, and any plan that the request starts from. */
void relaxation_start(relaxation *r, const request *asked, const g2p_problem *problem, task *t);

/* Takes a plan from elsewhere, if it passes and is better. */
void relaxation_offer(relaxation *r, const g2p_solution *found);

/* May be called again with more. A limit of the task's does not leave it. */
void relaxation_solve(relaxation *r, int64_t work, double until);

void relaxation_end(relaxation *r);
