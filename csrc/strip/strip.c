#include "strip/strip.h"

#include "binpack/peel.h"
#include "core/portfolio.h"
#include "knapsack/within.h"
#include "search/greedy.h"
#include "search/jigsaw.h"
#include "shelves/shelf_tree.h"
#include "strip/as_sheets.h"
#include "strip/shorten.h"
#include "strip/slices.h"

/* One thread's searches, each made when it is first needed. */
typedef struct {
    const instance *instance;
    incumbent *best;
    const seat *seat;
    task *task;
    shortener *shortener;
    peeler *peeler;
    jigsaw *jigsaw; /* null where it cannot suit */
    slices *slices;
    shelf_tree *shelves;
    int64_t step; /* above the bound, at which the next proof aims */
} solver;

void strip_start(pool *p, const instance *in, incumbent *best) {
    plan first = {0};
    if (in->item_count) {
        greedy_bins(p, in, &first);
        strip_bound(best, p->task, area_length(in));
    }
    incumbent_offer(best, p->task, &first);
}

/* The knapsack engine with areas as profits: can this length hold them all? If it cannot, no
 * shorter one can, as its plans would fit here too. Tells whether the work was enough. */
static bool settle(solver *s, int64_t tried, int64_t work) {
    pool *p = pool_open(s->seat->pool);
    instance sheet = *s->instance;
    sheet.stocks = &(stock){{s->instance->stocks->size[X], (length)tried}, 1, 1};
    sheet.items = COPY(p, sheet.items, sheet.item_count);
    int64_t wanted = 0;
    for (item *it = sheet.items; it < sheet.items + sheet.item_count; it++)
        wanted += it->count * (it->profit = area_of(it->size));
    plan found = {0};
    bool is_refuted = knapsack_within(p, &sheet, wanted, work, &found) < wanted;
    bool is_packed = plan_profit(&sheet, &found) == wanted;
    if (is_refuted && strip_bound(s->best, p->task, tried + 1))
        TALLY(p->task, bound_by_search);
    if (is_packed)
        incumbent_offer(s->best, p->task, &found);
    pool_close(p);
    return is_refuted || is_packed;
}

/* Short strips are the easier to rule out, so it aims higher with each success. */
static void prove(void *state, int64_t work) {
    solver *s = state;
    task *t = s->task;
    for (int64_t end = t->work + work; t->work < end && !s->best->closed;) {
        int64_t longest = MIN(s->best->value - 1, s->instance->stocks->size[Y]);
        int64_t tried = MIN(s->best->bound + s->step, longest), started = t->work;
        if (tried < s->best->bound)
            return;
        if (settle(s, tried, end - t->work))
            s->step = MIN(2 * s->step + 1, longest);
        else if (t->work - started > work / 2)
            s->step = MAX(tried - s->best->bound, 0) / 2;
    }
}

/* Bounds are the owner's task. */
static bool may_prove(const solver *s) {
    return !s->seat->number && !task_settings(s->task)->test_only_heuristics;
}

static double proof_worth(void *state) {
    const solver *s = state;
    double ratio = (double)divide_up(count_pieces(s->instance), DIAL(s->task, roll_proof_pieces));
    return may_prove(s) / (ratio * ratio * ratio);
}

static double slices_worth(void *state) {
    const solver *s = state;
    return may_prove(s) && task_settings(s->task)->test_weak_bounds < 2;
}

static void run_slices(void *state, int64_t work) {
    solver *s = state;
    s->slices = s->slices ? s->slices : slices_new(s->seat->pool, s->instance, s->best);
    slices_raise_bound(s->slices, work);
}

static double shelves_worth(void *state) {
    const solver *s = state;
    return may_prove(s) && !task_settings(s->task)->test_weak_bounds && suits_shelves(s->instance);
}

static void run_shelves(void *state, int64_t work) {
    solver *s = state;
    s->shelves = s->shelves ? s->shelves : shelf_tree_new(s->seat->pool, s->instance, s->best);
    shelf_tree_run(s->shelves, work);
}

static double sheets_worth(void *state) {
    const solver *s = state;
    return !s->seat->lacks_memory && suits_sheets(s->instance);
}

static void run_sheets(void *state, int64_t work) {
    solver *s = state;
    pack_as_sheets(s->seat->pool, s->instance, s->best, work);
}

/* The owner leaves it to its helpers. */
static double peeling_worth(void *state) {
    const solver *s = state;
    return (s->seat->number || !s->seat->has_company) &&
           s->seat->work >= DIAL_WORK(s->task, peel_from) && peel_suits(s->best);
}

static void run_peeling(void *state, int64_t work) {
    solver *s = state;
    s->peeler = s->peeler ? s->peeler : peeler_new(s->seat->pool, s->best);
    peeler_run(s->peeler, work);
}

static double jigsaw_worth(void *state) {
    return jigsaw_suits(((solver *)state)->jigsaw);
}

static void run_jigsaw(void *state, int64_t work) {
    jigsaw_run(((solver *)state)->jigsaw, work);
}

static double sections_worth(void *state) {
    (void)state;
    return 1;
}

static void run_sections(void *state, int64_t work) {
    solver *s = state;
    if (!s->shortener)
        s->shortener = shortener_new(s->seat->pool, s->instance, s->best);
    shortener_run(s->shortener, work);
}

static void *begin(const seat *own, void *shared) {
    incumbent *best = shared;
    solver *s = NEW(own->pool, solver, 1);
    *s = (solver){best->instance, best, own, own->pool->task};
    s->jigsaw = jigsaw_new(own->pool, best);
    return s;
}

static const schedule ROLLS = {
    {{DIAL_arm_roll_sheets, FOR_PLANS, sheets_worth, run_sheets, true},
     {DIAL_arm_roll_sections, FOR_PLANS, sections_worth, run_sections},
     {DIAL_arm_roll_jigsaw, FOR_PLANS, jigsaw_worth, run_jigsaw},
     {DIAL_arm_roll_peel, FOR_PLANS, peeling_worth, run_peeling},
     {DIAL_arm_roll_shelves, FOR_BOUND, shelves_worth, run_shelves, true},
     {DIAL_arm_roll_slices, FOR_BOUND, slices_worth, run_slices, true},
     {DIAL_arm_roll_proof, FOR_BOUND, proof_worth, prove, true}},
    DIAL_roll_first_turn,
    DIAL_roll_helpers_from,
    begin};

void strip_solve(pool *p, const instance *in, incumbent *best) {
    pool *scratch = pool_open(p);
    if (!task_settings(p->task)->test_weak_bounds &&
        strip_bound(best, p->task, dual_function_length(scratch, in)))
        TALLY(p->task, bound_by_dual_function);
    pool_close(scratch);
    portfolio_run(p, best, &ROLLS, best, false);
}
