#include "knapsack/patterns.h"

#include <string.h>

#include "knapsack/bounds.h"
#include "knapsack/corners.h"
#include "knapsack/enumerate.h"
#include "knapsack/prepare.h"

enum { MULTIPLIER_STEPS = 12 };

void every_pattern(pool *p, const instance *in, int64_t threshold, pool *out_pool, plan *out) {
    pool *scratch = pool_open(p);
    const catalogue *c = prepare(scratch, in, true);
    claim worth = claim_alone(threshold);
    bounds *b = bounds_new(scratch, c, &worth, ANY_AXIS, grid_first_points(p->task), NULL, NULL);
    bounds_take_steps(b, MULTIPLIER_STEPS);
    enumeration *e = enumeration_new(scratch, c, bounds_tables(b), threshold, NULL);
    while (!enumeration_run(e, INT32_MAX))
        continue;
    enumeration_patterns(e, out_pool, out);
    pool_close(scratch);
}

int64_t corner_patterns(pool *p, const catalogue *c, plan *out) {
    const grid *g = grid_new(p, c, grid_finest_points(p->task), ANY_AXIS);
    if (grid_is_coarse(g))
        return -1;
    const tables *t = build_inside(table_builder_new(p, c, g), NEW(p, double, c->types.count));
    int64_t *counts = NEW(p, int64_t, c->types.count);
    room sheet = whole_sheet(c->sheet, X);
    plan_open(p, out, 0, 1);
    tables_pattern(p, c, t, &sheet, counts, out);
    for (const shape *s = c->shapes.at; s < c->shapes.at + c->shapes.count; s++) {
        corner best[CORNER_CLASSES] = {0};
        best_corners(p->task, c, t, s, best);
        for (int k = 0; k < CORNER_CLASSES; k++) {
            if (!best[k].worth)
                continue;
            memset(counts, 0, (size_t)c->types.count * sizeof *counts);
            plan_open(p, out, 0, 1);
            corner_pattern(p, c, t, &best[k], counts, out);
        }
    }
    return tables_bound(t);
}
