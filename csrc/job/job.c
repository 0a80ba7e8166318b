#include "job/job.h"

#include <math.h>
#include <string.h>

#include "core/check.h"
#include "job/admission.h"
#include "job/extras.h"
#include "job/materials.h"
#include "job/orders.h"
#include "job/others.h"
#include "job/standing.h"
#include "job/start.h"
#include "job/turns.h"

/* Of the time, for the best plan of a pool. */
static const double BEST_SHARE = 0.75;

typedef struct {
    job job;
    g2p_solution *result;
} whole_run;

/* The job's plan, checked. `instead` may replace the best of its only cluster. */
static g2p_solution *checked_plan(job *j, const attempt *instead) {
    const cluster *changed = instead ? j->clusters.at : NULL;
    g2p_solution *s;
    if (j->is_plain) {
        s = (instead ? instead : &j->clusters.at->best)->plans[0];
        conclude_plan(j, changed, instead, s);
    } else {
        join_plans(&j->pool, j, changed, instead, s = job_new_plan(j));
    }
    const char *fault = check_solution(&j->pool, j->problem, s);
    if (fault)
        job_fail(j, G2P_ERROR_INTERNAL, "internal error: %s", fault);
    return s;
}

/* It is then no longer the job's to free. */
static g2p_solution *taken_off_list(job *j, g2p_solution *s) {
    for (int64_t k = 0; k < j->plans.count; k++)
        if (j->plans.at[k] == s)
            j->plans.at[k] = NULL;
    s->pool.task = NULL;
    return s;
}

static void add_others(job *j, g2p_solution *best, plan_list plans) {
    RESERVE(&best->pool, best->others, plans.count);
    for (int64_t k = 1; k < plans.count; k++) {
        attempt other = j->clusters.at->best;
        other.plans = &plans.at[k];
        g2p_solution *checked = checked_plan(j, &other);
        best->others.at[best->others.count++] = taken_off_list(j, checked);
    }
}

static void run_job(void *argument) {
    whole_run *run = argument;
    job *j = &run->job;
    double until =
        j->options->time_limit == NO_LIMIT ? INFINITY : (double)j->options->time_limit / 1e6;
    admit_rules(j);
    split_into_materials(j);
    admit_materials(j);
    trace_orders(j);
    if (j->asked->start)
        take_start(j);
    bool has_pool = j->options->pool > 1;
    double share = has_pool ? BEST_SHARE : has_extras(j) ? 1 - PERCENT(&j->task, saw_extras) : 1;
    take_turns(j, share * until);
    add_extras(j, until);
    plan_list plans = has_pool ? seek_other_plans(j, until) : (plan_list){0};
    g2p_solution *best = checked_plan(j, NULL);
    add_others(j, best, plans);
    memcpy(best->counters, j->task.counters, sizeof best->counters);
    best->counters[COUNTER_peak_bytes] = j->peak_bytes;
    best->seconds = job_seconds(j);
    run->result = taken_off_list(j, best);
}

int job_solve(const request *asked, const engine *e, const g2p_problem *problem,
              g2p_solution **solution) {
    whole_run run = {{asked, asked->options, e, problem, problem_pieces(problem)}};
    job *j = &run.job;
    budget_start(&j->budget, asked->options, asked->interrupt);
    task_start(&j->task, &j->budget, 0);
    j->task.shielded = true;
    j->pool.task = &j->task;
    if (task_guard(&j->task, run_job, &run, NULL, NO_LIMIT) == G2P_STOP_MEMORY)
        j->error = fail_with(asked->message, G2P_ERROR_MEMORY, "out of memory");
    for (int64_t k = 0; k < j->plans.count; k++)
        solution_free(j->plans.at[k]);
    pool_close(&j->pool);
    *solution = run.result;
    return j->error;
}
