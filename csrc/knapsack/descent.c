#include "knapsack/descent.h"

#include <math.h>

enum {
    FIRST_STEP_ONE_IN = 12,      /* of the gap */
    FIRST_MEETING_ONE_IN = 1000, /* of the bound, at most: the gap may be the plan's fault */
    TRIVIAL_WORK = 100000,       /* passes this short say nothing about growth */
    AIMED_GROWTH = 4,            /* of the work from pass to pass */
    OVERREACH = 40,              /* a pass that grows by this much has taken too long a step */
    RETREAT = 3,                 /* what the step is then divided by */
    STALL = 3,                   /* times the work on offer, with no chance to pause */
    BACK_OFF = 30                /* how much more must then be on offer before the next meeting */
};

static void end_pass(descent *d) {
    if (d->meeting)
        crew_dismiss(d->crew);
    pool_close(d->pass_pool);
    d->pass_pool = NULL;
    d->enumeration = NULL;
    d->meeting = NULL;
}

void descent_interrupt(descent *d) {
    end_pass(d);
    d->step = d->last_pass_work = 0;
    d->growth_rate = 0;
}

static void start_pass(descent *d, const tables *t, bool meets) {
    int64_t bound = MIN(d->claim->bound, d->claim->best->bound), target = claim_target(d->claim);
    meets &= meeting_suits(d->catalogue, t);
    if (!d->step)
        d->step = MIN((bound - target) / FIRST_STEP_ONE_IN,
                      meets ? bound / FIRST_MEETING_ONE_IN : bound) +
                  1;
    d->threshold = bound + 1 - d->step;
    /* A pass that ends just above the target would have to be run all over again. */
    if (d->threshold - target < d->step / 4 * 3)
        d->threshold = target;
    d->step = MAX(bound + 1 - d->threshold, 1);
    d->pass_work = 0;
    d->least_work = MAX(meets ? t->grid->entries : 0, TRIVIAL_WORK);
    d->most_work = OVERREACH * MAX(d->last_pass_work, d->least_work);
    pool *p = d->pass_pool = pool_open(d->pool);
    if (meets)
        crew_invite(d->crew, d->meeting = meeting_new(p, d->catalogue, t, d->threshold, d->claim));
    else
        d->enumeration = enumeration_new(p, d->catalogue, t, d->threshold, d->claim->best);
}

/* The last pass should dominate the work, and yet not go far below the optimum. Work grows by a
 * factor for each step, but by an ever smaller one. */
static void adapt_step(descent *d, int64_t work) {
    double factor = work == d->least_work ? 2.5 : 1;
    if (d->last_pass_work && work > d->least_work) {
        double growth = log(MAX((double)work / (double)d->last_pass_work, 1.01));
        d->growth_rate = growth / (double)d->step;
        factor = MAX(MIN(1.1 * log(AIMED_GROWTH) / growth, 2), 0.5);
    }
    d->step = (int64_t)MIN((double)d->step * factor + 1, (double)d->claim->best->bound);
    d->last_pass_work = work;
}

static void finish_pass(descent *d) {
    int64_t work = d->meeting ? meeting_work(d->meeting) : d->pass_work;
    end_pass(d);
    claim_lower(d->claim, d->pool->task, MAX(d->threshold, claim_target(d->claim)) - 1);
    adapt_step(d, MAX(work, d->least_work));
}

typedef struct {
    meeting *meeting;
    int64_t work;
    bool is_finished;
} stint;

static void meet(void *argument) {
    stint *s = argument;
    s->is_finished = meeting_run(s->meeting, s->work);
}

/* A pass can pause only between rows, and one row can take far too long. So it runs under a guard.
 */
static void run_meeting(descent *d, int64_t work) {
    task *t = d->pool->task;
    stint s = {d->meeting, work};
    int64_t longest = STALL * MAX(d->granted, TRIVIAL_WORK);
    int64_t in_reach =
        d->step > RETREAT ? MAX(d->most_work - meeting_work(d->meeting), 1) : NO_LIMIT;
    int stop = task_guard(t, meet, &s, NULL, MIN(longest, in_reach));
    if (stop == G2P_STOP_MEMORY)
        task_leave(t, stop);
    task_check(t);
    if (stop) {
        end_pass(d);
        d->step = MAX(d->step / RETREAT, 1);
        d->least_to_meet = longest < in_reach ? BACK_OFF * d->granted : 0;
    } else if (s.is_finished) {
        finish_pass(d);
    }
}

static void run_enumeration(descent *d, int64_t work) {
    task *t = d->pool->task;
    int64_t started = t->work;
    bool is_finished = enumeration_run(d->enumeration, work);
    d->pass_work += t->work - started;
    if (is_finished)
        finish_pass(d);
}

void descend(descent *d, const tables *t, bool meets, int64_t work) {
    task *own = d->pool->task;
    d->granted = work;
    if (d->least_to_meet && work >= d->least_to_meet) {
        d->least_to_meet = 0;
        descent_interrupt(d);
    }
    for (int64_t end = own->work + work; own->work < end && !claim_is_settled(d->claim);) {
        if (!d->pass_pool && d->least_to_meet && t->axis != ANY_AXIS)
            return; /* the enumeration cannot use such tables */
        if (!d->pass_pool)
            start_pass(d, t, meets && !d->least_to_meet);
        (d->meeting ? run_meeting : run_enumeration)(d, MAX(end - own->work, 1));
    }
}

double descent_forecast(const descent *d) {
    if (d->least_to_meet)
        return INFINITY;
    double gap = (double)(d->claim->bound + 1 - claim_target(d->claim));
    return d->growth_rate ? (double)d->last_pass_work * exp(MIN(d->growth_rate * gap, 100)) : 0;
}
