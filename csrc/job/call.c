#include "job/call.h"

#include <math.h>

#include "job/standing.h"
#include "plant/plant.h"
#include "thesis/auxiliaryFunctions.h"

/* Once time is up, the first plans of all materials may take this much work before they hurry. */
enum { GRACE = 200000000, LEAST_GRACE = 2000000 };

enum { FEW_MATERIALS = 8, MOST_HALVINGS = 8 };

static void relay_progress(void *user, int64_t value, int64_t bound, double seconds) {
    const call *c = user;
    (void)seconds;
    tell_progress(c->job, c->order.material->cluster, value * c->unit, bound * c->unit);
}

typedef struct {
    const call *call;
    const g2p_solution *found;
    g2p_solution *made[2]; /* the material's plan unfolded, and the job's */
} relay;

static void show_found(pool *p, void *argument) {
    relay *r = argument;
    const call *c = r->call;
    const g2p_solution *found = r->found;
    if (c->folding) {
        found = r->made[0] = solution_new(p->task);
        solution_start(r->made[0]);
        unfold_plan(p, c->folding, r->found, r->made[0]);
    }
    g2p_solution own = *found, *plans[] = {&own};
    own.value *= c->unit;
    own.bound *= c->unit;
    tell_plan(p, c->job, c->order.material->cluster, &(attempt){plans, own.bound}, &r->made[1]);
}

static void relay_plan(void *user, const g2p_solution *found) {
    relay r = {user, found};
    run_aside(r.call->job->asked, show_found, &r, r.made, COUNT_OF(r.made));
}

static listeners listeners_for(const call *c) {
    const listeners *tell = &c->job->asked->tell;
    if (!c->order.is_told)
        return (listeners){0};
    return (listeners){.progress = tell->progress ? relay_progress : NULL,
                       .on_plan = tell->on_plan ? relay_plan : NULL,
                       .progress_user = (void *)c,
                       .plan_user = (void *)c};
}

/* A job of many materials gets about as much polish as one of a few, shared by their pieces. */
static int64_t polish_halvings(const job *j, const material *m) {
    int64_t halvings = 0;
    while (j->materials.count > FEW_MATERIALS &&
           (MAX(m->pieces, 1) * FEW_MATERIALS << (halvings + 1)) <= j->pieces)
        halvings++;
    return MIN(halvings, MOST_HALVINGS);
}

/* The plans that the job holds count against the memory limit. */
static settings settings_for(const call *c, const engine *e) {
    const job *j = c->job;
    const order *o = &c->order;
    settings options = *j->options;
    options.engine = e->family;
    options.problem = e->problem;
    options.work_limit = o->work;
    options.cutoff = o->cutoff;
    options.time_limit =
        o->until < INFINITY ? (int64_t)(MAX(o->until - job_seconds(j), 0) * 1e6) : NO_LIMIT;
    options.memory_limit = MAX((j->budget.memory_limit >> 20) - (j->budget.memory >> 20), 1);
    options.grace =
        MAX((int64_t)((wide)GRACE * o->material->pieces / MAX(j->pieces, 1)), LEAST_GRACE);
    options.polish_halvings = polish_halvings(j, o->material);
    if (o->is_rough)
        options.polish = 0;
    else if (options.polish != POLISH_AUTO && j->materials.count > 1)
        options.polish = options.polish * o->material->item_count / j->problem->items.count;
    return options;
}

static int run_engine(const request *asked, const engine *e, const g2p_problem *problem,
                      g2p_solution **found) {
    if (e->problem == PROBLEM_MKP || problem_has_plant_rules(problem))
        return run_plant(asked, problem, found);
    int error = e->family == ENGINE_THESIS
                    ? refuseExtensions(problem, asked->options, asked->message)
                    : G2P_OK;
    return error ? error : run_plain(asked, e, problem, found);
}

static void take_over(job *j, g2p_solution *found) {
    j->peak_bytes = MAX(j->peak_bytes, found->counters[COUNTER_peak_bytes]);
    for (int k = 0; k < COUNTER_COUNT; k++)
        j->task.counters[k] += found->counters[k];
    j->plans.at[j->plans.count++] = found;
    pool_hand_to(&found->pool, &j->task);
}

g2p_solution *try_engine(const call *c, const engine *e, const g2p_problem *problem,
                         char *message) {
    job *j = c->job;
    settings options = settings_for(c, e);
    request asked = {&options, j->asked->interrupt, message, listeners_for(c), c->order.start};
    g2p_solution *found = NULL;
    RESERVE(&j->pool, j->plans, j->plans.count + 1);
    int error = run_engine(&asked, e, problem, &found);
    if (error && error != G2P_ERROR_ARGUMENT)
        job_fail(j, error, "%s", message);
    if (found)
        take_over(j, found);
    return found;
}

g2p_solution *call_engine(const call *c, const g2p_problem *problem) {
    char message[MESSAGE_SIZE];
    g2p_solution *found = try_engine(c, c->job->engine, problem, message);
    if (!found)
        job_fail(c->job, G2P_ERROR_ARGUMENT, "%s", message);
    return found;
}

g2p_solution *call_saw_search(const call *c, const g2p_problem *problem, const saw_order *wanted) {
    job *j = c->job;
    settings options = settings_for(c, j->engine);
    g2p_problem priced = *problem;
    priced.saw_rate /= MAX((double)c->unit, NEXT_TO_NOTHING);
    RESERVE(&j->pool, j->plans, j->plans.count + 1);
    g2p_solution *found =
        saw_search(&(request){&options, j->asked->interrupt, j->asked->message}, &priced, wanted);
    if (!found)
        job_fail(j, G2P_ERROR_MEMORY, "out of memory");
    take_over(j, found);
    return found;
}

call quiet_part_of(const call *c, double share) {
    call part = *c;
    part.order.is_told = false;
    part.order.until = job_share(c->job, c->order.until, share);
    return part;
}
