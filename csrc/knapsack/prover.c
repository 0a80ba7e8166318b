#include "knapsack/prover.h"

#include "knapsack/bounds.h"
#include "knapsack/descent.h"

/* With stages, a larger table for any number of them is not built at all. */
enum { MOST_ENTRIES_TO_TRY = 100000 };

/* For the plans whose first cuts run one way, or for all. */
typedef struct {
    claim claim;
    bounds *bounds;
    descent descent;
} branch;

struct prover {
    pool *pool, *branch_pool;
    const catalogue *catalogue;
    incumbent *best;
    shared_multipliers *shared;
    crew *crew;
    branch branches[2];
    int count;
    bool has_tried_enumeration, is_by_stages;
};

static void start_branches(prover *r, const int *first_axes, int count) {
    task *t = r->pool->task;
    int points = r->count ? bounds_most_points(r->branches->bounds) : grid_first_points(t);
    pool_close(r->branch_pool);
    pool *p = r->branch_pool = pool_open(r->pool);
    r->count = count;
    for (int k = 0; k < count; k++) {
        branch *b = &r->branches[k];
        b->claim = (claim){r->best, .bound = r->best->bound,
                           .other = count == 2 ? &r->branches[!k].claim : NULL};
        b->descent = (descent){p, r->catalogue, &b->claim, r->crew};
    }
    for (int k = 0; k < count; k++) {
        branch *b = &r->branches[k];
        b->bounds =
            bounds_new(p, r->catalogue, &b->claim, first_axes[k], points, r->shared, r->crew);
        bounds_take_steps(b->bounds, (int)task_settings(t)->test_multipliers);
    }
}

/* Only a meeting can use tables by stage, so they wait for a grid that suits one. */
static bool suits_stages(const prover *r, const grid *g) {
    stage_rule rule = r->catalogue->stages;
    return rule.limit && rule.limit <= MOST_STAGES_IN_TABLES &&
           task_settings(r->pool->task)->test_search != SEARCH_BLOCKS &&
           grid_keeps_shapes(g, r->catalogue);
}

static void split_by_stages(prover *r) {
    const int *first = &r->catalogue->stages.first;
    r->is_by_stages = r->has_tried_enumeration = true;
    descent_interrupt(&r->branches->descent);
    start_branches(r, *first == ANY_AXIS ? (int[]){X, Y} : first, *first == ANY_AXIS ? 2 : 1);
}

prover *prover_new(pool *p, const catalogue *c, incumbent *best, shared_multipliers *shared,
                   crew *helpers) {
    prover *r = NEW(p, prover, 1);
    *r = (prover){.pool = p, .catalogue = c, .best = best, .shared = shared, .crew = helpers};
    const grid *first = grid_new(p, c, grid_first_points(p->task), ANY_AXIS);
    if (first->entries > MOST_ENTRIES_TO_TRY && suits_stages(r, first))
        split_by_stages(r);
    else
        start_branches(r, (int[]){ANY_AXIS}, 1);
    return r;
}

static void search(branch *b, bool meets, int64_t work) {
    const settings *options = task_settings(b->descent.pool->task);
    if (!options->test_only_heuristics && !claim_is_settled(&b->claim))
        descend(&b->descent, bounds_tables(b->bounds),
                meets && options->test_search != SEARCH_BLOCKS, work);
}

static void try_enumeration(prover *r) {
    branch *b = r->branches;
    r->has_tried_enumeration = true;
    int64_t table = bounds_table_work(b->bounds);
    const task *t = r->pool->task;
    if (task_settings(t)->test_search != SEARCH_MIDDLE && table <= DIAL_WORK(t, first_try_table))
        search(b, false, MAX(DIAL(t, first_try_tables) * table, DIAL_WORK(t, first_try_least)));
    descent_interrupt(&b->descent);
}

/* The higher bound is the one that counts. But only one pass is open to the helpers at a time. */
static branch *weakest(prover *r) {
    branch *a = &r->branches[0], *b = &r->branches[r->count - 1];
    if (a->descent.pass_pool || b->descent.pass_pool)
        return a->descent.pass_pool ? a : b;
    return a->claim.bound >= b->claim.bound ? a : b;
}

static void advance(prover *r, branch *b, int64_t effort) {
    bool is_forced = task_settings(r->pool->task)->test_search != SEARCH_AUTO;
    int64_t for_lp = DIAL(r->pool->task, lp_turns) * effort;
    if (is_forced)
        search(b, true, effort);
    if (!b->descent.pass_pool)
        bounds_note_pass(b->bounds, b->descent.last_pass_work);
    if (!claim_is_settled(&b->claim) && bounds_worth_tightening(b->bounds, for_lp)) {
        if (b->descent.pass_pool || grid_is_coarse(bounds_grid(b->bounds)))
            descent_interrupt(&b->descent);
        bounds_tighten(b->bounds, for_lp);
    }
    if (!bounds_worth_tightening(b->bounds, 0))
        search(b, true, bounds_are_final(b->bounds) ? effort : effort / 4);
}

void prover_advance(prover *r, int64_t effort) {
    if (!r->has_tried_enumeration) {
        try_enumeration(r);
        return;
    }
    if (!r->is_by_stages && suits_stages(r, bounds_grid(r->branches->bounds)))
        split_by_stages(r);
    for (int k = 0; k < r->count && !r->best->closed; k++) {
        branch *b = weakest(r);
        advance(r, b, effort);
        if (claim_is_settled(&b->claim))
            descent_interrupt(&b->descent);
    }
}

double prover_forecast(const prover *r) {
    double work = 0;
    for (const branch *b = r->branches; b < r->branches + r->count; b++)
        work += claim_is_settled(&b->claim) ? 0 : descent_forecast(&b->descent);
    return work;
}
