#include "knapsack/patterns.h"

#include <string.h>

#include "knapsack/enumerate.h"
#include "knapsack/prepare.h"
#include "knapsack/tables.h"

enum {
    MULTIPLIER_STEPS = 12,
    MOST_IN_LINE = 63, /* copies along a side of a corner */
    CLASSES = 12       /* powers of two up to its square */
};

void every_pattern(pool *p, const instance *in, int64_t threshold, pool *out_pool, plan *out) {
    pool *scratch = pool_open(p);
    const catalogue *c = prepare(scratch, in, true);
    const table_set *set = bounds_alone(scratch, c, threshold, MULTIPLIER_STEPS);
    enumeration *e = enumeration_new(scratch, c, set, threshold, NULL);
    while (!enumeration_run(e, INT32_MAX))
        continue;
    enumeration_patterns(e, out_pool, out);
    pool_close(scratch);
}

/* Copies of one shape in rows and columns, in the sheet's corner. */
typedef struct {
    int32_t copies[2];
    int first_axis;
    int64_t worth; /* of the whole sheet, by the table */
} corner;

static void rooms_beside(const catalogue *c, const shape *s, corner k, room parts[2]) {
    room sheet = whole_sheet(c->sheet, X);
    room_split(&sheet, (length[2]){k.copies[X] * s->size[X], k.copies[Y] * s->size[Y]},
               k.first_axis, parts);
}

/* The best corner with 1 copy, with 2 or 3, with 4 to 7, and so on. */
static void best_corners(task *tk, const catalogue *c, const tables *t, const shape *s,
                         corner best[CLASSES]) {
    int64_t count = c->types.at[s->type].count;
    for (int32_t x = 1; x <= MIN(c->sheet[X] / s->size[X], MOST_IN_LINE); x++)
        for (int32_t y = 1; y <= MIN(c->sheet[Y] / s->size[Y], MOST_IN_LINE) && x * y <= count; y++)
            for (int axis = X; axis <= Y; axis++) {
                corner k = {{x, y}, axis, (int64_t)x * y * t->reduced[s->type]};
                room parts[2];
                rooms_beside(c, s, k, parts);
                k.worth += tables_within(t, parts[0].size) + tables_within(t, parts[1].size);
                corner *rival = &best[31 - __builtin_clz((unsigned)(x * y))];
                if (k.worth > rival->worth)
                    *rival = k;
                task_spend(tk, 30);
            }
}

static void add_corner_pattern(pool *p, const catalogue *c, const tables *t, const shape *s,
                               corner k, int64_t *counts, plan *out) {
    room parts[2];
    rooms_beside(c, s, k, parts);
    memset(counts, 0, (size_t)c->types.count * sizeof *counts);
    counts[s->type] = k.copies[X] * k.copies[Y];
    plan_open(p, out, 0, 1);
    for (int32_t i = 0; i < k.copies[X] * k.copies[Y]; i++)
        plan_place(p, out, c->types.at[s->type].item,
                   (length[2]){i % k.copies[X] * s->size[X], i / k.copies[X] * s->size[Y]},
                   s->rotated);
    for (int side = 0; side < 2; side++)
        tables_pattern(p, c, t, &parts[side], counts, out);
}

int64_t corner_patterns(pool *p, const catalogue *c, plan *out) {
    const grid *g = grid_new(p, c, grid_finest_points(p->task));
    if (g->axes[X].coarse || g->axes[Y].coarse)
        return -1;
    const tables *t = build_inside(table_builder_new(p, c, g), NEW(p, double, c->types.count));
    int64_t *counts = NEW(p, int64_t, c->types.count);
    room sheet = whole_sheet(c->sheet, X);
    plan_open(p, out, 0, 1);
    tables_pattern(p, c, t, &sheet, counts, out);
    for (const shape *s = c->shapes.at; s < c->shapes.at + c->shapes.count; s++) {
        corner best[CLASSES] = {0};
        best_corners(p->task, c, t, s, best);
        for (int k = 0; k < CLASSES; k++)
            if (best[k].worth)
                add_corner_pattern(p, c, t, s, best[k], counts, out);
    }
    return tables_bound(t);
}
