#include "job/tight_trim.h"

#include <string.h>

#include "core/tight.h"
#include "job/materials.h"

enum { MOST_VARIANTS = 16 };

/* Of the time, for the first solve if others are sure to follow. */
static const double FIRST_SHARE = 0.8;

typedef struct {
    const call *call;
    g2p_problem problem; /* in which items are marked that keep their trims */
    g2p_solution *best;
    int *obstacles;         /* by row: why no stock could yield it, or -1 */
    LIST(stock *) variants; /* the stock, with some rows withheld */
} search;

/* By the job's own counts, which an order may have lowered. */
static g2p_problem with_all_stock(const search *s) {
    g2p_problem whole = s->problem;
    whole.stocks.at = stocks_of(s->call->pool, s->call->job, s->call->order.material);
    return whole;
}

static void mark_items_that_keep_trims(search *s) {
    g2p_problem whole = with_all_stock(s);
    item *items = s->problem.items.at = COPY(s->call->pool, whole.items.at, whole.items.count);
    for (item *it = items; it < items + whole.items.count; it++)
        for (int64_t row = 0; row < whole.stocks.count && !it->keeps_trim; row++)
            it->keeps_trim = fits_within_trims(&whole, it, &whole.stocks.at[row]);
}

/* Tells whether there are any that may give up trim once their stock is used up. */
static bool release_items(search *s) {
    g2p_problem whole = with_all_stock(s);
    bool any = false;
    for (item *it = whole.items.at; it < whole.items.at + whole.items.count; it++)
        if (it->count && it->keeps_trim && might_be_tight(&whole, it, s->call->job->pieces)) {
            it->keeps_trim = false;
            any = true;
        }
    return any;
}

/* A row that could hold the item, but not at the size that engines see; or NO_ROW. */
static int32_t row_closed_to(const g2p_problem *problem, int64_t row) {
    const item *real = &problem->items.at[row];
    if (!real->count || real->keeps_trim)
        return NO_ROW;
    bool is_turned;
    item seen = item_within_trims(problem, row, &is_turned);
    for (int32_t k = 0; k < problem->stocks.count; k++) {
        const stock *sheet = &problem->stocks.at[k];
        if (fits_untrimmed(problem, real, sheet) && !fits_within_trims(problem, &seen, sheet))
            return k;
    }
    return NO_ROW;
}

static bool has_closed_rows(const g2p_problem *problem) {
    for (int64_t row = 0; row < problem->items.count; row++)
        if (row_closed_to(problem, row) != NO_ROW)
            return true;
    return false;
}

/* No plan gives a side less room than this. */
static length least_span(const g2p_problem *problem, const item *it, int side) {
    length least = it->size[side];
    for (const stock *s = problem->stocks.at; s < problem->stocks.at + problem->stocks.count; s++) {
        length usable[2];
        problem_usable_size(problem, s, usable);
        for (int a = X; a <= Y && fits_untrimmed(problem, it, s); a++)
            if ((a == side || it->may_rotate) && it->size[side] <= s->size[a])
                least = MIN(least, usable[a]);
    }
    return least;
}

/* Any plan is still one if its items shrink, given a free cut for the waste that this leaves. */
static const g2p_solution *solve_relaxation(const search *s) {
    g2p_problem relaxed = s->problem;
    relaxed.has_tight_trim = false;
    if (relaxed.stages.limit)
        relaxed.stages =
            (stage_rule){relaxed.stages.limit + !relaxed.stages.exact, false, relaxed.stages.first};
    relaxed.items.at = COPY(s->call->pool, relaxed.items.at, relaxed.items.count);
    for (int64_t row = 0; row < relaxed.items.count; row++) {
        item *it = &relaxed.items.at[row];
        for (int side = X; side <= Y && !it->keeps_trim; side++)
            it->size[side] = least_span(&s->problem, &s->problem.items.at[row], side);
        if (s->obstacles[row] >= 0)
            it->count = 0;
    }
    call part = quiet_part_of(s->call, 1.0 / 3);
    part.order.is_rough = true;
    part.order.start = NULL;
    return call_engine(&part, &relaxed);
}

/* What a plan leaves of the items and of the stock. */
static g2p_problem rest_after(const search *s, const g2p_solution *solution) {
    pool *p = s->call->pool;
    g2p_problem rest = s->problem;
    const int64_t *placed = copies_placed(p, &rest, solution);
    const int64_t *taken = sheets_taken(p, s->call->order.material, solution);
    rest.items.at = COPY(p, rest.items.at, rest.items.count);
    rest.stocks.at = COPY(p, rest.stocks.at, rest.stocks.count);
    for (int64_t row = 0; row < rest.items.count; row++)
        rest.items.at[row].count -= placed[row];
    for (int64_t row = 0; row < rest.stocks.count; row++)
        if (rest.stocks.at[row].count != G2P_UNLIMITED)
            rest.stocks.at[row].count -= taken[row];
    return rest;
}

/* Each round uses up some row, after which the items that are left get other sizes. */
static void complete_and_offer(search *s, g2p_solution *solution) {
    const settings *options = s->call->job->options;
    for (int round = 0; round < MOST_VARIANTS && solution_rows(solution, G2P_UNPLACED); round++) {
        g2p_problem rest = rest_after(s, solution);
        call part = quiet_part_of(s->call, 0.5);
        part.order.start = NULL;
        const g2p_solution *more = call_engine(&part, &rest);
        if (!solution_rows(more, G2P_LAYOUTS))
            break;
        solution_append(solution, more, NULL, NULL, 1);
        solution->depth = MAX(solution->depth, more->depth);
        list_unplaced(s->call->pool, &s->problem, NULL, G2P_REASON_NOT_FOUND, solution);
    }
    solution->value = value_of(&s->problem, options, solution);
    if (is_better_plan(options, solution, s->best))
        s->best = solution;
}

static void add_variant(search *s, stock *stocks) {
    for (int64_t k = 0; k < s->variants.count; k++)
        if (memcmp(s->variants.at[k], stocks, (size_t)s->problem.stocks.count * sizeof *stocks) ==
            0) {
            pool_free(s->call->pool, stocks);
            return;
        }
    PUSH(s->call->pool, s->variants, stocks);
}

/* One for each item that some row is closed to: without the rows that are open to it. */
static void add_variants_of(search *s, const g2p_problem *problem) {
    for (int64_t row = 0; row < problem->items.count && s->variants.count < MOST_VARIANTS; row++) {
        int32_t closed = row_closed_to(problem, row);
        if (closed == NO_ROW)
            continue;
        bool is_turned, any = false;
        item seen = item_within_trims(problem, row, &is_turned);
        stock *stocks = COPY(s->call->pool, problem->stocks.at, problem->stocks.count);
        for (stock *sheet = stocks; sheet < stocks + problem->stocks.count; sheet++)
            if (fits_within_trims(problem, &seen, sheet)) {
                sheet->count = 0;
                any = true;
            }
        if (!any)
            stocks[closed].count = 0;
        add_variant(s, stocks);
    }
}

static bool places_all_that_fits(const search *s) {
    for (int64_t k = 0; k < solution_rows(s->best, G2P_UNPLACED); k++)
        if (s->obstacles[solution_cell(s->best, G2P_UNPLACED, G2P_ITEM, k)] < 0)
            return false;
    return true;
}

/* Returns the limit that ended it, if any. */
static int try_variants(search *s, int64_t bound) {
    const order *o = &s->call->order;
    g2p_problem variant = s->problem;
    add_variants_of(s, &variant);
    for (int64_t k = 0;
         k < s->variants.count && !(places_all_that_fits(s) && s->best->value <= bound); k++) {
        int stop = o->work ? job_stop(s->call->job, o->until) : G2P_STOP_WORK;
        if (stop)
            return stop;
        variant.stocks.at = s->variants.at[k];
        call part = quiet_part_of(s->call, 0.5);
        complete_and_offer(s, call_engine(&part, &variant));
        add_variants_of(s, &variant);
        TALLY(&s->call->job->task, tight_variants);
    }
    return G2P_STOP_NONE;
}

/* Only what no stock holds, or one exact stage cannot free, is out of the question. */
static void find_obstacles(search *s) {
    s->obstacles = reasons_in(s->call->pool, &s->problem, s->best);
    for (int64_t row = 0; row < s->problem.items.count; row++) {
        bool is_closed_out =
            s->obstacles[row] != G2P_REASON_STAGES && row_closed_to(&s->problem, row) != NO_ROW;
        if (s->obstacles[row] >= G2P_REASON_STOCK || is_closed_out)
            s->obstacles[row] = -1;
    }
}

static void search_further(search *s) {
    s->variants.count = 0;
    int stopped_by = s->best->stopped_by;
    find_obstacles(s);
    const g2p_solution *relaxed = solve_relaxation(s);
    complete_and_offer(s, s->best);
    int stop = try_variants(s, relaxed->bound);
    g2p_solution *best = s->best;
    best->bound = places_all_that_fits(s) ? relaxed->bound : 0;
    best->stopped_by = stop ? stop : MAX(stopped_by, relaxed->stopped_by);
    int reason = has_reason(relaxed, G2P_REASON_STOCK) ? G2P_REASON_STOCK : G2P_REASON_NOT_FOUND;
    list_unplaced(s->call->pool, &s->problem, s->obstacles, reason, best);
}

g2p_solution *solve_with_tight_trim(const call *c, const g2p_problem *problem) {
    if (!problem->has_tight_trim || c->job->options->problem != PROBLEM_BPP)
        return call_engine(c, problem);
    search s = {c, *problem};
    mark_items_that_keep_trims(&s);
    bool is_partial = has_closed_rows(&s.problem);
    call first = is_partial ? quiet_part_of(c, FIRST_SHARE) : *c;
    s.best = call_engine(&first, &s.problem);
    if (is_partial)
        search_further(&s);
    /* Only now, as no item may give up trim while some plan lets it keep that. */
    if (lacks_stock(s.best) && release_items(&s))
        search_further(&s);
    return s.best;
}
