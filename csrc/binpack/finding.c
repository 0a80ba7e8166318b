/* The arms of bin packing that need no LP. */
#include "binpack/arms.h"
#include "staged/plain.h"

enum {
    MOST_SEEN = 20000, /* sheets of the heuristics that the LP is given; more only slow it */
    SAMPLING_AHEAD =
        16 /* they are collected once the LP's start is within so many times the work */
};

static plan *sample_for_lp(packer *s) {
    bool is_wanted = s->seen_count + s->seen.patterns.count < MOST_SEEN;
    return is_wanted && lp_is_affordable(s, SAMPLING_AHEAD) ? &s->seen : NULL;
}

/* The heuristics get less where helpers run them, or where many copies favour the LP. But with
 * dozens of different items to a sheet, the LP hardly gets beyond the bound from area. */
double ruin_worth(void *state) {
    const packer *s = state;
    if (!s->columns)
        return 1;
    if (peel_suits(s->best) && pieces_to_a_sheet(s->instance) >= DIAL(s->task, bins_crowded_from))
        return PERCENT(s->task, bins_crowded);
    bool yields = s->seat->has_company || s->all->is_of_bars || s->columns->uses_tables;
    return yields ? PERCENT(s->task, bins_beside_lp) : 1;
}

static ruin_bins *ruin_of(packer *s) {
    return s->ruin = s->ruin ? s->ruin : ruin_bins_new(s->pool, s->instance, s->best);
}

void run_ruin(void *state, int64_t work) {
    packer *s = state;
    ruin_bins_run(ruin_of(s), work, s->pool, sample_for_lp(s));
}

void complete_plan(packer *s, int64_t work) {
    incumbent_offer(s->best, s->task, &s->plan);
    if (task_settings(s->task)->test_no_heuristics)
        return;
    ruin_bins_adopt(ruin_of(s), &s->plan);
    run_ruin(s, work);
}

double refilling_worth(void *state) {
    return refill_suits(((packer *)state)->best) ? ruin_worth(state) : 0;
}

void run_refilling(void *state, int64_t work) {
    packer *s = state;
    s->refill = s->refill ? s->refill : refill_new(s->pool, s->best);
    refill_run(s->refill, work);
}

double peeling_worth(void *state) {
    const packer *s = state;
    bool is_time = s->seat->work >= DIAL_WORK(s->task, peel_from);
    return is_time && peel_suits(s->best) ? ruin_worth(state) : 0;
}

void run_peeling(void *state, int64_t work) {
    packer *s = state;
    s->peeler = s->peeler ? s->peeler : peeler_new(s->pool, s->best);
    peeler_run(s->peeler, work);
}

double jigsaw_worth(void *state) {
    return jigsaw_suits(((packer *)state)->jigsaw) ? ruin_worth(state) : 0;
}

void run_jigsaw(void *state, int64_t work) {
    jigsaw_run(((packer *)state)->jigsaw, work);
}

/* A pass cannot pause, and only the longest counts, so each takes several turns at once. */
static int64_t work_of_pass(const packer *s, int64_t turn) {
    return MAX(turn * DIAL(s->task, bins_beam_turns), DIAL_WORK(s->task, bins_first_beam));
}

double staged_beam_worth(void *state) {
    const packer *s = state;
    bool suits = s->instance->stages.limit &&
                 s->seat->work >= DIAL_WORK(s->task, bins_first_beam) &&
                 suits_beam(s->task, s->instance, s->seat->work);
    return suits ? ruin_worth(state) : 0;
}

/* Ruin and recreate goes on from the pass's plan, and the LP gets its sheets. */
void run_staged_beam(void *state, int64_t work) {
    packer *s = state;
    plan *found = &s->plan, *seen = sample_for_lp(s);
    beam_plan(s->pool, s->instance, 0, work_of_pass(s, work), found);
    TALLY_BY(s->task, beam_plans, incumbent_offer(s->best, s->task, found));
    if (found->patterns.count && plan_cost(s->instance, found) <= s->best->value)
        ruin_bins_adopt(ruin_of(s), found);
    for (int64_t i = 0; seen && i < found->patterns.count; i++)
        plan_append(s->pool, seen, found, i, 1);
}
