#include "job/extras.h"

#include "core/portfolio.h"
#include "job/materials.h"
#include "job/orders.h"
#include "job/sawing.h"
#include "job/solving.h"

bool has_extras(const job *j) {
    for (int64_t k = 0; k < j->materials.count; k++)
        if (j->materials.at[k].has_extras)
            return true;
    return false;
}

static int64_t area_of_extras(const g2p_problem *problem) {
    wide area = 0;
    for (int64_t row = 0; row < problem->items.count && area < G2P_MAX_TOTAL; row++)
        area += (wide)problem_membership(problem, row).extra * area_of(problem->items.at[row].size);
    return (int64_t)MIN(area, G2P_MAX_TOTAL);
}

static bool is_fuller(const job *j, const g2p_solution *found, const g2p_solution *given) {
    return rank_of(j->options, found).placed == rank_of(j->options, given).placed &&
           found->extra_area > given->extra_area;
}

static void fill_material(const call *c, const g2p_problem *problem, g2p_solution **best) {
    job *j = c->job;
    piling piles = piling_of(c->pool, j, c->order.material);
    g2p_solution *found = call_saw_search(
        c, problem, &(saw_order){FOR_EXTRAS, &piles, *best, area_of_extras(problem)});
    list_unplaced(c->pool, problem, reasons_in(c->pool, problem, *best), G2P_REASON_NOT_FOUND,
                  found);
    if (!is_fuller(j, found, *best) || !(found = ready_for_saw(c, problem, found)))
        return;
    found->value *= c->unit;
    found->bound = MIN((*best)->bound, found->value);
    if (found->value == (*best)->value || !solution_rows(found, G2P_UNPLACED))
        *best = found;
}

static void take_turn(void *shared, void *search, double until) {
    job *j = shared;
    material *m = search;
    int64_t kept = j->plans.count;
    call c = {j, pool_open(&j->pool), order_for(j, m, until)};
    g2p_problem problem = problem_of(c.pool, j, &c.order);
    if (m->stock_count && suits_saw_search(&problem)) {
        c.unit = take_unit_of_cost(j, &problem, false);
        fill_material(&c, &problem, &m->cluster->best.plans[m->place]);
    }
    pool_close(c.pool);
    job_sweep(j, kept, m->cluster);
}

void add_extras(job *j, double until) {
    LIST(claimant) waiting = {0};
    for (material *m = j->materials.at; m < j->materials.at + j->materials.count; m++)
        if (m->has_extras)
            PUSH(&j->pool, waiting, (claimant){m, (double)m->pieces + 1});
    portfolio_deal(&j->budget, waiting.at, waiting.count, until, take_turn, j);
}
