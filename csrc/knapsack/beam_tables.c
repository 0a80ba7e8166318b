#include "knapsack/beam_tables.h"

#include <string.h>

/* Short beams cannot each afford new tables, but with the same ones they repeat themselves. */
enum { USES_PER_BUILD = 3 };

void share_multipliers(shared_multipliers *shared, const catalogue *c, const double *multipliers) {
    latch_close(&shared->lock);
    memcpy(shared->multipliers, multipliers, (size_t)c->types.count * sizeof *multipliers);
    if (!shared->posted)
        memcpy(shared->first_multipliers, multipliers,
               (size_t)c->types.count * sizeof *multipliers);
    shared->posted = true;
    latch_open(&shared->lock);
}

static void read_shared(beam_tables *g) {
    const catalogue *c = g->catalogue;
    latch_close(&g->shared->lock);
    memcpy(g->multipliers, g->shared->multipliers, (size_t)c->types.count * sizeof(double));
    latch_open(&g->shared->lock);
    double mean = 0, share = g->blends ? random_unit(&g->pool->task->rng) : 0;
    for (int64_t i = 0; i < c->types.count; i++)
        g->multipliers[i] += share * (g->shared->first_multipliers[i] - g->multipliers[i]);
    for (int64_t i = 0; i < c->types.count; i++)
        mean += ((double)c->types.at[i].profit - g->multipliers[i]) / (double)c->types.count;
    for (int64_t i = 0; i < c->types.count; i++) {
        const item_type *type = &c->types.at[i];
        double reduced = (double)type->profit - g->multipliers[i];
        double toll = g->toll * mean / (double)type->count;
        /* Softened, so that the smallest items still keep some worth. */
        if (type->scarce && reduced > 0)
            g->multipliers[i] += reduced * toll / (reduced + toll);
    }
}

static void use_grid(beam_tables *g, int most_points) {
    pool_close(g->grid_pool);
    *g = (beam_tables){
        .pool = g->pool, .catalogue = g->catalogue, .shared = g->shared, .blends = g->blends};
    pool *p = g->grid_pool = pool_open(g->pool);
    g->most_points = most_points;
    g->multipliers = NEW(p, double, g->catalogue->types.count);
    g->builder =
        table_builder_new(p, g->catalogue, grid_new(p, g->catalogue, most_points, ANY_AXIS));
}

void beam_tables_refresh(beam_tables *g, double toll, int64_t affordable) {
    task *t = g->pool->task;
    int finer =
        g->work ? grid_finer_points(t, g->tables.grid, g->most_points, g->work, affordable) : 0;
    if (!g->work)
        use_grid(g, grid_first_points(t));
    else if (finer)
        use_grid(g, finer);
    else if (affordable < g->work && (g->used_for += affordable) < USES_PER_BUILD * g->work)
        return;
    int64_t started = t->work;
    g->work = g->used_for = 0;
    g->toll = toll;
    read_shared(g);
    build_inside(g->builder, g->multipliers);
    g->tables = *build_around(g->builder);
    g->work = t->work - started + 1;
}
