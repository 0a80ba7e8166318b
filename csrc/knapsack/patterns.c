#include "knapsack/patterns.h"

#include <string.h>

#include "knapsack/enumerate.h"
#include "knapsack/prepare.h"
#include "knapsack/tables.h"

enum { MULTIPLIER_STEPS = 12 };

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

static void add_corner_pattern(pool *p, const catalogue *c, const tables *t, const shape *s,
                               int first_axis, int64_t *counts, plan *out) {
    const grid_axis *axes = t->grid->axes;
    room sheet = whole_sheet(c->sheet, X), parts[2];
    length size[2] = {axes[X].lifted[s->size[X]], axes[Y].lifted[s->size[Y]]};
    room_split(&sheet, size, first_axis, parts);
    memset(counts, 0, (size_t)c->types.count * sizeof *counts);
    counts[s->type] = 1;
    plan_open(p, out, 0, 1);
    plan_place(p, out, c->types.at[s->type].item, sheet.at, s->rotated);
    for (int k = 0; k < 2; k++)
        tables_pattern(p, c, t, &parts[k], counts, out);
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
    for (int64_t s = 0; s < c->shapes.count; s++)
        for (int axis = X; axis <= Y; axis++)
            add_corner_pattern(p, c, t, &c->shapes.at[s], axis, counts, out);
    return tables_bound(t);
}
