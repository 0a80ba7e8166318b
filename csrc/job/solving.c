#include "job/solving.h"

#include "job/materials.h"
#include "job/sawing.h"

int64_t take_unit_of_cost(const job *j, g2p_problem *problem, bool may_divide) {
    if (j->options->problem != PROBLEM_BPP || problem->rules[G2P_COUNT_WASTE])
        return 1;
    stock *stocks = problem->stocks.at;
    if (problem_counts_sheets(problem))
        return stocks->cost;
    int64_t divisor = 0;
    for (int64_t row = 0; row < problem->stocks.count && may_divide; row++)
        divisor = common_divisor(divisor, stocks[row].cost);
    for (int64_t row = 0; row < problem->stocks.count && divisor; row++)
        stocks[row].cost /= divisor;
    return MAX(divisor, 1);
}

static g2p_solution *solve_problem(call *c, g2p_problem *problem) {
    if (!problem->stocks.count) {
        g2p_solution *none = job_new_plan(c->job);
        list_unplaced(c->pool, problem, NULL, G2P_REASON_MATERIAL, none);
        return none;
    }
    c->unit = take_unit_of_cost(c->job, problem, !c->job->is_plain);
    return solve_for_saw(c, problem);
}

g2p_solution *solve_material(job *j, const order *o) {
    call c = {j, pool_open(&j->pool), *o, 1};
    g2p_problem problem = problem_of(c.pool, j, o);
    g2p_solution *found = solve_problem(&c, &problem);
    found->value *= c.unit;
    found->bound *= c.unit;
    pool_close(c.pool);
    return found;
}
