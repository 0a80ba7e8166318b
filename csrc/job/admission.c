#include "job/admission.h"

#include <inttypes.h>

#include "core/map.h"
#include "job/materials.h"
#include "saw/workload.h"

static const char *clash_of_rules(const g2p_problem *problem, const settings *options) {
    bool is_plant = problem_has_plant_rules(problem) || options->problem == PROBLEM_MKP;
    bool is_thesis = options->engine == ENGINE_THESIS, is_strip = options->problem == PROBLEM_SPP;
    if (options->problem != PROBLEM_KP && options->cutoff)
        return "a cutoff is only for the knapsack";
    if (options->problem != PROBLEM_KP && options->pool > 1)
        return "a pool is only for the knapsack";
    if (problem->has_tight_trim && (is_strip || is_thesis))
        return "a tight trim is not for rolls, nor for the thesis engine";
    if (!problem->stocks.count)
        return "the problem has no stock";
    if (is_plant && is_thesis)
        return "the thesis engine supports neither mkp nor a plant's rules; use the fast engine";
    if (is_plant && is_strip)
        return "a plant's rules are not for strip packing";
    if (is_plant && problem->has_tight_trim)
        return "a tight trim is neither for mkp nor for a plant's rules";
    if (problem->rules[G2P_MAX_OPEN_STACKS] && is_strip)
        return "a limit on open stacks is not for a roll, which is one sheet";
    if (problem->rules[G2P_MAX_OPEN_STACKS] && !suits_saw_search(problem))
        return "of a plant's rules, a limit on open stacks goes only with the least waste and with "
               "defects";
    if (is_thesis && options->pool > 1)
        return "the thesis engine does not support a pool; use the fast engine";
    return NULL;
}

void admit_rules(job *j) {
    const char *clash = clash_of_rules(j->problem, j->options);
    if (clash)
        job_fail(j, G2P_ERROR_ARGUMENT, "%s", clash);
}

/* Each material is cut in one go, and a group from one strip. */
static const char *clash_of_rows(job *j, pool *p) {
    const g2p_problem *problem = j->problem;
    map last_of_stack = {0}, last_of_group = {0};
    for (int32_t row = 0; row < problem->items.count; row++) {
        const item *it = &problem->items.at[row];
        membership own = problem_membership(problem, row);
        if (it->count && it->stack) {
            int32_t *last = map_entry(p, &last_of_stack, (uint64_t)it->stack);
            if (*last != ABSENT && *last != own.material && seeks_profit(j->options))
                return "a knapsack's stack cannot have several materials";
            if (*last > own.material)
                return "a stack goes back to a material with a lower number, which is finished";
            *last = own.material;
        }
        if (it->count && own.group) {
            int32_t *last = map_entry(p, &last_of_group, (uint64_t)own.group);
            membership other = *last == ABSENT ? own : problem_membership(problem, *last);
            if (other.material != own.material || other.axis != own.axis)
                return "a matched group must have one material and one direction";
            *last = row;
        }
    }
    return NULL;
}

typedef struct {
    wide pieces, plant_pieces, value;
} extent;

/* A knapsack takes no more copies than its stock has the area for. */
static void add_extent(const job *j, const g2p_problem *own, extent *all) {
    wide room = 0, pieces = 0, dearest = 0;
    for (const stock *s = own->stocks.at; s < own->stocks.at + own->stocks.count; s++) {
        int64_t count = s->count == G2P_UNLIMITED ? G2P_MAX_COUNT : s->count;
        room += (wide)area_of(s->size) * (j->options->problem == PROBLEM_KP ? 1 : count);
        dearest = MAX(dearest, s->cost);
    }
    for (int64_t row = 0; row < own->items.count && own->stocks.count; row++) {
        const item *it = &own->items.at[row];
        wide copies =
            seeks_profit(j->options) ? MIN(it->count, room / area_of(it->size)) : it->count;
        /* The engines measure a single knapsack more closely, but see a group as one piece. */
        if (j->options->problem != PROBLEM_KP || problem_membership(own, row).group)
            pieces += copies;
        if (j->options->problem == PROBLEM_MKP)
            all->value += copies * it->profit;
    }
    all->pieces += pieces;
    if (problem_has_plant_rules(own) || j->options->problem == PROBLEM_MKP)
        all->plant_pieces += pieces;
    if (j->options->problem == PROBLEM_BPP)
        all->value += pieces * dearest;
}

static void admit_extent(job *j) {
    extent all = {0};
    for (material *m = j->materials.at; m < j->materials.at + j->materials.count; m++) {
        pool *p = pool_open(&j->pool);
        g2p_problem own = problem_of(p, j, &(order){m});
        /* A group is parted after the search, with no eye to defects, thin waste or order. */
        if (m->has_groups && problem_has_plant_rules(&own))
            job_fail(j, G2P_ERROR_ARGUMENT,
                     "matched groups cannot be combined with a plant's rules");
        add_extent(j, &own, &all);
        pool_close(p);
    }
    if (all.pieces > G2P_MAX_PIECES)
        job_fail(j, G2P_ERROR_ARGUMENT, "a plan could hold more than the limit of %d pieces",
                 G2P_MAX_PIECES);
    if (all.plant_pieces > G2P_MAX_PLANT_PIECES)
        job_fail(j, G2P_ERROR_ARGUMENT, "a plant's rules and mkp have a limit of %d pieces",
                 G2P_MAX_PLANT_PIECES);
    if (all.value > G2P_MAX_TOTAL)
        job_fail(j, G2P_ERROR_ARGUMENT,
                 "the profits or costs could add up to more than the limit of %" PRId64,
                 (int64_t)G2P_MAX_TOTAL);
}

void admit_materials(job *j) {
    const length *rules = j->problem->rules;
    if (j->is_plain && !j->materials.at->has_groups)
        return;
    if (j->materials.count > 1 && j->options->problem == PROBLEM_KP)
        job_fail(j, G2P_ERROR_ARGUMENT,
                 "the knapsack cuts one sheet, but the items are of %" PRId64 " materials",
                 j->materials.count);
    if (j->materials.count > 1 && (rules[G2P_STOCK_IN_ORDER] || rules[G2P_COUNT_WASTE]))
        job_fail(j, G2P_ERROR_ARGUMENT,
                 "stock in order, and waste as the value, are only for one material");
    if (!j->is_plain && rules[G2P_STOCK_IN_ORDER])
        job_fail(j, G2P_ERROR_ARGUMENT, "stock in order must all be of the items' material");
    pool *p = pool_open(&j->pool);
    const char *clash = clash_of_rows(j, p);
    pool_close(p);
    if (clash)
        job_fail(j, G2P_ERROR_ARGUMENT, "%s", clash);
    admit_extent(j);
}
