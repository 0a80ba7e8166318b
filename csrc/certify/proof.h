/* The hints from which a separate program can redo a bound; docs/certificates.md has the argument.
 *
 * Each item has a weight, and each stock a capacity with a rule by which no sheet holds more.
 */
#pragma once

#include "binpack/dual_functions.h"

typedef enum { BY_AREA, BY_SCALES, BY_SLICES, BY_KNAPSACK, BY_MIDDLE } rule;

/* The verifier's table of lengths has an entry for each. */
enum { LONGEST_SIDE_IN_TABLES = 5000000 };

typedef struct {
    rule rule;
    scales scales;
    uint64_t shrink[2]; /* of the tables' grid, in units of 2^-32 */
    int shift;          /* for the tables, weights are multiplied by 2 to this power */
    int32_t *values;    /* by item */
} sheet_proof;

typedef struct {
    int64_t bound;
    prices prices;
    sheet_proof *sheets; /* by stock */
} proof;

/* By area, for every stock. */
static inline proof proof_new(pool *p, const instance *in) {
    prices pr = prices_new(p, in);
    return (proof){0, pr, NEW(p, sheet_proof, in->stock_count)};
}
