#include "knapsack/arms.h"

#include "core/portfolio.h"
#include "knapsack/heuristics.h"
#include "knapsack/prepare.h"
#include "knapsack/prover.h"
#include "search/greedy.h"
#include "search/refill.h"

/* What all threads share. */
typedef struct {
    const catalogue *catalogue;
    incumbent *best;
    const improver *improver; /* null in a subroutine */
    int breadth;              /* of the owner's beams */
    shared_multipliers multipliers;
    crew crew;
    atomic_bool is_hard, is_stuck; /* as the owner sees it */
} knapsack;

/* One thread's searches, each made when it is first needed. */
typedef struct {
    knapsack *all;
    const seat *seat;
    task *task;
    heuristics *searches[2]; /* by breadth */
    int breadth;             /* of the last beam */
    refill *refill;
    void *rework;
    prover *prover;
} searches;

void knapsack_start(pool *p, const instance *in, incumbent *best) {
    pool *scratch = pool_open(p);
    plan first = {0};
    if (in->item_count && !task_settings(p->task)->test_no_heuristics)
        greedy_knapsack(scratch, in, &first);
    double density;
    incumbent_bound(
        best, p->task,
        in->item_count ? area_bound(prepare(scratch, in, true), area_of(in->stocks->size), &density)
                       : 0);
    incumbent_offer(best, p->task, &first);
    pool_close(scratch);
}

static void *begin(const seat *own, void *shared) {
    searches *s = NEW(own->pool, searches, 1);
    *s = (searches){shared, own, own->pool->task};
    s->breadth = own->number ? (own->number % 2 ? WIDE : NARROW) : s->all->breadth;
    return s;
}

static void end(void *shared) {
    crew_dismiss(&((knapsack *)shared)->crew);
}

/* Where a sheet might be filled without waste, the tables have no grip. And a proof that would take
 * far longer than all so far seldom comes. */
static void judge_proof(searches *s) {
    knapsack *k = s->all;
    int64_t work = s->seat->work;
    k->is_hard = work >= DIAL_WORK(s->task, kp_hard_from);
    k->is_stuck = (work >= DIAL_WORK(s->task, kp_tight_from) && refill_suits(k->best)) ||
                  (work >= DIAL_WORK(s->task, kp_hopeless_from) &&
                   prover_forecast(s->prover) > (double)DIAL(s->task, kp_hopeless) * (double)work);
}

static double proof_worth(void *state) {
    const searches *s = state;
    if (s->seat->number)
        return 0;
    return s->all->is_stuck ? PERCENT(s->task, kp_stuck_proof) : 1;
}

static void prove(void *state, int64_t work) {
    searches *s = state;
    knapsack *k = s->all;
    if (s->prover)
        prover_advance(s->prover, work);
    else
        s->prover = prover_new(s->seat->pool, k->catalogue, k->best, &k->multipliers, &k->crew);
    judge_proof(s);
}

static double chore_worth(void *state) {
    const searches *s = state;
    return s->seat->number && s->all->crew.has_chore && !s->all->is_stuck;
}

static void do_chore(void *state, int64_t work) {
    searches *s = state;
    crew_help(&s->all->crew, s->task, s->seat->number, work);
}

/* The owner leaves finding to its helpers for as long as the proof has a chance. */
static double finding_worth(void *state) {
    const searches *s = state;
    if (!s->seat->number && s->seat->has_company)
        return s->all->is_stuck || s->seat->lacks_memory;
    if (s->all->is_hard)
        return 1;
    return PERCENT(s->task, kp_early_finding) *
           (s->all->improver ? 1 : PERCENT(s->task, kp_inner_finding));
}

static heuristics *search_of(searches *s) {
    knapsack *k = s->all;
    heuristics **own = &s->searches[s->breadth];
    if (!*own)
        *own = heuristics_new(s->seat->pool, k->catalogue, k->best, &k->multipliers, s->breadth);
    return *own;
}

static double beam_worth(void *state) {
    return ((searches *)state)->all->multipliers.posted ? finding_worth(state) : 0;
}

/* Once the proof is stuck, the owner adds the kind of beam that its first helper lacks. */
static void run_beam(void *state, int64_t work) {
    searches *s = state;
    if (!s->seat->number && s->all->is_stuck)
        s->breadth = s->seat->has_company || random_below(&s->task->rng, 2) ? NARROW : WIDE;
    heuristics_beam(search_of(s), work);
}

static void ruin(void *state, int64_t work) {
    heuristics_ruin(search_of(state), work);
}

static double refill_worth(void *state) {
    return refill_suits(((searches *)state)->all->best) ? finding_worth(state) : 0;
}

static void refill_rooms(void *state, int64_t work) {
    searches *s = state;
    s->refill = s->refill ? s->refill : refill_new(s->seat->pool, s->all->best);
    refill_run(s->refill, work);
}

static double rework_worth(void *state) {
    const searches *s = state;
    const knapsack *k = s->all;
    return k->improver && k->is_hard && !refill_suits(k->best) ? finding_worth(state) : 0;
}

static void rework(void *state, int64_t work) {
    searches *s = state;
    const knapsack *k = s->all;
    if (!s->rework)
        s->rework = k->improver->begin(s->seat->pool, k->catalogue->instance, k->best);
    k->improver->run(s->rework, work);
}

static const schedule PROVING = {{{DIAL_arm_kp_chores, FOR_BOUND, chore_worth, do_chore},
                                  {DIAL_arm_kp_ruin, FOR_PLANS, finding_worth, ruin},
                                  {DIAL_arm_kp_proof, FOR_BOUND, proof_worth, prove, true},
                                  {DIAL_arm_kp_refill, FOR_PLANS, refill_worth, refill_rooms},
                                  {DIAL_arm_kp_beam, FOR_PLANS, beam_worth, run_beam},
                                  {DIAL_arm_kp_rework, FOR_PLANS, rework_worth, rework}},
                                 DIAL_kp_first_turn,
                                 DIAL_kp_helpers_from,
                                 begin,
                                 end};

static const schedule FINDING = {{{DIAL_arm_room_beam, FOR_PLANS, beam_worth, run_beam},
                                  {DIAL_arm_room_refill, FOR_PLANS, refill_worth, refill_rooms}},
                                 DIAL_room_first_turn,
                                 DIAL_kp_helpers_from,
                                 begin};

static knapsack *knapsack_new(pool *p, const instance *in, incumbent *best) {
    knapsack *k = NEW(p, knapsack, 1);
    *k = (knapsack){prepare(p, in, false), best};
    k->multipliers.multipliers = NEW(p, double, k->catalogue->types.count);
    k->multipliers.first_multipliers = NEW(p, double, k->catalogue->types.count);
    return k;
}

void knapsack_search(pool *p, const instance *in, incumbent *best, const improver *with) {
    if (best->closed)
        return;
    pool *own = pool_open(p);
    knapsack *k = knapsack_new(own, in, best);
    k->improver = with;
    double density;
    incumbent_bound(best, p->task,
                    area_bound(k->catalogue, area_of(k->catalogue->sheet), &density));
    portfolio_run(own, best, &PROVING, k, !with);
    pool_close(own);
}

/* No proof brings multipliers, and without any the tables would repeat the densest type. */
void knapsack_find(pool *p, const instance *in, incumbent *best) {
    if (best->closed)
        return;
    pool *own = pool_open(p);
    knapsack *k = knapsack_new(own, in, best);
    double *multipliers = NEW(own, double, k->catalogue->types.count);
    area_multipliers(k->catalogue, multipliers);
    share_multipliers(&k->multipliers, k->catalogue, multipliers);
    k->breadth = random_below(&p->task->rng, 2) ? NARROW : WIDE;
    k->is_hard = true;
    portfolio_run(own, best, &FINDING, k, true);
    pool_close(own);
}
