/* The public functions on problems. */
#include "core/problem.h"
#include "thesis/auxiliaryFunctions.h"

g2p_problem *g2p_problem_new(void) {
    pool own = {0};
    g2p_problem *problem = NEW(&own, g2p_problem, 1);
    if (problem)
        *problem = (g2p_problem){.pool = own, .stages.first = ANY_AXIS};
    return problem;
}

void g2p_problem_free(g2p_problem *problem) {
    if (!problem)
        return;
    pool own = problem->pool; /* the handle lives in it */
    pool_close(&own);
}

const char *g2p_problem_error(const g2p_problem *problem) {
    return problem ? problem->error : "the problem is null";
}

int g2p_problem_add_item(g2p_problem *problem, int64_t width, int64_t height, int64_t count,
                         int64_t profit, int may_rotate) {
    return problem ? problem_add_item(problem, width, height, count, profit, may_rotate)
                   : G2P_ERROR_ARGUMENT;
}

int g2p_problem_add_stock(g2p_problem *problem, int64_t width, int64_t height, int64_t count,
                          int64_t cost) {
    return problem ? problem_add_stock(problem, width, height, count, cost) : G2P_ERROR_ARGUMENT;
}

int g2p_problem_set_kerf(g2p_problem *problem, int64_t kerf) {
    if (!problem || !in_range(problem->error, "kerf", kerf, 0, G2P_MAX_LENGTH))
        return G2P_ERROR_ARGUMENT;
    problem->kerf = (length)kerf;
    return G2P_OK;
}

int g2p_problem_set_trim(g2p_problem *problem, int64_t left, int64_t right, int64_t bottom,
                         int64_t top) {
    const int64_t trims[] = {left, right, bottom, top};
    for (int i = 0; i < 4; i++)
        if (!problem || !in_range(problem->error, "trim", trims[i], 0, G2P_MAX_LENGTH))
            return G2P_ERROR_ARGUMENT;
    for (int i = 0; i < 4; i++)
        problem->trim[i / 2][i % 2] = (length)trims[i];
    return G2P_OK;
}

int g2p_problem_set_tight_trim(g2p_problem *problem, int is_tight) {
    if (!problem)
        return G2P_ERROR_ARGUMENT;
    problem->has_tight_trim = is_tight;
    return G2P_OK;
}

int g2p_problem_set_stages(g2p_problem *problem, int64_t limit, int exact, int first_direction) {
    if (!problem || !in_range(problem->error, "the stage limit", limit, 0, G2P_MAX_STAGES) ||
        !in_range(problem->error, "the first direction", first_direction, G2P_VERTICAL, G2P_EITHER))
        return G2P_ERROR_ARGUMENT;
    problem->stages = (stage_rule){(int)limit, exact && limit, first_direction};
    return G2P_OK;
}

int g2p_problem_read(g2p_problem *problem, const char *path) {
    if (!problem)
        return G2P_ERROR_ARGUMENT;
    if (!path)
        return fail_with(problem->error, G2P_ERROR_ARGUMENT, "the path is null");
    if (problem->items.count || problem->stocks.count)
        return fail_with(problem->error, G2P_ERROR_ARGUMENT, "the problem is not empty");
    int error = readInput(path, problem);
    if (error)
        problem->items.count = problem->stocks.count = 0;
    return error;
}
