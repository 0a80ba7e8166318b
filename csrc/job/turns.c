#include "job/turns.h"

#include "core/portfolio.h"
#include "job/least_area.h"
#include "job/sharing.h"
#include "job/standing.h"

static void offer_start(job *j, cluster *c) {
    attempt given = {NEW(&j->pool, g2p_solution *, c->count),
                     seeks_profit(j->options) ? G2P_MAX_TOTAL : 0,
                     .stopped_by = c->best.stopped_by};
    for (int k = 0; k < c->count; k++)
        given.plans[k] = c->members[k]->start;
    offer_attempt(j, c, &given, false);
    c->is_draft = c->best.plans != given.plans;
}

static void make_first_plans(job *j, cluster *c, double until) {
    int64_t kept = j->plans.count;
    attempt first = solve_cluster(j, c, (terms){.until = until});
    c->is_draft = true;
    offer_attempt(j, c, &first, false);
    job_sweep(j, kept, c);
    if (j->asked->start)
        offer_start(j, c);
}

static void take_turn(job *j, cluster *c, double until) {
    int stop = job_stop(j, until);
    if (stop && c->best.plans) {
        c->best.stopped_by = is_settled(j, c) ? G2P_STOP_NONE : stop;
        return;
    }
    double started = job_seconds(j);
    int64_t kept = j->plans.count;
    bool seeks_area = has_ties(j, c),
         keeps_time = seeks_area && j->options->least_area == LEAST_AREA_YES;
    terms t = {NULL, keeps_time ? job_share(j, until, 0.5) : until, j->options->work_limit, true};
    attempt found = solve_cluster(j, c, t);
    offer_attempt(j, c, &found, seeks_area);
    c->is_draft = false;
    if (keeps_time || (seeks_area && !c->best.stopped_by))
        seek_least_area(j, c, until);
    job_sweep(j, kept, c);
    c->seconds = job_seconds(j) - started;
}

typedef struct {
    job *job;
    int64_t announced; /* materials */
} dealing;

static void take_first_turn(void *shared, void *search, double until) {
    dealing *d = shared;
    cluster *c = search;
    const listeners *tell = &d->job->asked->tell;
    for (int k = 0; k < c->count && tell->on_material; k++)
        tell->on_material(tell->material_user, ++d->announced, d->job->materials.count);
    take_turn(d->job, c, until);
}

static void take_second_turn(void *shared, void *search, double until) {
    job *j = shared;
    cluster *c = search;
    if (until - job_seconds(j) >= (double)DIAL(&j->task, job_least_retry) * c->seconds)
        take_turn(j, c, until);
}

static int by_need(const void *left, const void *right) {
    const claimant *a = left, *b = right;
    return a->need != b->need ? ORDER(a->need, b->need) : ORDER(a->search, b->search);
}

/* What more time could still gain. */
static double gap_of(const cluster *c) {
    return (double)llabs(attempt_value(c, &c->best) - c->best.bound);
}

/* At first a cluster needs time by its pieces. Those that are cut short then need it by their gap.
 */
void take_turns(job *j, double until) {
    int64_t count = j->clusters.count, cut_short = 0;
    claimant *waiting = NEW(&j->pool, claimant, count);
    for (int64_t k = 0; k < count; k++) {
        cluster *c = &j->clusters.at[k];
        waiting[k] = (claimant){c, (double)c->pieces + 1};
        if (j->materials.count > 1 || j->asked->start)
            make_first_plans(j, c, until);
    }
    SORT(waiting, count, by_need);
    portfolio_deal(&j->budget, waiting, count, until, take_first_turn, &(dealing){j});
    for (cluster *c = j->clusters.at; c < j->clusters.at + count && count > 1; c++)
        if (c->best.stopped_by == G2P_STOP_TIME)
            waiting[cut_short++] = (claimant){c, gap_of(c) + 1};
    SORT(waiting, cut_short, by_need);
    portfolio_deal(&j->budget, waiting, cut_short, until, take_second_turn, j);
}
