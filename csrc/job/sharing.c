#include "job/sharing.h"

#include "job/materials.h"
#include "job/solving.h"
#include "job/standing.h"

enum {
    MOST_BRANCHES = 200, /* that are tried under a limit on work */
    FIRST_SLICES = 3,    /* for each member: a first search leaves time for branching */
    MEMORY_ONE_IN = 2    /* of the limit, for the plans that are remembered */
};

#define NEVER INT64_MAX

/* A branch is a chain of these, back to the root. */
typedef struct {
    int32_t parent;
    int member;
    int32_t row;   /* among the member's */
    int64_t count; /* that it takes at most, or that it is promised */
    bool is_promise;
    int64_t bound;
} decision;

typedef struct {
    const stock *stocks; /* that it was solved with */
    const int64_t *taken;
    g2p_solution *solution;
} result;

typedef struct {
    material *material;
    const stock *stocks;
    int64_t *caps, *promised; /* by its rows, in the branch at hand */
    LIST(result) known;
    result latest;
} member;

typedef struct {
    job *job;
    pool *pool;
    cluster *cluster;
    terms terms;
    int slices; /* each search gets one of so many in the time that is left */
    member *members;
    int64_t *promised; /* by the job's rows, to all members */
    LIST(decision) decisions;
    int_list open; /* a heap, with the least bound on top */
    attempt best;
    int64_t branches;
} sharing;

static bool is_shared(const sharing *s, const member *m, int32_t row) {
    return s->job->is_shared[m->material->stock_rows[row]];
}

static void forget_branch(sharing *s) {
    for (member *m = s->members; m < s->members + s->cluster->count; m++)
        for (int32_t row = 0; row < m->material->stock_count; row++) {
            m->caps[row] = m->stocks[row].count;
            m->promised[row] = s->promised[m->material->stock_rows[row]] = 0;
        }
}

static void promise(sharing *s, member *m, int32_t row, int64_t count) {
    int64_t more = MAX(count - m->promised[row], 0);
    m->promised[row] += more;
    s->promised[m->material->stock_rows[row]] += more;
}

static void enter_branch(sharing *s, int32_t index) {
    forget_branch(s);
    for (const decision *d = &s->decisions.at[index]; d->parent != NO_ROW;
         d = &s->decisions.at[d->parent]) {
        member *m = &s->members[d->member];
        if (d->is_promise)
            promise(s, m, d->row, d->count);
        else
            m->caps[d->row] = MIN(m->caps[d->row], d->count);
    }
}

static stock *stock_allowed(const sharing *s, const member *m) {
    stock *stocks = COPY(s->pool, m->stocks, m->material->stock_count);
    for (int32_t row = 0; row < m->material->stock_count; row++) {
        if (!is_shared(s, m, row))
            continue;
        int64_t to_others = s->promised[m->material->stock_rows[row]] - m->promised[row];
        stocks[row].count = MAX(MIN(stocks[row].count - to_others, m->caps[row]), 0);
    }
    return stocks;
}

/* With more stock the bound was no worse, so it holds with less. If the plan does too, solving
 * again could tell nothing new. */
static bool still_holds(const sharing *s, const member *m, const result *known,
                        const stock *stocks) {
    for (int32_t row = 0; row < m->material->stock_count; row++)
        if (is_shared(s, m, row) &&
            (stocks[row].count > known->stocks[row].count || stocks[row].count < known->taken[row]))
            return false;
    return true;
}

static order order_with(const job *j, material *m, terms t, const stock *stocks) {
    order o = order_for(j, m, t.until);
    const cluster *c = m->cluster;
    o.stocks = stocks;
    o.work = t.work;
    o.is_rough = t.work == 0;
    o.start = c->best.plans && !c->is_draft ? c->best.plans[m->place] : m->start;
    return o;
}

static void solve_member(sharing *s, member *m) {
    stock *stocks = stock_allowed(s, m);
    for (int64_t k = 0; k < m->known.count; k++)
        if (still_holds(s, m, &m->known.at[k], stocks)) {
            TALLY(&s->job->task, sharing_reused);
            m->latest = m->known.at[k];
            pool_free(s->pool, stocks);
            return;
        }
    order o = order_with(s->job, m->material, s->terms, stocks);
    o.until = job_share(s->job, o.until, 1.0 / s->slices);
    g2p_solution *solution = solve_material(s->job, &o);
    m->latest = (result){stocks, sheets_taken(s->pool, m->material, solution), solution};
    PUSH(s->pool, m->known, m->latest);
    if (solution->stopped_by)
        s->best.stopped_by = solution->stopped_by;
}

static bool has_first_plans(const sharing *s) {
    return s->cluster->best.plans;
}

/* Once there are plans to fall back on, a limit ends it between any two members. */
static bool may_go_on(sharing *s) {
    const budget *b = &s->job->budget;
    int stop = job_stop(s->job, s->terms.until);
    if (!stop && s->terms.work != NO_LIMIT && s->branches > MOST_BRANCHES)
        stop = G2P_STOP_WORK;
    if (!stop && b->memory > b->memory_limit / MEMORY_ONE_IN && s->branches)
        stop = G2P_STOP_MEMORY;
    if (stop)
        s->best.stopped_by = stop;
    return !stop || !has_first_plans(s);
}

static void offer_latest(sharing *s) {
    const cluster *c = s->cluster;
    attempt latest = {NEW(s->pool, g2p_solution *, c->count)};
    for (int k = 0; k < c->count; k++)
        latest.plans[k] = s->members[k].latest.solution;
    if (!s->best.plans || compare_attempts(s->job, c, &latest, &s->best) < 0) {
        s->best.plans = COPY(&s->job->pool, latest.plans, c->count);
        if (s->terms.is_told && has_first_plans(s))
            offer_attempt(s->job, s->cluster, &s->best, false);
    }
    pool_free(s->pool, latest.plans);
}

/* Each takes what it likes of what those before it have left. */
static void serve_in_turn(sharing *s, member **turns) {
    forget_branch(s);
    for (int k = 0; k < s->cluster->count; k++) {
        member *m = turns[k];
        if (!may_go_on(s))
            return;
        solve_member(s, m);
        for (int32_t row = 0; row < m->material->stock_count; row++)
            promise(s, m, row, m->latest.taken[row]);
    }
    offer_latest(s);
}

static member **in_turn(const sharing *s, bool is_reversed) {
    int count = s->cluster->count;
    member **turns = NEW(s->pool, member *, count);
    for (int k = 0; k < count; k++)
        turns[k] = &s->members[is_reversed ? count - 1 - k : k];
    return turns;
}

/* The sum of their bounds, or NEVER if one is short. False if a limit came first. */
static bool solve_all(sharing *s, int64_t *bound) {
    *bound = 0;
    for (member *m = s->members; m < s->members + s->cluster->count; m++) {
        if (!may_go_on(s))
            return false;
        solve_member(s, m);
        if (!seeks_profit(s->job->options) && has_reason(m->latest.solution, G2P_REASON_STOCK)) {
            TALLY(&s->job->task, sharing_short);
            *bound = NEVER;
            break;
        }
        *bound += m->latest.solution->bound;
    }
    return true;
}

/* ---- The least cost ---- */

static bool comes_first(const sharing *s, int32_t a, int32_t b) {
    const decision *all = s->decisions.at;
    return all[a].bound != all[b].bound ? all[a].bound < all[b].bound : a < b;
}

static void open_branch(sharing *s, decision d) {
    int32_t index = (int32_t)s->decisions.count;
    int64_t at = s->open.count;
    PUSH(s->pool, s->decisions, d);
    PUSH(s->pool, s->open, index);
    for (; at && comes_first(s, index, s->open.at[(at - 1) / 2]); at = (at - 1) / 2)
        s->open.at[at] = s->open.at[(at - 1) / 2];
    s->open.at[at] = index;
}

static void close_top_branch(sharing *s) {
    int32_t *heap = s->open.at, last = POP(s->open);
    int64_t at = 0;
    for (int64_t child; (child = 2 * at + 1) < s->open.count; at = child) {
        child += child + 1 < s->open.count && comes_first(s, heap[child + 1], heap[child]);
        if (!comes_first(s, heap[child], last))
            break;
        heap[at] = heap[child];
    }
    heap[at] = last;
}

/* Caps the member that takes the most of an overdrawn row beyond its promise. False if the latest
 * plans take no more than there is. */
static bool find_cap(sharing *s, decision *cap) {
    int64_t *taken = NEW(s->pool, int64_t, s->job->problem->stocks.count), most = 0;
    int32_t overdrawn = INT32_MAX;
    for (const member *m = s->members; m < s->members + s->cluster->count; m++)
        for (int32_t row = 0; row < m->material->stock_count; row++) {
            int32_t own = m->material->stock_rows[row];
            if ((taken[own] += m->latest.taken[row]) > m->stocks[row].count && is_shared(s, m, row))
                overdrawn = MIN(overdrawn, own);
        }
    for (int k = 0; k < s->cluster->count && overdrawn != INT32_MAX; k++) {
        const member *m = &s->members[k];
        int32_t row = place_among(m->material->stock_rows, m->material->stock_count, overdrawn);
        if (row == NO_ROW || m->latest.taken[row] - m->promised[row] <= most)
            continue;
        most = m->latest.taken[row] - m->promised[row];
        int64_t excess = taken[overdrawn] - m->stocks[row].count;
        cap->member = k;
        cap->row = row;
        cap->count = MAX(m->latest.taken[row] - (excess + 1) / 2, m->promised[row]);
    }
    pool_free(s->pool, taken);
    return overdrawn != INT32_MAX;
}

static int64_t value_to_beat(const sharing *s) {
    bool is_whole = s->best.plans && !attempt_lacks_stock(s->cluster, &s->best);
    return is_whole ? attempt_value(s->cluster, &s->best) : NEVER;
}

/* Returns a bound, which is NEVER if every branch is short of stock. */
static int64_t branch_and_bound(sharing *s) {
    int64_t settled = NEVER; /* the least bound of the branches whose plans fit */
    s->decisions.count = s->open.count = 0;
    open_branch(s, (decision){NO_ROW});
    for (; s->open.count; s->branches++) {
        decision half = {s->open.at[0]};
        int64_t inherited = s->decisions.at[half.parent].bound;
        /* No branch that is left can hold a cheaper plan. */
        if (inherited >= value_to_beat(s)) {
            TALLY(&s->job->task, sharing_cut_off);
            break;
        }
        enter_branch(s, half.parent);
        if (!solve_all(s, &half.bound))
            break;
        close_top_branch(s);
        if ((half.bound = MAX(half.bound, inherited)) == NEVER)
            continue;
        if (!find_cap(s, &half)) {
            offer_latest(s);
            settled = MIN(settled, half.bound);
            continue;
        }
        open_branch(s, half);
        half.is_promise = true;
        half.count++;
        open_branch(s, half);
        TALLY(&s->job->task, sharing_branches);
    }
    int64_t open = s->open.count ? s->decisions.at[s->open.at[0]].bound : NEVER;
    return MIN(MIN(settled, open), value_to_beat(s));
}

static bool is_closed(const sharing *s) {
    return s->best.is_short || s->best.bound >= value_to_beat(s);
}

static void seek_least_cost(sharing *s) {
    serve_in_turn(s, in_turn(s, false));
    if (!s->terms.work) {
        s->best.stopped_by = G2P_STOP_WORK;
        return;
    }
    int64_t bound = branch_and_bound(s);
    s->best.is_short = bound == NEVER;
    s->best.bound = s->best.is_short ? 0 : MAX(s->best.bound, bound);
    if (value_to_beat(s) == NEVER)
        serve_in_turn(s, in_turn(s, true));
}

static void forget_unproved(sharing *s) {
    for (member *m = s->members; m < s->members + s->cluster->count; m++) {
        int64_t kept = 0;
        for (int64_t k = 0; k < m->known.count; k++)
            if (is_proved(m->known.at[k].solution))
                m->known.at[kept++] = m->known.at[k];
        m->known.count = kept;
    }
}

/* What a first search does not need goes to a second, with more time for each solve. */
static void share_for_cost(sharing *s) {
    seek_least_cost(s);
    if (s->terms.work && !is_closed(s) && s->best.stopped_by == G2P_STOP_TIME && may_go_on(s)) {
        s->slices = s->cluster->count;
        forget_unproved(s);
        seek_least_cost(s);
    }
    if (is_closed(s))
        s->best.stopped_by = G2P_STOP_NONE;
}

/* ---- The most profit ---- */

static int64_t sheets_in(const member *m) {
    int64_t sheets = 0;
    for (int32_t row = 0; row < m->material->stock_count; row++)
        sheets += m->latest.taken[row];
    return MAX(sheets, 1);
}

static int by_falling_gain(const void *left, const void *right) {
    const member *a = *(member *const *)left, *b = *(member *const *)right;
    int order_of_gains = ORDER((wide)b->latest.solution->value * sheets_in(a),
                               (wide)a->latest.solution->value * sheets_in(b));
    return order_of_gains ? order_of_gains : ORDER(a, b);
}

/* With all the stock to itself, each material bounds its own profit. Those that gain the most from
 * a sheet keep their plans, and the others make do with what is left. */
static void share_for_profit(sharing *s) {
    int64_t bound;
    s->best.bound = G2P_MAX_TOTAL;
    forget_branch(s);
    if (!solve_all(s, &bound))
        return;
    s->best.bound = bound;
    member **turns = in_turn(s, false);
    SORT(turns, s->cluster->count, by_falling_gain);
    serve_in_turn(s, turns);
}

static attempt share(job *j, cluster *c, terms t) {
    sharing s = {j, pool_open(&j->pool), c, t, FIRST_SLICES * c->count};
    s.members = NEW(s.pool, member, c->count);
    s.promised = NEW(s.pool, int64_t, j->problem->stocks.count);
    for (int k = 0; k < c->count; k++) {
        material *m = c->members[k];
        s.members[k] =
            (member){m, t.stocks ? t.stocks[k] : stocks_of(s.pool, j, m),
                     NEW(s.pool, int64_t, m->stock_count), NEW(s.pool, int64_t, m->stock_count)};
    }
    if (seeks_profit(j->options))
        share_for_profit(&s);
    else
        share_for_cost(&s);
    pool_close(s.pool);
    return s.best;
}

attempt solve_cluster(job *j, cluster *c, terms t) {
    if (c->count > 1)
        return share(j, c, t);
    order o = order_with(j, c->members[0], t, t.stocks ? t.stocks[0] : NULL);
    o.is_told = t.is_told;
    return attempt_of(j, solve_material(j, &o));
}
