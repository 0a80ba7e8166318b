#include "core/simplex.h"

#include <math.h>
#include <string.h>

#include "core/machine.h"

enum {
    PRICING_WINDOW = 300, /* columns looked at before the best so far are taken */
    MOST_RIVALS = 8,      /* those best */
    ROWS_PER_RIVAL = 20,  /* with few rows, a pivot is hardly dearer than a direction */
    SHORTLISTED_PER_ROW = 8,
    PIVOTS_PER_ROW = 200 /* a solve that takes more has stalled, and ends where it stands */
};

/* Sums are taken so many at a time, as each addition waits for the last. Columns start with zeros
 * that make up their entries to a multiple of it. */
enum { LANES = 4 };

static const double OPTIMAL_WITHIN = 1e-9, FEASIBLE_WITHIN = 1e-9, LEAST_PIVOT = 1e-7;
/* Demands are lowered at random by up to this, so that no two bases tie and pivots cannot cycle. */
static const double PERTURBATION = 1e-7;

typedef struct {
    double cost, own_cost; /* they differ while it is not allowed */
    int64_t first;
    int32_t count;
    bool is_basic, is_barred;
} column;

/* A column that would raise a value below 0. */
typedef struct {
    int32_t column;
    double rate;
} lifter;

typedef void (*line_adder)(double *restrict to, const double *restrict from, double factor, int n);

/* Columns 0 to rows - 1 are the surpluses, the next `rows` the penalties, the rest the caller's. */
struct simplex {
    pool *pool;
    int rows;
    line_adder add_multiple;
    LIST(column) columns;
    LIST(lp_entry) entries;
    double *demands, *values, *duals, *direction, *row;
    double *inverse; /* by row of the problem, then by place in the basis */
    int32_t *basis;
    LIST(lifter) lifters;
    int_list shortlist;    /* the columns that steps consider */
    double shortlist_cost; /* the reduced cost up to which they are listed */
    int64_t cursor, pivots;
    bool is_shortlist_stale;
};

void simplex_add_column(simplex *s, double cost, const lp_entry *entries, int64_t count) {
    int64_t padding = (LANES - count % LANES) % LANES;
    column added = {cost, cost, s->entries.count, (int32_t)(padding + count)};
    for (int64_t i = 0; i < padding; i++)
        PUSH(s->pool, s->entries, (lp_entry){0});
    for (int64_t i = 0; i < count; i++)
        PUSH(s->pool, s->entries, entries[i]);
    int32_t index = (int32_t)PUSH(s->pool, s->columns, added);
    PUSH(s->pool, s->shortlist, index);
}

static double *inverse_line(const simplex *s, int row) {
    return s->inverse + (int64_t)row * s->rows;
}

static inline double dot(const simplex *s, const double *by_row, const column *c) {
    double sum = 0;
    for (const lp_entry *e = s->entries.at + c->first, *end = e + c->count; e < end; e += LANES)
        sum += (by_row[e[0].row] * e[0].value + by_row[e[1].row] * e[1].value) +
               (by_row[e[2].row] * e[2].value + by_row[e[3].row] * e[3].value);
    return sum;
}

static double dense_dot(const double *a, const double *b, int n) {
    double sums[LANES] = {0};
    int i = 0;
    for (; i + LANES <= n; i += LANES)
        for (int k = 0; k < LANES; k++)
            sums[k] += a[i + k] * b[i + k];
    for (; i < n; i++)
        sums[0] += a[i] * b[i];
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

static void add_multiple(double *restrict to, const double *restrict from, double factor, int n) {
    for (int i = 0; i < n; i++)
        to[i] += factor * from[i];
}

/* The same sums in the same order, so the results are equal. */
FOR_AVX2 static void add_multiple_in_vectors(double *restrict to, const double *restrict from,
                                             double factor, int n) {
    add_multiple(to, from, factor, n);
}

/* The basis that is always feasible: a penalty for each demand, and a surplus for each limit. */
static void reset_basis(simplex *s) {
    memset(s->inverse, 0, (size_t)s->rows * (size_t)s->rows * sizeof(double));
    for (int64_t c = 0; c < s->columns.count; c++)
        s->columns.at[c].is_basic = false;
    for (int r = 0; r < s->rows; r++) {
        s->basis[r] = s->demands[r] > 0 ? s->rows + r : r;
        s->columns.at[s->basis[r]].is_basic = true;
        inverse_line(s, r)[r] = s->demands[r] > 0 ? 1 : -1;
    }
    s->pivots = 1;
}

simplex *simplex_new(pool *p, int rows, double penalty) {
    simplex *s = NEW(p, simplex, 1);
    *s = (simplex){.pool = p, .rows = rows, .shortlist_cost = 0.05};
    s->add_multiple = uses_avx2(task_settings(p->task)) ? add_multiple_in_vectors : add_multiple;
    double **vectors[] = {&s->demands, &s->values, &s->duals, &s->direction, &s->row};
    for (size_t i = 0; i < COUNT_OF(vectors); i++)
        *vectors[i] = NEW(p, double, rows);
    s->inverse = NEW(p, double, (int64_t)rows *rows);
    s->basis = NEW(p, int32_t, rows);
    for (int c = 0; c < 2 * rows; c++)
        simplex_add_column(s, c < rows ? 0 : penalty, &(lp_entry){c % rows, c < rows ? -1 : 1}, 1);
    return s;
}

void simplex_set_demand(simplex *s, int row, double demand) {
    double noise = PERTURBATION * (1 + (double)(hash_key(row) % 1024)) / 1024;
    s->demands[row] = demand - noise;
}

/* At this cost the penalties of its rows are cheaper. */
void simplex_allow(simplex *s, int32_t index, bool is_allowed) {
    column *c = &s->columns.at[2 * s->rows + index];
    if (c->is_barred != is_allowed)
        return;
    c->is_barred = !is_allowed;
    c->cost = c->own_cost;
    for (int32_t k = 0; k < c->count && c->is_barred; k++)
        c->cost += fabs(s->entries.at[c->first + k].value) * s->columns.at[s->rows].cost;
    s->is_shortlist_stale = true;
}

bool simplex_is_allowed(const simplex *s, int32_t index) {
    return !s->columns.at[2 * s->rows + index].is_barred;
}

/* Computes values and duals afresh, and tells whether the inverse is still accurate. */
static bool refresh(simplex *s) {
    memset(s->values, 0, (size_t)s->rows * sizeof(double));
    for (int place = 0; place < s->rows; place++)
        s->direction[place] = s->columns.at[s->basis[place]].cost;
    for (int r = 0; r < s->rows; r++) {
        const double *line = inverse_line(s, r);
        s->add_multiple(s->values, line, s->demands[r], s->rows);
        s->duals[r] = dense_dot(line, s->direction, s->rows);
        task_spend(s->pool->task, s->rows);
    }
    for (int place = 0; place < s->rows; place++) {
        const column *c = &s->columns.at[s->basis[place]];
        if (!(fabs(c->cost - dot(s, s->duals, c)) <= 1e-7 * (1 + c->cost)))
            return false;
    }
    return true;
}

static void find_direction(simplex *s, const column *c) {
    memset(s->direction, 0, (size_t)s->rows * sizeof(double));
    for (const lp_entry *e = s->entries.at + c->first, *end = e + c->count; e < end; e++)
        if (e->value)
            s->add_multiple(s->direction, inverse_line(s, e->row), e->value, s->rows);
    task_spend(s->pool->task, (int64_t)c->count * s->rows / 2);
}

/* Brings a column, whose direction is known, into a place of the basis. */
static void pivot(simplex *s, int32_t entering, int place) {
    column *c = &s->columns.at[entering];
    double element = s->direction[place], reduced_cost = c->cost - dot(s, s->duals, c);
    double step = s->values[place] / element;
    double reciprocal = 1 / element;
    int64_t lines = 0;
    s->add_multiple(s->values, s->direction, -step, s->rows);
    s->values[place] = step;
    for (int r = 0; r < s->rows; r++) {
        double *line = inverse_line(s, r), factor = line[place] * reciprocal;
        if (fabs(factor) < 1e-14) {
            line[place] = 0;
            continue;
        }
        s->add_multiple(line, s->direction, -factor, s->rows);
        line[place] = factor;
        s->duals[r] += reduced_cost * factor;
        lines++;
    }
    s->columns.at[s->basis[place]].is_basic = false;
    c->is_basic = true;
    s->basis[place] = entering;
    s->pivots++;
    task_spend(s->pool->task, (lines / 3 + 8) * s->rows);
}

/* Makes a row's surplus basic, which frees the row, and returns its place. */
static int free_row(simplex *s, int row) {
    find_direction(s, &s->columns.at[row]);
    int place = 0;
    for (int other = 1; other < s->rows; other++)
        if (fabs(s->direction[other]) > fabs(s->direction[place]))
            place = other;
    if (!s->columns.at[row].is_basic)
        pivot(s, row, place);
    return place;
}

/* With its surplus in the basis, a row bears on no other value than that surplus. */
void simplex_rewrite_row(simplex *s, int row, const float *values) {
    int freed = s->pivots ? free_row(s, row) : -1;
    for (int64_t c = 2 * s->rows; c < s->columns.count; c++) {
        const column *one = &s->columns.at[c];
        s->entries.at[one->first + one->count - (s->rows - row)].value = values[c - 2 * s->rows];
    }
    for (int place = 0; place < s->rows; place++)
        s->row[place] = s->basis[place] >= 2 * s->rows ? values[s->basis[place] - 2 * s->rows] : 0;
    for (int r = 0; r < s->rows && freed >= 0; r++) {
        double *line = inverse_line(s, r);
        line[freed] = dense_dot(s->row, line, s->rows) - (r == row);
    }
    s->is_shortlist_stale = true;
    task_spend(s->pool->task, 4 * s->columns.count + (int64_t)s->rows * s->rows);
}

/* Steps nearly always take a column of low reduced cost, so the others are looked at only when
 * these are used up. The limit adapts, so that there are a few for each row. */
static void draw_up_shortlist(simplex *s) {
    s->shortlist.count = s->is_shortlist_stale = 0;
    for (int32_t i = 0; i < s->columns.count; i++) {
        const column *c = &s->columns.at[i];
        if (i < 2 * s->rows ||
            (!c->is_barred && c->cost - dot(s, s->duals, c) <= s->shortlist_cost))
            PUSH(s->pool, s->shortlist, i);
    }
    bool too_many = s->shortlist.count > (int64_t)SHORTLISTED_PER_ROW * s->rows;
    s->shortlist_cost = MAX(MIN(s->shortlist_cost * (too_many ? 0.8 : 1.25), 1), 1e-4);
    task_spend(s->pool->task, 12 * s->columns.count);
}

typedef struct {
    int32_t column;
    double reduced_cost;
} rival;

/* Keeps the lowest reduced costs, in rising order. */
static void add_rival(rival *rivals, int *count, int most, rival added) {
    int at = *count < most ? (*count)++ : *count - 1;
    for (; at > 0 && rivals[at - 1].reduced_cost > added.reduced_cost; at--)
        rivals[at] = rivals[at - 1];
    rivals[at] = added;
}

static int list_rivals(simplex *s, rival *rivals) {
    int count = 0, most = MIN(s->rows / ROWS_PER_RIVAL + 1, MOST_RIVALS);
    double worst = -OPTIMAL_WITHIN;
    int64_t seen = -s->rows;
    /* Surpluses are always looked at: a negative dual misleads the choice among the rest. */
    for (; seen < s->shortlist.count && (!count || seen < PRICING_WINDOW); seen++) {
        s->cursor = seen < 0 ? s->cursor : s->cursor + 1 < s->shortlist.count ? s->cursor + 1 : 0;
        int32_t index = seen < 0 ? (int32_t)(seen + s->rows) : s->shortlist.at[s->cursor];
        const column *c = &s->columns.at[index];
        double reduced_cost = seen < 0 ? s->duals[index] : c->cost - dot(s, s->duals, c);
        if (reduced_cost < worst && !c->is_basic) {
            add_rival(rivals, &count, most, (rival){index, reduced_cost});
            worst = count == most ? rivals[count - 1].reduced_cost : worst;
        }
    }
    task_spend(s->pool->task, 12 * seen);
    return count;
}

/* The steepest edge among a few: a direction costs little beside a pivot, and saves many. */
static int32_t choose_entering(simplex *s) {
    rival rivals[MOST_RIVALS];
    int count = list_rivals(s, rivals);
    if (count == 1)
        return rivals->column;
    int32_t entering = -1;
    double steepest = 0;
    for (const rival *r = rivals; r < rivals + count; r++) {
        find_direction(s, &s->columns.at[r->column]);
        double squared_norm = 1 + dense_dot(s->direction, s->direction, s->rows);
        double slope = r->reduced_cost * r->reduced_cost / squared_norm;
        if (slope > steepest) {
            steepest = slope;
            entering = r->column;
        }
    }
    return entering;
}

static bool primal_step(simplex *s) {
    int32_t entering = choose_entering(s);
    if (entering < 0) {
        draw_up_shortlist(s);
        entering = choose_entering(s);
    }
    if (entering < 0)
        return false;
    find_direction(s, &s->columns.at[entering]);
    int leaving = -1;
    double least = INFINITY;
    for (int place = 0; place < s->rows; place++) {
        if (s->direction[place] <= LEAST_PIVOT)
            continue;
        /* The margin favours large pivots among near ties. */
        double ratio = (MAX(s->values[place], 0) + 1e-12) / s->direction[place];
        if (ratio < least) {
            least = ratio;
            leaving = place;
        }
    }
    if (leaving >= 0)
        pivot(s, entering, leaving);
    return leaving >= 0;
}

static int most_negative(const simplex *s) {
    int worst = 0;
    for (int place = 1; place < s->rows; place++)
        if (s->values[place] < s->values[worst])
            worst = place;
    return s->values[worst] < -FEASIBLE_WITHIN ? worst : -1;
}

/* Which columns would raise the value of the row at hand is too random for a branch. */
static void list_lifters(simplex *s) {
    RESERVE(s->pool, s->lifters, s->shortlist.count);
    int64_t count = 0;
    for (int64_t k = 0; k < s->shortlist.count; k++) {
        const column *c = &s->columns.at[s->shortlist.at[k]];
        double rate = -dot(s, s->row, c);
        s->lifters.at[count] = (lifter){s->shortlist.at[k], rate};
        count += (rate > LEAST_PIVOT) & !c->is_basic;
    }
    s->lifters.count = count;
}

/* After demands have changed: drives a negative value out of the basis. */
static bool dual_step(simplex *s, int leaving) {
    for (int r = 0; r < s->rows; r++)
        s->row[r] = inverse_line(s, r)[leaving];
    list_lifters(s);
    int32_t entering = -1;
    double least = INFINITY;
    for (const lifter *l = s->lifters.at; l < s->lifters.at + s->lifters.count; l++) {
        const column *c = &s->columns.at[l->column];
        double reduced_cost = MAX(c->cost - dot(s, s->duals, c), 0) + OPTIMAL_WITHIN;
        if (reduced_cost < least * l->rate) {
            least = reduced_cost / l->rate;
            entering = l->column;
        }
    }
    task_spend(s->pool->task, 10 * (s->shortlist.count + s->lifters.count));
    if (entering < 0)
        return false;
    find_direction(s, &s->columns.at[entering]);
    pivot(s, entering, leaving);
    return true;
}

static bool restore_feasibility(simplex *s) {
    for (int steps = 0, leaving; (leaving = most_negative(s)) >= 0; steps++)
        if (steps > 2 * s->rows || !dual_step(s, leaving))
            return false;
    return true;
}

double simplex_solve(simplex *s) {
    TALLY(s->pool->task, lp_solves);
    if (!s->pivots || !refresh(s) || !restore_feasibility(s)) {
        reset_basis(s);
        refresh(s);
    }
    if (s->is_shortlist_stale)
        draw_up_shortlist(s);
    for (int64_t step = 1; step <= (int64_t)PIVOTS_PER_ROW * s->rows && primal_step(s); step++)
        if (step % (s->rows + 50) == 0 && !refresh(s)) {
            reset_basis(s);
            refresh(s);
        }
    double objective = 0;
    for (int place = 0; place < s->rows; place++)
        objective += s->columns.at[s->basis[place]].cost * s->values[place];
    return objective;
}

const double *simplex_duals(const simplex *s) {
    return s->duals;
}

int32_t simplex_basic(const simplex *s, int place, double *value) {
    *value = s->values[place];
    return s->basis[place] - 2 * s->rows;
}

int simplex_surplus_row(const simplex *s, int place) {
    return s->basis[place] < s->rows ? s->basis[place] : -1;
}

double simplex_inverse(const simplex *s, int place, int row) {
    return inverse_line(s, row)[place];
}
