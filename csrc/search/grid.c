#include "search/grid.h"

enum {
    FEWEST_POINTS = 16,
    FIRST_POINTS = 1024, /* a table then takes some tens of milliseconds at most */
    MOST_POINTS = 4096,
    LONGEST_SPAN = 65535, /* lengths and point numbers fit 16 bits */
    EXACT_WORTH = 12,
    DENSE_RATIO = 5 /* a vector sweep over every integer beats a scalar one over 1 in 5 */
};

/* For each scaled length, the largest normal length up to it. */
static uint16_t *normal_floors(pool *p, const catalogue *c, int axis, const grid_axis *a) {
    bool *is_size = NEW(p, bool, a->span + 1), *normal = NEW(p, bool, a->span + 1);
    for (int64_t s = 0; s < c->shapes.count; s++)
        is_size[scaled(a, c->shapes.at[s].size[axis])] = true;
    normal[0] = true;
    for (length size = 1; size <= a->span; size++) {
        if (!is_size[size] || normal[size])
            continue;
        for (length x = size; x <= a->span; x++)
            normal[x] |= normal[x - size];
        task_spend(p->task, a->span - size);
    }
    uint16_t *floors = NEW(p, uint16_t, a->span + 1);
    for (length x = 1; x <= a->span; x++)
        floors[x] = normal[x] ? (uint16_t)x : floors[x - 1];
    pool_free(p, is_size);
    pool_free(p, normal);
    return floors;
}

static void find_points(pool *p, const catalogue *c, int axis, length span, grid_axis *a) {
    *a = (grid_axis){.side = c->sheet[axis], .coarse = span < c->sheet[axis]};
    a->scale = ((uint64_t)(span + 1) << 32) / (uint64_t)(a->side + 1);
    a->span = span = scaled(a, a->side);
    uint16_t *floors = normal_floors(p, c, axis, a);
    a->points = NEW(p, length, span + 1);
    a->index = NEW(p, uint16_t, span + 1);
    a->lifted = NEW(p, uint16_t, span + 1);
    for (length x = 0; x <= span; x++) {
        a->lifted[x] = floors[span - floors[span - floors[x]]];
        if (x == 0 || a->lifted[x] > a->points[a->count - 1])
            a->points[a->count++] = a->lifted[x];
        a->index[x] = (uint16_t)(a->count - 1);
    }
    pool_free(p, floors);
}

static void choose_points(pool *p, const catalogue *c, int axis, int most_points, grid_axis *a) {
    int exact_count = INT32_MAX;
    for (length span = MIN(c->sheet[axis], LONGEST_SPAN);; span = MAX(span / 2, most_points - 1)) {
        find_points(p, c, axis, span, a);
        a->exact_count = exact_count = a->coarse ? exact_count : a->count;
        if (a->count <= most_points)
            return;
        pool_free(p, a->points);
        pool_free(p, a->index);
        pool_free(p, a->lifted);
    }
}

static void make_dense(grid_axis *a) {
    a->dense = true;
    a->count = a->span + 1;
    for (length x = 0; x <= a->span; x++)
        a->points[x] = a->index[x] = (uint16_t)x;
}

grid *grid_new(pool *p, const catalogue *c, int most_points, int along_axis) {
    grid *g = NEW(p, grid, 1);
    for (int axis = X; axis <= Y; axis++)
        choose_points(p, c, axis, most_points, &g->axes[axis]);
    /* Time grows with the square of the number of rows, so rows run the longer way. */
    g->along = along_axis != ANY_AXIS ? along_axis : g->axes[X].count >= g->axes[Y].count ? X : Y;
    grid_axis *along = &g->axes[g->along], *across = &g->axes[!g->along];
    if (along->span < DENSE_RATIO * along->count)
        make_dense(along);
    along->stride = 1;
    across->stride = (along->count + TILE - 1) / TILE * TILE + VECTOR_LANES;
    g->entries = across->stride * across->count;
    return g;
}

bool grid_keeps_shapes(const grid *g, const catalogue *c) {
    for (const shape *s = c->shapes.at; s < c->shapes.at + c->shapes.count; s++)
        if (!scaled(&g->axes[X], s->size[X]) || !scaled(&g->axes[Y], s->size[Y]))
            return false;
    return true;
}

/* With their working copies, the searches keep some sixteen tables. That should leave half of the
 * memory to the rest. */
static bool fits_memory(const task *t, int64_t entries) {
    return 32 * entries * (int64_t)sizeof(int32_t) <= t->budget->memory_limit;
}

int grid_finest_points(const task *t) {
    int points = MOST_POINTS;
    while (points > FEWEST_POINTS && !fits_memory(t, (int64_t)points * points))
        points /= 2;
    return points;
}

int grid_first_points(const task *t) {
    int forced = (int)task_settings(t)->test_grid_points;
    return forced ? forced : MIN(FIRST_POINTS, grid_finest_points(t));
}

/* Each entry of a table takes work in proportion to the number of rows. */
static double table_cost(double x, double y) {
    return x * y * MIN(x, y);
}

/* Rounding costs the bound more than any multipliers can win back, so an exact grid is worth far
 * more than one that is only finer. */
int grid_finer_points(const task *t, const grid *g, int most_points, int64_t work,
                      int64_t affordable) {
    const grid_axis *x = &g->axes[X], *y = &g->axes[Y];
    if (!grid_is_coarse(g))
        return 0;
    int exact = MAX(x->exact_count, y->exact_count);
    if (exact <= MOST_POINTS && fits_memory(t, (int64_t)x->exact_count * y->exact_count)) {
        double growth = table_cost(x->exact_count, y->exact_count) / table_cost(x->count, y->count);
        return growth * (double)work <= EXACT_WORTH * (double)affordable ? exact : 0;
    }
    bool can_double = 2 * most_points <= grid_finest_points(t) && 8 * work <= affordable;
    return can_double ? 2 * most_points : 0;
}
