#include "binpack/finders.h"

#include "binpack/peel.h"
#include "search/refill.h"
#include "search/ruin_bins.h"
#include "staged/plain.h"

/* Each takes its share of what those before it leave, and ruin and recreate has the rest. Where one
 * suits, it finds most of the best plans. */
enum { BEAM_PERCENT = 50, PEEL_PERCENT = 75, REFILL_PERCENT = 60 };

enum {
    FIRST_PASS = 5000000, /* the beam's work */
    PASS_GROWTH = 3       /* as only the longest pass counts, few are made */
};

struct finders {
    pool *pool;
    incumbent *best;
    peeler *peeler;
    refill *refill;
    ruin_bins *ruin;
    int64_t saved, next_pass; /* a pass of the beam cannot pause, so work is saved up for it */
};

finders *finders_new(pool *p, incumbent *best) {
    finders *f = NEW(p, finders, 1);
    *f = (finders){p, best, .next_pass = FIRST_PASS};
    f->ruin = ruin_bins_new(p, best->instance, best);
    return f;
}

/* Ruin and recreate goes on from a pass's plan, and the LP gets its sheets. */
static void make_pass(finders *f, plan *seen) {
    const instance *in = f->best->instance;
    task *t = f->pool->task;
    pool *scratch = pool_open(f->pool);
    plan found = {0};
    beam_plan(scratch, in, 0, f->next_pass, &found);
    TALLY_BY(t, beam_plans, incumbent_offer(f->best, t, &found));
    if (found.patterns.count && plan_cost(in, &found) <= f->best->value)
        ruin_bins_adopt(f->ruin, &found);
    for (int64_t i = 0; seen && i < found.patterns.count; i++)
        plan_append(f->pool, seen, &found, i, 1);
    pool_close(scratch);
    f->saved -= f->next_pass;
}

/* Returns what is left of the work. */
static int64_t beam_take_share(finders *f, int64_t work, plan *seen) {
    const instance *in = f->best->instance;
    if (!in->stages.limit)
        return work;
    int64_t share = work / 100 * BEAM_PERCENT;
    for (f->saved += share; f->saved >= f->next_pass && !f->best->closed;
         f->next_pass *= PASS_GROWTH)
        if (suits_beam(f->pool->task, in, f->next_pass))
            make_pass(f, seen);
    return suits_beam(f->pool->task, in, f->next_pass) ? work - share : work;
}

void finders_run(finders *f, int64_t work, plan *seen) {
    work = beam_take_share(f, work, seen);
    work = peel_take_share(f->pool, f->best, &f->peeler, work, PEEL_PERCENT);
    work = refill_take_share(f->pool, f->best, &f->refill, work, REFILL_PERCENT);
    ruin_bins_run(f->ruin, work, f->pool, seen);
}

void finders_complete(finders *f, const plan *from, int64_t work, plan *seen) {
    ruin_bins_adopt(f->ruin, from);
    ruin_bins_run(f->ruin, work, f->pool, seen);
}
