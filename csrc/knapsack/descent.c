#include "knapsack/descent.h"

#include <math.h>

enum {
    TRIVIAL_WORK = 100000, /* passes this short say nothing about growth */
    RETREAT =
        3, /* a step that stalls is divided by this, and one that is too long loses that share */
    BACK_OFF = 30 /* how much more must then be on offer before the next meeting */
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
        d->step = MIN((bound - target) / DIAL(d->pool->task, pass_first_step),
                      meets ? bound / DIAL(d->pool->task, pass_first_most) : bound) +
                  1;
    d->threshold = bound + 1 - d->step;
    /* A pass that ends just above the target would have to be run all over again. */
    if (d->threshold - target < d->step / 4 * 3)
        d->threshold = target;
    d->step = MAX(bound + 1 - d->threshold, 1);
    d->pass_work = 0;
    d->least_work = MAX(meets ? t->grid->entries : 0, TRIVIAL_WORK);
    d->most_work = DIAL(d->pool->task, pass_overreach) * MAX(d->last_pass_work, d->least_work);
    pool *p = d->pass_pool = pool_open(d->pool);
    if (meets) {
        d->meeting = meeting_new(p, d->catalogue, t, d->threshold, d->claim);
        crew_invite(d->crew, meeting_as_chore(d->meeting));
    } else {
        d->enumeration = enumeration_new(p, d->catalogue, t, d->threshold, d->claim->best);
    }
}

/* The last pass should dominate the work, and yet not go far below the optimum. Work grows by a
 * factor for each step, but by an ever smaller one. */
static void adapt_step(descent *d, int64_t work) {
    double factor = work == d->least_work ? PERCENT(d->pool->task, pass_leap) : 1;
    if (d->last_pass_work && work > d->least_work) {
        double growth = log(MAX((double)work / (double)d->last_pass_work, 1.01));
        d->growth_rate = growth / (double)d->step;
        factor = MAX(MIN(1.1 * log(PERCENT(d->pool->task, pass_growth)) / growth, 2), 0.5);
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

/* The step was too long, perhaps far below the optimum. What is built stays, so little is lost. */
static void shorten_step(descent *d) {
    int64_t threshold = MAX(d->threshold, claim_target(d->claim));
    int64_t left = d->step - (threshold - d->threshold), given_up = left / RETREAT;
    d->most_work *= 2;
    if (given_up <= 0)
        return;
    d->step = left - given_up;
    meeting_raise(d->meeting, d->threshold = threshold + given_up);
    TALLY(d->pool->task, thresholds_raised);
}

/* A pass can pause only between rows, and one row can take far too long. So it runs under a guard.
 */
static void run_meeting(descent *d, int64_t work) {
    task *t = d->pool->task;
    stint s = {d->meeting, MIN(work, d->most_work / 4)};
    int stop = task_guard(t, meet, &s, NULL, DIAL(t, pass_stall) * MAX(d->granted, TRIVIAL_WORK));
    if (stop == G2P_STOP_MEMORY)
        task_leave(t, stop);
    task_check(t);
    if (stop) {
        end_pass(d);
        d->step = MAX(d->step / RETREAT, 1);
        d->least_to_meet = BACK_OFF * d->granted;
    } else if (s.is_finished) {
        finish_pass(d);
    } else if (meeting_work(d->meeting) > d->most_work) {
        shorten_step(d);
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
        if (!d->pass_pool && meets)
            return;
    }
}

double descent_forecast(const descent *d) {
    if (d->least_to_meet)
        return INFINITY;
    double gap = (double)(d->claim->bound + 1 - claim_target(d->claim));
    return d->growth_rate ? (double)d->last_pass_work * exp(MIN(d->growth_rate * gap, 100)) : 0;
}
