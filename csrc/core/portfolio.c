#include "core/portfolio.h"

#include "core/machine.h"
#include "core/threads.h"

/* A turn counts as at least one in so many of its length, so an idle arm cannot hold up the rest.
 */
enum { LEAST_CHARGE_ONE_IN = 8 };

/* Of choosing an arm. It lets a limit on work be met even where no arm has anything left to do. */
enum { TURN_WORK = 300 };

#define LONGEST_TURN 1e15

typedef struct {
    double clock;
    int64_t work, work_to_last_gain;
} account;

typedef struct {
    pool *pool;
    incumbent *best;
    const schedule *schedule;
    void *shared;
    bool may_have_helpers;
    thread_group threads;
    atomic_int helpers_seated;
    seat owner;
} portfolio;

/* One thread's turns. */
typedef struct {
    const schedule *schedule;
    seat *seat;
    task *task;
    void *state;
    account accounts[MOST_ARMS];
    double now; /* the clock of the arm that ran last, when it began */
} rota;

/* 1 is the share of an arm with 100 in the table. */
static double share_of(const rota *r, int index) {
    const arm *a = &r->schedule->arms[index];
    const account *own = &r->accounts[index];
    const settings *options = task_settings(r->task);
    bool is_barred = a->purpose == FOR_PLANS ? options->test_no_heuristics : r->seat->lacks_memory;
    if (is_barred || !options->dials[a->share])
        return 0;
    double share = (double)options->dials[a->share] / 100 * a->worth(r->state);
    if (a->purpose == FOR_BOUND || !own->work)
        return share;
    double in_vain = 1 - (double)own->work_to_last_gain / (double)own->work;
    return share * (1 - PERCENT(r->task, fading) * in_vain);
}

/* An arm saves up nothing while it does not suit. Returns -1 if none does. */
static int next_arm(rota *r, double *share) {
    int next = -1;
    for (int k = 0; k < MOST_ARMS && r->schedule->arms[k].step; k++) {
        account *own = &r->accounts[k];
        own->clock = MAX(own->clock, r->now);
        if (next >= 0 && own->clock >= r->accounts[next].clock)
            continue;
        double own_share = share_of(r, k);
        if (own_share > 0) {
            next = k;
            *share = own_share;
        }
    }
    return next;
}

static int64_t first_turn(const rota *r) {
    return 1000 * task_settings(r->task)->dials[r->schedule->first_turn];
}

static int64_t length_of_turn(const rota *r, const arm *a, double share) {
    double work = share * MAX((double)first_turn(r), PERCENT(r->task, turn_growth) * r->now);
    double most = a->needs_long_turns ? LONGEST_TURN : (double)DIAL_WORK(r->task, short_turn);
    return (int64_t)MIN(work, most) + 1;
}

/* The owner's work still passes, as arms may be waiting for that. */
static void idle(rota *r) {
    if (r->seat->number)
        machine_yield();
    else
        r->task->work += first_turn(r);
}

static void give_turn(rota *r, int index, double share) {
    const arm *a = &r->schedule->arms[index];
    account *own = &r->accounts[index];
    task *t = r->task;
    r->now = own->clock;
    int64_t started = t->work, gains = t->gains, granted = length_of_turn(r, a, share);
    a->step(r->state, granted);
    own->work += t->work - started;
    t->counters[a->share] += t->work - started;
    own->clock += (double)MAX(t->work - started, granted / LEAST_CHARGE_ONE_IN + 1) / share;
    if (t->gains > gains)
        own->work_to_last_gain = own->work;
}

static void take_turn(rota *r) {
    int64_t started = r->task->work;
    double share = 0;
    int next = next_arm(r, &share);
    if (next < 0)
        idle(r);
    else
        give_turn(r, next, share);
    r->task->work += next < 0 ? 0 : TURN_WORK;
    r->seat->work += r->task->work - started;
    task_check(r->task);
}

static rota start_rota(const portfolio *f, seat *own) {
    return (rota){f->schedule, own, own->pool->task, f->schedule->begin(own, f->shared)};
}

static void help(pool *p, void *argument) {
    portfolio *f = argument;
    seat own = {p, ++f->helpers_seated, .has_company = true};
    p->task->serves = f->best;
    for (rota r = start_rota(f, &own); !f->best->closed;)
        take_turn(&r);
}

static void lead(void *argument) {
    portfolio *f = argument;
    const settings *options = task_settings(f->pool->task);
    f->owner.pool = pool_open(f->pool);
    for (rota r = start_rota(f, &f->owner); !f->best->closed; take_turn(&r))
        if (f->may_have_helpers &&
            f->owner.work >= 1000 * options->dials[f->schedule->work_for_helpers]) {
            f->may_have_helpers = false;
            threads_start(&f->threads, f->pool, help, f);
            f->owner.has_company = f->threads.count;
        }
}

static int guard_lead(portfolio *f) {
    int stop = task_guard(f->pool->task, lead, f, &f->best->closed, NO_LIMIT);
    if (f->schedule->end)
        f->schedule->end(f->shared);
    pool_close(f->owner.pool);
    f->owner.pool = NULL;
    return stop;
}

void portfolio_run(pool *p, incumbent *best, const schedule *s, void *shared, bool is_subroutine) {
    task *t = p->task;
    const settings *options = task_settings(t);
    const void *outer = t->serves;
    int64_t outer_gains = t->gains;
    portfolio f = {pool_open(p), best, s, shared, .may_have_helpers = !is_subroutine && !outer};
    t->serves = best;
    int stop = guard_lead(&f);
    if (stop == G2P_STOP_MEMORY && !is_subroutine && options->time_limit != NO_LIMIT &&
        !options->test_no_heuristics) {
        f.owner.lacks_memory = true;
        stop = guard_lead(&f) == G2P_STOP_INTERRUPT ? G2P_STOP_INTERRUPT : stop;
    }
    t->serves = outer;
    t->gains = outer_gains;
    threads_stop(&f.threads, t);
    pool_close(f.pool);
    if (!best->closed)
        task_leave(t, stop);
}

void portfolio_deal(const budget *b, const claimant *waiting, int64_t count, double until,
                    void (*turn)(void *shared, void *search, double until), void *shared) {
    double needs = 0;
    for (int64_t k = 0; k < count; k++)
        needs += waiting[k].need;
    for (int64_t k = 0; k < count; k++) {
        const claimant *c = &waiting[k];
        double now = budget_seconds(b);
        bool takes_all = k == count - 1 || needs <= c->need;
        turn(shared, c->search, takes_all ? until : now + (until - now) * (c->need / needs));
        needs -= c->need;
    }
}
