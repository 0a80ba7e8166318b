#include "knapsack/bounds.h"

#include <string.h>

#include "core/cut_tree.h"
#include "knapsack/corners.h"
#include "knapsack/mixture.h"
#include "knapsack/prepare.h"

enum {
    STEPS_ON_A_GRID = 6, /* a finer one should leave work for this many */
    MOST_STEPS = 200,    /* rounding may keep the LP from ever meeting the bound */
    LEAST_FOR_COLUMNS = 100000
};

/* The search's work grows exponentially with the gap, so the last hundredth is still worth a step.
 */
static const double CLOSE_ENOUGH = 0.005;
/* The LP's duals swing widely, so steps stay this close to the best multipliers (Wentges, 1997). */
static const double SMOOTHING = 0.5;

struct bounds {
    pool *pool, *grid_pool;
    const catalogue *catalogue;
    claim *claim;
    shared_multipliers *shared;
    crew *crew;
    int first_axis, most_points;
    table_builder *builder;
    const tables *tables;
    bool are_best, are_whole; /* the tables: for the best multipliers, and with G */
    int64_t table_work;
    mixture *mixture;
    double *multipliers, *best_multipliers;
    double best_estimate; /* the bound at `best_multipliers` */
    int steps;
    bool has_converged;
    bool may_pause, is_paused; /* the LP, while it is still rough */
    int64_t *counts;
    corner *corners; /* by shape */
    plan plan;
    cut_tree tree;
};

/* The pattern of a corner, or with null the best. */
static void trace(bounds *b, const corner *k, plan *out) {
    const catalogue *c = b->catalogue;
    room sheet = whole_sheet(c->sheet, X);
    memset(b->counts, 0, (size_t)c->types.count * sizeof *b->counts);
    if (k)
        corner_pattern(b->pool, c, b->tables, k, b->counts, out);
    else
        tables_pattern(b->pool, c, b->tables, &sheet, b->counts, out);
}

/* Leaves the pattern's counts in b->counts. Less its surplus it is a plan, which is offered too. */
static void find_pattern(bounds *b, const corner *k) {
    const catalogue *c = b->catalogue;
    incumbent *best = b->claim->best;
    trace(b, k, NULL);
    if (!best || grid_is_coarse(b->tables->grid) ||
        task_settings(b->pool->task)->test_no_heuristics)
        return;
    int64_t profit = 0;
    for (int64_t i = 0; i < c->types.count; i++)
        profit += MIN(b->counts[i], c->types.at[i].count) * c->types.at[i].profit;
    if (profit <= best->value)
        return;
    plan_clear(&b->plan);
    plan_open(b->pool, &b->plan, 0, 1);
    trace(b, k, &b->plan);
    if (!c->stages.limit || cut_tree_build(b->pool, &b->tree, c->instance, &b->plan, 0))
        incumbent_offer(best, b->pool->task, &b->plan);
}

/* Builds F for the present multipliers, and keeps them if they are the best so far. */
static void evaluate(bounds *b, bool is_first) {
    const catalogue *c = b->catalogue;
    task *t = b->pool->task;
    int64_t started = t->work;
    b->tables = build_inside(b->builder, b->multipliers);
    b->table_work = t->work - started + 1;
    b->are_whole = false;
    b->are_best = is_first || tables_estimate(b->tables) < b->best_estimate;
    if (b->are_best) {
        b->best_estimate = tables_estimate(b->tables);
        memcpy(b->best_multipliers, b->multipliers, (size_t)c->types.count * sizeof(double));
        if (b->shared)
            share_multipliers(b->shared, c, b->multipliers);
    }
    claim_lower(b->claim, t, tables_bound(b->tables));
    find_pattern(b, NULL);
}

/* The patterns of a coarser grid are not all real, so the LP starts afresh. */
static void use_grid(bounds *b, int most_points) {
    const catalogue *c = b->catalogue;
    pool_close(b->grid_pool);
    pool *p = b->grid_pool = pool_open(b->pool);
    const grid *g = grid_new(p, c, b->most_points = most_points, b->first_axis);
    b->builder = (b->first_axis == ANY_AXIS ? table_builder_new : staged_builder_new)(p, c, g);
    builder_share(b->builder, b->crew);
    b->mixture = NULL;
    b->is_paused = false;
    b->steps = 0;
    b->has_converged = !c->types.count;
    memcpy(b->multipliers, b->best_multipliers, (size_t)c->types.count * sizeof(double));
    evaluate(b, true);
}

bounds *bounds_new(pool *p, const catalogue *c, claim *k, int first_axis, int most_points,
                   shared_multipliers *shared, crew *helpers) {
    bounds *b = NEW(p, bounds, 1);
    *b =
        (bounds){.pool = p, .catalogue = c, .claim = k, .shared = shared, .first_axis = first_axis};
    b->crew = helpers;
    b->may_pause = k->best;
    b->multipliers = NEW(p, double, c->types.count);
    b->best_multipliers = NEW(p, double, c->types.count);
    b->counts = NEW(p, int64_t, c->types.count);
    b->corners = NEW(p, corner, c->shapes.count);
    area_multipliers(c, b->best_multipliers);
    use_grid(b, most_points);
    return b;
}

const tables *bounds_tables(bounds *b) {
    if (!b->are_best)
        build_inside(b->builder, b->best_multipliers);
    if (!b->are_whole)
        build_around(b->builder);
    b->are_best = b->are_whole = true;
    return b->tables;
}

const grid *bounds_grid(const bounds *b) {
    return b->tables->grid;
}

int bounds_most_points(const bounds *b) {
    return b->most_points;
}

int64_t bounds_table_work(const bounds *b) {
    return b->table_work;
}

static int by_worth(const void *left, const void *right) {
    const corner *a = left, *b = right;
    return a->worth != b->worth ? ORDER(b->worth, a->worth) : ORDER(a->shape, b->shape);
}

static void rank_corners(bounds *b) {
    const catalogue *c = b->catalogue;
    for (int64_t s = 0; s < c->shapes.count; s++) {
        corner classes[CORNER_CLASSES] = {0};
        best_corners(b->pool->task, c, b->tables, &c->shapes.at[s], classes);
        b->corners[s] = (corner){&c->shapes.at[s]};
        for (int k = 0; k < CORNER_CLASSES; k++)
            if (classes[k].worth > b->corners[s].worth)
                b->corners[s] = classes[k];
    }
    SORT(b->corners, c->shapes.count, by_worth);
}

/* The table's best pattern, and those with the best corners for as much work as the table took. */
static void add_columns(bounds *b) {
    task *t = b->pool->task;
    trace(b, NULL, NULL);
    mixture_add(b->mixture, b->counts);
    rank_corners(b);
    int64_t end = t->work + MAX(b->table_work, LEAST_FOR_COLUMNS);
    for (int64_t s = 0; s < b->catalogue->shapes.count && b->corners[s].worth && t->work < end;
         s++) {
        find_pattern(b, &b->corners[s]);
        mixture_add(b->mixture, b->counts);
    }
}

static void take_step(bounds *b) {
    const catalogue *c = b->catalogue;
    if (!b->mixture)
        b->mixture = mixture_new(b->grid_pool, c, b->best_multipliers);
    add_columns(b);
    double lowest = mixture_solve(b->mixture, b->multipliers);
    double gap = b->best_estimate - (double)(claim_target(b->claim) - 1);
    b->has_converged = b->best_estimate - lowest <= CLOSE_ENOUGH * gap || b->steps++ == MOST_STEPS;
    task *t = b->pool->task;
    b->is_paused = b->may_pause && b->are_best && b->table_work >= DIAL_WORK(t, lp_dear_table) &&
                   100 * (b->best_estimate - lowest) <= (double)DIAL(t, lp_rough_gap) * gap;
    if (b->has_converged || b->is_paused)
        return;
    for (int64_t i = 0; i < c->types.count; i++)
        b->multipliers[i] += SMOOTHING * (b->best_multipliers[i] - b->multipliers[i]);
    TALLY(t, multiplier_steps);
    evaluate(b, false);
}

static bool can_step(const bounds *b) {
    return !b->has_converged && !b->is_paused && !claim_is_settled(b->claim);
}

static int finer_points(const bounds *b, int64_t work) {
    return grid_finer_points(b->pool->task, b->tables->grid, b->most_points, b->table_work,
                             work / STEPS_ON_A_GRID);
}

bool bounds_worth_tightening(const bounds *b, int64_t work) {
    return can_step(b) || finer_points(b, work);
}

bool bounds_are_final(const bounds *b) {
    return (b->has_converged || b->is_paused) && !grid_is_coarse(b->tables->grid);
}

void bounds_tighten(bounds *b, int64_t work) {
    task *t = b->pool->task;
    int64_t end = t->work + work;
    if (finer_points(b, work))
        use_grid(b, finer_points(b, work));
    while (can_step(b) && t->work < end)
        take_step(b);
}

void bounds_note_pass(bounds *b, int64_t work) {
    if (work / DIAL(b->pool->task, lp_resume) >= b->table_work / 100)
        b->may_pause = b->is_paused = false;
}

void bounds_take_steps(bounds *b, int steps) {
    for (; steps > 0 && can_step(b); steps--)
        take_step(b);
}
