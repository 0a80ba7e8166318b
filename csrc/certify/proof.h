/* The hints from which a separate program can redo a bound; docs/certificates.md has the argument.
 *
 * Each item has a weight, and each stock a capacity with a rule by which no sheet holds more.
 */
#pragma once

#include "binpack/dual_functions.h"
#include "binpack/journal.h"
#include "shelves/shelf_tree.h"

typedef enum { BY_AREA, BY_SCALES, BY_SLICES, BY_KNAPSACK, BY_MIDDLE } rule;

/* The verifier's table of lengths has an entry for each. */
enum { LONGEST_SIDE_IN_TABLES = 5000000 };

typedef struct {
    rule rule;
    scales scales;
    uint64_t shrink[2]; /* of the tables' grid, in units of 2^-32 */
    int shift;          /* for the tables, weights are multiplied by 2 to this power */
    int32_t *values;    /* by item */
    bool *is_lifted;    /* by item, or null: the rule holds however many copies there are */
} sheet_proof;

typedef struct {
    prices prices;
    sheet_proof *sheets; /* by stock */
    /* Unless it is null, the weighing is for this one mix, and a search shows that it has no plan.
     */
    int64_t *mix;
    journal steps;
} weighing;

typedef struct {
    int64_t bound;
    weighing first;
    LIST(weighing) cases; /* for the mixes of stock that the first leaves */
    shelf_proof shelves;  /* in place of all these, if it has steps */
} proof;

/* By area, for every stock. */
static inline weighing weighing_new(pool *p, const instance *in) {
    prices pr = prices_new(p, in);
    return (weighing){pr, NEW(p, sheet_proof, in->stock_count), .steps.pool = p};
}

static inline proof proof_new(pool *p, const instance *in) {
    return (proof){.first = weighing_new(p, in)};
}
