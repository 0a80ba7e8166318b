#include "binpack/binpack.h"

#include "binpack/arms.h"
#include "binpack/dual_functions.h"
#include "knapsack/lengths.h"
#include "search/greedy.h"

enum {
    SHORTAGE_WORK_PER_PAIR = 600000, /* of pieces, for placing more when the stock runs out */
    MOST_SHORTAGE_WORK = 750000000   /* about as long as the polish */
};

static void take_cheap_bound(pool *p, const instance *in, prices pr, incumbent *best) {
    if (!task_settings(p->task)->test_weak_bounds &&
        incumbent_bound(best, p->task, prices_bound(p, in, pr)))
        TALLY(p->task, bound_by_dual_function);
}

void binpack_start(pool *p, const instance *in, incumbent *best) {
    plan first = {0};
    greedy_bins(p, in, &first);
    prices areas = prices_new(p, in);
    price_by_area(in, areas);
    take_cheap_bound(p, in, areas, best);
    p->task->counters[COUNTER_bound_by_dual_function] = 0;
    incumbent_offer(best, p->task, &first);
}

static void *begin(const seat *own, void *shared) {
    bin_packing *all = shared;
    packer *s = NEW(own->pool, packer, 1);
    *s = (packer){all,
                  all->instance,
                  all->best,
                  own,
                  own->pool,
                  own->pool->task,
                  .may_have_lp = !own->number && !own->lacks_memory,
                  .all_items_at = -1};
    s->jigsaw = jigsaw_new(own->pool, all->best);
    return s;
}

static const schedule PACKING = {
    {{DIAL_arm_bins_refill, FOR_PLANS, refilling_worth, run_refilling},
     {DIAL_arm_bins_ruin, FOR_PLANS, ruin_worth, run_ruin},
     {DIAL_arm_bins_jigsaw, FOR_PLANS, jigsaw_worth, run_jigsaw},
     {DIAL_arm_bins_beam, FOR_PLANS, staged_beam_worth, run_staged_beam, true},
     {DIAL_arm_bins_peel, FOR_PLANS, peeling_worth, run_peeling},
     {DIAL_arm_bins_shelves, FOR_BOUND, shelves_worth, run_shelves, true},
     {DIAL_arm_bins_columns, FOR_BOUND, columns_worth, run_columns, true},
     {DIAL_arm_bins_dives, FOR_PLANS, dives_worth, run_dives, true},
     {DIAL_arm_bins_mix_dives, FOR_BOUND, mixes_worth, run_mix_dives, true},
     {DIAL_arm_bins_mix_search, FOR_BOUND, mix_search_worth, run_mix_search, true},
     {DIAL_arm_bins_cover, FOR_BOUND, cover_worth, run_cover, true}},
    DIAL_bins_first_turn,
    DIAL_bins_helpers_from,
    begin};

void binpack_solve(pool *p, const instance *in, incumbent *best) {
    pool *own = pool_open(p);
    bin_packing all = {in, best, prices_new(own, in), is_one_dimensional(in)};
    price_by_dual_functions(own, in, all.cheap);
    take_cheap_bound(own, in, all.cheap, best);
    portfolio_run(own, best, &PACKING, &all, false);
    pool_close(own);
}

void binpack_place_more(pool *p, const instance *in, incumbent *best) {
    if (best->value != INCOMPLETE || !best->closed || task_settings(p->task)->test_no_heuristics)
        return;
    int64_t pieces = MIN(best->plan.placements.count, 1000);
    int64_t work = MIN(SHORTAGE_WORK_PER_PAIR * pieces * pieces, MOST_SHORTAGE_WORK);
    ruin_bins_run(ruin_bins_new(p, in, best), work, NULL, NULL);
}
