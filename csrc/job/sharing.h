/* Deals counted stock out among the materials of a cluster, such as two thicknesses of oak.
 *
 * A branch and bound on how many sheets each may take. Solving each by itself, within the caps of a
 * branch, relaxes that branch: so the bounds add up to a bound, and one shortage rules the branch
 * out. Where the plans together take too much, one material either takes fewer sheets or is
 * promised them.
 */
#pragma once

#include "job/state.h"

typedef struct {
    stock **stocks; /* by member, then by its rows; null for the job's own */
    double until;
    int64_t work; /* of each search; 0 for first plans alone */
    bool is_told;
} terms;

/* Also takes a cluster of one. Where there are plans already, its searches start from them, and a
 * limit may leave the attempt without any. */
attempt solve_cluster(job *j, cluster *c, terms t);
