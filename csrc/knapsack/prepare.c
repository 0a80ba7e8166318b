#include "knapsack/prepare.h"

/* Dominators are sought among this many of the densest types, which keeps the search linear. */
enum { MOST_DOMINATORS = 2000 };

/* No more copies fit: a grid is best for one orientation, and area bounds a mix of both. */
static int64_t most_copies(const item *it, const length sheet[2], stage_rule stages) {
    int64_t most = 0;
    for (int rotated = 0; rotated <= it->may_rotate; rotated++) {
        length size[2];
        oriented_size(it, rotated, size);
        if (can_be_cut(size, sheet, stages))
            most = most ? area_of(sheet) / area_of(size)
                        : (int64_t)(sheet[X] / size[X]) * (sheet[Y] / size[Y]);
    }
    return most;
}

static int by_density(const void *left, const void *right) {
    const item_type *a = left, *b = right;
    int order = ORDER((wide)b->profit * a->area, (wide)a->profit * b->area);
    return order ? order : ORDER(a->item, b->item);
}

/* Whether `a` can take the place of `b` in any layout, for no less profit. */
static bool can_replace(const item *a, const item *b) {
    stage_rule any = {0};
    length turned[2] = {b->size[Y], b->size[X]};
    return a->profit >= b->profit && item_fits(a, b->size, any) &&
           (!b->may_rotate || item_fits(a, turned, any));
}

/* Swapping an item for an earlier type that can replace it loses nothing, so some optimal solution
 * uses a type only after all copies of those. Their area then limits its count. */
static int64_t copies_after_dominators(const catalogue *c, int64_t index) {
    const item_type *type = &c->types.at[index];
    const item *items = c->instance->items;
    int64_t area = area_of(c->sheet);
    for (int64_t i = 0; i < MIN(index, MOST_DOMINATORS); i++) {
        const item_type *better = &c->types.at[i];
        if (!can_replace(&items[better->item], &items[type->item]))
            continue;
        area -= better->count * better->area;
        /* A type that is not scarce never runs out. */
        if (!better->scarce || area < type->area)
            return 0;
    }
    return MIN(type->count, area / type->area);
}

static void drop_dominated(pool *p, catalogue *c) {
    /* Last first, so that each type is judged by the full counts of the earlier ones. */
    for (int64_t i = c->types.count - 1; i >= 0; i--) {
        item_type *type = &c->types.at[i];
        int64_t copies = copies_after_dominators(c, i);
        if (copies < type->count) {
            TALLY(p->task, types_dominated);
            type->count = copies;
            type->scarce = true;
        }
        task_spend(p->task, 3 * MIN(i, MOST_DOMINATORS));
    }
    int64_t kept = 0;
    for (int64_t i = 0; i < c->types.count; i++)
        if (c->types.at[i].count)
            c->types.at[kept++] = c->types.at[i];
    c->types.count = kept;
}

static catalogue *list_types(pool *p, const instance *in, bool every_pattern) {
    catalogue *c = NEW(p, catalogue, 1);
    const length *sheet = in->stocks->size;
    *c = (catalogue){.instance = in, .sheet = {sheet[X], sheet[Y]}, .stages = in->stages};
    for (int32_t i = 0; i < in->item_count; i++) {
        const item *it = &in->items[i];
        int64_t most = most_copies(it, sheet, in->stages);
        if (!most || !it->count || (!it->profit && !every_pattern))
            continue;
        if (most < it->count)
            TALLY(p->task, counts_capped);
        PUSH(p, c->types,
             (item_type){.item = i,
                         .count = MIN(it->count, most),
                         .profit = it->profit,
                         .area = area_of(it->size),
                         .scarce = every_pattern || it->count < most});
    }
    SORT(c->types.at, c->types.count, by_density);
    task_spend(p->task, 100 * c->types.count);
    return c;
}

catalogue *prepare_undominated(pool *p, const instance *in) {
    catalogue *c = list_types(p, in, false);
    catalogue_finish(p, c);
    return c;
}

catalogue *prepare(pool *p, const instance *in, bool every_pattern) {
    catalogue *c = list_types(p, in, every_pattern);
    /* Under exact stages a smaller item cannot stand in: it would need a trimming cut. */
    if (!every_pattern && !in->stages.exact)
        drop_dominated(p, c);
    catalogue_finish(p, c);
    return c;
}

int64_t area_bound(const catalogue *c, int64_t area, double *density) {
    int64_t profit = 0;
    for (int64_t i = 0; i < c->types.count; i++) {
        const item_type *type = &c->types.at[i];
        *density = (double)type->profit / (double)type->area;
        if (type->count * type->area > area)
            return profit + (int64_t)((wide)area * type->profit / type->area);
        area -= type->count * type->area;
        profit += type->count * type->profit;
    }
    return profit;
}

void area_multipliers(const catalogue *c, double *multipliers) {
    double density = 0;
    area_bound(c, area_of(c->sheet), &density);
    for (int64_t i = 0; i < c->types.count; i++) {
        const item_type *type = &c->types.at[i];
        double beyond = (double)type->profit - density * (double)type->area;
        multipliers[i] = type->scarce ? MAX(beyond, 0) : 0;
    }
}

/* A type fits if it is within `most` along `axes` of the two axes. */
static inline bool area_reaches(const catalogue *c, int64_t area, const length most[2], int axes,
                                const uint64_t *counts, int64_t needed) {
    for (int64_t i = 0; needed > 0 && i < c->types.count; i++) {
        const item_type *type = &c->types.at[i];
        bool fits = (type->least[X] <= most[X]) + (type->least[Y] <= most[Y]) >= axes;
        int64_t copies = fits * copies_left(type, counts);
        if (copies * type->area > area)
            return (wide)area * type->profit >= (wide)needed * type->area;
        area -= copies * type->area;
        needed -= copies * type->profit;
    }
    return needed <= 0;
}

bool area_can_add(const catalogue *c, const length size[2], const uint64_t *counts,
                  int64_t needed) {
    length spare[2] = {c->sheet[X] - size[X], c->sheet[Y] - size[Y]};
    return area_reaches(c, area_of(c->sheet) - area_of(size), spare, 1, counts, needed);
}

bool area_can_fill(const catalogue *c, const length size[2], const uint64_t *counts,
                   int64_t needed) {
    return area_reaches(c, area_of(size), size, 2, counts, needed);
}
