/* The making of one certificate from start to end. */
#pragma once

#include "core/problem.h"
#include "core/request.h"

struct g2p_certificate {
    pool pool;
    int64_t bound;
    char *json;
};

/* Works as g2p_certify does. */
int run_certifying(const request *asked, const g2p_problem *problem, int64_t bound,
                   g2p_certificate **certificate);
