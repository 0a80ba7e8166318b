/* The public functions on certificates. */
#include "api/solver.h"
#include "run/certifying.h"

int g2p_certify(g2p_solver *solver, const g2p_problem *problem, int64_t bound,
                g2p_certificate **certificate) {
    if (certificate)
        *certificate = NULL;
    if (!solver_begin(solver))
        return G2P_ERROR_ARGUMENT;
    if (!problem || !certificate)
        return solver_end(solver, fail_with(solver->error, G2P_ERROR_ARGUMENT,
                                            "the problem or the result is null"));
    settings options = solver->settings;
    options.engine = ENGINE_FAST;
    request asked = {&options, &solver->interrupt, solver->error};
    return solver_end(solver, run_certifying(&asked, problem, bound, certificate));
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
