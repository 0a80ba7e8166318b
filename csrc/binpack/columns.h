/* Column generation, and the bounds that its prices give on the way (Farley, 1990). */
#pragma once

#include "binpack/pricing.h"

/* The LP passes through these in order. */
typedef enum {
    LP_FALLING,  /* it may yet raise the bound */
    LP_SETTLED,  /* it cannot, but patterns may still lower its cost */
    LP_CONVERGED /* no pattern does */
} lp_state;

typedef struct {
    pool *pool;
    const instance *instance;
    incumbent *best;
    master *master;
    pricer *pricer;
    prices strongest; /* the prices with the highest bound before rounding */
    double strength;
    double cost;          /* of the last LP solution */
    double cost_at_table; /* and when the last table was built */
    lp_state state;
    bool goes_past_proof; /* for prices, even once the incumbent is closed */
    bool uses_tables;     /* for pricing, as long as they help; then it is the exact knapsack */
    length table_unit;    /* to which they round lengths */
    int64_t allowance;    /* of work for one exact pricing */
    int64_t credit;       /* the work that heuristic pricing may take before the next */
} columns;

/* Starts from known prices, such as those of the cheap bounds. */
columns *columns_new(pool *p, const instance *in, incumbent *best, prices known);

/* Goes on for about this much work, or until the LP has reached a state. */
void columns_generate(columns *c, int64_t work, lp_state until);
