#include "knapsack/shelves.h"

#include <string.h>

enum { MOST_ENTRIES = 1 << 23, MEMORY_ONE_IN = 16 };

static int by_thickness(const void *left, const void *right) {
    const shelf_item *a = left, *b = right;
    return a->thickness != b->thickness ? ORDER(a->thickness, b->thickness)
                                        : ORDER(a->shape, b->shape);
}

static shelf_item item_of(const shelves *s, int32_t index) {
    const catalogue *c = s->catalogue;
    const shape *own = &c->shapes.at[index];
    int along = s->grid->along;
    int64_t fitting = c->sheet[!along] / own->size[!along], count = c->types.at[own->type].count;
    TALLY_BY(s->pool->task, shelves_within_counts, count < fitting);
    return (shelf_item){index, (int32_t)MIN(count, fitting), own->size[along],
                        scaled(&s->grid->axes[!along], own->size[!along])};
}

shelves *shelves_new(pool *p, const catalogue *c, const grid *g) {
    int64_t count = c->shapes.count, lengths = g->axes[!g->along].span + 1;
    int64_t affordable = p->task->budget->memory_limit / MEMORY_ONE_IN / (int64_t)sizeof(int32_t);
    if (count * lengths > MIN(MOST_ENTRIES, affordable))
        return NULL;
    shelves *s = NEW(p, shelves, 1);
    *s = (shelves){p, c, g, .span = (length)lengths - 1};
    s->items = NEW(p, shelf_item, count);
    s->before = NEW(p, int32_t, lengths);
    for (int32_t i = 0; i < count; i++)
        s->items[i] = item_of(s, i);
    SORT(s->items, count, by_thickness);
    int32_t *zeros = NEW(p, int32_t, (count + 1) * lengths);
    for (shelf_item *own = s->items; own < s->items + count; own++) {
        /* Under exact stages, a shelf holds items of one thickness. */
        own->is_first = own == s->items || (c->stages.exact && own[-1].thickness != own->thickness);
        own->best = zeros + (own - s->items + 1) * lengths;
        own->below = own->is_first ? zeros : own[-1].best;
    }
    return s;
}

static void add_to_knapsack(int32_t *restrict best, const int32_t *restrict before, int count,
                            int32_t value) {
    for (int x = 0; x < count; x++)
        best[x] = MAX(best[x], before[x] + value);
}

static int32_t reduced_of(const shelves *s, const shelf_item *own) {
    return s->reduced[s->catalogue->shapes.at[own->shape].type];
}

static int point_of(const shelves *s, const shelf_item *own) {
    return (int)offset_inside(&s->grid->axes[s->grid->along], own->thickness);
}

/* Lots of 1, 2, 4 and so on add up to any number of copies. */
static void add_item(shelves *s, const shelf_item *own) {
    size_t bytes = (size_t)(s->span + 1) * sizeof(int32_t);
    memcpy(own->best, own->below, bytes);
    for (int32_t lot = 1, left = own->copies; (lot = MIN(lot, left)); left -= lot, lot *= 2) {
        memcpy(s->before, own->best, bytes);
        add_to_knapsack(own->best + lot * own->size, s->before, s->span + 1 - lot * own->size,
                        lot * reduced_of(s, own));
        task_spend(s->pool->task, 20 + s->span / 2);
    }
}

void shelves_fill(shelves *s, const int32_t *reduced, int32_t *row) {
    s->reduced = reduced;
    for (const shelf_item *own = s->items; own < s->items + s->catalogue->shapes.count; own++) {
        add_item(s, own);
        row[point_of(s, own)] = MAX(row[point_of(s, own)], own->best[s->span]);
    }
}

static void place_row(const shelves *s, const shelf_item *own, const length at[2], int64_t *counts,
                      plan *out) {
    int axis = !s->grid->along;
    length next[2] = {at[X], at[Y]}, left = s->span;
    for (int32_t value = own->best[left]; value; own--) {
        const shape *placed = &s->catalogue->shapes.at[own->shape];
        const item_type *type = &s->catalogue->types.at[placed->type];
        for (; own->below[left] != value; left -= own->size, value -= reduced_of(s, own)) {
            if (++counts[placed->type] <= type->count && out)
                plan_place(s->pool, out, type->item, next, placed->rotated);
            next[axis] += placed->size[axis];
        }
        if (own->is_first)
            break;
    }
}

bool shelves_place(const shelves *s, int point, int32_t value, const length at[2], int64_t *counts,
                   plan *out) {
    for (const shelf_item *own = s->items; own < s->items + s->catalogue->shapes.count; own++)
        if (own->best[s->span] == value && point_of(s, own) == point) {
            place_row(s, own, at, counts, out);
            return true;
        }
    return false;
}
