#include "knapsack/bounds.h"

#include <string.h>

#include "core/cut_tree.h"
#include "knapsack/prepare.h"

enum {
    FEWEST_STEPS = 6,    /* fewer rarely lower the bound */
    PATIENCE = 5,        /* steps without progress before the step length is cut */
    STEPS_PER_PAIR = 13, /* of the work on offer, for each pair of stray lanes */
    FEWEST_LANES = 4,
    MEMORY_ONE_IN = 8, /* of the limit, for more lanes than that */
    BACK_OFF = 6       /* how much more work must be on offer after a search that gained little */
};

static const double FIRST_STEP = 0.4, STEP_CUT = 0.6, LEAST_STEP = 1e-3;
static const double DEFLECTION = 0.6; /* the share of the last direction kept, against zigzags */
static const double STRAY = 0.08;
static const double LITTLE_GAIN = 0.1; /* of the gap */

struct bounds {
    pool *pool, *grid_pool;
    const catalogue *catalogue;
    incumbent *best;            /* or null */
    shared_multipliers *shared; /* or null */
    int64_t threshold;          /* in place of the incumbent's target */
    int most_points;
    bool keeps_grid;
    const grid *grid;
    table_builder *builder;
    table_set set;
    int next_lane, most_lanes;
    int64_t table_work;
    int64_t least_work; /* raised after a search that gained little */
    double *multipliers, *best_multipliers, *direction;
    double estimate, best_estimate; /* the bound at `multipliers` and at `best_multipliers` */
    double step;
    int stalls;
    int64_t *counts;
    plan plan;
    cut_tree tree;
};

static int64_t target_of(const bounds *b) {
    return b->best ? incumbent_target(b->best) : b->threshold;
}

static bool is_closed(const bounds *b) {
    return b->best && b->best->closed;
}

static void report(bounds *b, const tables *built) {
    const catalogue *c = b->catalogue;
    task *t = b->pool->task;
    incumbent_bound(b->best, t, tables_bound(built));
    if (!task_settings(t)->test_no_heuristics &&
        plan_profit(c->instance, &b->plan) > b->best->value &&
        (!c->stages.limit || cut_tree_build(b->pool, &b->tree, c->instance, &b->plan, 0)))
        incumbent_offer(b->best, t, &b->plan);
}

static void post_multipliers(bounds *b) {
    if (b->shared)
        share_multipliers(b->shared, b->catalogue, b->multipliers);
}

/* Builds F for the present multipliers, and finds the counts of its pattern. */
static double evaluate(bounds *b) {
    const catalogue *c = b->catalogue;
    task *t = b->pool->task;
    int64_t started = t->work;
    const tables *built = build_inside(b->builder, b->multipliers);
    room sheet = whole_sheet(c->sheet, X);
    memset(b->counts, 0, (size_t)c->types.count * sizeof *b->counts);
    plan_clear(&b->plan);
    plan_open(b->pool, &b->plan, 0, 1);
    tables_pattern(b->pool, c, built, &sheet, b->counts, &b->plan);
    if (b->best)
        report(b, built);
    b->table_work = t->work - started + 1;
    return tables_estimate(built);
}

static void use_grid(bounds *b, int most_points) {
    pool_close(b->grid_pool);
    b->grid_pool = pool_open(b->pool);
    b->most_points = most_points;
    b->grid = grid_new(b->grid_pool, b->catalogue, most_points);
    b->builder = table_builder_new(b->grid_pool, b->catalogue, b->grid);
    b->set = (table_set){.count = 1};
    b->next_lane = 1;
    int64_t tables_in_memory =
        b->pool->task->budget->memory_limit / (int64_t)sizeof(int32_t) / b->grid->entries;
    b->most_lanes = (int)MAX(FEWEST_LANES, MIN(tables_in_memory / MEMORY_ONE_IN, LANES));
    b->step = FIRST_STEP;
    b->least_work = 0;
    memcpy(b->multipliers, b->best_multipliers, (size_t)b->catalogue->types.count * sizeof(double));
    post_multipliers(b);
    b->estimate = b->best_estimate = evaluate(b);
    if (!is_closed(b))
        build_around(b->builder, b->grid_pool, &b->set.lanes[0]);
}

static bounds *without_grid(pool *p, const catalogue *c, incumbent *best,
                            shared_multipliers *shared) {
    bounds *b = NEW(p, bounds, 1);
    *b = (bounds){.pool = p, .catalogue = c, .best = best, .shared = shared};
    b->multipliers = NEW(p, double, c->types.count);
    b->best_multipliers = NEW(p, double, c->types.count);
    b->direction = NEW(p, double, c->types.count);
    b->counts = NEW(p, int64_t, c->types.count);
    double density = 0;
    area_bound(c, area_of(c->sheet), &density);
    for (int64_t i = 0; i < c->types.count; i++) {
        const item_type *type = &c->types.at[i];
        if (type->scarce)
            b->best_multipliers[i] = MAX(0, (double)type->profit - density * (double)type->area);
    }
    return b;
}

bounds *bounds_new(pool *p, const catalogue *c, incumbent *best, shared_multipliers *shared) {
    bounds *b = without_grid(p, c, best, shared);
    use_grid(b, grid_first_points(p->task));
    return b;
}

bounds *bounds_on_grid(pool *p, const catalogue *c, int64_t threshold, int most_points) {
    bounds *b = without_grid(p, c, NULL, NULL);
    b->threshold = threshold;
    b->keeps_grid = true;
    use_grid(b, most_points);
    return b;
}

const table_set *bounds_tables(const bounds *b) {
    return &b->set;
}

/* One deflected subgradient step, of Polyak's length: a type used too often gets dearer. */
static void move_multipliers(bounds *b) {
    const catalogue *c = b->catalogue;
    double norm = 0;
    for (int64_t i = 0; i < c->types.count; i++) {
        const item_type *type = &c->types.at[i];
        double slope = (double)(b->counts[i] - type->count) + DEFLECTION * b->direction[i];
        bool blocked =
            slope < 0 ? b->multipliers[i] <= 0 : b->multipliers[i] >= (double)type->profit;
        b->direction[i] = blocked ? 0 : slope;
        norm += b->direction[i] * b->direction[i];
    }
    if (norm == 0) {
        b->step = 0;
        return;
    }
    double gap = b->estimate - (double)(target_of(b) - 1);
    for (int64_t i = 0; i < c->types.count; i++) {
        const item_type *type = &c->types.at[i];
        double moved = b->multipliers[i] + b->step * gap / norm * b->direction[i];
        b->multipliers[i] = MAX(0, MIN(moved, (double)type->profit));
    }
}

static void take_step(bounds *b) {
    move_multipliers(b);
    b->estimate = evaluate(b);
    TALLY(b->pool->task, multiplier_steps);
    if (b->estimate < b->best_estimate) {
        b->best_estimate = b->estimate;
        memcpy(b->best_multipliers, b->multipliers,
               (size_t)b->catalogue->types.count * sizeof(double));
        post_multipliers(b);
        b->stalls = 0;
    } else if (++b->stalls >= PATIENCE) {
        b->step *= STEP_CUT;
        b->stalls = 0;
    }
}

/* Keeps the latest tables beside the best, in place of the oldest such. */
static tables *spare_lane(bounds *b) {
    tables *lane = &b->set.lanes[b->next_lane];
    b->set.count = MAX(b->set.count, b->next_lane + 1);
    b->next_lane = b->next_lane % (b->most_lanes - 1) + 1;
    return lane;
}

/* A block that has used up an item is best ruled out where that item is dear, and one that lacks it
 * where it is cheap. So the other lanes stray from the best multipliers, in opposite pairs. */
static void add_stray_lanes(bounds *b) {
    const catalogue *c = b->catalogue;
    double *strayed = NEW(b->pool, double, c->types.count);
    rng pair = {random_bits(&b->pool->task->rng)};
    for (uint64_t side = 0; side < 2; side++) {
        rng signs = pair;
        for (int64_t i = 0; i < c->types.count; i++) {
            double factor = (random_bits(&signs) & 1) == side ? 1 + STRAY : 1 - STRAY;
            strayed[i] = MIN(b->best_multipliers[i] * factor, (double)c->types.at[i].profit);
        }
        build_inside(b->builder, strayed);
        build_around(b->builder, b->grid_pool, spare_lane(b));
    }
    pool_free(b->pool, strayed);
    TALLY(b->pool->task, stray_lanes);
}

static int finer_points(const bounds *b, int64_t work) {
    return b->keeps_grid ? 0
                         : grid_finer_points(b->pool->task, b->grid, b->most_points, b->table_work,
                                             work / FEWEST_STEPS);
}

bool bounds_worth_tightening(const bounds *b, int64_t work) {
    return finer_points(b, work) ||
           (b->step > LEAST_STEP && work >= b->least_work && work >= FEWEST_STEPS * b->table_work);
}

void bounds_tighten(bounds *b, int64_t work) {
    task *t = b->pool->task;
    int64_t end = t->work + work;
    if (finer_points(b, work)) {
        use_grid(b, finer_points(b, work));
        return;
    }
    double in_use = b->best_estimate;
    do
        take_step(b);
    while (t->work < end && b->step > LEAST_STEP && !is_closed(b));
    if (is_closed(b))
        return;
    double gap = in_use - (double)(target_of(b) - 1);
    if (in_use - b->best_estimate < gap * LITTLE_GAIN)
        b->least_work = BACK_OFF * work;
    if (b->best_estimate < in_use) {
        tables *lane = spare_lane(b), former = b->set.lanes[0];
        b->set.lanes[0] = *lane;
        *lane = former;
        if (b->estimate != b->best_estimate) {
            build_around(b->builder, b->grid_pool, spare_lane(b));
            build_inside(b->builder, b->best_multipliers);
        }
        build_around(b->builder, b->grid_pool, &b->set.lanes[0]);
    } else {
        build_around(b->builder, b->grid_pool, spare_lane(b));
    }
    int64_t pairs = MIN(work / b->table_work / STEPS_PER_PAIR, b->most_lanes / 3);
    for (pairs += task_settings(t)->test_multipliers > 0; pairs > 0; pairs--)
        add_stray_lanes(b);
}

void bounds_take_steps(bounds *b, int steps) {
    bounds_tighten(b, steps * b->table_work);
}

const table_set *bounds_alone(pool *p, const catalogue *c, int64_t threshold, int steps) {
    bounds *b = bounds_new(p, c, NULL, NULL);
    b->threshold = threshold;
    bounds_take_steps(b, steps);
    return &b->set;
}
