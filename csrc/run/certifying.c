#include "run/certifying.h"

#include <string.h>

#include "certify/certify.h"
#include "certify/json.h"
#include "core/tight.h"
#include "run/roll.h"
#include "run/run.h"

typedef struct {
    const settings *options;
    char *message;
    int error;
    g2p_problem relaxed; /* with no limit on stages */
    bool is_of_shelves;
    roll roll;
    int64_t wanted; /* in the instance's units, once it is started */
    budget budget;
    task task;
    pool pool, own; /* the second becomes the certificate's */
    normalised normalised;
    incumbent best;
    proof proof;
    g2p_certificate *certificate;
} certifier;

/* Leaving out the items that might give up trim only lowers a cost. A profit needs them all. */
static void allow_for_tight_trim(certifier *c) {
    g2p_problem *relaxed = &c->relaxed;
    if (c->options->problem == PROBLEM_KP) {
        memset(relaxed->trim, 0, sizeof relaxed->trim);
    } else {
        int64_t pieces = problem_pieces(relaxed);
        relaxed->items.at = COPY(&c->pool, relaxed->items.at, relaxed->items.count);
        for (item *it = relaxed->items.at; it < relaxed->items.at + relaxed->items.count; it++)
            if (might_be_tight(relaxed, it, pieces))
                it->count = 0;
    }
    relaxed->has_tight_trim = false;
}

static void start(void *argument) {
    certifier *c = argument;
    if (c->relaxed.has_tight_trim)
        allow_for_tight_trim(c);
    bool is_strip = c->options->problem == PROBLEM_SPP;
    if (is_strip && (c->error = roll_open(&c->roll, &c->relaxed, c->options, c->message)))
        return;
    if ((c->error = normalise(&c->pool, is_strip ? &c->roll.uncut : &c->relaxed, &c->normalised,
                              c->message)))
        return;
    const instance *in = &c->normalised.instance;
    if (is_strip && in->item_count) {
        roll_begin_search(&c->roll, &c->normalised, &c->best);
        c->wanted = MIN(MAX(c->wanted - c->best.margin, 0) / c->best.unit, in->stocks->size[Y]);
    }
    certify_start(&c->pool, in, (int)c->options->problem, c->wanted, &c->proof);
}

static void search(void *argument) {
    certifier *c = argument;
    const instance *in = &c->normalised.instance;
    task_check(&c->task);
    if (c->is_of_shelves)
        certify_shelves(&c->pool, in, c->wanted, &c->proof);
    if (c->options->problem == PROBLEM_KP)
        certify_knapsack(&c->pool, in, c->wanted, &c->proof);
    else if (c->options->problem == PROBLEM_BPP)
        certify_bins(&c->pool, in, &c->best, c->wanted, &c->proof);
    else
        certify_strip(&c->pool, in, &c->best, c->wanted, &c->proof);
}

static int64_t bound_of(const certifier *c) {
    if (c->options->problem == PROBLEM_KP)
        return c->normalised.instance.stock_count ? c->proof.first.prices.capacities[0] : 0;
    return c->proof.bound ? MAX(c->proof.bound * c->best.unit + c->best.margin, 0) : 0;
}

static void conclude(void *argument) {
    certifier *c = argument;
    c->certificate = NEW(&c->own, g2p_certificate, 1);
    c->certificate->bound = bound_of(c);
    c->certificate->json = proof_as_json(&c->own, &c->normalised, &c->proof, bound_of(c));
    c->certificate->pool = (pool){.chunks = c->own.chunks};
}

static bool has_materials(const g2p_problem *problem) {
    for (int64_t row = 0; row < problem->memberships.count; row++)
        if (problem->memberships.at[row].material)
            return true;
    return problem->offers.count;
}

/* Whether every plan is a pile of shelves, each a row of single items within the trims. */
static bool is_of_shelves(const g2p_problem *problem, const settings *options) {
    for (int64_t row = 0; row < problem->memberships.count; row++)
        if (problem->memberships.at[row].group)
            return false;
    return options->problem == PROBLEM_SPP && problem->stages.limit == 2 &&
           problem->stages.first == options->strip_axis && !problem->has_tight_trim &&
           !problem->rules[G2P_LAST_CUT_PARTS_TWO];
}

int run_certifying(const request *asked, const g2p_problem *problem, int64_t bound,
                   g2p_certificate **certificate) {
    const settings *options = asked->options;
    if (options->problem == PROBLEM_MKP || problem->rules[G2P_COUNT_WASTE])
        return fail_with(asked->message, G2P_ERROR_ARGUMENT,
                         "there are no certificates for mkp, nor for waste");
    if (has_materials(problem))
        return fail_with(asked->message, G2P_ERROR_ARGUMENT,
                         "a certificate is for a problem without materials: give each its own");
    if (!in_range(asked->message, "the bound", bound, 0, G2P_MAX_TOTAL) ||
        !in_range(asked->message, "the number of stock rows", problem->stocks.count, 0,
                  G2P_MAX_STOCK_ROWS))
        return G2P_ERROR_ARGUMENT;
    certifier c = {options, asked->message, .relaxed = problem_for_material(problem, 0),
                   .wanted = bound};
    c.is_of_shelves = is_of_shelves(problem, options);
    c.relaxed.stages = (stage_rule){0, false, ANY_AXIS};
    budget_start(&c.budget, options, asked->interrupt);
    task_start(&c.task, &c.budget, 0);
    c.pool.task = c.own.task = &c.task;
    incumbent_start(&c.best, &c.normalised.instance, (int)options->problem);
    run_shielded(&c.task, start, &c, &c.error, c.message);
    if (!c.error && c.normalised.instance.item_count)
        task_guard(&c.task, search, &c, NULL, NO_LIMIT);
    run_shielded(&c.task, conclude, &c, &c.error, c.message);
    pool_close(&c.pool);
    incumbent_end(&c.best);
    if (c.error)
        pool_close(&c.own);
    else
        *certificate = c.certificate;
    return c.error;
}
