#include "certify/cases.h"

#include "binpack/branch_cut.h"
#include "binpack/mixes.h"
#include "certify/sheet.h"

/* Of one search. The verifier would take minutes for more. */
enum { MOST_CHOICES = 50000, MOST_SEARCH_WORK = 2000000000, MOST_TERMS = 1000000 };

/* What the mix's capacities have beyond the weight of all items. */
static wide slack_of(const instance *mix, prices pr) {
    wide slack = -prices_total(mix, pr);
    for (int s = 0; s < mix->stock_count; s++)
        slack += (wide)mix->stocks[s].count * pr.capacities[s];
    return slack;
}

typedef struct {
    pool *pool;
    const instance *mix;
    int64_t cost;
    weighing *weighing;
    wide *least; /* by stock: the weight of a pattern */
    verdict verdict;
} search;

/* Items without a weight are left out. */
static void list_and_search(void *argument) {
    search *s = argument;
    weighing *w = s->weighing;
    instance weighted = *s->mix;
    weighted.items = weighted_sheet(s->pool, s->mix, w->prices.items, NULL).items;
    for (item *it = weighted.items; it < weighted.items + weighted.item_count; it++)
        it->count = it->profit ? it->count : 0;
    choices listed = {0};
    choices_list(s->pool, &listed, &weighted, w->prices.capacities, s->least);
    if (count_pieces(&weighted) && listed.all.count <= MOST_CHOICES)
        s->verdict = branch_and_cut(s->pool, &weighted, &listed, s->cost, MOST_SEARCH_WORK,
                                    &w->steps, s->pool, &(plan){0});
}

static verdict search_mix(pool *p, const instance *mix, int64_t cost, weighing *w) {
    search s = {pool_open(p), mix, cost, w, NEW(p, wide, mix->stock_count), UNDECIDED};
    w->mix = NEW(p, int64_t, mix->stock_count);
    w->steps = (journal){p};
    for (int k = 0; k < mix->stock_count; k++) {
        w->mix[k] = mix->stocks[k].count;
        s.least[k] = w->mix[k] ? w->prices.capacities[k] - slack_of(mix, w->prices) : INCOMPLETE;
    }
    task_guard(p->task, list_and_search, &s, NULL, 2 * (int64_t)MOST_SEARCH_WORK);
    pool_close(s.pool);
    task_check(p->task);
    if (s.verdict != IMPOSSIBLE || w->steps.terms.count > MOST_TERMS)
        return s.verdict == COVERED ? COVERED : UNDECIDED;
    for (int k = 0; k < mix->stock_count; k++) {
        instance sheet = weighted_sheet(p, mix, w->prices.items, &mix->stocks[k]);
        if (w->mix[k])
            certify_listing(p, &sheet, (int64_t)MAX(s.least[k], 0), &w->sheets[k]);
    }
    return IMPOSSIBLE;
}

/* Gives the least weight to the items that have none. Tells whether there were any. */
static bool weigh_all_items(const instance *in, prices pr) {
    int64_t added = 0;
    for (int i = 0; i < in->item_count; i++)
        if (!pr.items[i]) {
            pr.items[i] = 1;
            added += in->items[i].count;
        }
    for (int s = 0; s < in->stock_count; s++)
        pr.capacities[s] += added;
    return added;
}

static bool refute_by_search(pool *p, const instance *mix, int64_t cost, weighing *w) {
    verdict found = search_mix(p, mix, cost, w);
    if (found == COVERED && weigh_all_items(mix, w->prices))
        found = search_mix(p, mix, cost, w);
    return found == IMPOSSIBLE;
}

static bool refute_cheapest(pool *p, const instance *in, mixes *m, int64_t cost, weighing *w) {
    const instance *mix = mixes_price_cheapest(m, w->prices);
    if (slack_of(mix, w->prices) < 0) {
        certify_capacities(p, in, w);
        mixes_add_test(m, w->prices);
        return slack_of(mix, w->prices) < 0;
    }
    if (!refute_by_search(p, mix, cost, w))
        return false;
    mixes_rule_out_cheapest(m);
    return true;
}

/* With one stock there is just one mix to rule out, so the first weighing may stay as it is. */
void certify_by_cases(pool *p, columns *lp, int64_t wanted, proof *out) {
    const instance *in = lp->instance;
    /* The rules that a certificate ignores may be all that forbids a cheaper plan. */
    wanted = MIN(wanted, lp->best->value);
    proof found = {.first = out->first};
    if (in->stock_count > 1) {
        found.first = weighing_new(p, in);
        prices_copy(in, found.first.prices, lp->strongest);
        certify_capacities(p, in, &found.first);
    }
    prices_copy(in, lp->strongest, found.first.prices);
    mixes *m = mixes_new(p, lp);
    mixes_list(m, wanted);
    while (mixes_are_listed(m)) {
        found.bound = mixes_least_cost(m);
        if (found.bound > out->bound) {
            weighing *cases = COPY(p, found.cases.at, found.cases.count);
            *out = found;
            out->cases.at = cases;
        }
        weighing w = weighing_new(p, in);
        if (found.bound == wanted || !refute_cheapest(p, in, m, found.bound, &w))
            return;
        PUSH(p, found.cases, w);
    }
}
