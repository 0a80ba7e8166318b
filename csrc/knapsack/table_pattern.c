/* Reads the best pattern back out of the table F. */
#include "knapsack/tables.h"

typedef struct {
    int point[2];
    length at[2];
} visit;

static int32_t value_at(const tables *t, const int point[2]) {
    const grid_axis *axes = t->grid->axes;
    return t->inside[point[X] * axes[X].stride + point[Y] * axes[Y].stride];
}

/* The last point that is no longer than a size. */
static int point_within(const grid_axis *axis, length size) {
    int point = axis->index[scaled(axis, size)];
    return point - (axis->points[point] > scaled(axis, size));
}

int32_t tables_within(const tables *t, const length size[2]) {
    const grid_axis *axes = t->grid->axes;
    return value_at(t, (int[2]){point_within(&axes[X], size[X]), point_within(&axes[Y], size[Y])});
}

static void drop_waste(const tables *t, visit *v, int32_t value) {
    for (int a = X; a <= Y; a++) {
        while (value_at(t, v->point) == value)
            v->point[a]--;
        v->point[a]++;
    }
}

/* A shape that gives the value by itself; of several, one that is not used up. */
static const shape *find_shape(const catalogue *c, const tables *t, const visit *v, int32_t value,
                               const int64_t *counts) {
    const grid_axis *axes = t->grid->axes;
    const shape *found = NULL;
    for (const shape *s = c->shapes.at; s < c->shapes.at + c->shapes.count; s++)
        if (t->reduced[s->type] == value &&
            scaled(&axes[X], s->size[X]) <= axes[X].points[v->point[X]] &&
            scaled(&axes[Y], s->size[Y]) <= axes[Y].points[v->point[Y]] &&
            (!found || counts[s->type] < c->types.at[s->type].count))
            found = s;
    return found;
}

/* The most even cut that gives the value, which keeps the tree shallow. */
static bool find_cut(const tables *t, const visit *v, int32_t value, visit parts[2]) {
    for (int a = X; a <= Y; a++) {
        const grid_axis *axis = &t->grid->axes[a];
        length size = axis->points[v->point[a]];
        parts[0] = parts[1] = *v;
        for (int near = axis->index[size / 2]; near > 0; near--) {
            if (2 * axis->points[near] > size)
                continue;
            parts[0].point[a] = near;
            parts[1].point[a] = axis->index[size - axis->points[near]];
            if (value_at(t, parts[0].point) + value_at(t, parts[1].point) == value) {
                parts[1].at[a] += axis->points[near];
                return true;
            }
        }
    }
    return false;
}

void tables_pattern(pool *p, const catalogue *c, const tables *t, const room *r, int64_t *counts,
                    plan *out) {
    const grid_axis *axes = t->grid->axes;
    bool to_scale = !axes[X].coarse && !axes[Y].coarse;
    LIST(visit) stack = {0};
    PUSH(p, stack,
         (visit){{point_within(&axes[X], r->size[X]), point_within(&axes[Y], r->size[Y])},
                 {r->at[X], r->at[Y]}});
    while (stack.count) {
        visit v = POP(stack), parts[2];
        int32_t value = value_at(t, v.point);
        if (value == 0)
            continue;
        drop_waste(t, &v, value);
        const shape *s = find_shape(c, t, &v, value, counts);
        if (s && ++counts[s->type] <= c->types.at[s->type].count && to_scale)
            plan_place(p, out, c->types.at[s->type].item, v.at, s->rotated);
        if (!s && find_cut(t, &v, value, parts)) {
            PUSH(p, stack, parts[0]);
            PUSH(p, stack, parts[1]);
        }
        task_spend(p->task, 50 + c->shapes.count + 2 * (v.point[X] + v.point[Y]));
    }
    pool_free(p, stack.at);
}
