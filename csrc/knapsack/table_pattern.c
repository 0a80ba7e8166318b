/* Reads the best pattern back out of the table F. */
#include "knapsack/shelves.h"
#include "knapsack/tables.h"

typedef struct {
    const tables *tables;
    int point[2];
    length at[2];
} visit;

/* The last point that is no longer than a size. */
static int point_within(const grid_axis *axis, length size) {
    int point = axis->index[scaled(axis, size)];
    return point - (axis->points[point] > scaled(axis, size));
}

int32_t tables_within(const tables *t, const length size[2]) {
    const grid_axis *axes = t->grid->axes;
    return inside_at(t, (int[2]){point_within(&axes[X], size[X]), point_within(&axes[Y], size[Y])});
}

static void drop_waste(visit *v, int32_t value) {
    const tables *t = v->tables;
    for (int a = X; a <= Y; a++) {
        if (!t->strides[a] || (t->is_exact && a != t->axis))
            continue;
        while (inside_at(t, v->point) == value)
            v->point[a]--;
        v->point[a]++;
    }
}

/* A shape that gives the value by itself; of several, one that is not used up. */
static const shape *find_shape(const catalogue *c, const visit *v, int32_t value,
                               const int64_t *counts) {
    const tables *t = v->tables;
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
static bool find_cut(const visit *v, int32_t value, visit parts[2]) {
    const tables *t = v->tables;
    for (int a = X; a <= Y; a++) {
        if (t->axis == !a)
            continue;
        const grid_axis *axis = &t->grid->axes[a];
        length size = axis->points[v->point[a]];
        parts[0] = parts[1] = *v;
        for (int near = axis->index[size / 2]; near > 0; near--) {
            if (2 * axis->points[near] > size)
                continue;
            parts[0].point[a] = near;
            parts[1].point[a] = axis->index[size - axis->points[near]];
            if (inside_at(t, parts[0].point) + inside_at(t, parts[1].point) == value) {
                parts[1].at[a] += axis->points[near];
                return true;
            }
        }
    }
    return false;
}

/* Whether the piece is one shelf or one item, which is then added. */
static bool add_whole(pool *p, const catalogue *c, const visit *v, int32_t value, int64_t *counts,
                      plan *out) {
    const tables *t = v->tables;
    if (t->shelves)
        return shelves_place(t->shelves, v->point[t->axis], value, v->at, counts, out);
    const shape *s = t->next ? NULL : find_shape(c, v, value, counts);
    if (s && ++counts[s->type] <= c->types.at[s->type].count && out)
        plan_place(p, out, c->types.at[s->type].item, v->at, s->rotated);
    return s;
}

void tables_pattern(pool *p, const catalogue *c, const tables *t, const room *r, int64_t *counts,
                    plan *out) {
    const grid_axis *axes = t->grid->axes;
    LIST(visit) stack = {0};
    PUSH(p, stack,
         (visit){t,
                 {point_within(&axes[X], r->size[X]), point_within(&axes[Y], r->size[Y])},
                 {r->at[X], r->at[Y]}});
    while (stack.count) {
        visit v = POP(stack), parts[2];
        int32_t value = inside_at(v.tables, v.point);
        if (value == 0)
            continue;
        drop_waste(&v, value);
        if (v.tables->next && inside_at(v.tables->next, v.point) == value) {
            v.tables = v.tables->next;
            PUSH(p, stack, v);
        } else if (!add_whole(p, c, &v, value, counts, grid_is_coarse(t->grid) ? NULL : out) &&
                   find_cut(&v, value, parts)) {
            PUSH(p, stack, parts[0]);
            PUSH(p, stack, parts[1]);
        }
        task_spend(p->task, 50 + c->shapes.count + v.point[X] + v.point[Y]);
    }
    pool_free(p, stack.at);
}
