#include "binpack/program.h"

#include <string.h>

#include "binpack/prices.h"

/* For a row that is not met, in the dearest sheets. A cut may be missed by only a small fraction.
 */
static const double PENALTY = 200;
/* With at most 10^7 pieces on a sheet, and entries of at most 2^10 in the spare rows, no pattern is
 * then worth as much as INCOMPLETE. */
static const double PRICE_SCALE = 1 << 30;

static void add_column(program *g, int64_t index, double cost_scale, lp_entry *entries) {
    const choice *one = &g->choices->all.at[index];
    int count = 0;
    for (const use *u = uses_of(g->choices, one); count < one->use_count; u++)
        entries[count++] = (lp_entry){u->item, (float)u->copies};
    for (int k = 0; k < g->line_count; k++)
        entries[count++] = (lp_entry){g->instance->item_count + k, k == one->stock ? -1 : 0};
    g->live[g->live_count++] = (int32_t)index;
    g->lines[one->stock].entries[index] = -ONE;
    simplex_add_column(g->lp, (double)g->instance->stocks[one->stock].cost / cost_scale, entries,
                       count);
    task_spend(g->pool->task, 10 * count);
}

program *program_new(pool *p, const instance *in, const choices *c, int64_t most_cost) {
    program *g = NEW(p, program, 1);
    *g = (program){p, in, c, most_cost, .line_count = in->stock_count + SPARE_ROWS};
    g->rows = in->item_count + g->line_count;
    g->sheets = NEW(p, int64_t, in->stock_count);
    g->lines = NEW(p, line, g->line_count);
    g->lp = simplex_new(p, g->rows, PENALTY);
    g->live = NEW(p, int32_t, c->all.count);
    g->values = NEW(p, double, c->all.count);
    g->mirror = NEW(p, float, c->all.count);
    g->sums = NEW(p, wide, c->all.count);
    for (int k = 0; k < g->line_count; k++)
        g->lines[k].entries = NEW(p, int64_t, c->all.count);
    g->next_number = in->item_count + in->stock_count;
    double cost_scale = 1;
    for (int s = 0; s < in->stock_count; s++) {
        const stock *one = &in->stocks[s];
        g->sheets[s] =
            MIN(MIN(one->count, count_pieces(in)), one->cost ? most_cost / one->cost : INT64_MAX);
        g->lines[s].demand = -g->sheets[s] * ONE;
        g->lines[s].kind = WHOLE;
        g->lines[s].number = in->item_count + s;
        cost_scale = MAX(cost_scale, (double)one->cost);
    }
    for (int row = 0; row < g->rows; row++) {
        int k = row - in->item_count;
        simplex_set_demand(g->lp, row,
                           (double)(k < 0 ? in->items[row].count : g->lines[k].demand / ONE));
    }
    lp_entry *entries = NEW(p, lp_entry, g->rows);
    for (int64_t i = 0; i < c->all.count; i++)
        add_column(g, i, cost_scale, entries);
    return g;
}

void program_post(program *g, int index) {
    const line *l = &g->lines[index];
    for (int64_t i = 0; i < g->choices->all.count; i++)
        g->mirror[i] = l->kind == UNUSED ? 0 : (float)l->entries[i] / ONE;
    int row = g->instance->item_count + index;
    simplex_rewrite_row(g->lp, row, g->mirror);
    simplex_set_demand(g->lp, row, l->kind == UNUSED ? 0 : (double)l->demand / ONE);
}

wide program_combine(program *g, const int64_t *factors) {
    const instance *in = g->instance;
    const int32_t *live = g->live, *end_of_live = live + g->live_count;
    wide total = 0;
    for (int i = 0; i < in->item_count; i++)
        total += (wide)factors[i] * in->items[i].count * ONE;
    for (const int32_t *i = live; i < end_of_live; i++) {
        const choice *one = &g->choices->all.at[*i];
        wide sum = 0;
        for (const use *u = uses_of(g->choices, one), *end = u + one->use_count; u < end; u++)
            sum += (wide)factors[u->item] * u->copies;
        g->sums[*i] = sum * ONE;
    }
    task_spend(g->pool->task, 15 * g->live_count);
    for (const line *l = g->lines; l < g->lines + g->line_count; l++) {
        int64_t factor = factors[in->item_count + (l - g->lines)];
        if (l->kind == UNUSED || !factor)
            continue;
        total += (wide)factor * l->demand;
        for (const int32_t *i = live; i < end_of_live; i++)
            g->sums[*i] += (wide)factor * l->entries[*i];
        task_spend(g->pool->task, g->live_count);
    }
    return total;
}

void program_note(const program *g, int kind, const int64_t *factors) {
    journal_begin(g->journal, kind);
    for (int row = 0; row < g->rows && g->journal; row++) {
        int k = row - g->instance->item_count;
        if (factors[row] && (k < 0 || g->lines[k].kind != UNUSED))
            journal_add(g->journal, k < 0 ? row : g->lines[k].number, factors[row]);
    }
}

static void read_solution(program *g) {
    memset(g->values, 0, (size_t)g->choices->all.count * sizeof *g->values);
    for (int place = 0; place < g->rows; place++) {
        double value;
        int32_t column = simplex_basic(g->lp, place, &value);
        if (column >= 0)
            g->values[column] = value;
    }
}

static void strike_out(program *g, const wide *least) {
    for (int64_t k = g->live_count - 1; k >= 0; k--) {
        int32_t index = g->live[k];
        if (g->sums[index] >= least[g->choices->all.at[index].stock])
            continue;
        g->live[k] = g->live[--g->live_count];
        g->live[g->live_count] = index;
        simplex_allow(g->lp, index, false);
    }
}

/* Any prices of at least 0 will do, as in prices.h: the sheets of a plan that meets all rows carry
 * at least the total, and none carries more than the best pattern of its stock. The stocks' own
 * rows get no price, as their counts are kept to anyway. Worths are rounded up, and the total down.
 */
bool program_sift(program *g) {
    const instance *in = g->instance;
    simplex_solve(g->lp);
    read_solution(g);
    pool *scratch = pool_open(g->pool);
    int64_t *factors = NEW(scratch, int64_t, g->rows);
    int64_t *capacities = NEW(scratch, int64_t, in->stock_count);
    wide *least = NEW(scratch, wide, in->stock_count);
    const double *duals = simplex_duals(g->lp);
    for (int row = 0; row < g->rows; row++)
        if (duals[row] > 0 && (row < in->item_count || row >= in->item_count + in->stock_count))
            factors[row] = (int64_t)(MIN(duals[row], PENALTY) * PRICE_SCALE);
    wide total = program_combine(g, factors) / ONE - 1;
    for (const int32_t *i = g->live; i < g->live + g->live_count; i++) {
        int64_t *capacity = &capacities[g->choices->all.at[*i].stock];
        g->sums[*i] = g->sums[*i] / ONE + 1;
        *capacity = MAX(*capacity, (int64_t)g->sums[*i]);
    }
    least_worths(scratch, in, capacities, g->sheets, g->most_cost, total, least);
    int64_t were_live = g->live_count;
    strike_out(g, least);
    if (g->live_count < were_live)
        program_note(g, STEP_SIFT, factors);
    pool_close(scratch);
    task_spend(g->pool->task, 10 * g->choices->all.count + 200 * g->live_count);
    return g->live_count > 0;
}

void program_restore(program *g, int64_t live_count) {
    while (g->live_count < live_count)
        simplex_allow(g->lp, g->live[g->live_count++], true);
}
