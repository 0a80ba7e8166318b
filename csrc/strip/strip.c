#include "strip/strip.h"

#include "binpack/peel.h"
#include "core/threads.h"
#include "knapsack/within.h"
#include "search/greedy.h"
#include "shelves/shelf_tree.h"
#include "strip/as_sheets.h"
#include "strip/shorten.h"
#include "strip/slices.h"

enum {
    FIRST_EFFORT = 300000,
    EFFORT_FOR_THREADS = 1000000,
    HELPERS_TURN = 10000000,
    PEEL_PERCENT = 70,     /* of the work of one thread, where that suits */
    SHELVES_TIMES = 16,    /* the effort: where they suit, they find the plans and the proofs */
    PIECES_FOR_PROOFS = 24 /* with more they seldom come, and get a smaller share */
};

#define MOST_EFFORT ((int64_t)1 << 50)

typedef struct {
    pool *pool, *round_pool;
    const instance *instance;
    incumbent *best;
    thread_group threads;
    shortener *shortener;
    peeler *peeler;
    slices *slices;
    shelf_tree *shelves; /* only where they suit */
    int64_t effort;      /* the work that each part gets in this round */
    int64_t step;        /* above the bound, at which the next proof aims */
    bool out_of_memory;
} solver;

void strip_start(pool *p, const instance *in, incumbent *best) {
    plan first = {0};
    if (in->item_count) {
        greedy_bins(p, in, &first);
        strip_bound(best, p->task, area_length(in));
    }
    incumbent_offer(best, p->task, &first);
}

static void help(pool *p, void *argument) {
    solver *s = argument;
    shortener *own = shortener_new(p, s->instance, s->best);
    for (peeler *peeling = NULL; !s->best->closed;)
        shortener_run(own, peel_take_share(p, s->best, &peeling, HELPERS_TURN, PEEL_PERCENT));
}

/* The knapsack engine with areas as profits: can this length hold them all? If it cannot, no
 * shorter one can, as its plans would fit here too. Tells whether the work was enough. */
static bool settle(solver *s, int64_t tried, int64_t work) {
    pool *p = pool_open(s->round_pool);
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
static void prove(solver *s, int64_t work) {
    task *t = s->pool->task;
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

static int64_t proof_share(const solver *s) {
    int64_t pieces = count_pieces(s->instance);
    int64_t ratio = MIN(divide_up(pieces, PIECES_FOR_PROOFS), 1000);
    return s->effort / (ratio * ratio * ratio);
}

/* Bin packing has threads of its own, so the helpers make way for it. */
static void find(solver *s) {
    if (!s->out_of_memory && suits_sheets(s->instance)) {
        threads_stop(&s->threads, s->pool->task);
        s->threads = (thread_group){0};
        pack_as_sheets(s->round_pool, s->instance, s->best, 2 * s->effort);
    }
    if (s->effort >= EFFORT_FOR_THREADS && !s->threads.helpers)
        threads_start(&s->threads, s->pool, help, s);
    int64_t work = s->effort;
    if (!s->threads.count)
        work = peel_take_share(s->round_pool, s->best, &s->peeler, work, PEEL_PERCENT);
    shortener_run(s->shortener, work);
}

static void run_rounds(void *argument) {
    solver *s = argument;
    const settings *options = task_settings(s->pool->task);
    s->round_pool = pool_open(s->pool);
    s->shortener = shortener_new(s->round_pool, s->instance, s->best);
    s->peeler = NULL;
    s->slices = slices_new(s->round_pool, s->instance, s->best);
    bool by_shelves = !s->out_of_memory && !options->test_weak_bounds && suits_shelves(s->instance);
    s->shelves = by_shelves ? shelf_tree_new(s->round_pool, s->instance, s->best) : NULL;
    for (; !s->best->closed; s->effort = MIN(2 * s->effort, MOST_EFFORT)) {
        if (!options->test_no_heuristics)
            find(s);
        if (s->out_of_memory || options->test_only_heuristics)
            continue;
        if (s->shelves)
            shelf_tree_run(s->shelves, SHELVES_TIMES * s->effort);
        if (options->test_weak_bounds < 2)
            slices_raise_bound(s->slices, s->effort);
        prove(s, proof_share(s));
    }
}

static void give_up_proof(void *argument) {
    solver *s = argument;
    pool_close(s->round_pool);
    s->out_of_memory = true;
}

void strip_solve(pool *p, const instance *in, incumbent *best) {
    solver s = {.pool = pool_open(p), .instance = in, .best = best, .effort = FIRST_EFFORT};
    if (!task_settings(p->task)->test_weak_bounds &&
        strip_bound(best, p->task, dual_function_length(s.pool, in)))
        TALLY(p->task, bound_by_dual_function);
    int stop = task_guard_proof(p->task, run_rounds, give_up_proof, &s, &best->closed, true);
    threads_stop(&s.threads, p->task);
    pool_close(s.pool);
    if (!best->closed)
        task_leave(p->task, stop);
}
