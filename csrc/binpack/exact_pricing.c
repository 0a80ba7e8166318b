#include "binpack/exact_pricing.h"

/* Enough copies to fill the sheet, unless their profits would add up to too much. */
static void lift_count(const instance *sheet, item *it) {
    int64_t most = area_of(sheet->stocks->size) / area_of(it->size);
    if (it->count && most <= G2P_MAX_PIECES / sheet->item_count &&
        (wide)most * it->profit <= G2P_MAX_TOTAL / sheet->item_count)
        it->count = MAX(it->count, most);
}

/* Moves a pattern to `out` without its surplus items, and puts back their counts. Tells whether
 * there were any. */
static bool take_surplus_out(pool *p, const instance *sheet, item *relaxed, const plan *found,
                             plan *out) {
    int64_t *used = NEW(p, int64_t, sheet->item_count);
    plan_open(p, out, 0, 1);
    for (int64_t i = 0; i < found->placements.count; i++) {
        const placement *part = &found->placements.at[i];
        if (++used[part->item] <= sheet->items[part->item].count)
            plan_place(p, out, part->item, part->at, part->rotated);
        else
            relaxed[part->item].count = sheet->items[part->item].count;
    }
    pool_free(p, used);
    return LAST(out->patterns).count < found->placements.count;
}

int64_t knapsack_relaxed(pool *p, const instance *sheet, int64_t wanted, int64_t work, item *lifted,
                         plan *out) {
    task *t = p->task;
    instance relaxed = *sheet;
    relaxed.items = lifted;
    bool is_lifted = task_settings(t)->test_relaxed_counts;
    for (int i = 0; i < sheet->item_count; i++) {
        lifted[i] = sheet->items[i];
        lift_count(sheet, &lifted[i]);
        is_lifted |= lifted[i].count > sheet->items[i].count;
    }
    if (!is_lifted)
        return G2P_MAX_TOTAL;
    plan found = {0};
    int64_t bound = G2P_MAX_TOTAL, end = t->work + work;
    do {
        plan_clear(&found);
        int64_t most = knapsack_within(p, &relaxed, wanted, end - t->work, &found);
        bound = MIN(bound, most);
    } while (bound >= wanted && take_surplus_out(p, sheet, lifted, &found, out) && t->work < end);
    TALLY_BY(t, bound_by_relaxed_counts, bound < wanted);
    return bound;
}
