/* Where a job stands: each cluster's best plans, the job's plan that they add up to, and what the
 * caller is told of it. */
#pragma once

#include "job/state.h"

/* For a material that is alone. */
attempt attempt_of(job *j, g2p_solution *solution);

/* Negative if the first places more, or as much at a better value. */
int compare_attempts(const job *j, const cluster *c, const attempt *a, const attempt *b);

int64_t attempt_value(const cluster *c, const attempt *a);
wide attempt_area(const cluster *c, const attempt *a);
bool attempt_lacks_stock(const cluster *c, const attempt *a);

/* Whether more time could not change its value or its bound. */
bool is_settled(const job *j, const cluster *c);

/* Takes its bound, and its plans unless they are worse. Of two that are worth the same the later
 * wins, unless `weighs_area` and it takes more stock. */
void offer_attempt(job *j, cluster *c, const attempt *a, bool weighs_area);

/* Fills a started solution with the job's plan. `changed` may name a cluster whose best is to be
 * replaced by `instead`. */
void join_plans(pool *p, const job *j, const cluster *changed, const attempt *instead,
                g2p_solution *out);

/* Gives a plan that is the job's as it stands its value, its bound and its status. */
void conclude_plan(const job *j, const cluster *changed, const attempt *instead, g2p_solution *s);

/* These two tell the caller of a search in progress for a material that is alone. They may be
 * called from any of its threads. The second takes a pool, as the job's is not theirs, and leaves
 * what it makes in `shown`. */
void tell_progress(const job *j, const cluster *c, int64_t value, int64_t bound);
void tell_plan(pool *p, job *j, const cluster *changed, const attempt *instead,
               g2p_solution **shown);
