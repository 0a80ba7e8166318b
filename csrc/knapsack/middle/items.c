/* The items of a pass.
 *
 * A type is left out if none of its shapes, with the most that can be around it, reaches T. That
 * shortens every count vector, and the test by area no longer counts on such a type.
 */
#include "knapsack/middle/parts.h"

static void cell_holding(const meeting *m, const shape *s, int point[2]) {
    const grid *g = m->layers[1].tables->grid;
    for (int a = X; a <= Y; a++)
        point[a] = m->rasters[a].holding[scaled(&g->axes[a], s->size[a])];
}

typedef struct {
    int32_t type, slack;
} ranked_type;

static int by_slack(const void *left, const void *right) {
    const ranked_type *a = left, *b = right;
    return a->slack != b->slack ? ORDER(b->slack, a->slack) : ORDER(a->type, b->type);
}

/* The worker must be in the layer of the last stage. Shelves have no table G for single items. */
static ranked_type *rank_types(const worker *w) {
    const meeting *m = w->meeting;
    const catalogue *c = m->catalogue;
    ranked_type *ranks = NEW(w->pool, ranked_type, c->types.count);
    for (int32_t i = 0; i < c->types.count; i++)
        ranks[i] = (ranked_type){i, w->layer->lists_shelves ? 0 : INT32_MIN};
    for (int64_t k = 0; k < c->shapes.count && !w->layer->lists_shelves; k++) {
        const shape *s = &c->shapes.at[k];
        int point[2];
        cell_holding(m, s, point);
        int32_t slack = m->layers[1].tables->reduced[s->type] + around_cell(w, point) - w->needed;
        ranks[s->type].slack = MAX(ranks[s->type].slack, slack);
    }
    SORT(ranks, c->types.count, by_slack);
    return ranks;
}

/* The types with the most slack are in the most blocks, so the first word tells most clashes. */
const catalogue *catalogue_of_pass(worker *w) {
    catalogue *c = COPY(w->pool, w->meeting->catalogue, 1);
    c->types.at = COPY(w->pool, c->types.at, c->types.count);
    const ranked_type *ranks = rank_types(w);
    int32_t *order = NEW(w->pool, int32_t, c->types.count);
    for (int64_t k = 0; k < c->types.count; k++) {
        order[k] = ranks[k].type;
        if (ranks[k].slack < 0) {
            c->types.at[order[k]].count = 0;
            TALLY(w->task, types_dead);
        }
    }
    catalogue_lay_out(w->pool, c, order);
    task_spend(w->task, 100 * c->shapes.count);
    return c;
}

typedef struct {
    int row, x;
    int32_t shape;
} placed_shape;

static int by_cell(const void *left, const void *right) {
    const placed_shape *a = left, *b = right;
    if (a->row != b->row)
        return ORDER(a->row, b->row);
    return a->x != b->x ? ORDER(a->x, b->x) : ORDER(a->shape, b->shape);
}

static void add_item(worker *w, int32_t index) {
    meeting *m = w->meeting;
    const shape *s = &m->catalogue->shapes.at[index];
    const item_type *type = &m->catalogue->types.at[s->type];
    node *single = sieve_next(&w->sieve);
    *single = (node){.parts = {(handle)index},
                     .profit = type->profit,
                     .size = {s->size[X], s->size[Y]},
                     .reduced = m->layers[1].tables->reduced[s->type],
                     .axis = SINGLE};
    counts_of_one(m->catalogue, single->counts, type);
    int point[2];
    cell_holding(m, s, point);
    group *g = keep_alone(w, point);
    chain_group(&m->layers[m->layer_count - 1], g);
    m->items[index] = kept_in(w, g, 0);
    m->most_profit = MAX(m->most_profit, type->profit);
}

void add_items(worker *w) {
    meeting *m = w->meeting;
    const catalogue *c = m->catalogue;
    LIST(placed_shape) order = {0};
    m->items = NEW(w->pool, kept, c->shapes.count);
    for (int32_t i = 0; i < c->shapes.count; i++) {
        int point[2];
        cell_holding(m, &c->shapes.at[i], point);
        if (c->types.at[c->shapes.at[i].type].count)
            PUSH(w->pool, order, (placed_shape){point[!m->along], point[m->along], i});
    }
    SORT(order.at, order.count, by_cell);
    for (int64_t i = 0; i < order.count; i++) {
        if (i == 0 || order.at[i].row != order.at[i - 1].row)
            w->row_end = &m->layers[m->layer_count - 1].blocks[order.at[i].row];
        add_item(w, order.at[i].shape);
    }
}
