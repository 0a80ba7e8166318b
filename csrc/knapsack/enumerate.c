#include "knapsack/enumerate.h"

#include <string.h>

#include "core/sort.h"
#include "knapsack/block_store.h"
#include "knapsack/prepare.h"

/* The settled blocks of one cell that share the axis of their last join. */
typedef struct {
    length size[2];
    int32_t first, count; /* records */
    int32_t best;         /* reduced profit */
    int32_t best_so_far;  /* over this group and the earlier ones of its line */
    int32_t earliest_strip;
    uint16_t offset; /* of its width in a row of G */
    uint16_t axis;
} group;

/* The groups of one width (a column) or one height (a row), in the order of settling. */
typedef struct {
    length size;
    int32_t best;
    LIST(group) groups;
} line;

typedef struct {
    int32_t reduced;
    int32_t block;
    int axis;
} arrival;

struct enumeration {
    pool *pool;
    task *task;
    const catalogue *catalogue;
    const grid *grid;
    int along; /* "width" is along the rows of the tables, which are then read in order */
    const tables *tables;
    incumbent *best;
    int64_t threshold;
    int32_t needed;
    block_store store;
    LIST(line) columns; /* by rising width */
    LIST(line) rows;
    bool row_is_open;
    LIST(arrival) arrivals;
    uint64_t *counts;
    plan plan;
};

static void raise_threshold(enumeration *e, int64_t threshold) {
    e->threshold = threshold;
    e->needed = reduced_needed(e->tables, threshold);
}

/* The reduced profit that a block of this size must have, given the most that can lie around. */
static int32_t floor_at(const enumeration *e, const length size[2]) {
    return e->needed - e->tables->around[entry_around(e->grid, size)];
}

/* Grows a size to the raster point at no cost to any layout, so that more twins meet. Exact stages
 * depend on true sizes. */
static void lift(const enumeration *e, length size[2]) {
    for (int a = X; a <= Y; a++) {
        const grid_axis *axis = &e->grid->axes[a];
        if (axis->coarse || e->catalogue->stages.exact || axis->lifted[size[a]] <= size[a])
            continue;
        size[a] = axis->lifted[size[a]];
        TALLY(e->task, sizes_lifted);
    }
}

/* A join with no stage to spare can never have a neighbour across its axis: it may as well span the
 * sheet, where the bounds are tighter. */
static bool widen(const enumeration *e, block *b) {
    stage_rule rule = e->catalogue->stages;
    if (!rule.limit || b->stages[!b->axis] + (rule.first == b->axis) <= rule.limit)
        return false;
    b->size[!b->axis] = e->catalogue->sheet[!b->axis];
    TALLY(e->task, blocks_widened);
    return true;
}

static void report(enumeration *e, int32_t index) {
    plan_clear(&e->plan);
    plan_open(e->pool, &e->plan, 0, 1);
    block_place(e->pool, e->catalogue, e->store.blocks.at, index, (length[2]){0, 0}, &e->plan);
    incumbent_offer(e->best, e->task, &e->plan);
    raise_threshold(e, MAX(e->threshold, incumbent_target(e->best)));
}

/* The last tests for a block whose counts are in e->counts. */
static void admit(enumeration *e, const block *b, uint64_t hash) {
    if (store_has_twin(&e->store, b, e->counts, &hash)) {
        TALLY(e->task, pruned_by_twin);
        return;
    }
    task_spend(e->task, 2 * e->catalogue->types.count);
    if (!area_can_add(e->catalogue, b->size, e->counts, e->threshold - b->profit)) {
        TALLY(e->task, pruned_by_area);
        return;
    }
    int32_t index = store_add(&e->store, b, hash);
    TALLY(e->task, blocks);
    if (e->best && b->profit > e->best->value)
        report(e, index);
}

static void add_join(enumeration *e, const record *rest, const record *strip, int axis,
                     const length size[2]) {
    const catalogue *c = e->catalogue;
    const block *a = &e->store.blocks.at[rest->block], *b = &e->store.blocks.at[strip->block];
    block join = {.size = {size[X], size[Y]},
                  .parts = {rest->block, strip->block},
                  .profit = a->profit + b->profit,
                  .axis = (uint8_t)axis};
    if (!block_set_stages(&join, a, b, c->stages)) {
        TALLY(e->task, pruned_by_stages);
        return;
    }
    if (widen(e, &join) && rest->reduced + strip->reduced < floor_at(e, join.size))
        return;
    counts_add(c, e->counts, rest->counts, strip->counts);
    admit(e, &join, rest->hash + strip->hash);
}

/* The rule of order, in this function and the next: strips can be shuffled, so a row of them is
 * built only by adding the one that was settled last. If the block kept for the others ends in a
 * still later strip, that one can be taken as the last instead, so twins do not break the rule. */
static int32_t earliest_next_strip(const record *rest, int32_t index, const group *g, int axis) {
    return g->axis == axis ? rest->last_strip : index;
}

/* Whether the rule lets any of `strips` be added to any of `rests`. A strip is a block that is not
 * itself a join along the axis. */
static bool may_follow(const group *rests, const group *strips, int axis) {
    int32_t earliest = rests->axis == axis ? rests->earliest_strip : rests->first;
    return strips->axis != axis && earliest < strips->first + strips->count;
}

static void join_in_order(enumeration *e, const group *rests, const group *strips, int axis) {
    const catalogue *c = e->catalogue;
    length size[2];
    int32_t end = strips->first + strips->count;
    joined_size(rests->size, strips->size, axis, size);
    lift(e, size);
    int32_t floor = floor_at(e, size);
    for (int32_t i = rests->first; i < rests->first + rests->count; i++) {
        const record *rest = store_record(&e->store, i);
        /* Both groups are sorted, so a sum that falls short ends the loop. */
        if (rest->reduced + strips->best < floor)
            break;
        int32_t from = MAX(strips->first, earliest_next_strip(rest, i, rests, axis)), k = from;
        int64_t too_many = 0;
        for (; k < end; k++) {
            const record *strip = store_record(&e->store, k);
            if (rest->reduced + strip->reduced < floor)
                break;
            if (!counts_agree(c, rest->counts, strip->counts))
                too_many++;
            else
                add_join(e, rest, strip, axis, size);
        }
        e->task->counters[COUNTER_pruned_by_table] += k < end;
        e->task->counters[COUNTER_pruned_by_order] += from > strips->first;
        e->task->counters[COUNTER_pruned_by_count] += too_many;
        task_spend(e->task, 15 + 4 * (k - from));
    }
}

static void join_groups(enumeration *e, const group *a, const group *b, int axis) {
    if (may_follow(a, b, axis))
        join_in_order(e, a, b, axis);
    if (a->first != b->first && may_follow(b, a, axis))
        join_in_order(e, b, a, axis);
}

/* Joins a group with the first `count` groups of a line that have at least `floor` to add. None of
 * them is thicker across the axis, so the size of the join, and its bound, are known. */
static inline void join_with_line(enumeration *e, const group *g, const line *l, int64_t count,
                                  int32_t floor, int axis) {
    int64_t i = count - 1;
    for (; i >= 0 && l->groups.at[i].best_so_far >= floor; i--)
        if (l->groups.at[i].best >= floor)
            join_groups(e, g, &l->groups.at[i], axis);
    e->task->work += 6 * (count - i);
}

/* The entries of G for one height. */
static const int32_t *around_row(const enumeration *e, length height) {
    return e->tables->around + offset_around(&e->grid->axes[!e->along], height);
}

/* Every settled group is at most as high as the newest. */
static void join_side_by_side(enumeration *e, const group *newest) {
    const grid_axis *axis = &e->grid->axes[e->along];
    const int32_t *around = around_row(e, newest->size[!e->along]);
    length width = newest->size[e->along];
    int32_t needed = e->needed - newest->best;
    const line *column = e->columns.at, *end = column + e->columns.count;
    for (; column < end && width + column->size <= axis->side; column++) {
        int32_t floor = needed - around[offset_around(axis, width + column->size)];
        if (column->best >= floor)
            join_with_line(e, newest, column, column->groups.count, floor, e->along);
    }
    task_spend(e->task, 3 * (column - e->columns.at));
}

/* Stacks each group of one row with the groups of another that are narrower, or `or_equal`. */
static void stack_rows(enumeration *e, const line *wider, const line *other, bool or_equal) {
    const int32_t *around = around_row(e, wider->size + other->size);
    const group *others = other->groups.at;
    int along = e->along;
    int64_t count = 0;
    for (int64_t i = 0; i < wider->groups.count; i++) {
        const group *g = &wider->groups.at[i];
        int32_t floor = e->needed - g->best - around[g->offset];
        if (other->best < floor) /* the test below would fail for any `count` */
            continue;
        if (wider == other)
            count = i + 1;
        else
            while (count < other->groups.count &&
                   others[count].size[along] < g->size[along] + or_equal)
                count++;
        if (count && others[count - 1].best_so_far >= floor)
            join_with_line(e, g, other, count, floor, !along);
    }
    task_spend(e->task, 10 + 5 * wider->groups.count + 2 * count);
}

static void close_row(enumeration *e) {
    const line *top = &LAST(e->rows);
    length spare = e->catalogue->sheet[!e->along] - top->size;
    for (const line *row = e->rows.at; row <= top && row->size <= spare; row++) {
        stack_rows(e, top, row, true);
        if (row != top)
            stack_rows(e, row, top, false);
    }
    e->row_is_open = false;
}

static void add_to_line(enumeration *e, line *l, group g) {
    g.best_so_far = l->best = MAX(l->best, g.best);
    PUSH(e->pool, l->groups, g);
}

static line *column_of(enumeration *e, length width) {
    int64_t low = 0, high = e->columns.count;
    while (low < high) {
        int64_t middle = (low + high) / 2;
        if (e->columns.at[middle].size < width)
            low = middle + 1;
        else
            high = middle;
    }
    if (low == e->columns.count || e->columns.at[low].size != width) {
        int64_t later = PUSH(e->pool, e->columns, (line){0}) - low;
        memmove(e->columns.at + low + 1, e->columns.at + low, (size_t)later * sizeof(line));
        e->columns.at[low] = (line){.size = width};
        task_spend(e->task, later);
    }
    return &e->columns.at[low];
}

static const record *record_of(const enumeration *e, int32_t block_index) {
    return store_record(&e->store, e->store.links.at[block_index].record);
}

static void settle(enumeration *e, const arrival *from, group *g) {
    const block *b = &e->store.blocks.at[from->block];
    record *r = store_settle(&e->store, from->block);
    r->reduced = from->reduced;
    if (b->axis == SINGLE) {
        int32_t type = e->catalogue->shapes.at[b->parts[0]].type;
        r->hash = e->catalogue->types.at[type].scarce ? hash_key(type) : 0;
    } else {
        r->hash = record_of(e, b->parts[0])->hash + record_of(e, b->parts[1])->hash;
        r->last_strip = e->store.links.at[b->parts[1]].record;
        g->earliest_strip = MIN(g->earliest_strip, r->last_strip);
    }
    g->count++;
    task_spend(e->task, 200);
}

static void settle_group(enumeration *e, const arrival *arrivals, int64_t count) {
    const length *size = e->store.blocks.at[arrivals->block].size;
    group g = {.size = {size[X], size[Y]},
               .first = e->store.record_count,
               .best = arrivals->reduced,
               .earliest_strip = INT32_MAX,
               .offset = (uint16_t)offset_around(&e->grid->axes[e->along], size[e->along]),
               .axis = (uint16_t)arrivals->axis};
    for (int64_t i = 0; i < count; i++)
        settle(e, &arrivals[i], &g);
    if (!e->row_is_open)
        PUSH(e->pool, e->rows, (line){.size = g.size[!e->along]});
    e->row_is_open = true;
    add_to_line(e, &LAST(e->rows), g);
    add_to_line(e, column_of(e, g.size[e->along]), g);
    join_side_by_side(e, &g);
}

static arrival arrival_of(const enumeration *e, int32_t index) {
    const block *b = &e->store.blocks.at[index];
    int32_t reduced = b->axis == SINGLE
                          ? e->tables->reduced[e->catalogue->shapes.at[b->parts[0]].type]
                          : record_of(e, b->parts[0])->reduced + record_of(e, b->parts[1])->reduced;
    return (arrival){reduced, index, b->axis};
}

static int by_axis_then_best(const void *left, const void *right) {
    const arrival *a = left, *b = right;
    if (a->axis != b->axis)
        return ORDER(a->axis, b->axis);
    return a->reduced != b->reduced ? ORDER(b->reduced, a->reduced) : ORDER(a->block, b->block);
}

static void settle_cell(enumeration *e, int32_t index) {
    int32_t floor = floor_at(e, e->store.blocks.at[index].size);
    e->arrivals.count = 0;
    for (; index != ABSENT; index = e->store.links.at[index].next_in_cell) {
        if (e->store.links.at[index].record != WAITING)
            continue;
        arrival a = arrival_of(e, index);
        if (a.reduced >= floor)
            PUSH(e->pool, e->arrivals, a);
        task_spend(e->task, 40);
    }
    const arrival *arrivals = e->arrivals.at;
    sort_in_steps(e->pool, e->arrivals.at, e->arrivals.count, sizeof(arrival), by_axis_then_best);
    for (int64_t from = 0, to = 0; from < e->arrivals.count; from = to) {
        while (to < e->arrivals.count && arrivals[to].axis == arrivals[from].axis)
            to++;
        settle_group(e, arrivals + from, to - from);
    }
}

enumeration *enumeration_new(pool *p, const catalogue *c, const tables *t, int64_t threshold,
                             incumbent *best) {
    enumeration *e = NEW(p, enumeration, 1);
    *e = (enumeration){p, p->task, c, t->grid, t->grid->along, t, .best = best};
    e->counts = NEW(p, uint64_t, c->words);
    store_start(&e->store, p, c, e->along);
    raise_threshold(e, threshold);
    for (int32_t s = 0; s < c->shapes.count; s++) {
        int32_t type = c->shapes.at[s].type;
        block single = block_single(c, s);
        lift(e, single.size);
        counts_of_one(c, e->counts, &c->types.at[type]);
        admit(e, &single, c->types.at[type].scarce ? hash_key(type) : 0);
    }
    TALLY(p->task, passes);
    return e;
}

bool enumeration_run(enumeration *e, int64_t work) {
    for (int64_t end = e->task->work + work; e->task->work < end;) {
        if (e->best && incumbent_target(e->best) > e->threshold)
            raise_threshold(e, incumbent_target(e->best));
        if (e->row_is_open && store_next_height(&e->store) > LAST(e->rows).size)
            close_row(e);
        int32_t first = store_next_cell(&e->store);
        if (first == ABSENT)
            return true;
        settle_cell(e, first);
    }
    return false;
}

int64_t enumeration_richest(const enumeration *e) {
    int64_t most = 0;
    for (int64_t i = 0; i < e->store.blocks.count; i++)
        most = MAX(most, e->store.blocks.at[i].profit);
    return most;
}

void enumeration_patterns(enumeration *e, pool *p, plan *out) {
    const map *twins = &e->store.twins;
    for (int64_t i = 0; i < twins->capacity; i++) {
        int32_t index = twins->slots[i].value;
        task_spend(e->task, 20);
        if (!twins->slots[i].used || e->store.blocks.at[index].profit < e->threshold)
            continue;
        plan_open(p, out, 0, 1);
        block_place(p, e->catalogue, e->store.blocks.at, index, (length[2]){0, 0}, out);
        task_spend(e->task, 500);
    }
}
