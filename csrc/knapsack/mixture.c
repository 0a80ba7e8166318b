#include "knapsack/mixture.h"

#include "core/simplex.h"
#include "knapsack/prepare.h"

enum {
    MOST_ROWS = 400, /* a pivot takes their square */
    NO_ROW = -1
};

/* The simplex minimises costs of at least 0, so a pattern costs what it lacks of a ceiling. Row 0
 * asks for weights of at least 1 in all; the others limit one type each. */
struct mixture {
    const catalogue *catalogue;
    simplex *lp;
    int32_t *row_of;      /* by type */
    double *fixed;        /* by type without a row: its multiplier */
    double unit, ceiling; /* a cost of 1 in profit; and in those units */
    lp_entry *entries;
};

static int assign_rows(pool *p, mixture *m, const double *multipliers) {
    const catalogue *c = m->catalogue;
    int rows = 1;
    m->row_of = NEW(p, int32_t, c->types.count);
    m->fixed = NEW(p, double, c->types.count);
    for (int64_t i = 0; i < c->types.count; i++) {
        m->row_of[i] = c->types.at[i].scarce && rows < MOST_ROWS ? rows++ : NO_ROW;
        m->fixed[i] = m->row_of[i] == NO_ROW ? multipliers[i] : 0;
    }
    return rows;
}

mixture *mixture_new(pool *p, const catalogue *c, const double *multipliers) {
    mixture *m = NEW(p, mixture, 1);
    m->catalogue = c;
    double density, area = (double)area_of(c->sheet);
    m->unit = (double)area_bound(c, area_of(c->sheet), &density) + 1;
    /* Twice a sheet full of the densest type, as a coarse grid lets more than a sheetful in. */
    m->ceiling = 2 * area * (double)c->types.at->profit / (double)c->types.at->area / m->unit;
    int rows = assign_rows(p, m, multipliers);
    m->entries = NEW(p, lp_entry, rows);
    m->lp = simplex_new(p, rows, m->ceiling);
    simplex_set_demand(m->lp, 0, 1);
    for (int64_t i = 0; i < c->types.count; i++) {
        if (m->row_of[i] == NO_ROW)
            continue;
        simplex_set_demand(m->lp, m->row_of[i], -(double)c->types.at[i].count);
        simplex_add_column(m->lp, (double)c->types.at[i].profit / m->unit,
                           &(lp_entry){m->row_of[i], 1}, 1);
    }
    return m;
}

void mixture_add(mixture *m, const int64_t *counts) {
    const catalogue *c = m->catalogue;
    double profit = 0;
    int count = 0;
    m->entries[count++] = (lp_entry){0, 1};
    for (int64_t i = 0; i < c->types.count; i++) {
        profit += (double)counts[i] * ((double)c->types.at[i].profit - m->fixed[i]);
        if (counts[i] && m->row_of[i] != NO_ROW)
            m->entries[count++] = (lp_entry){m->row_of[i], -(float)counts[i]};
    }
    simplex_add_column(m->lp, MAX(m->ceiling - profit / m->unit, 0), m->entries, count);
}

double mixture_solve(mixture *m, double *multipliers) {
    const catalogue *c = m->catalogue;
    simplex_solve(m->lp);
    const double *duals = simplex_duals(m->lp);
    /* From the duals, since the simplex's own objective includes its perturbation. */
    double value = (m->ceiling - duals[0]) * m->unit;
    for (int64_t i = 0; i < c->types.count; i++) {
        double dual = m->row_of[i] == NO_ROW ? m->fixed[i] : duals[m->row_of[i]] * m->unit;
        multipliers[i] = dual > 0 ? MIN(dual, (double)c->types.at[i].profit) : 0;
        value += multipliers[i] * (double)c->types.at[i].count;
    }
    return value;
}
