/* The set-covering LP over the patterns known so far (Gilmore and Gomory, 1965).
 *
 * There is a row for each item and then one for each stock. Costs are divided by `cost_scale`.
 */
#pragma once

#include "core/map.h"
#include "core/plan.h"
#include "core/simplex.h"

typedef struct {
    pool *pool;
    const instance *instance;
    simplex *lp;
    int rows;
    double cost_scale, penalty;
    int exchanges; /* the first columns, whose patterns are empty, while they are allowed */
    plan patterns; /* pattern i is the LP's column i */
    map known;
    LIST(lp_entry) entries;
    instance rest; /* the same, with the counts that the LP is to cover and may use */
} master;

master *master_new(pool *p, const instance *in);

/* For a new master of bars: lets an item stand in for the next shorter one. That keeps the duals in
 * the order of the lengths, and the LP converges far sooner (Valerio de Carvalho, 2005). Its
 * solution is no plan until they are barred again. */
void master_allow_exchanges(master *m);
void master_bar_exchanges(master *m);

/* Adds a pattern unless it is known, and tells whether it was new. */
bool master_add(master *m, const plan *from, int64_t index, int stock_index);
void master_add_all(master *m, const plan *from);

/* Makes `rest` the whole instance again. */
void master_reset(master *m);

/* Solves for the counts in `rest`, and returns the cost. */
double master_solve(master *m);
