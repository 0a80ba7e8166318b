#include "certify/sheet.h"

#include "binpack/exact_pricing.h"
#include "knapsack/bounds.h"
#include "knapsack/enumerate.h"
#include "knapsack/lengths.h"
#include "knapsack/middle/meeting.h"
#include "knapsack/prepare.h"

enum {
    MOST_POINTS = 4096,
    MOST_STEPS = 200,
    BISECTIONS = 7,
    WORK_FOR_LIFTING = 1000000000,
    SLICE_OF_PASS = 200000,
    MOST_SLICES = 10000,
    /* The verifier's closure from below takes the square of its blocks. It is the older rule, so it
     * is preferred where it is quick, and it also serves on a grid that does not suit a meeting. */
    FEW_BLOCKS = 3000,
    MOST_BLOCKS = 100000
};

/* Of a meeting: the verifier then takes a minute or two, or with the second up to an hour. */
#define MOST_WORK ((int64_t)1500000000)
#define MOST_WORK_IN_A_LONG_PROOF (50 * MOST_WORK)

/* What the verifier takes, in seconds: for an addition in a table, and for a table at most. */
static const double PER_ADDITION = 0.7e-9, LONGEST_TABLE = 30;

typedef struct {
    pool *pool, *scratch;
    const catalogue *catalogue;
    const tables *tables;
    int64_t *capacity;
    sheet_proof *out;
} search;

static double seconds_for_table(const grid *g) {
    double rows = MIN(2 * g->axes[Y].count, g->axes[Y].span + 1);
    return PER_ADDITION * rows * rows * (g->axes[X].span + 1);
}

static int affordable_points(pool *p, const catalogue *c) {
    int points = MIN(MOST_POINTS, grid_finest_points(p->task));
    int forced = (int)task_settings(p->task)->test_grid_points;
    while (!forced && seconds_for_table(grid_new(p, c, points, ANY_AXIS)) > LONGEST_TABLE)
        points /= 2;
    return forced ? forced : points;
}

static sheet_proof hints_of(const search *s, rule by) {
    const catalogue *c = s->catalogue;
    const grid_axis *axes = s->tables->grid->axes;
    sheet_proof found = {by, .shrink = {axes[X].scale, axes[Y].scale}, .shift = s->tables->shift};
    found.values = NEW(s->pool, int32_t, c->instance->item_count);
    for (int64_t i = 0; i < c->types.count; i++)
        found.values[c->types.at[i].item] = s->tables->reduced[i];
    return found;
}

static void offer(search *s, rule by, int64_t capacity) {
    if (capacity >= *s->capacity)
        return;
    *s->out = hints_of(s, by);
    *s->capacity = capacity;
}

/* Each rehearsal makes the pass that the verifier would. If that ends soon, it returns the most
 * that the sheet holds, but at least `capacity`; and otherwise -1. */
static int64_t rehearse_closure(search *s, int64_t capacity, int64_t most_blocks) {
    task *t = s->pool->task;
    pool *p = pool_open(s->scratch);
    int64_t last_block = t->counters[COUNTER_blocks] + most_blocks;
    enumeration *e = enumeration_new(p, s->catalogue, s->tables, capacity + 1, NULL);
    bool is_finished = false;
    for (int k = 0; k < MOST_SLICES && !is_finished && t->counters[COUNTER_blocks] < last_block;
         k++)
        is_finished = enumeration_run(e, SLICE_OF_PASS);
    int64_t richest = enumeration_richest(e);
    pool_close(p);
    return is_finished ? MAX(richest, capacity) : -1;
}

static void meet(void *pass) {
    meeting_run(pass, NO_LIMIT);
}

static int64_t rehearse_meeting(search *s, int64_t capacity, int64_t most_work) {
    task *t = s->pool->task;
    pool *p = pool_open(s->scratch);
    claim worth = claim_alone(capacity + 1);
    meeting *pass = meeting_new(p, s->catalogue, s->tables, capacity + 1, &worth);
    int stop = task_guard(t, meet, pass, NULL, most_work);
    pool_close(p);
    task_check(t);
    return stop ? -1 : worth.target - 1;
}

/* A pass that finds a heavier pattern has also shown that none is heavier still. Tells whether a
 * pass has ended, as no lower capacity can then be shown, or need be. */
static bool try_capacity(search *s, int64_t capacity) {
    if (task_settings(s->pool->task)->test_no_short_proofs)
        return false;
    bool may_meet = meeting_suits(s->catalogue, s->tables);
    bool must_meet = may_meet && task_settings(s->pool->task)->test_search == SEARCH_MIDDLE;
    int64_t most =
        must_meet ? -1 : rehearse_closure(s, capacity, may_meet ? FEW_BLOCKS : MOST_BLOCKS);
    if (most >= 0)
        offer(s, BY_KNAPSACK, most);
    else if (may_meet && (most = rehearse_meeting(s, capacity, MOST_WORK)) >= 0)
        offer(s, BY_MIDDLE, most);
    return most >= 0;
}

static void bisect(search *s, int64_t least) {
    for (int k = 0; k < BISECTIONS && least < *s->capacity; k++) {
        int64_t tried = least + (*s->capacity - least) / 2;
        if (!try_capacity(s, tried))
            least = tried + 1;
        else if (*s->capacity > tried)
            return;
    }
}

/* Only one who sets no time limit is given a proof that takes long to verify. It comes last, so
 * that a stop leaves the best of the short ones. */
static void try_long_proof(search *s, int64_t wanted) {
    if (task_settings(s->pool->task)->time_limit != NO_LIMIT ||
        !meeting_suits(s->catalogue, s->tables))
        return;
    int64_t most = rehearse_meeting(s, wanted, MOST_WORK_IN_A_LONG_PROOF);
    if (most >= 0)
        offer(s, BY_MIDDLE, most);
}

int64_t capacity_by_area(pool *p, const instance *sheet) {
    double density;
    pool *scratch = pool_open(p);
    int64_t most =
        area_bound(prepare_undominated(scratch, sheet), area_of(sheet->stocks->size), &density);
    pool_close(scratch);
    return most;
}

static void use_tables(search *s, bounds *b, int64_t wanted) {
    s->tables = bounds_tables(b);
    offer(s, BY_KNAPSACK, MAX(tables_bound(s->tables), wanted));
}

/* A brief search tries only the closure of a few blocks. */
typedef enum { BRIEF, USUAL, PATIENT } patience;

static void search_sheet(pool *p, const instance *sheet, int64_t wanted, patience how,
                         int64_t *capacity, sheet_proof *out) {
    int64_t by_area = capacity_by_area(p, sheet);
    *out = (sheet_proof){BY_AREA};
    *capacity = MAX(by_area, wanted);
    if (*capacity == wanted)
        return;
    search s = {p, pool_open(p), .capacity = capacity, .out = out};
    s.catalogue = prepare_undominated(s.scratch, sheet);
    claim worth = claim_alone(wanted + 1);
    bounds *b = bounds_new(s.scratch, s.catalogue, &worth, ANY_AXIS,
                           affordable_points(s.scratch, s.catalogue), NULL, NULL);
    use_tables(&s, b, wanted);
    bounds_take_steps(b, MOST_STEPS);
    use_tables(&s, b, wanted);
    if (*capacity > wanted && how == BRIEF && rehearse_closure(&s, wanted, FEW_BLOCKS) == wanted)
        offer(&s, BY_KNAPSACK, wanted);
    if (*capacity > wanted && how != BRIEF && !try_capacity(&s, wanted)) {
        bisect(&s, wanted + 1);
        if (how == PATIENT)
            try_long_proof(&s, wanted);
    }
    pool_close(s.scratch);
}

void certify_sheet(pool *p, const instance *sheet, int64_t wanted, int64_t *capacity,
                   sheet_proof *out) {
    search_sheet(p, sheet, wanted, USUAL, capacity, out);
}

void certify_only_sheet(pool *p, const instance *sheet, int64_t wanted, int64_t *capacity,
                        sheet_proof *out) {
    search_sheet(p, sheet, wanted, PATIENT, capacity, out);
}

void certify_listing(pool *p, const instance *sheet, int64_t least, sheet_proof *out) {
    search s = {p, pool_open(p)};
    s.catalogue = prepare_undominated(s.scratch, sheet);
    claim worth = claim_alone(least);
    bounds *b = bounds_new(s.scratch, s.catalogue, &worth, ANY_AXIS,
                           affordable_points(s.scratch, s.catalogue), NULL, NULL);
    bounds_take_steps(b, MOST_STEPS);
    s.tables = bounds_tables(b);
    *out = hints_of(&s, BY_KNAPSACK);
    pool_close(s.scratch);
}

instance weighted_sheet(pool *p, const instance *in, const int64_t *weights, stock *one) {
    instance sheet = {COPY(p, in->items, in->item_count), one, in->item_count, 1};
    for (int i = 0; i < in->item_count; i++)
        sheet.items[i].profit = weights[i];
    return sheet;
}

bool suits_tables_of_lengths(const instance *in) {
    for (int s = 0; s < in->stock_count; s++)
        if (MAX(in->stocks[s].size[X], in->stocks[s].size[Y]) > LONGEST_SIDE_IN_TABLES)
            return false;
    return true;
}

/* Under an LP's prices, blocks that differ only in items of equal worth swamp a search. With those
 * items' counts lifted they are twins. Tells whether the capacity holds even so. */
static bool try_lifting(pool *p, const instance *sheet, int64_t capacity, sheet_proof *out) {
    instance lifted = *sheet;
    lifted.items = NEW(p, item, sheet->item_count);
    pool *scratch = pool_open(p);
    int64_t most =
        knapsack_relaxed(scratch, sheet, capacity + 1, WORK_FOR_LIFTING, lifted.items, &(plan){0});
    pool_close(scratch);
    if (most > capacity)
        return false;
    certify_sheet(p, &lifted, capacity, &most, out);
    out->is_lifted = NEW(p, bool, sheet->item_count);
    for (int i = 0; i < sheet->item_count; i++)
        out->is_lifted[i] = lifted.items[i].count > sheet->items[i].count;
    return most <= capacity;
}

/* The older rules are preferred where they are quick, so that older verifiers read the result. */
static void certify_priced_sheet(pool *p, const instance *sheet, int64_t *capacity,
                                 sheet_proof *out) {
    int64_t wanted = *capacity;
    bool must_lift = task_settings(p->task)->test_relaxed_counts;
    if (!must_lift)
        search_sheet(p, sheet, wanted, BRIEF, capacity, out);
    if (!must_lift && *capacity <= wanted)
        return;
    if (try_lifting(p, sheet, wanted, out))
        *capacity = wanted;
    else
        certify_sheet(p, sheet, wanted, capacity, out);
}

void certify_capacities(pool *p, const instance *in, weighing *w) {
    bool is_of_bars = is_one_dimensional(in) && suits_tables_of_lengths(in);
    for (int s = 0; s < in->stock_count; s++) {
        instance sheet = weighted_sheet(p, in, w->prices.items, &in->stocks[s]);
        int64_t *capacity = &w->prices.capacities[s];
        if (is_of_bars && length_patterns(p, &sheet, *capacity + 1, &(plan){0}) == *capacity)
            w->sheets[s].rule = BY_SLICES;
        else
            certify_priced_sheet(p, &sheet, capacity, &w->sheets[s]);
    }
}
