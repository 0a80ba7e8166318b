/* The start of a pass: its cells, layers and sweeps, and the bare sheet. */
#include "core/machine.h"
#include "knapsack/middle/parts.h"
#include "knapsack/prepare.h"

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
        l->floors[a] = NEW(p, floor_line, m->rasters[!a].count);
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

static void add_sheet(worker *w) {
    meeting *m = w->meeting;
    int point[2] = {m->rasters[X].count - 1, m->rasters[Y].count - 1};
    node *sheet = sieve_next(&w->sieve);
    *sheet = (node){.size = {m->catalogue->sheet[X], m->catalogue->sheet[Y]}, .axis = SINGLE};
    memset(sheet->counts, 0, (size_t)m->catalogue->words * sizeof *sheet->counts);
    w->row_end = &m->layers->frames[point[!m->along]];
    keep_alone(w, point);
}

/* Only one sweep is under way at a time, so they all share the cells' lists of jobs. */
static void start_cells(pool *p, meeting *m) {
    worker *w = m->workers[0];
    int32_t most = 0;
    for (int index = 1; index < m->layer_count - 1; index++) {
        w->layer = &m->layers[index];
        find_live_cells(w, &w->layer->live);
        most = MAX(most, w->layer->live.count);
    }
    m->jobs = NEW(p, job *, most);
}

meeting *meeting_new(pool *p, const catalogue *c, const tables *t, int64_t threshold, claim *k) {
    meeting *m = NEW(p, meeting, 1);
    *m = (meeting){c, k, threshold, t->grid->along, grid_is_coarse(t->grid)};
    m->uses_avx2 = uses_avx2(task_settings(p->task));
    for (int a = X; a <= Y; a++)
        find_raster(p, &t->grid->axes[a], &m->rasters[a]);
    int32_t whole = inside_at(t, (int[2]){t->grid->axes[X].count - 1, t->grid->axes[Y].count - 1});
    while (whole >> m->rough_bits >= UINT16_MAX)
        m->rough_bits++;
    start_layers(p, m, t);
    for (int index = m->layer_count - 2; index > 0; index--)
        add_sweep(p, m, index, false);
    for (int index = 1; index < m->layer_count - 1; index++)
        add_sweep(p, m, index, true);
    m->settled = NEW(p, progress, m->turns.count);
    m->pages = pool_resize(p, NULL, MOST_PAGES, sizeof *m->pages);
    for (int index = 0; index <= MOST_HELPERS; index++) {
        m->workers[index] = NEW(p, worker, 1);
        *m->workers[index] =
            (worker){.meeting = m, .pool = pool_open(p), .task = p->task, .turn = NO_TURN};
    }
    refresh_threshold(m->workers[0]);
    start_cells(p, m);
    m->catalogue = catalogue_of_pass(m->workers[0]);
    /* The items of any block or frame keep the counts, and lie within the sheet. */
    double density;
    m->format = format_for(m->catalogue, area_bound(m->catalogue, area_of(c->sheet), &density));
    start_worker(m->workers[0]);
    add_sheet(m->workers[0]);
    add_items(m->workers[0]);
    TALLY(p->task, meetings);
    return m;
}
