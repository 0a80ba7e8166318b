/* The public functions on certificates. */
#include <string.h>

#include "api/roll.h"
#include "api/run.h"
#include "certify/certify.h"
#include "certify/json.h"

struct g2p_certificate {
    pool pool;
    int64_t bound;
    char *json;
};

typedef struct {
    const settings *options;
    char *message;
    int error;
    g2p_problem relaxed; /* with no limit on stages */
    roll roll;
    int64_t wanted; /* in the instance's units, once it is started */
    budget budget;
    task task;
    pool pool, own; /* the second becomes the certificate's */
    normalised normalised;
    incumbent best;
    proof proof;
    g2p_certificate *certificate;
} job;

static void start(void *argument) {
    job *j = argument;
    bool is_strip = j->options->problem == PROBLEM_SPP;
    if (is_strip && (j->error = roll_open(&j->roll, &j->relaxed, j->options, j->message)))
        return;
    if ((j->error = normalise(&j->pool, is_strip ? &j->roll.uncut : &j->relaxed, &j->normalised,
                              j->message)))
        return;
    const instance *in = &j->normalised.instance;
    if (is_strip && in->item_count) {
        roll_begin_search(&j->roll, &j->normalised, &j->best);
        j->wanted = MIN(MAX(j->wanted - j->best.margin, 0) / j->best.unit, in->stocks->size[Y]);
    }
    certify_start(&j->pool, in, (int)j->options->problem, j->wanted, &j->proof);
}

static void search(void *argument) {
    job *j = argument;
    const instance *in = &j->normalised.instance;
    task_check(&j->task);
    if (j->options->problem == PROBLEM_KP)
        certify_knapsack(&j->pool, in, j->wanted, &j->proof);
    else if (j->options->problem == PROBLEM_BPP)
        certify_bins(&j->pool, in, &j->best, j->wanted, &j->proof);
    else
        certify_strip(&j->pool, in, &j->best, j->wanted, &j->proof);
}

static int64_t bound_of(const job *j) {
    if (j->options->problem == PROBLEM_KP)
        return j->normalised.instance.stock_count ? j->proof.prices.capacities[0] : 0;
    return j->proof.bound ? MAX(j->proof.bound * j->best.unit + j->best.margin, 0) : 0;
}

static void conclude(void *argument) {
    job *j = argument;
    j->certificate = NEW(&j->own, g2p_certificate, 1);
    j->certificate->bound = bound_of(j);
    j->certificate->json = proof_as_json(&j->own, &j->normalised, &j->proof, bound_of(j));
    j->certificate->pool = (pool){.chunks = j->own.chunks};
}

static int certify(g2p_solver *solver, const g2p_problem *problem, int64_t bound,
                   g2p_certificate **certificate) {
    settings options = solver->settings;
    options.engine = ENGINE_FAST;
    job j = {&options, solver->error, .relaxed = *problem, .wanted = bound};
    j.relaxed.stages = (stage_rule){0, false, ANY_AXIS};
    /* Leaving out the items that need a tight trim only lowers a cost. A profit needs them all. */
    if (problem->has_tight_trim && options.problem == PROBLEM_KP)
        memset(j.relaxed.trim, 0, sizeof j.relaxed.trim);
    j.relaxed.has_tight_trim = false;
    budget_start(&j.budget, &options, &solver->interrupt);
    task_start(&j.task, &j.budget, 0);
    j.pool.task = j.own.task = &j.task;
    incumbent_start(&j.best, &j.normalised.instance, (int)options.problem);
    run_shielded(&j.task, start, &j, &j.error, j.message);
    if (!j.error && j.normalised.instance.item_count)
        task_guard(&j.task, search, &j, NULL, NO_LIMIT);
    run_shielded(&j.task, conclude, &j, &j.error, j.message);
    pool_close(&j.pool);
    incumbent_end(&j.best);
    if (j.error)
        pool_close(&j.own);
    else
        *certificate = j.certificate;
    return j.error;
}

int g2p_certify(g2p_solver *solver, const g2p_problem *problem, int64_t bound,
                g2p_certificate **certificate) {
    if (certificate)
        *certificate = NULL;
    if (!solver || atomic_exchange(&solver->busy, true))
        return G2P_ERROR_ARGUMENT;
    int error = G2P_ERROR_ARGUMENT;
    if (!problem || !certificate)
        fail_with(solver->error, error, "the problem or the result is null");
    else if (solver->settings.problem == PROBLEM_MKP || problem->rules[G2P_COUNT_WASTE])
        fail_with(solver->error, error, "there are no certificates for mkp, nor for waste");
    else if (in_range(solver->error, "the bound", bound, 0, G2P_MAX_TOTAL))
        error = certify(solver, problem, bound, certificate);
    solver->interrupt = false;
    solver->busy = false;
    return error;
}

int64_t g2p_certificate_bound(const g2p_certificate *certificate) {
    return certificate ? certificate->bound : -1;
}

const char *g2p_certificate_json(const g2p_certificate *certificate) {
    return certificate ? certificate->json : NULL;
}

void g2p_certificate_free(g2p_certificate *certificate) {
    if (!certificate)
        return;
    pool own = certificate->pool; /* the handle lives in it */
    pool_close(&own);
}
