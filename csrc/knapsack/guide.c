#include "knapsack/guide.h"

#include <string.h>

/* Short beams cannot each afford new tables, but with the same ones they repeat themselves. */
enum { USES_PER_BUILD = 3 };

void noticeboard_post(noticeboard *board, const catalogue *c, const double *multipliers) {
    pthread_mutex_lock(&board->lock);
    memcpy(board->multipliers, multipliers, (size_t)c->types.count * sizeof *multipliers);
    if (!board->posted)
        memcpy(board->first_multipliers, multipliers, (size_t)c->types.count * sizeof *multipliers);
    board->posted = true;
    pthread_mutex_unlock(&board->lock);
}

static void read_board(guide *g) {
    const catalogue *c = g->catalogue;
    pthread_mutex_lock(&g->board->lock);
    memcpy(g->multipliers, g->board->multipliers, (size_t)c->types.count * sizeof(double));
    pthread_mutex_unlock(&g->board->lock);
    double mean = 0, share = g->blends ? random_unit(&g->pool->task->rng) : 0;
    for (int64_t i = 0; i < c->types.count; i++)
        g->multipliers[i] += share * (g->board->first_multipliers[i] - g->multipliers[i]);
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

static void use_grid(guide *g, int most_points) {
    pool_close(g->grid_pool);
    *g =
        (guide){.pool = g->pool, .catalogue = g->catalogue, .board = g->board, .blends = g->blends};
    pool *p = g->grid_pool = pool_open(g->pool);
    g->most_points = most_points;
    g->multipliers = NEW(p, double, g->catalogue->types.count);
    g->builder = table_builder_new(p, g->catalogue, grid_new(p, g->catalogue, most_points));
}

void guide_refresh(guide *g, double toll, int64_t affordable) {
    task *t = g->pool->task;
    if (!g->work)
        use_grid(g, grid_first_points(t));
    else if (grid_worth_refining(t, g->tables.grid, g->most_points, g->work, 4 * affordable))
        use_grid(g, 2 * g->most_points);
    else if (affordable < g->work && (g->used_for += affordable) < USES_PER_BUILD * g->work)
        return;
    int64_t started = t->work;
    g->work = g->used_for = 0;
    g->toll = toll;
    read_board(g);
    build_inside(g->builder, g->multipliers);
    build_around(g->builder, g->grid_pool, &g->tables);
    g->work = t->work - started + 1;
}
