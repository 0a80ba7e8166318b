#include "binpack/prices.h"

#include <string.h>

/* With many stock sizes the search for whole sheets gives up, and fractions of sheets remain. */
enum { MOST_NODES = 20000 };

prices prices_new(pool *p, const instance *in) {
    int64_t *items = NEW(p, int64_t, in->item_count);
    return (prices){items, NEW(p, int64_t, in->stock_count)};
}

void prices_copy(const instance *in, prices to, prices from) {
    memcpy(to.items, from.items, (size_t)in->item_count * sizeof *to.items);
    memcpy(to.capacities, from.capacities, (size_t)in->stock_count * sizeof *to.capacities);
}

wide prices_total(const instance *in, prices pr) {
    wide total = 0;
    for (int i = 0; i < in->item_count; i++)
        total += (wide)pr.items[i] * in->items[i].count;
    return total;
}

/* The stocks by falling capacity for their cost. The caller frees the list. */
static int32_t *stock_by_merit(pool *p, const instance *in, const int64_t *capacities) {
    int32_t *order = NEW(p, int32_t, in->stock_count);
    for (int32_t s = 0; s < in->stock_count; s++) {
        int at = s;
        for (; at > 0 && capacities[s] &&
               (!capacities[order[at - 1]] ||
                (wide)capacities[s] * in->stocks[order[at - 1]].cost >
                    (wide)capacities[order[at - 1]] * in->stocks[s].cost);
             at--)
            order[at] = order[at - 1];
        order[at] = s;
    }
    return order;
}

/* At least the most capacity that `most_cost` can buy from `counts`; -1 if it is negative. */
static wide capacity_for(const instance *in, const int64_t *capacities, const int32_t *order,
                         const int64_t *counts, int64_t most_cost) {
    wide capacity = 0;
    if (most_cost < 0)
        return -1;
    for (int64_t i = 0, left = most_cost; i < in->stock_count; i++) {
        int64_t cost = in->stocks[order[i]].cost, count = counts[order[i]];
        if (cost > most_cost)
            continue;
        if ((wide)cost * count > left)
            return capacity + (wide)capacities[order[i]] * left / cost;
        left -= cost * count;
        capacity += (wide)capacities[order[i]] * count;
    }
    return capacity;
}

void least_worths(pool *p, const instance *in, const int64_t *capacities, int64_t *counts,
                  int64_t most_cost, wide total, wide *least) {
    int32_t *order = stock_by_merit(p, in, capacities);
    for (int s = 0; s < in->stock_count; s++) {
        wide others = -1;
        if (counts[s]-- > 0)
            others = capacity_for(in, capacities, order, counts, most_cost - in->stocks[s].cost);
        counts[s]++;
        least[s] = others < 0 ? INCOMPLETE : total - others;
    }
    pool_free(p, order);
    task_spend(p->task, 20 * in->stock_count * in->stock_count);
}

typedef struct {
    const instance *instance;
    const int64_t *capacities;
    const int32_t *order;
    int64_t nodes;
    wide least;
} purchase;

/* The least cost if sheets could be split, using the stocks from place `from` on. */
static wide split_cost(const purchase *b, int from, wide total) {
    wide cost = 0;
    for (int i = from; i < b->instance->stock_count && total > 0; i++) {
        const stock *s = &b->instance->stocks[b->order[i]];
        int64_t capacity = b->capacities[b->order[i]];
        if ((wide)capacity * s->count >= total)
            return cost + total / capacity * s->cost +
                   divide_up(total % capacity * s->cost, capacity);
        cost += capacity ? (wide)s->cost * s->count : 0;
        total -= (wide)capacity * s->count;
    }
    return total > 0 ? INCOMPLETE : cost;
}

static void buy(purchase *b, int from, wide total, wide spent) {
    if (total <= 0) {
        b->least = MIN(b->least, spent);
        return;
    }
    if (from == b->instance->stock_count || !b->capacities[b->order[from]])
        return;
    const stock *s = &b->instance->stocks[b->order[from]];
    int64_t capacity = b->capacities[b->order[from]];
    for (wide k = MIN(divide_up(total, capacity), s->count); k >= 0 && b->nodes++ < MOST_NODES;
         k--) {
        wide rest = total - k * capacity;
        if (spent + k * s->cost + split_cost(b, from + 1, rest) < b->least)
            buy(b, from + 1, rest, spent + k * s->cost);
        else if (rest > 0)
            break; /* fewer sheets of the best stock only raise the split cost */
    }
}

int64_t cost_unit(const instance *in) {
    int64_t unit = 0;
    for (int s = 0; s < in->stock_count; s++)
        unit = common_divisor(unit, in->stocks[s].cost);
    return MAX(unit, 1);
}

/* At most the least cost of sheets whose capacities reach `total`; INCOMPLETE if none do. */
static int64_t cost_for(pool *p, const instance *in, const int64_t *capacities, wide total) {
    int32_t *order = stock_by_merit(p, in, capacities);
    purchase b = {in, capacities, order, .least = INCOMPLETE};
    buy(&b, 0, total, 0);
    wide cost = b.nodes < MOST_NODES ? b.least : split_cost(&b, 0, total);
    pool_free(p, order);
    task_spend(p->task, 100 + 20 * b.nodes * in->stock_count);
    return (int64_t)MIN(divide_up(cost, cost_unit(in)) * cost_unit(in), INCOMPLETE);
}

int64_t prices_cost(pool *p, const instance *in, prices pr) {
    for (int s = 0; s < in->stock_count; s++)
        if (!is_limited(&in->stocks[s]) && !in->stocks[s].cost && pr.capacities[s])
            return 0;
    return cost_for(p, in, pr.capacities, prices_total(in, pr));
}

prices prices_of_shortage(pool *p, const instance *in, prices pr) {
    prices scarce = prices_new(p, in);
    prices_copy(in, scarce, pr);
    for (int s = 0; s < in->stock_count; s++) {
        if (is_limited(&in->stocks[s]))
            continue;
        scarce.capacities[s] = 0;
        for (int i = 0; i < in->item_count; i++)
            if (item_fits(&in->items[i], in->stocks[s].size, in->stages))
                scarce.items[i] = 0;
        task_spend(p->task, 5 * in->item_count);
    }
    return scarce;
}

int64_t prices_bound(pool *p, const instance *in, prices pr) {
    prices scarce = prices_of_shortage(p, in, pr);
    wide missing = prices_total(in, scarce);
    for (int s = 0; s < in->stock_count; s++)
        missing -= (wide)scarce.capacities[s] * in->stocks[s].count;
    pool_free(p, scarce.items);
    pool_free(p, scarce.capacities);
    p->task->counters[COUNTER_shortage_by_prices] += missing > 0;
    return missing > 0 ? INCOMPLETE : cost_for(p, in, pr.capacities, prices_total(in, pr));
}
