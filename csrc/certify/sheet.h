/* Hints for one sheet: the knapsack on an instance's first stock, with the weights as profits. */
#pragma once

#include "certify/proof.h"

/* The capacity that needs no table. */
int64_t capacity_by_area(pool *p, const instance *sheet);

/* Looks for tables with which the verifier can soon show a capacity of `wanted`. Failing that, it
 * takes the least for which it finds some. The hints come from `p`. Both results are valid at every
 * moment, in case a limit ends the search. */
void certify_sheet(pool *p, const instance *sheet, int64_t wanted, int64_t *capacity,
                   sheet_proof *out);

/* The same where that sheet is the whole proof. With no time limit, this one may take long. */
void certify_only_sheet(pool *p, const instance *sheet, int64_t wanted, int64_t *capacity,
                        sheet_proof *out);

/* The same for every stock, from the weighing's own prices and capacities, which may rise. */
void certify_capacities(pool *p, const instance *in, weighing *w);

/* The tables with which the verifier can list every pattern of at least this weight. */
void certify_listing(pool *p, const instance *sheet, int64_t least, sheet_proof *out);

/* The instance with one stock, and with these weights as its profits. */
instance weighted_sheet(pool *p, const instance *in, const int64_t *weights, stock *one);

bool suits_tables_of_lengths(const instance *in);
