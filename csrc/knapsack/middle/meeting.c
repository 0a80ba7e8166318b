/* The start of a pass: its cells, layers and sweeps, the bare sheet and the items. */
#include "core/machine.h"
#include "knapsack/middle/parts.h"

bool meeting_suits(const catalogue *c, const tables *t) {
    return (!c->stages.limit || t->axis != ANY_AXIS) && grid_keeps_shapes(t->grid, c);
}

static void find_raster(pool *p, const grid_axis *a, raster *r) {
    r->points = NEW(p, length, a->count);
    r->inside = NEW(p, int32_t, a->count);
    r->around = NEW(p, int32_t, a->count);
    r->within = NEW(p, uint16_t, a->span + 1);
    r->holding = NEW(p, uint16_t, a->span + 1);
    for (length x = 0; x <= a->span; x++) {
        r->holding[x] = (uint16_t)r->count;
        if (a->lifted[x] == x) {
            r->inside[r->count] = a->index[x];
            r->around[r->count] = a->index[a->span - x];
            r->points[r->count++] = x;
        }
        r->within[x] = (uint16_t)(r->count - 1);
    }
    task_spend(p->task, 3 * a->span);
}

static void start_layer(pool *p, const meeting *m, layer *l) {
    int rows = m->rasters[!m->along].count;
    l->blocks = NEW(p, group *, rows);
    l->frames = NEW(p, group *, rows);
    l->present = NEW(p, line, rows);
    for (int a = X; a <= Y; a++) {
        l->latest[a] = NEW(p, const group *, m->rasters[a].count);
        l->strips[a] = NEW(p, line, m->rasters[!a].count);
        l->own_strips[a] = NEW(p, line, m->rasters[!a].count);
    }
}

static void start_layers(pool *p, meeting *m, const tables *first) {
    m->layer_count = first->shelves ? 3 : 2;
    for (const tables *t = first; t; t = t->next)
        m->layer_count++;
    m->layers = NEW(p, layer, m->layer_count);
    for (int k = 0; k < m->layer_count; k++)
        start_layer(p, m, &m->layers[k]);
    layer *l = m->layers + 1;
    for (const tables *t = first; t; t = t->next, l++) {
        l->tables = t;
        l->keeps_all = t->is_exact; /* two exact rows need not add up to another */
    }
    if (first->shelves) {
        l->tables = first;
        l->keeps_all = l->lists_shelves = true;
    }
}

static void add_sweep(pool *p, meeting *m, int index, bool of_frames) {
    int top = m->rasters[!m->along].count - 1;
    int rows = spans_sheet(m->layers[index].tables) ? 1 : top;
    for (int k = 0; k < rows; k++)
        PUSH(p, m->turns, (turn){index, of_frames ? top - k : top - rows + 1 + k, of_frames, !k});
}

/* A group of the one node that has been written to the sieve. */
static group *keep_alone(worker *w, const int point[2]) {
    sieve_offer(&w->sieve);
    sieve_sort(&w->sieve, false);
    group *g = keep_group(w, point, 0, 1);
    sieve_clear(&w->sieve, ANY_SIZE, ANY_AXIS);
    return g;
}

static void add_sheet(worker *w) {
    meeting *m = w->meeting;
    int point[2] = {m->rasters[X].count - 1, m->rasters[Y].count - 1};
    node *sheet = sieve_next(&w->sieve);
    *sheet = (node){.size = {m->catalogue->sheet[X], m->catalogue->sheet[Y]}, .axis = SINGLE};
    memset(sheet->counts, 0, (size_t)m->catalogue->words * sizeof *sheet->counts);
    w->row_end = &m->layers->frames[point[!m->along]];
    keep_alone(w, point);
}

typedef struct {
    int row, x;
    int64_t shape;
} placed_shape;

static int by_cell(const void *left, const void *right) {
    const placed_shape *a = left, *b = right;
    if (a->row != b->row)
        return ORDER(a->row, b->row);
    return a->x != b->x ? ORDER(a->x, b->x) : ORDER(a->shape, b->shape);
}

static int point_holding(const meeting *m, const shape *s, int axis) {
    return m->rasters[axis].holding[scaled(&m->layers[1].tables->grid->axes[axis], s->size[axis])];
}

static void add_item(worker *w, placed_shape at) {
    meeting *m = w->meeting;
    const shape *s = &m->catalogue->shapes.at[at.shape];
    const item_type *type = &m->catalogue->types.at[s->type];
    node *single = sieve_next(&w->sieve);
    *single = (node){.shape = at.shape,
                     .profit = type->profit,
                     .size = {s->size[X], s->size[Y]},
                     .reduced = m->layers[1].tables->reduced[s->type],
                     .axis = SINGLE};
    counts_of_one(m->catalogue, single->counts, type);
    int point[2];
    point[m->along] = at.x;
    point[!m->along] = at.row;
    group *g = keep_alone(w, point);
    chain_group(&m->layers[m->layer_count - 1], g);
    m->items[at.shape] = node_of(w, g, 0);
    m->most_profit = MAX(m->most_profit, type->profit);
}

static void add_items(worker *w) {
    meeting *m = w->meeting;
    int64_t count = m->catalogue->shapes.count;
    placed_shape *order = NEW(w->pool, placed_shape, count);
    m->items = NEW(w->pool, const node *, count);
    for (int64_t i = 0; i < count; i++) {
        const shape *s = &m->catalogue->shapes.at[i];
        order[i] = (placed_shape){point_holding(m, s, !m->along), point_holding(m, s, m->along), i};
    }
    SORT(order, count, by_cell);
    for (int64_t i = 0; i < count; i++) {
        if (i == 0 || order[i].row != order[i - 1].row)
            w->row_end = &m->layers[m->layer_count - 1].blocks[order[i].row];
        add_item(w, order[i]);
    }
}

meeting *meeting_new(pool *p, const catalogue *c, const tables *t, int64_t threshold, claim *k) {
    meeting *m = NEW(p, meeting, 1);
    *m = (meeting){c, k, threshold, t->grid->along, grid_is_coarse(t->grid)};
    m->uses_avx2 = uses_avx2(task_settings(p->task));
    for (int a = X; a <= Y; a++)
        find_raster(p, &t->grid->axes[a], &m->rasters[a]);
    start_layers(p, m, t);
    for (int index = m->layer_count - 2; index > 0; index--)
        add_sweep(p, m, index, false);
    for (int index = 1; index < m->layer_count - 1; index++)
        add_sweep(p, m, index, true);
    m->settled = NEW(p, progress, m->turns.count);
    m->jobs = NEW(p, job *, (int64_t)m->rasters[X].count * m->rasters[Y].count);
    for (int index = 0; index <= MOST_HELPERS; index++) {
        m->workers[index] = NEW(p, worker, 1);
        *m->workers[index] =
            (worker){.meeting = m, .pool = pool_open(p), .task = p->task, .turn = NO_TURN};
    }
    start_worker(m->workers[0]);
    add_sheet(m->workers[0]);
    add_items(m->workers[0]);
    TALLY(p->task, meetings);
    return m;
}
