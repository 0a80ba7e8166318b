#include "knapsack/corners.h"

enum { MOST_IN_LINE = 63 }; /* its square is within the classes */

static void rooms_beside(const catalogue *c, const corner *k, room parts[2]) {
    const length *size = k->shape->size;
    room sheet = whole_sheet(c->sheet, X);
    room_split(&sheet, (length[2]){k->copies[X] * size[X], k->copies[Y] * size[Y]}, k->first_axis,
               parts);
}

/* The rest of the corner's own strip is cut by the second stage. Null if the tables cannot tell
 * what it holds. */
static const tables *tables_for_strip(const tables *t) {
    if (t->axis == ANY_AXIS)
        return t;
    return t->next && !t->next->is_exact ? t->next : NULL;
}

static bool keeps_stages(const tables *t, const corner *k) {
    if (t->axis == ANY_AXIS)
        return true;
    return k->first_axis == t->axis && (k->copies[t->axis] == 1 || (t->next && t->next->next));
}

static void try_corner(const catalogue *c, const tables *t, corner k, corner *best) {
    const tables *strip = tables_for_strip(t);
    room parts[2];
    rooms_beside(c, &k, parts);
    k.worth = (int64_t)k.copies[X] * k.copies[Y] * t->reduced[k.shape->type] +
              tables_within(t, parts[0].size) + (strip ? tables_within(strip, parts[1].size) : 0);
    if (k.worth > best->worth)
        *best = k;
}

void best_corners(task *tk, const catalogue *c, const tables *t, const shape *s,
                  corner best[CORNER_CLASSES]) {
    int64_t count = c->types.at[s->type].count;
    for (int32_t x = 1; x <= MIN(c->sheet[X] / s->size[X], MOST_IN_LINE); x++)
        for (int32_t y = 1; y <= MIN(c->sheet[Y] / s->size[Y], MOST_IN_LINE) && x * y <= count; y++)
            for (int axis = X; axis <= Y; axis++) {
                corner k = {s, {x, y}, axis};
                if (keeps_stages(t, &k))
                    try_corner(c, t, k, &best[31 - __builtin_clz((unsigned)(x * y))]);
                task_spend(tk, 30);
            }
}

void corner_pattern(pool *p, const catalogue *c, const tables *t, const corner *k, int64_t *counts,
                    plan *out) {
    const shape *s = k->shape;
    int32_t columns = k->copies[X], copies = columns * k->copies[Y];
    counts[s->type] += copies;
    for (int32_t i = 0; out && i < copies; i++)
        plan_place(p, out, c->types.at[s->type].item,
                   (length[2]){i % columns * s->size[X], i / columns * s->size[Y]}, s->rotated);
    room parts[2];
    rooms_beside(c, k, parts);
    tables_pattern(p, c, t, &parts[0], counts, out);
    if (tables_for_strip(t))
        tables_pattern(p, c, tables_for_strip(t), &parts[1], counts, out);
}
