#include "certify/certify.h"

#include "binpack/binpack.h"
#include "binpack/columns.h"
#include "certify/cases.h"
#include "certify/sheet.h"
#include "search/ruin_bins.h"
#include "strip/slices.h"
#include "strip/strip.h"

enum {
    FIRST_EFFORT = 2000000,
    MOST_LP_ROWS = 1500,
    MOST_PIECES_FOR_KNAPSACK = 60 /* on a strip */
};

#define MOST_EFFORT ((int64_t)1 << 33)

static void keep_if_better(pool *p, const instance *in, proof found, int64_t wanted, proof *out) {
    int64_t bound = prices_cost(p, in, found.first.prices);
    found.bound = MIN(bound, wanted);
    if (found.bound > out->bound)
        *out = found;
}

/* A strip one unit shorter lacks the area for the items, or is too short for one of them. */
static void start_strip(const instance *in, int64_t wanted, proof *out) {
    out->bound = (int64_t)MIN(area_length(in), wanted);
    out->first.prices.capacities[0] = (int64_t)in->stocks->size[X] * MAX(out->bound - 1, 0);
    for (int i = 0; i < in->item_count; i++)
        if (shortest_way(in, &in->items[i]) >= out->bound)
            out->first.prices.items[i] =
                MAX(out->first.prices.capacities[0] + 1, out->first.prices.items[i]);
}

void certify_start(pool *p, const instance *in, int problem, int64_t wanted, proof *out) {
    *out = proof_new(p, in);
    if (!in->item_count)
        return;
    price_by_area(in, out->first.prices);
    if (problem == PROBLEM_KP) {
        for (int i = 0; i < in->item_count; i++)
            out->first.prices.items[i] = in->items[i].profit;
        int64_t by_area = capacity_by_area(p, in);
        out->first.prices.capacities[0] = MAX(by_area, wanted);
    } else if (problem == PROBLEM_BPP) {
        keep_if_better(p, in, *out, wanted, out);
    } else {
        start_strip(in, wanted, out);
    }
}

void certify_knapsack(pool *p, const instance *in, int64_t wanted, proof *out) {
    certify_only_sheet(p, in, wanted, out->first.prices.capacities, out->first.sheets);
}

static void try_scales(pool *p, const instance *in, int64_t wanted, proof *out) {
    proof found = proof_new(p, in);
    scales best;
    if (!suits_tables_of_lengths(in) || !find_scales(p, in, found.first.prices, &best))
        return;
    for (int s = 0; s < in->stock_count; s++)
        found.first.sheets[s] = (sheet_proof){BY_SCALES, best};
    keep_if_better(p, in, found, wanted, out);
}

/* The larger a capacity, the easier it is to prove. So all grow for as long as the bound holds. */
static void loosen(pool *p, const instance *in, prices pr, int64_t bound) {
    prices tried = prices_new(p, in);
    for (int halvings = 0; halvings < 40; halvings++) {
        prices_copy(in, tried, pr);
        for (int s = 0; s < in->stock_count; s++)
            tried.capacities[s] += MIN(pr.capacities[s], G2P_MAX_PROFIT) >> halvings;
        if (prices_cost(p, in, tried) >= bound)
            prices_copy(in, pr, tried);
    }
}

static void try_prices(pool *p, const instance *in, prices pr, int64_t wanted, proof *out) {
    int64_t bound = prices_cost(p, in, pr);
    if ((bound = MIN(bound, wanted)) <= out->bound)
        return;
    proof found = proof_new(p, in);
    prices_copy(in, found.first.prices, pr);
    loosen(p, in, found.first.prices, bound);
    certify_capacities(p, in, &found.first);
    keep_if_better(p, in, found, wanted, out);
}

/* Column generation as in a solve. It goes on a while after it has reached the bound, since better
 * prices leave more slack, and so a shorter proof. */
static void try_lp(pool *p, const instance *in, incumbent *best, int64_t wanted, proof *out) {
    binpack_start(p, in, best);
    columns *lp = columns_new(p, in, best, out->first.prices);
    lp->goes_past_proof = true;
    ruin_bins *ruin = ruin_bins_new(p, in, best);
    plan seen = {0};
    int64_t reached = out->bound;
    for (int64_t effort = FIRST_EFFORT; effort < MOST_EFFORT && out->bound < wanted; effort *= 2) {
        incumbent_copy(best, p, &seen);
        ruin_bins_run(ruin, MIN(effort / 2, 30 * FIRST_EFFORT), p, &seen);
        master_add_all(lp->master, &seen);
        columns_generate(lp, effort, LP_CONVERGED);
        int64_t bound = prices_cost(p, in, lp->strongest);
        bool is_last = lp->state == LP_CONVERGED || 2 * effort >= MOST_EFFORT;
        if (is_last || reached >= wanted)
            try_prices(p, in, lp->strongest, wanted, out);
        if (is_last && out->bound < wanted)
            certify_by_cases(p, lp, wanted, out);
        if (is_last)
            return;
        reached = bound;
    }
}

void certify_bins(pool *p, const instance *in, incumbent *best, int64_t wanted, proof *out) {
    if (out->bound < wanted && !task_settings(p->task)->test_weak_bounds)
        try_scales(p, in, wanted, out);
    if (out->bound < wanted && in->item_count + in->stock_count <= MOST_LP_ROWS)
        try_lp(p, in, best, wanted, out);
}

static void try_slices(pool *p, const instance *in, incumbent *best, int64_t wanted, proof *out) {
    strip_start(p, in, best);
    slices *lp = slices_new(p, in, best);
    slices_raise_bound(lp, MOST_EFFORT);
    proof found = proof_new(p, in);
    found.bound = slices_best_prices(lp, found.first.prices);
    found.bound = MIN(found.bound, wanted);
    found.first.prices.capacities[0] *= MAX(found.bound - 1, 0);
    found.first.sheets->rule = BY_SLICES;
    if (found.bound > out->bound)
        *out = found;
}

static void try_shorter_sheet(pool *p, const instance *in, int64_t wanted, proof *out) {
    proof found = proof_new(p, in);
    price_by_area(in, found.first.prices);
    stock shorter = {{in->stocks->size[X], (length)(wanted - 1)}, 1, 1};
    instance sheet = weighted_sheet(p, in, found.first.prices.items, &shorter);
    int64_t most = (int64_t)prices_total(in, found.first.prices) - 1;
    certify_sheet(p, &sheet, most, found.first.prices.capacities, found.first.sheets);
    found.bound = wanted;
    if (found.first.prices.capacities[0] == most)
        *out = found;
}

void certify_shelves(pool *p, const instance *in, int64_t wanted, proof *out) {
    instance *staged = COPY(p, in, 1);
    staged->stages = (stage_rule){2, false, Y};
    proof found = proof_new(p, in);
    found.bound = wanted;
    if (out->bound < wanted && suits_shelves(staged) &&
        shelf_tree_prove(shelf_tree_new(p, staged, NULL), wanted, &found.shelves))
        *out = found;
}

void certify_strip(pool *p, const instance *in, incumbent *best, int64_t wanted, proof *out) {
    bool suits_lp = in->item_count <= MOST_LP_ROWS && in->stocks->size[X] <= LONGEST_SIDE_IN_TABLES;
    if (out->bound < wanted && suits_lp && task_settings(p->task)->test_weak_bounds < 2)
        try_slices(p, in, best, wanted, out);
    if (out->bound < wanted && count_pieces(in) <= MOST_PIECES_FOR_KNAPSACK)
        try_shorter_sheet(p, in, wanted, out);
}
