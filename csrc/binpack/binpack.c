#include "binpack/binpack.h"

#include "binpack/columns.h"
#include "binpack/cover.h"
#include "binpack/dive.h"
#include "binpack/dual_functions.h"
#include "binpack/finders.h"
#include "binpack/mixes.h"
#include "binpack/peel.h"
#include "core/threads.h"
#include "knapsack/lengths.h"
#include "search/greedy.h"
#include "search/ruin_bins.h"
#include "shelves/sheet_bound.h"

/* Work goes in rounds, each with half as much effort again as the last. */
enum {
    FIRST_EFFORT = 1000000, /* a millisecond, which ends most searches */
    HELPERS_TURN =
        10000000, /* short enough that a helper's searches all see a new best plan soon */
    HELPERS_PATIENCE = 500000000, /* the heuristics seldom find a plan later that dives would not */
    COPIES_FOR_DIVES = 3,         /* of an item on average, from which the LP's sheets repeat */
    MOST_ITEMS_FOR_DIVES = 100,   /* with more, a second LP is slower than the heuristics */
    MOST_SEEN = 20000,   /* sheets of the heuristics that the LP is given; more only slow it */
    SAMPLING_AHEAD = 16, /* they are collected from some seven rounds before the LP starts */
    SHORTAGE_WORK_PER_PAIR = 600000, /* of pieces, for placing more when the stock runs out */
    MOST_SHORTAGE_WORK = 750000000   /* about as long as the polish */
};

/* Shares of a round's effort. */
enum {
    FINDING_ONE_IN = 6, /* where other threads run the heuristics, or the LP does better */
    CROWDED_TIMES = 6,  /* for the heuristics, where sheets hold so many pieces */
    CROWDED_SHEET = 20,
    COMPLETING_ONE_IN = 4, /* for the items without a price, once all others have a place */
    MIX_DIVES_TIMES = 3,   /* each mix needs columns of its own before a dive */
    MIX_SEARCH_TIMES = 3,  /* on top of that, as a search that is cut short is lost */
    SHELVES_TIMES = 2,     /* that search too starts afresh in each round */
    AFTER_DIVE_ONE_IN = 12 /* of a dive's work: what it leaves over seldom finds room */
};

#define MOST_EFFORT ((int64_t)1 << 48)

/* What each part of a round may take, in halves of its effort. */
typedef struct {
    int64_t work_per_lp_entry; /* the LP is not started before a round can afford this */
    int64_t settling;          /* column generation, until the LP's value has settled */
    int64_t converging;        /* the same, from there to the end */
    int64_t early_dives;       /* on an LP that is still falling */
    int64_t dives;             /* on a settled one */
    int64_t cover;             /* the exact search */
} shares;

/* A sheet is dear to price, and the exact search seldom ends, so most goes to columns and dives. */
static const shares OF_SHEETS = {.work_per_lp_entry = 300,
                                 .settling = 4,
                                 .converging = 1,
                                 .early_dives = 1,
                                 .dives = 4,
                                 .cover = 2};

/* Bars are priced so quickly that the LP and the exact search do nearly all the work. */
static const shares OF_BARS = {.work_per_lp_entry = 20,
                               .settling = 40,
                               .converging = 40,
                               .early_dives = 0,
                               .dives = 2,
                               .cover = 40};

typedef struct {
    pool *pool, *round_pool, *cover_pool;
    const instance *instance;
    incumbent *best;
    const shares *shares;
    prices cheap;
    thread_group threads;
    finders *finders;
    columns *columns;
    mixes *mixes;
    plan plan, seen;
    int64_t effort; /* the work that each part gets in this round */
    int64_t cover_work, seen_count;
    int64_t all_items_at;  /* a budget at which the priced items alone have a plan */
    int64_t strip_fits_at; /* a value that a strip of shelves has been seen to beat */
    bool out_of_memory, is_helper;
    atomic_bool has_diver;
} solver;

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

static bool heuristics_allowed(const solver *s) {
    return !task_settings(s->pool->task)->test_no_heuristics;
}

static solver new_solver(pool *p, const instance *in, incumbent *best) {
    return (solver){.pool = p,
                    .instance = in,
                    .best = best,
                    .effort = FIRST_EFFORT,
                    .all_items_at = -1,
                    .shares = is_one_dimensional(in) ? &OF_BARS : &OF_SHEETS};
}

static void run_rounds(void *argument);

/* With many copies of each item the good plans come from dives, so one helper has an LP of its own.
 * With few, it turns to that once the heuristics have had their chance, unless sheets are peeled.
 */
static bool helper_should_dive(solver *s, int64_t work_done) {
    const instance *in = s->instance;
    bool is_time =
        has_copies(in, COPIES_FOR_DIVES) || (work_done >= HELPERS_PATIENCE && !peel_suits(s->best));
    bool suits = s->shares == &OF_BARS || (is_time && in->item_count <= MOST_ITEMS_FOR_DIVES);
    return suits && !atomic_exchange(&s->has_diver, true);
}

static void help(pool *p, void *argument) {
    solver *s = argument;
    finders *heuristics = NULL;
    for (int64_t done = 0; !helper_should_dive(s, done); done += HELPERS_TURN) {
        if (s->best->closed)
            return;
        heuristics = heuristics ? heuristics : finders_new(p, s->best);
        finders_run(heuristics, HELPERS_TURN, NULL);
    }
    solver own = new_solver(p, s->instance, s->best);
    own.cheap = s->cheap;
    own.is_helper = true;
    run_rounds(&own);
}

static bool lp_is_affordable(const solver *s, int64_t effort) {
    int64_t rows = s->instance->item_count + s->instance->stock_count;
    return !s->out_of_memory && rows * rows <= effort / s->shares->work_per_lp_entry;
}

static void find(solver *s, int64_t work) {
    if (!heuristics_allowed(s))
        return;
    if (!s->finders)
        s->finders = finders_new(s->round_pool, s->best);
    bool sample = s->seen_count + s->seen.patterns.count < MOST_SEEN &&
                  lp_is_affordable(s, SAMPLING_AHEAD * s->effort);
    finders_run(s->finders, work, sample ? &s->seen : NULL);
}

static void raise_bound(solver *s) {
    if (!s->columns)
        s->columns = columns_new(s->round_pool, s->instance, s->best, s->cheap);
    incumbent_copy(s->best, s->round_pool, &s->plan);
    master_add_all(s->columns->master, &s->plan);
    master_add_all(s->columns->master, &s->seen);
    s->seen_count += s->seen.patterns.count;
    plan_clear(&s->seen);
    columns_generate(s->columns, s->effort / 2 * s->shares->settling, LP_SETTLED);
}

/* Ruin and recreate places what a dive, or a cover of the priced items, leaves over. */
static void complete(solver *s, int64_t work) {
    incumbent_offer(s->best, s->pool->task, &s->plan);
    if (s->finders)
        finders_complete(s->finders, &s->plan, work, s->seen_count < MOST_SEEN ? &s->seen : NULL);
}

/* Once a strip is short enough, it can prove nothing until the best plan changes. */
static void try_shelves(solver *s) {
    int64_t value = s->best->value;
    if (s->is_helper || value == s->strip_fits_at || !suits_sheets_of_shelves(s->instance) ||
        task_settings(s->pool->task)->test_weak_bounds > 1 ||
        !bound_sheets_by_shelves(s->round_pool, s->best, SHELVES_TIMES * s->effort, &s->plan))
        return;
    s->strip_fits_at = value;
    complete(s, s->effort);
}

static void dive_for(solver *s, int64_t work) {
    task *t = s->pool->task;
    for (int64_t end = t->work + work; t->work < end && !s->best->closed;) {
        int64_t started = t->work;
        dive(s->round_pool, s->columns->pricer, s->best->value, s->columns->state >= LP_SETTLED,
             &s->plan);
        complete(s, (t->work - started) / AFTER_DIVE_ONE_IN + FIRST_EFFORT);
    }
}

static bool has_mixes(const solver *s) {
    return s->instance->stock_count > 1 && s->best->value != INCOMPLETE && !s->best->closed &&
           task_settings(s->pool->task)->test_weak_bounds < 2;
}

static void try_mixes(solver *s, int64_t work) {
    task *t = s->pool->task;
    s->mixes = s->mixes ? s->mixes : mixes_new(s->round_pool, s->columns);
    for (int64_t end = t->work + work;
         mixes_advance(s->mixes, end - t->work, s->round_pool, &s->plan);)
        complete(s, FIRST_EFFORT);
    if (mixes_search(s->mixes, MIX_SEARCH_TIMES * work, s->round_pool, &s->plan))
        complete(s, s->effort / COMPLETING_ONE_IN);
}

/* Asks whether any plan beats the best one, until none does. */
static void close_gap(void *argument) {
    solver *s = argument;
    task *t = s->pool->task;
    while (!s->best->closed) {
        int64_t most_cost = s->best->value - 1;
        bool priced_only = most_cost != s->all_items_at;
        prices pr = s->columns->strongest;
        if (s->best->value == INCOMPLETE)
            pr = prices_of_shortage(s->cover_pool, s->instance, pr);
        if (!cover_search(s->cover_pool, s->instance, pr, most_cost, priced_only, s->cover_work,
                          s->round_pool, &s->plan)) {
            if (incumbent_bound(s->best, t, most_cost + 1))
                TALLY(t, bound_by_search);
        } else if (incumbent_offer(s->best, t, &s->plan)) {
            TALLY(t, cover_plans);
        } else if (most_cost == s->best->value - 1) {
            s->all_items_at = most_cost;
            complete(s, s->effort / COMPLETING_ONE_IN);
        }
    }
}

static void search_exactly(solver *s, int64_t work) {
    task *t = s->pool->task;
    s->cover_pool = pool_open(s->round_pool);
    s->cover_work = work;
    int stop = task_guard(t, close_gap, s, NULL, work);
    pool_close(s->cover_pool);
    if (stop == G2P_STOP_MEMORY)
        task_leave(t, stop);
    task_check(t);
}

/* An LP that is still falling gets few dives, for a first good plan. Once it has settled below the
 * best plan, either a better plan exists, or only a search can tell that none does. */
static void work_on_gap(solver *s) {
    const columns *lp = s->columns;
    if (lp->state == LP_SETTLED)
        columns_generate(s->columns, s->effort / 2 * s->shares->converging, LP_CONVERGED);
    int64_t early = lp->uses_tables ? 1 : s->effort / 2 * s->shares->early_dives;
    int64_t diving = lp->state >= LP_SETTLED ? s->effort / 2 * s->shares->dives : early;
    if (heuristics_allowed(s) && lp->cost < (double)s->best->value - 0.999)
        dive_for(s, diving);
    if (lp->state >= LP_SETTLED && has_mixes(s))
        try_mixes(s, MIX_DIVES_TIMES * s->effort);
    /* The search by mixes is the stronger. This one is still needed for items without a price. */
    int64_t work = s->effort / 2 * s->shares->cover;
    if (lp->state == LP_CONVERGED && !s->best->closed)
        search_exactly(s, s->mixes && mixes_are_listed(s->mixes) ? work / MIX_SEARCH_TIMES : work);
}

/* The heuristics get less where helpers run them, or where many copies favour the LP. But with
 * dozens of different items to a sheet, the LP hardly gets beyond the bound from area. */
static int64_t finding_work(const solver *s, bool has_lp) {
    const instance *in = s->instance;
    if (peel_suits(s->best) && pieces_to_a_sheet(in) >= CROWDED_SHEET)
        return CROWDED_TIMES * s->effort;
    bool yields = has_lp && (s->threads.count || s->is_helper || s->shares == &OF_BARS ||
                             (s->columns && s->columns->uses_tables));
    return yields ? s->effort / FINDING_ONE_IN : s->effort;
}

static void run_rounds(void *argument) {
    solver *s = argument;
    s->round_pool = pool_open(s->pool);
    for (; !s->best->closed; s->effort = MIN(s->effort / 2 * 3, MOST_EFFORT)) {
        bool lp = lp_is_affordable(s, s->effort);
        find(s, finding_work(s, lp));
        if (!s->is_helper && !s->threads.helpers && !s->best->closed && heuristics_allowed(s))
            threads_start(&s->threads, s->pool, help, s);
        if (!lp || s->best->closed || task_settings(s->pool->task)->test_only_heuristics)
            continue;
        try_shelves(s);
        raise_bound(s);
        work_on_gap(s);
    }
}

static void give_up_proof(void *argument) {
    solver *s = argument;
    pool_close(s->round_pool);
    s->finders = NULL;
    s->seen = (plan){0};
    s->out_of_memory = true;
}

void binpack_solve(pool *p, const instance *in, incumbent *best) {
    solver s = new_solver(pool_open(p), in, best);
    s.cheap = prices_new(s.pool, in);
    price_by_dual_functions(s.pool, in, s.cheap);
    take_cheap_bound(s.pool, in, s.cheap, best);
    int stop = task_guard_proof(p->task, run_rounds, give_up_proof, &s, &best->closed, true);
    threads_stop(&s.threads, p->task);
    pool_close(s.pool);
    if (!best->closed)
        task_leave(p->task, stop);
}

void binpack_place_more(pool *p, const instance *in, incumbent *best) {
    if (best->value != INCOMPLETE || !best->closed || task_settings(p->task)->test_no_heuristics)
        return;
    int64_t pieces = MIN(best->plan.placements.count, 1000);
    int64_t work = MIN(SHORTAGE_WORK_PER_PAIR * pieces * pieces, MOST_SHORTAGE_WORK);
    ruin_bins_run(ruin_bins_new(p, in, best), work, NULL, NULL);
}
