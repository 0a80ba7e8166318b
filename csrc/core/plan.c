#include "core/plan.h"

#include <string.h>

#include "core/map.h"

void plan_open(pool *p, plan *pl, int stock_index, int64_t copies) {
    PUSH(p, pl->patterns, (pattern){stock_index, copies, pl->placements.count, 0});
}

void plan_place(pool *p, plan *pl, int32_t item_index, const length at[2], bool rotated) {
    PUSH(p, pl->placements, (placement){item_index, {at[X], at[Y]}, rotated});
    LAST(pl->patterns).count++;
}

void plan_append(pool *p, plan *pl, const plan *from, int64_t index, int64_t copies) {
    pattern source = from->patterns.at[index];
    plan_open(p, pl, source.stock, copies);
    for (int64_t i = 0; i < source.count; i++) {
        placement part = from->placements.at[source.first + i];
        plan_place(p, pl, part.item, part.at, part.rotated);
    }
}

/* Adds one copy without the items that are no longer needed, or as many as are needed in full. */
static int64_t add_alike(pool *p, plan *pl, const plan *from, int64_t index, int64_t copies,
                         item *rest) {
    const pattern *source = &from->patterns.at[index];
    plan_open(p, pl, source->stock, 1);
    for (int64_t i = 0; i < source->count; i++) {
        const placement *part = &from->placements.at[source->first + i];
        if (rest[part->item].count > 0) {
            plan_place(p, pl, part->item, part->at, part->rotated);
            rest[part->item].count--;
        }
    }
    pattern *added = &LAST(pl->patterns);
    if (!added->count) {
        plan_drop_last(pl);
        return 0;
    }
    int32_t *items = pattern_items(p, pl, pl->patterns.count - 1);
    int64_t more = copies - 1;
    for (int64_t i = 0, run = 0; i < added->count; i++) {
        run = i > 0 && items[i] == items[i - 1] ? run + 1 : 1;
        more = MIN(more, rest[items[i]].count / run);
    }
    for (int64_t i = 0; i < added->count; i++)
        rest[items[i]].count -= more;
    pool_free(p, items);
    return added->copies += more;
}

int64_t plan_add_needed(pool *p, plan *pl, const plan *from, int64_t index, int64_t copies,
                        item *rest) {
    int64_t left = copies;
    for (int64_t added = 1; left > 0 && added; left -= added)
        added = add_alike(p, pl, from, index, left, rest);
    return copies - left;
}

void plan_copy(pool *p, plan *to, const plan *from) {
    plan_clear(to);
    for (int64_t i = 0; i < from->patterns.count; i++)
        plan_append(p, to, from, i, from->patterns.at[i].copies);
}

void plan_drop_last(plan *pl) {
    pl->placements.count = POP(pl->patterns).first;
}

int64_t plan_profit(const instance *in, const plan *pl) {
    int64_t profit = 0;
    for (int64_t i = 0; i < pl->placements.count; i++)
        profit += in->items[pl->placements.at[i].item].profit;
    return profit;
}

int64_t plan_cost(const instance *in, const plan *pl) {
    int64_t cost = 0;
    for (int64_t i = 0; i < pl->patterns.count; i++)
        cost += pl->patterns.at[i].copies * in->stocks[pl->patterns.at[i].stock].cost;
    return cost;
}

length plan_extent(const instance *in, const plan *pl, int axis) {
    length extent = 0;
    for (int64_t i = 0; i < pl->placements.count; i++) {
        const placement *part = &pl->placements.at[i];
        extent = MAX(extent, part->at[axis] + in->items[part->item].size[axis ^ part->rotated]);
    }
    return extent;
}

int64_t pattern_area(const instance *in, const plan *pl, int64_t index) {
    const pattern *sheet = &pl->patterns.at[index];
    int64_t area = 0;
    for (int64_t i = 0; i < sheet->count; i++)
        area += area_of(in->items[pl->placements.at[sheet->first + i].item].size);
    return area;
}

int64_t emptiest_pattern(const instance *in, const plan *pl) {
    int64_t emptiest = 0, most_waste = -1;
    for (int64_t i = 0; i < pl->patterns.count; i++) {
        int64_t waste =
            area_of(in->stocks[pl->patterns.at[i].stock].size) - pattern_area(in, pl, i);
        if (waste > most_waste) {
            emptiest = i;
            most_waste = waste;
        }
    }
    return emptiest;
}

uint64_t pattern_hash(const plan *pl, int64_t index) {
    const pattern *sheet = &pl->patterns.at[index];
    uint64_t hash = hash_key(-2 - sheet->stock);
    for (int64_t i = 0; i < sheet->count; i++)
        hash += hash_key(pl->placements.at[sheet->first + i].item);
    return hash;
}

static int by_number(const void *left, const void *right) {
    return ORDER(*(const int32_t *)left, *(const int32_t *)right);
}

int32_t *pattern_items(pool *p, const plan *pl, int64_t index) {
    const pattern *sheet = &pl->patterns.at[index];
    int32_t *items = NEW(p, int32_t, sheet->count);
    for (int64_t i = 0; i < sheet->count; i++)
        items[i] = pl->placements.at[sheet->first + i].item;
    SORT(items, sheet->count, by_number);
    task_spend(p->task, 50 + 40 * sheet->count);
    return items;
}

bool patterns_alike(pool *p, const plan *pl, int64_t a, int64_t b) {
    const pattern *first = &pl->patterns.at[a], *second = &pl->patterns.at[b];
    if (first->stock != second->stock || first->count != second->count)
        return false;
    int32_t *these = pattern_items(p, pl, a), *those = pattern_items(p, pl, b);
    bool alike = memcmp(these, those, (size_t)first->count * sizeof *these) == 0;
    pool_free(p, these);
    pool_free(p, those);
    return alike;
}

/* Folds the latest pattern into an earlier one with the same stock and items, if there is one. */
static void merge_last(pool *p, map *known, plan *out) {
    int32_t last = (int32_t)out->patterns.count - 1;
    int32_t *twin = map_entry(p, known, pattern_hash(out, last));
    if (*twin == ABSENT) {
        *twin = last;
    } else if (patterns_alike(p, out, *twin, last)) {
        out->patterns.at[*twin].copies += out->patterns.at[last].copies;
        plan_drop_last(out);
    }
}

void plan_merge_alike(pool *p, plan *out, const plan *from) {
    map known = {0};
    plan_clear(out);
    for (int64_t i = 0; i < from->patterns.count; i++) {
        plan_append(p, out, from, i, from->patterns.at[i].copies);
        merge_last(p, &known, out);
    }
    pool_free(p, known.slots);
}

typedef struct {
    pattern pattern;
    int64_t used, whole;
} filled_pattern;

static int by_fill(const void *left, const void *right) {
    const filled_pattern *a = left, *b = right;
    int order = ORDER((wide)b->used * a->whole, (wide)a->used * b->whole);
    return order ? order : ORDER(a->pattern.first, b->pattern.first);
}

void plan_sort_by_fill(pool *p, const instance *in, plan *pl, bool keep_last) {
    int64_t count = MAX(pl->patterns.count - keep_last, 0);
    filled_pattern *sorted = NEW(p, filled_pattern, count);
    for (int64_t i = 0; i < count; i++) {
        pattern one = pl->patterns.at[i];
        sorted[i] =
            (filled_pattern){one, pattern_area(in, pl, i), area_of(in->stocks[one.stock].size)};
    }
    SORT(sorted, count, by_fill);
    for (int64_t i = 0; i < count; i++)
        pl->patterns.at[i] = sorted[i].pattern;
    pool_free(p, sorted);
}
