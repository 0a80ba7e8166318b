#include "binpack/node_lp.h"

#include <string.h>

/* For an item that no candidate covers, in the dearest sheets. */
static const double PENALTY = 8;
static const double PRICE_SCALE = 1 << 26;

node_lp *node_lp_new(pool *p, const instance *in, const choices *c) {
    node_lp *n = NEW(p, node_lp, 1);
    *n = (node_lp){.pool = p, .instance = in, .choices = c, .cost_scale = 1};
    n->lp = simplex_new(p, in->item_count + in->stock_count, PENALTY);
    n->prices = prices_new(p, in);
    n->columns = memset(NEW(p, int32_t, c->all.count), -1, (size_t)c->all.count * sizeof(int32_t));
    n->is_wanted = NEW(p, bool, c->all.count);
    n->worths = NEW(p, int64_t, c->all.count);
    n->values = NEW(p, float, c->all.count);
    for (int s = 0; s < in->stock_count; s++)
        n->cost_scale = MAX(n->cost_scale, (double)in->stocks[s].cost);
    return n;
}

static void add_column(node_lp *n, int32_t index) {
    const choice *one = &n->choices->all.at[index];
    const stock *sheet = &n->instance->stocks[one->stock];
    n->entries.count = 0;
    for (const use *u = uses_of(n->choices, one), *end = u + one->use_count; u < end; u++)
        PUSH(n->pool, n->entries, (lp_entry){u->item, (float)u->copies});
    if (is_limited(sheet))
        PUSH(n->pool, n->entries, (lp_entry){n->instance->item_count + one->stock, -1});
    simplex_add_column(n->lp, (double)sheet->cost / n->cost_scale, n->entries.at, n->entries.count);
    n->columns[index] = (int32_t)PUSH(n->pool, n->owners, index);
}

/* The demands change first and the columns then, so that each step starts from a feasible basis,
 * of the dual or of the primal. */
static void update(node_lp *n, const int64_t *left, const int32_t *candidates, int64_t count) {
    const instance *in = n->instance;
    for (int row = 0; row < in->item_count + in->stock_count; row++)
        simplex_set_demand(n->lp, row, (double)(row < in->item_count ? left[row] : -left[row]));
    if (n->owners.count)
        simplex_solve(n->lp);
    for (int64_t k = 0; k < count; k++) {
        n->is_wanted[candidates[k]] = true;
        if (n->columns[candidates[k]] < 0)
            add_column(n, candidates[k]);
    }
    for (int32_t column = 0; column < n->owners.count; column++) {
        simplex_allow(n->lp, column, n->is_wanted[n->owners.at[column]]);
        n->is_wanted[n->owners.at[column]] = false;
    }
    task_spend(n->pool->task, 3 * n->owners.count);
    simplex_solve(n->lp);
}

static void take_prices(node_lp *n, const int64_t *left, const int32_t *candidates, int64_t count) {
    const double *duals = simplex_duals(n->lp);
    n->total = 0;
    for (int i = 0; i < n->instance->item_count; i++) {
        n->prices.items[i] = duals[i] > 0 ? (int64_t)(MIN(duals[i], PENALTY) * PRICE_SCALE) : 0;
        n->total += (wide)n->prices.items[i] * left[i];
    }
    memset(n->prices.capacities, 0, (size_t)n->instance->stock_count * sizeof(int64_t));
    for (int64_t k = 0; k < count; k++) {
        const choice *one = &n->choices->all.at[candidates[k]];
        int64_t worth = 0;
        for (const use *u = uses_of(n->choices, one), *end = u + one->use_count; u < end; u++)
            worth += u->copies * n->prices.items[u->item];
        n->worths[candidates[k]] = worth;
        n->values[candidates[k]] = 0;
        n->prices.capacities[one->stock] = MAX(n->prices.capacities[one->stock], worth);
    }
    task_spend(n->pool->task, 12 * count);
}

void node_lp_solve(node_lp *n, const int64_t *left, const int32_t *candidates, int64_t count) {
    update(n, left, candidates, count);
    take_prices(n, left, candidates, count);
    for (int place = 0; place < n->instance->item_count + n->instance->stock_count; place++) {
        double value;
        int32_t column = simplex_basic(n->lp, place, &value);
        if (column >= 0)
            n->values[n->owners.at[column]] = (float)value;
    }
}
