#include "certify/sheet.h"

#include "knapsack/enumerate.h"
#include "knapsack/prepare.h"

enum {
    MOST_BLOCKS = 150000,
    SLICE_OF_PASS = 2000000,
    MOST_SLICES = 1000,
    ROUNDS = 4, /* of subgradient steps */
    STEPS_PER_ROUND = 40,
    BISECTIONS = 7,
    MOST_POINTS = 4096
};

/* What the verifier takes, in seconds: for an addition in a table, for a pair of blocks, and for a
 * join that the tables let through. */
static const double PER_ADDITION = 0.7e-9, PER_PAIR = 12e-9, PER_JOIN = 20e-6;
static const double LONGEST_TABLE = 10, QUICK = 1;

typedef struct {
    pool *pool, *scratch;
    const catalogue *catalogue;
    int64_t *capacity;
    sheet_proof *out;
    double seconds; /* that `out` would take to verify */
} search;

static double seconds_for_table(const grid *g) {
    double rows = MIN(2 * g->axes[Y].count, g->axes[Y].span + 1);
    return PER_ADDITION * rows * rows * (g->axes[X].span + 1);
}

static int affordable_points(pool *p, const catalogue *c) {
    int points = MIN(MOST_POINTS, grid_finest_points(p->task));
    int forced = (int)task_settings(p->task)->test_grid_points;
    while (!forced && seconds_for_table(grid_new(p, c, points)) > LONGEST_TABLE)
        points /= 2;
    return forced ? forced : points;
}

/* The lower capacity wins, and then the quicker proof. */
static void offer(search *s, const table_set *set, int64_t capacity, double seconds) {
    if (capacity > *s->capacity || (capacity == *s->capacity && seconds >= s->seconds))
        return;
    const catalogue *c = s->catalogue;
    const grid *g = set->lanes->grid;
    sheet_proof found = {BY_KNAPSACK, .shrink = {g->axes[X].scale, g->axes[Y].scale}};
    found.tables = NEW(s->pool, table_hint, found.table_count = set->count);
    for (int k = 0; k < set->count; k++) {
        found.tables[k] =
            (table_hint){set->lanes[k].shift, NEW(s->pool, int32_t, c->instance->item_count)};
        for (int64_t i = 0; i < c->types.count; i++)
            found.tables[k].values[c->types.at[i].item] = set->lanes[k].reduced[i];
    }
    *s->out = found;
    *s->capacity = capacity;
    s->seconds = seconds;
}

static int64_t joins_so_far(const task *t) {
    return t->counters[COUNTER_blocks] + t->counters[COUNTER_pruned_by_twin] +
           t->counters[COUNTER_pruned_by_area];
}

/* Makes the pass that the verifier would, with the first lanes, and offers them if it ends soon and
 * finds nothing. Returns the capacity, or else the most that the sheet may be shown not to have. */
static int64_t rehearse(search *s, const table_set *all, int lanes, int64_t capacity) {
    task *t = s->pool->task;
    table_set set = *all;
    set.count = lanes;
    pool *p = pool_open(s->scratch);
    int64_t before = t->counters[COUNTER_blocks], blocks = 0, joins_before = joins_so_far(t);
    enumeration *e = enumeration_new(p, s->catalogue, &set, capacity + 1, NULL);
    bool is_finished = false;
    for (int k = 0; k < MOST_SLICES && !is_finished && blocks < MOST_BLOCKS; k++) {
        is_finished = enumeration_run(e, SLICE_OF_PASS);
        blocks = t->counters[COUNTER_blocks] - before;
    }
    int64_t richest = enumeration_richest(e);
    pool_close(p);
    if (!is_finished || richest > capacity)
        return MAX(richest, capacity + 1);
    double closure = PER_PAIR * (double)blocks * (double)blocks +
                     PER_JOIN * (double)(joins_so_far(t) - joins_before);
    offer(s, &set, capacity, lanes * seconds_for_table(set.lanes->grid) + closure);
    return capacity;
}

static void try_tables(search *s, const table_set *set, int64_t wanted) {
    table_set first = {{set->lanes[0]}, 1};
    double each = seconds_for_table(set->lanes->grid);
    int64_t root = set->lanes->bound;
    offer(s, &first, MAX(root, wanted), each / 3);
    for (int lanes = 1; root > wanted; lanes = MIN(3 * lanes, set->count)) {
        if (*s->capacity == wanted && s->seconds < MAX(lanes * each, QUICK))
            return;
        rehearse(s, set, lanes, wanted);
        if (lanes == set->count)
            return;
    }
}

static void bisect(search *s, const table_set *set, int64_t wanted) {
    int64_t least = wanted + 1;
    for (int k = 0; k < BISECTIONS && least < *s->capacity; k++) {
        int64_t tried = least + (*s->capacity - least) / 2;
        int64_t reached = rehearse(s, set, set->count, tried);
        least = reached > tried ? reached : least;
    }
}

int64_t capacity_by_area(pool *p, const instance *sheet) {
    double density;
    pool *scratch = pool_open(p);
    int64_t most =
        area_bound(prepare_undominated(scratch, sheet), area_of(sheet->stocks->size), &density);
    pool_close(scratch);
    return most;
}

void certify_sheet(pool *p, const instance *sheet, int64_t wanted, int64_t *capacity,
                   sheet_proof *out) {
    int64_t by_area = capacity_by_area(p, sheet);
    *out = (sheet_proof){BY_AREA};
    *capacity = MAX(by_area, wanted);
    if (*capacity == wanted)
        return;
    search s = {p, pool_open(p), .capacity = capacity, .out = out};
    s.catalogue = prepare_undominated(s.scratch, sheet);
    bounds *b = bounds_on_grid(s.scratch, s.catalogue, wanted + 1,
                               affordable_points(s.scratch, s.catalogue));
    const table_set *set = bounds_tables(b);
    offer(&s, &(table_set){{set->lanes[0]}, 1}, MAX(set->lanes->bound, wanted), 0);
    for (int round = 0; round < ROUNDS; round++) {
        if (*capacity == wanted && s.seconds < MAX(QUICK, 2 * seconds_for_table(set->lanes->grid)))
            break;
        bounds_take_steps(b, STEPS_PER_ROUND);
        try_tables(&s, set, wanted);
    }
    if (*capacity > wanted)
        bisect(&s, set, wanted);
    pool_close(s.scratch);
}
