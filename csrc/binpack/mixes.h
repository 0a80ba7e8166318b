/* With several stocks, the LP buys fractions of sheets. This goes through the whole numbers.
 *
 * A mix is a number of sheets of each stock. Every plan has one, and under any valid prices its
 * capacity reaches the price of all items. All mixes that would beat the best plan are listed by
 * rising cost. The LP is solved within the cheapest: either its prices rule that mix out, and many
 * others with it, or a dive looks for a plan in it. The cheapest that is not ruled out is a bound.
 */
#pragma once

#include "binpack/columns.h"

typedef struct mixes mixes;

/* Takes its first prices, and from time to time its patterns, from the LP without limits. */
mixes *mixes_new(pool *p, const columns *free_lp);

/* Goes on until it has dived once, or for about this much work. Tells whether it dived, and then
 * `out` holds the sheets that it got to. */
bool mixes_advance(mixes *m, int64_t work, pool *out_pool, plan *out);

/* Puts the cheapest mixes to the exact search, for at most this much work. Tells whether it found
 * sheets for all items that have a price. */
bool mixes_search(mixes *m, int64_t work, pool *out_pool, plan *out);

/* Whether it has all the mixes that could beat the best plan, so that its search is a full one. */
bool mixes_are_listed(const mixes *m);

/* How many searches have begun since one ruled out a mix. */
int mixes_idle_searches(const mixes *m);

/* ---- For a certificate, which takes one mix at a time, and rules out only what it can show ----
 */

/* Lists the mixes that cost less than this, and pass the first prices. */
void mixes_list(mixes *m, int64_t below);

/* Of the mixes that are left; with none, the cost that they were listed below. */
int64_t mixes_least_cost(mixes *m);

/* Solves the LP within that mix until it has converged or its prices refute the mix. Returns the
 * instance with the mix as its stock. */
const instance *mixes_price_cheapest(mixes *m, prices out);

/* Rules out every mix whose capacities fall short of the items' price. */
void mixes_add_test(mixes *m, prices pr);
void mixes_rule_out_cheapest(mixes *m);
