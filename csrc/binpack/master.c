#include "binpack/master.h"

#include <string.h>

/* An item never costs more than a sheet of its own, unless stock runs out. */
static const double PENALTY = 1.01, PENALTY_WITH_LIMITS = 1000;

master *master_new(pool *p, const instance *in) {
    master *m = NEW(p, master, 1);
    *m = (master){.pool = p, .instance = in, .rest = *in, .cost_scale = 1, .penalty = PENALTY};
    m->rest.items = COPY(p, in->items, in->item_count);
    m->rest.stocks = COPY(p, in->stocks, in->stock_count);
    for (int s = 0; s < in->stock_count; s++) {
        m->cost_scale = MAX(m->cost_scale, (double)in->stocks[s].cost);
        if (is_limited(&in->stocks[s]))
            m->penalty = PENALTY_WITH_LIMITS;
    }
    m->rows = in->item_count + in->stock_count;
    m->lp = simplex_new(p, m->rows, m->penalty);
    return m;
}

void master_allow_exchanges(master *m) {
    for (const item *items = m->instance->items; m->exchanges + 1 < m->instance->item_count;
         m->exchanges++) {
        int i = m->exchanges;
        float gain = items[i].size[X] <= items[i + 1].size[X] ? 1 : -1;
        plan_open(m->pool, &m->patterns, 0, 1);
        simplex_add_column(m->lp, 0, (lp_entry[]){{i, gain}, {i + 1, -gain}}, 2);
    }
}

void master_bar_exchanges(master *m) {
    while (m->exchanges)
        simplex_allow(m->lp, --m->exchanges, false);
}

bool master_add(master *m, const plan *from, int64_t index, int stock_index) {
    int64_t count = from->patterns.at[index].count, last = m->patterns.patterns.count;
    plan_append(m->pool, &m->patterns, from, index, 1);
    LAST(m->patterns.patterns).stock = stock_index;
    task_spend(m->pool->task, 100 + 10 * count);
    /* A clash of hashes would only lose a column, and with it no bound's validity. */
    int32_t *known = map_entry(m->pool, &m->known, pattern_hash(&m->patterns, last));
    if (*known != ABSENT || !count) {
        plan_drop_last(&m->patterns);
        return false;
    }
    *known = (int32_t)last;
    int32_t *items = pattern_items(m->pool, from, index);
    m->entries.count = 0;
    for (int64_t i = 0; i < count; i++) {
        if (i == 0 || items[i] != items[i - 1])
            PUSH(m->pool, m->entries, (lp_entry){items[i], 0});
        LAST(m->entries).value++;
    }
    pool_free(m->pool, items);
    const stock *sheet = &m->instance->stocks[stock_index];
    if (is_limited(sheet))
        PUSH(m->pool, m->entries, (lp_entry){m->instance->item_count + stock_index, -1});
    simplex_add_column(m->lp, (double)sheet->cost / m->cost_scale, m->entries.at, m->entries.count);
    TALLY(m->pool->task, lp_columns);
    return true;
}

void master_add_all(master *m, const plan *from) {
    for (int64_t i = 0; i < from->patterns.count; i++)
        master_add(m, from, i, from->patterns.at[i].stock);
}

void master_reset(master *m) {
    memcpy(m->rest.items, m->instance->items, (size_t)m->rest.item_count * sizeof(item));
    memcpy(m->rest.stocks, m->instance->stocks, (size_t)m->rest.stock_count * sizeof(stock));
}

double master_solve(master *m) {
    for (int i = 0; i < m->rest.item_count; i++)
        simplex_set_demand(m->lp, i, (double)m->rest.items[i].count);
    for (int s = 0; s < m->rest.stock_count; s++)
        simplex_set_demand(m->lp, m->rest.item_count + s, -(double)m->rest.stocks[s].count);
    return simplex_solve(m->lp) * m->cost_scale;
}
