#include "binpack/cover.h"

#include <string.h>

#include "core/map.h"
#include "core/sort.h"
#include "knapsack/patterns.h"

enum { MOST_MEMO_WORDS = 1 << 24 };

typedef struct {
    int32_t item, copies;
} use;

typedef struct {
    int64_t worth;
    int64_t first_use;
    int32_t use_count, pattern, stock;
    float waste; /* the share of its stock's capacity */
} option;

/* One sheet of the plan being built. Its candidates are a range of `candidates`. */
typedef struct {
    int64_t first, end, next;
    int32_t item;   /* that this sheet must hold */
    int32_t chosen; /* the option in use, or -1 */
} level;

typedef struct {
    pool *pool;
    instance instance; /* the items to cover, with their prices as profits */
    prices prices;
    int32_t *stock_order;
    plan patterns;
    LIST(option) options;
    LIST(use) uses;
    int_list candidates; /* a tried one is replaced by -1 */
    LIST(level) levels;
    /* What remains: item counts, then stock counts. Cost and worth follow from them. */
    int64_t *left, *stock_left;
    int64_t state_size, most_cost, pieces;
    wide worth;
    wide *least_worth; /* by stock: of the next sheet */
    int64_t *holders;  /* by item: candidates that hold it */
    map failed;        /* hash of `left` -> its number in `failed_states` */
    LIST(int64_t) failed_states;
} cover;

/* The sheets after this one cannot carry more than the rest of the budget buys. */
static void find_least_worths(cover *c) {
    for (int s = 0; s < c->instance.stock_count; s++) {
        wide others = -1;
        if (c->stock_left[s]-- > 0)
            others = capacity_for(&c->instance, c->prices.capacities, c->stock_order, c->stock_left,
                                  c->most_cost - c->instance.stocks[s].cost);
        c->stock_left[s]++;
        c->least_worth[s] = others < 0 ? INCOMPLETE : c->worth - others;
    }
    task_spend(c->pool->task, 20 * c->instance.stock_count * c->instance.stock_count);
}

static void add_option(cover *c, int32_t index, int stock_index) {
    pattern *source = &c->patterns.patterns.at[index];
    int32_t *items = pattern_items(c->pool, &c->patterns, index);
    option o = {.first_use = c->uses.count, .pattern = index, .stock = source->stock = stock_index};
    for (int64_t i = 0; i < source->count; i++) {
        if (i == 0 || items[i] != items[i - 1])
            PUSH(c->pool, c->uses, (use){items[i], 0});
        LAST(c->uses).copies++;
        o.worth += c->prices.items[items[i]];
    }
    o.use_count = (int32_t)(c->uses.count - o.first_use);
    o.waste = 1 - (float)o.worth / (float)MAX(c->prices.capacities[stock_index], 1);
    pool_free(c->pool, items);
    PUSH(c->pool, c->options, o);
}

static int by_waste(const void *left, const void *right) {
    const option *a = left, *b = right;
    if (a->waste != b->waste)
        return ORDER(a->waste, b->waste);
    return a->use_count != b->use_count ? ORDER(b->use_count, a->use_count)
                                        : ORDER(a->pattern, b->pattern);
}

static void list_options(cover *c) {
    find_least_worths(c);
    for (int s = 0; s < c->instance.stock_count; s++) {
        if (c->least_worth[s] > c->prices.capacities[s])
            continue;
        instance sheet = c->instance;
        sheet.stocks += s;
        sheet.stock_count = 1;
        int64_t first = c->patterns.patterns.count;
        every_pattern(c->pool, &sheet, (int64_t)MAX(c->least_worth[s], 0), c->pool, &c->patterns);
        for (int64_t i = first; i < c->patterns.patterns.count; i++)
            add_option(c, (int32_t)i, s);
    }
    sort_in_steps(c->pool, c->options.at, c->options.count, sizeof(option), by_waste);
    for (int32_t i = 0; i < c->options.count; i++)
        PUSH(c->pool, c->candidates, i);
}

static void apply(cover *c, const option *o, int sign) {
    for (const use *u = c->uses.at + o->first_use, *end = u + o->use_count; u < end; u++) {
        c->left[u->item] -= sign * u->copies;
        c->pieces -= sign * u->copies;
    }
    c->stock_left[o->stock] -= sign;
    c->most_cost -= sign * c->instance.stocks[o->stock].cost;
    c->worth -= sign * o->worth;
}

static uint64_t state_hash(const cover *c) {
    uint64_t hash = 0;
    for (int64_t i = 0; i < c->state_size; i++)
        hash = (hash + (uint64_t)c->left[i]) * 0x9e3779b97f4a7c15u + (hash >> 40);
    task_spend(c->pool->task, 30 + 2 * c->state_size);
    return hash;
}

/* The same items and stock can remain after other sheets, and then fail again. */
static bool has_failed(const cover *c) {
    int64_t known = map_get(&c->failed, state_hash(c));
    return known != ABSENT && memcmp(c->failed_states.at + known * c->state_size, c->left,
                                     (size_t)c->state_size * sizeof *c->left) == 0;
}

static void note_failure(cover *c) {
    int64_t used = c->failed_states.count;
    if (used + c->state_size > MIN(MOST_MEMO_WORDS, c->pool->task->budget->memory_limit / 64))
        return;
    RESERVE(c->pool, c->failed_states, used + c->state_size);
    memcpy(c->failed_states.at + used, c->left, (size_t)c->state_size * sizeof *c->left);
    c->failed_states.count += c->state_size;
    *map_entry(c->pool, &c->failed, state_hash(c)) = (int32_t)(used / c->state_size);
}

static bool still_possible(const cover *c, const option *o) {
    if (o->worth < c->least_worth[o->stock]) {
        TALLY(c->pool->task, cover_pruned_by_slack);
        return false;
    }
    for (const use *u = c->uses.at + o->first_use, *end = u + o->use_count; u < end; u++)
        if (u->copies > c->left[u->item])
            return false;
    return true;
}

/* Opens a level with the candidates of a range that are still possible. Some sheet must hold the
 * item that the fewest of them do, so it may as well be the next one. */
static void open_level(cover *c, int64_t first, int64_t end) {
    level l = {.first = c->candidates.count, .next = c->candidates.count, .item = -1, .chosen = -1};
    find_least_worths(c);
    memset(c->holders, 0, (size_t)c->instance.item_count * sizeof *c->holders);
    for (int64_t i = first; i < end; i++) {
        int32_t index = c->candidates.at[i];
        task_spend(c->pool->task, 12);
        if (index < 0 || !still_possible(c, &c->options.at[index]))
            continue;
        const option *o = &c->options.at[index];
        PUSH(c->pool, c->candidates, index);
        for (int32_t k = 0; k < o->use_count; k++)
            c->holders[c->uses.at[o->first_use + k].item]++;
    }
    for (int32_t i = 0; i < c->instance.item_count; i++)
        if (c->left[i] && (l.item < 0 || c->holders[i] < c->holders[l.item]))
            l.item = i;
    l.end = c->candidates.count;
    PUSH(c->pool, c->levels, l);
    TALLY(c->pool->task, cover_nodes);
}

static bool holds(const cover *c, int32_t index, int32_t item_index) {
    const option *o = &c->options.at[index];
    for (int32_t k = 0; k < o->use_count; k++)
        if (c->uses.at[o->first_use + k].item == item_index)
            return true;
    return false;
}

/* Moves a level on to its next option. The last one is in no plan from here, so it is struck out.
 */
static bool advance(cover *c, level *l) {
    if (l->chosen >= 0) {
        apply(c, &c->options.at[l->chosen], -1);
        c->candidates.at[l->next++] = -1;
    }
    for (; l->next < l->end && !holds(c, c->candidates.at[l->next], l->item); l->next++)
        task_spend(c->pool->task, 10);
    l->chosen = l->next < l->end ? c->candidates.at[l->next] : -1;
    if (l->chosen >= 0)
        apply(c, &c->options.at[l->chosen], 1);
    return l->chosen >= 0;
}

static bool search(cover *c) {
    open_level(c, 0, c->candidates.count);
    while (c->levels.count) {
        level *l = &LAST(c->levels);
        if (!advance(c, l)) {
            note_failure(c);
            c->candidates.count = POP(c->levels).first;
        } else if (!c->pieces) {
            return true;
        } else if (has_failed(c)) {
            TALLY(c->pool->task, cover_pruned_by_memo);
        } else {
            open_level(c, l->first, l->end);
        }
    }
    return false;
}

static void start(cover *c, const instance *in, bool priced_only) {
    c->instance.items = COPY(c->pool, in->items, in->item_count);
    c->stock_order = stock_by_merit(c->pool, in, c->prices.capacities);
    c->state_size = in->item_count + in->stock_count;
    c->left = NEW(c->pool, int64_t, c->state_size);
    c->stock_left = c->left + in->item_count;
    c->least_worth = NEW(c->pool, wide, in->stock_count);
    c->holders = NEW(c->pool, int64_t, in->item_count);
    c->worth = prices_total(in, c->prices);
    for (int i = 0; i < in->item_count; i++) {
        item *it = &c->instance.items[i];
        it->profit = c->prices.items[i];
        c->pieces += c->left[i] = it->count = priced_only && !it->profit ? 0 : it->count;
    }
    for (int s = 0; s < in->stock_count; s++)
        c->stock_left[s] = in->stocks[s].count;
}

bool cover_search(pool *p, const instance *in, prices pr, int64_t most_cost, bool priced_only,
                  pool *found_pool, plan *found) {
    cover c = {.pool = pool_open(p), .instance = *in, .prices = pr, .most_cost = most_cost};
    start(&c, in, priced_only);
    list_options(&c);
    bool covered = !c.pieces || search(&c);
    plan_clear(found);
    for (int64_t i = 0; i < c.levels.count; i++)
        plan_append(found_pool, found, &c.patterns, c.options.at[c.levels.at[i].chosen].pattern, 1);
    pool_close(c.pool);
    return covered;
}
