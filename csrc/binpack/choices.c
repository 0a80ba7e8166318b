#include "binpack/choices.h"

#include "core/sort.h"
#include "knapsack/patterns.h"

static void add_choice(pool *p, choices *c, const instance *in, int32_t index, int64_t capacity) {
    const pattern *source = &c->patterns.patterns.at[index];
    int32_t *items = pattern_items(p, &c->patterns, index);
    choice one = {.first_use = c->uses.count, .pattern = index, .stock = source->stock};
    for (int64_t i = 0; i < source->count; i++) {
        if (i == 0 || items[i] != items[i - 1])
            PUSH(p, c->uses, (use){items[i], 0});
        LAST(c->uses).copies++;
        one.worth += in->items[items[i]].profit;
    }
    one.use_count = (int32_t)(c->uses.count - one.first_use);
    one.waste = 1 - (float)one.worth / (float)MAX(capacity, 1);
    pool_free(p, items);
    PUSH(p, c->all, one);
}

static int by_waste(const void *left, const void *right) {
    const choice *a = left, *b = right;
    if (a->waste != b->waste)
        return ORDER(a->waste, b->waste);
    return a->use_count != b->use_count ? ORDER(b->use_count, a->use_count)
                                        : ORDER(a->pattern, b->pattern);
}

void choices_list(pool *p, choices *out, const instance *in, const int64_t *capacities,
                  const wide *least_worth) {
    for (int s = 0; s < in->stock_count; s++) {
        if (least_worth[s] > capacities[s])
            continue;
        instance sheet = *in;
        sheet.stocks += s;
        sheet.stock_count = 1;
        int64_t first = out->patterns.patterns.count;
        every_pattern(p, &sheet, (int64_t)MAX(least_worth[s], 0), p, &out->patterns);
        for (int64_t i = first; i < out->patterns.patterns.count; i++) {
            out->patterns.patterns.at[i].stock = s;
            add_choice(p, out, in, (int32_t)i, capacities[s]);
        }
    }
    sort_in_steps(p, out->all.at, out->all.count, sizeof(choice), by_waste);
}
