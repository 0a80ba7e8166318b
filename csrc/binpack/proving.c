/* The arms of bin packing that rest on an LP: for the bound, and for the plans that it suggests. */
#include "binpack/arms.h"
#include "binpack/cover.h"
#include "binpack/dive.h"
#include "shelves/sheet_bound.h"

static bool has_lp(const packer *s, lp_state least) {
    return s->columns && s->columns->state >= least;
}

/* With many copies of each item the good plans come from dives, so one helper has an LP of its own.
 * With few, it turns to that once the heuristics have had their chance, unless sheets are peeled.
 */
static bool helper_should_dive(const packer *s) {
    const instance *in = s->instance;
    bool is_time = has_copies(in, DIAL(s->task, diver_copies)) ||
                   (s->seat->work >= DIAL_WORK(s->task, diver_from) && !peel_suits(s->best));
    bool suits = s->all->is_of_bars || (is_time && in->item_count <= DIAL(s->task, diver_items));
    return suits && !task_settings(s->task)->test_no_heuristics &&
           !atomic_exchange(&s->all->has_diver, true);
}

double columns_worth(void *state) {
    packer *s = state;
    s->may_have_lp = s->may_have_lp || (s->seat->number && helper_should_dive(s));
    if (!lp_is_affordable(s, 1) || has_lp(s, LP_CONVERGED) ||
        task_settings(s->task)->test_only_heuristics)
        return 0;
    if (s->all->is_of_bars)
        return PERCENT(s->task, bars_lp);
    return has_lp(s, LP_SETTLED) ? PERCENT(s->task, bins_settled_lp) : 1;
}

/* Gives the LP the sheets that have come up since it last ran. */
static void take_sheets(packer *s) {
    if (s->version != s->best->version) {
        s->version = incumbent_copy(s->best, s->pool, &s->plan);
        master_add_all(s->columns->master, &s->plan);
    }
    master_add_all(s->columns->master, &s->seen);
    s->seen_count += s->seen.patterns.count;
    plan_clear(&s->seen);
}

void run_columns(void *state, int64_t work) {
    packer *s = state;
    if (!s->columns)
        s->columns = columns_new(s->pool, s->instance, s->best, s->all->cheap);
    take_sheets(s);
    columns_generate(s->columns, work, s->columns->state + 1);
}

/* An LP that is still falling gets few dives, for a first good plan. */
double dives_worth(void *state) {
    const packer *s = state;
    if (!s->columns || s->columns->cost >= (double)s->best->value - 0.999)
        return 0;
    if (has_lp(s, LP_SETTLED))
        return 1;
    if (s->all->is_of_bars)
        return 0;
    return s->columns->uses_tables ? PERCENT(s->task, dives_by_tables)
                                   : PERCENT(s->task, dives_early);
}

static int64_t least_completion(const packer *s) {
    return DIAL_WORK(s->task, bins_first_turn);
}

void run_dives(void *state, int64_t work) {
    packer *s = state;
    task *t = s->task;
    take_sheets(s);
    for (int64_t end = t->work + work; t->work < end && !s->best->closed;) {
        int64_t started = t->work;
        dive(s->pool, s->columns->pricer, s->best->value, has_lp(s, LP_SETTLED), &s->plan);
        complete_plan(s, (t->work - started) / 100 * DIAL(t, after_dive) + least_completion(s));
    }
}

double mixes_worth(void *state) {
    const packer *s = state;
    return has_lp(s, LP_SETTLED) && s->instance->stock_count > 1 && s->best->value != INCOMPLETE &&
           task_settings(s->task)->test_weak_bounds < 2;
}

void run_mix_dives(void *state, int64_t work) {
    packer *s = state;
    s->mixes = s->mixes ? s->mixes : mixes_new(s->pool, s->columns);
    take_sheets(s);
    for (int64_t end = s->task->work + work;
         mixes_advance(s->mixes, end - s->task->work, s->pool, &s->plan);)
        complete_plan(s, least_completion(s));
}

static bool has_all_mixes(const packer *s) {
    return s->mixes && mixes_are_listed(s->mixes);
}

/* Where the lists of patterns are too long, the dives make better use of the work. */
double mix_search_worth(void *state) {
    const packer *s = state;
    if (!has_all_mixes(s))
        return 0;
    int64_t slowing = 1 + 2 * (int64_t)mixes_idle_searches(s->mixes);
    return mixes_worth(state) / (double)MIN(slowing, DIAL(s->task, mix_search_slowing));
}

void run_mix_search(void *state, int64_t work) {
    packer *s = state;
    if (mixes_search(s->mixes, work, s->pool, &s->plan))
        complete_plan(s, work / 100 * DIAL(s->task, after_cover));
}

/* The search by mixes is the stronger. This one is still needed for items without a price. */
double cover_worth(void *state) {
    const packer *s = state;
    if (!has_lp(s, LP_CONVERGED))
        return 0;
    if (has_all_mixes(s))
        return PERCENT(s->task, cover_beside_mixes);
    return s->all->is_of_bars ? PERCENT(s->task, bars_cover) : 1;
}

typedef struct {
    packer *packer;
    pool *pool;
    int64_t work;
    bool lacks_items; /* the plan that was found has only those with a price */
} covering;

/* Asks whether any plan beats the best one, until none does. */
static void close_gap(void *argument) {
    covering *c = argument;
    packer *s = c->packer;
    while (!s->best->closed && !c->lacks_items) {
        int64_t most_cost = s->best->value - 1;
        bool priced_only = most_cost != s->all_items_at;
        prices pr = s->columns->strongest;
        if (s->best->value == INCOMPLETE)
            pr = prices_of_shortage(c->pool, s->instance, pr);
        if (!cover_search(c->pool, s->instance, pr, most_cost, priced_only, c->work, s->pool,
                          &s->plan)) {
            if (incumbent_bound(s->best, s->task, most_cost + 1))
                TALLY(s->task, bound_by_search);
        } else if (incumbent_offer(s->best, s->task, &s->plan)) {
            TALLY(s->task, cover_plans);
        } else if (most_cost == s->best->value - 1) {
            s->all_items_at = most_cost;
            c->lacks_items = true;
        }
    }
}

void run_cover(void *state, int64_t work) {
    packer *s = state;
    covering c = {s, pool_open(s->pool), work};
    int stop = task_guard(s->task, close_gap, &c, NULL, work);
    pool_close(c.pool);
    if (stop == G2P_STOP_MEMORY)
        task_leave(s->task, stop);
    /* Not under the guard, which could leave ruin and recreate in the middle of a move. */
    if (c.lacks_items)
        complete_plan(s, work / 100 * DIAL(s->task, after_cover));
}

/* Once a strip is short enough, it can prove nothing until the best plan changes. */
double shelves_worth(void *state) {
    const packer *s = state;
    const settings *options = task_settings(s->task);
    return !s->seat->number && lp_is_affordable(s, 1) && s->best->value != s->strip_fits_at &&
           suits_sheets_of_shelves(s->instance) && options->test_weak_bounds < 2 &&
           !options->test_only_heuristics;
}

void run_shelves(void *state, int64_t work) {
    packer *s = state;
    int64_t value = s->best->value;
    if (!bound_sheets_by_shelves(s->pool, s->best, work, &s->plan))
        return;
    s->strip_fits_at = value;
    complete_plan(s, work / 2);
}
