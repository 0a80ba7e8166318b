#include "binpack/branch_cut.h"

#include <math.h>
#include <string.h>

#include "binpack/gomory.h"

enum {
    ROUNDS_AT_ROOT = 20, /* of cuts; most lists are refuted in the first two */
    ROUNDS = 3,
    CUTS_PER_ROUND = 8,
    MOST_DEPTH = SPARE_ROWS - 10 /* each branch takes a row, and some must be left for cuts */
};

static const double CUT_NOISE = 0.3; /* so that a search that starts again takes another course */
/* How much more a pattern's fraction counts for its waste: cutting that one uses up the slack. */
static const double WASTE_WEIGHT = 1000;
static const double WHOLE_WITHIN = 1e-4;
static const double LEAST_FRACTION = 0.02; /* of a value that a cut comes from; less is unstable */

typedef struct {
    program *program;
    line *fresh; /* the cuts of a round, which must all come from one basis */
    int64_t last_work;
    pool *found_pool;
    plan *found;
} search;

static double fraction_in(double value) {
    return fabs(value - round(value));
}

static void release(program *g, int index) {
    g->lines[index].kind = UNUSED;
    program_post(g, index);
}

/* An unused line; failing that, the cut that the LP prices lowest gives way. */
static int claim_line(program *g) {
    const double *duals = simplex_duals(g->lp) + g->instance->item_count;
    int chosen = -1;
    for (int k = 0; k < g->line_count; k++) {
        if (g->lines[k].kind == UNUSED)
            return k;
        if (g->lines[k].kind == CUT && (chosen < 0 || duals[k] < duals[chosen]))
            chosen = k;
    }
    return chosen;
}

/* How far from whole a place's value is, if it is that of a variable that must be whole. */
static double fraction_at(const program *g, int place) {
    double value;
    int32_t column = simplex_basic(g->lp, place, &value);
    int k = simplex_surplus_row(g->lp, place) - g->instance->item_count;
    return column >= 0 || (k >= 0 && g->lines[k].kind == WHOLE) ? fraction_in(value) : 0;
}

/* From the places that are furthest from whole, with noise. Tells how many. */
static int make_cuts(search *s) {
    program *g = s->program;
    double *keys = NEW(g->pool, double, g->rows);
    for (int place = 0; place < g->rows; place++) {
        double fraction = fraction_at(g, place);
        keys[place] =
            fraction < LEAST_FRACTION ? 0 : fraction + CUT_NOISE * random_unit(&g->pool->task->rng);
    }
    int count = 0;
    while (count < CUTS_PER_ROUND) {
        int best = 0;
        for (int place = 0; place < g->rows; place++)
            best = keys[place] > keys[best] ? place : best;
        if (!keys[best])
            break;
        keys[best] = 0;
        count += gomory_cut(g, best, &s->fresh[count]);
    }
    pool_free(g->pool, keys);
    return count;
}

static bool add_cuts(search *s, int depth) {
    program *g = s->program;
    int count = make_cuts(s), added = 0;
    const double *duals = simplex_duals(g->lp) + g->instance->item_count;
    for (int k = 0; k < g->line_count && added < count; k++) {
        line *l = &g->lines[k], old = *l;
        if (l->kind == WHOLE || (l->kind == CUT && duals[k] > 1e-9))
            continue;
        *l = (line){s->fresh[added].entries, s->fresh[added].demand, CUT, depth,
                    s->fresh[added].number};
        s->fresh[added++].entries = old.entries;
        program_post(g, k);
    }
    TALLY_BY(g->pool->task, cuts, added);
    return added > 0;
}

/* The LP may cover an item more often than it is wanted, so surplus copies are left out. */
static bool take_plan(search *s) {
    const program *g = s->program;
    const instance *in = g->instance;
    pool *scratch = pool_open(g->pool);
    item *rest = COPY(scratch, in->items, in->item_count);
    int64_t *sheets = COPY(scratch, g->sheets, in->stock_count);
    plan made = {0};
    for (int64_t i = 0; i < g->choices->all.count; i++) {
        const choice *one = &g->choices->all.at[i];
        int64_t copies = llround(MIN(MAX(g->values[i], 0), (double)sheets[one->stock]));
        sheets[one->stock] -=
            plan_add_needed(scratch, &made, &g->choices->patterns, one->pattern, copies, rest);
    }
    bool is_plan = !count_pieces(&(instance){rest, .item_count = in->item_count}) &&
                   plan_cost(in, &made) <= g->most_cost;
    if (is_plan)
        plan_copy(s->found_pool, s->found, &made);
    pool_close(scratch);
    return is_plan;
}

/* -1 if all values are whole. */
static int64_t choose_branch(const program *g) {
    int64_t chosen = -1;
    double most = 0;
    for (int64_t i = 0; i < g->choices->all.count; i++) {
        double fraction = g->values[i] ? fraction_in(g->values[i]) : 0;
        double merit = fraction * (1 + WASTE_WEIGHT * MAX(g->choices->all.at[i].waste, 0));
        if (fraction > WHOLE_WITHIN && merit > most) {
            most = merit;
            chosen = i;
        }
    }
    return chosen;
}

static bool is_out_of_work(const search *s) {
    return s->program->pool->task->work > s->last_work;
}

static verdict explore(search *s, int depth);

/* With a sign of 1 the pattern is cut at least so often, and with -1 at most. */
static verdict try_branch(search *s, int depth, int64_t choice_index, int sign, int64_t copies) {
    program *g = s->program;
    int k = claim_line(g);
    line *l = &g->lines[k];
    int64_t number = g->next_number++;
    *l = (line){l->entries, sign * copies * ONE, WHOLE, depth, number};
    memset(l->entries, 0, (size_t)g->choices->all.count * sizeof *l->entries);
    l->entries[choice_index] = sign * ONE;
    program_post(g, k);
    int64_t live_count = g->live_count;
    verdict found = explore(s, depth);
    program_restore(g, live_count);
    g->next_number = number;
    for (k = 0; k < g->line_count; k++)
        if (g->lines[k].kind != UNUSED && g->lines[k].depth >= depth)
            release(g, k);
    return found;
}

static verdict explore(search *s, int depth) {
    program *g = s->program;
    if (is_out_of_work(s) || depth > MOST_DEPTH)
        return UNDECIDED;
    TALLY(g->pool->task, branch_nodes);
    int64_t chosen;
    int round = 0;
    do {
        if (!program_sift(g)) {
            TALLY_BY(g->pool->task, refuted_by_cuts, round > 0);
            journal_begin(g->journal, STEP_END);
            return IMPOSSIBLE;
        }
        if ((chosen = choose_branch(g)) < 0)
            return take_plan(s) ? COVERED : UNDECIDED;
    } while (round++ < (depth ? ROUNDS : ROUNDS_AT_ROOT) && !is_out_of_work(s) &&
             add_cuts(s, depth));
    int64_t below = (int64_t)MIN(MAX(g->values[chosen], 0), G2P_MAX_PIECES);
    journal_branch(g->journal, g->choices, chosen, below);
    verdict more = try_branch(s, depth + 1, chosen, 1, below + 1);
    if (more == COVERED)
        return more;
    verdict fewer = try_branch(s, depth + 1, chosen, -1, below);
    return fewer == IMPOSSIBLE ? more : fewer;
}

verdict branch_and_cut(pool *p, const instance *in, const choices *c, int64_t most_cost,
                       int64_t work, journal *steps, pool *found_pool, plan *found) {
    pool *scratch = pool_open(p);
    search s = {program_new(scratch, in, c, most_cost), .last_work = p->task->work + work,
                found_pool, found};
    s.program->journal = steps;
    s.fresh = NEW(scratch, line, CUTS_PER_ROUND);
    for (int k = 0; k < CUTS_PER_ROUND; k++)
        s.fresh[k].entries = NEW(scratch, int64_t, c->all.count);
    verdict outcome = explore(&s, 0);
    pool_close(scratch);
    return outcome;
}
