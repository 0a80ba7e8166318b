#include "job/turns.h"

#include "job/least_area.h"
#include "job/sharing.h"
#include "job/standing.h"

/* Times the seconds of the first turn; a shorter second one would hardly find more. */
enum { LEAST_RETRY = 2 };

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

static int by_pieces(const void *left, const void *right) {
    const cluster *a = *(cluster *const *)left, *b = *(cluster *const *)right;
    return a->pieces != b->pieces ? ORDER(a->pieces, b->pieces) : ORDER(a, b);
}

static void announce(const job *j, const cluster *c, int64_t *place) {
    const listeners *tell = &j->asked->tell;
    for (int k = 0; k < c->count && tell->on_material; k++)
        tell->on_material(tell->material_user, ++*place, j->materials.count);
}

static void give_turns(job *j, cluster **waiting, int64_t count, double until, bool is_retry) {
    int64_t need = 0, place = 0;
    for (int64_t k = 0; k < count; k++)
        need += waiting[k]->pieces + 1;
    for (int64_t k = 0; k < count; k++) {
        cluster *c = waiting[k];
        if (!is_retry)
            announce(j, c, &place);
        double end = job_share(j, until, (double)(c->pieces + 1) / (double)need);
        need -= c->pieces + 1;
        if (!is_retry || end - job_seconds(j) >= LEAST_RETRY * c->seconds)
            take_turn(j, c, end);
    }
}

void take_turns(job *j, double until) {
    int64_t count = j->clusters.count, cut_short = 0;
    cluster **waiting = NEW(&j->pool, cluster *, count);
    for (int64_t k = 0; k < count; k++) {
        waiting[k] = &j->clusters.at[k];
        if (j->materials.count > 1 || j->asked->start)
            make_first_plans(j, waiting[k], until);
    }
    SORT(waiting, count, by_pieces);
    give_turns(j, waiting, count, until, false);
    for (int64_t k = 0; k < count && count > 1; k++)
        if (waiting[k]->best.stopped_by == G2P_STOP_TIME)
            waiting[cut_short++] = waiting[k];
    give_turns(j, waiting, cut_short, until, true);
}
