#include "binpack/cover.h"

#include <string.h>

#include "binpack/branch_cut.h"
#include "binpack/node_lp.h"
#include "core/map.h"

enum { MOST_MEMO_WORDS = 1 << 24, PLAIN_NODES = 300, RANK_OF_WHOLE = 1000 };

/* A cut has an entry for every choice. Beyond these sizes, the search by sheets is the quicker. */
enum { MOST_CHOICES_FOR_CUTS = 5000, MOST_ROWS_FOR_CUTS = 110 };

/* Of the work. Only with copies is branch and cut the likelier of the two to end. */
enum { CUTS_ONE_IN = 5, COPIES_FOR_CUTS = 3 };

static const float WHOLE_WITHIN = 1e-4f;

/* One sheet of the plan being built. Its candidates are a range of `candidates`. */
typedef struct {
    int64_t first, end, next;
    int32_t item;   /* that this sheet must hold */
    int32_t chosen; /* the choice in use, or -1 */
} level;

typedef struct {
    pool *pool;
    instance instance; /* the items to cover, with their prices as profits */
    prices prices;
    choices choices;
    int_list candidates; /* a tried one is replaced by -1 */
    LIST(level) levels;
    /* What remains: item counts, then stock counts. Cost and worth follow from them. */
    int64_t *left, *stock_left;
    int64_t state_size, most_cost, pieces;
    wide worth;
    wide *least_worth; /* by stock: of the next sheet */
    int64_t *holders;  /* by item: candidates that hold it */
    bool *is_split;    /* by item: the LP cuts a fraction of one of them */
    node_lp *lp;       /* null while nodes are judged by the given prices alone */
    map failed;        /* hash of `left` -> its number in `failed_states` */
    LIST(int64_t) failed_states;
} cover;

static void find_least_worths(cover *c, const int64_t *capacities, wide worth) {
    least_worths(c->pool, &c->instance, capacities, c->stock_left, c->most_cost, worth,
                 c->least_worth);
}

static void apply(cover *c, int32_t index, int sign) {
    const choice *one = &c->choices.all.at[index];
    for (const use *u = uses_of(&c->choices, one), *end = u + one->use_count; u < end; u++) {
        c->left[u->item] -= sign * u->copies;
        c->pieces -= sign * u->copies;
    }
    c->stock_left[one->stock] -= sign;
    c->most_cost -= sign * c->instance.stocks[one->stock].cost;
    c->worth -= sign * one->worth;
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

static bool still_possible(const cover *c, const choice *one) {
    if (one->worth < c->least_worth[one->stock]) {
        TALLY(c->pool->task, cover_pruned_by_slack);
        return false;
    }
    for (const use *u = uses_of(&c->choices, one), *end = u + one->use_count; u < end; u++)
        if (u->copies > c->left[u->item])
            return false;
    return true;
}

/* Some sheet must hold the item that the fewest candidates do, so it may as well be the next one.
 * But a branch on an item that the LP leaves whole would teach it nothing. */
static int32_t scarcest_item(cover *c, const level *l, const float *values) {
    memset(c->holders, 0, (size_t)c->instance.item_count * sizeof *c->holders);
    memset(c->is_split, 0, (size_t)c->instance.item_count);
    for (int64_t i = l->first; i < c->candidates.count; i++) {
        const choice *one = &c->choices.all.at[c->candidates.at[i]];
        float value = values ? values[c->candidates.at[i]] + WHOLE_WITHIN : 0;
        bool is_split = value - (float)(int64_t)value > 2 * WHOLE_WITHIN;
        for (const use *u = uses_of(&c->choices, one), *end = u + one->use_count; u < end; u++) {
            c->holders[u->item]++;
            c->is_split[u->item] |= is_split;
        }
    }
    int32_t scarcest = -1;
    int64_t least = INT64_MAX;
    for (int32_t i = 0; i < c->instance.item_count; i++) {
        int64_t rank = c->holders[i] * (c->holders[i] <= 1 || c->is_split[i] ? 1 : RANK_OF_WHOLE);
        if (c->left[i] && rank < least) {
            least = rank;
            scarcest = i;
        }
    }
    return scarcest;
}

/* The same test of slack, under the prices of the node's own LP. What the LP cuts most goes first.
 */
static void sift_by_lp(cover *c, const level *l) {
    int32_t *listed = c->candidates.at + l->first;
    int64_t count = c->candidates.count - l->first, kept = 0;
    const node_lp *lp = c->lp;
    node_lp_solve(c->lp, c->left, listed, count);
    find_least_worths(c, lp->prices.capacities, lp->total);
    for (int64_t k = 0; k < count; k++) {
        int32_t index = listed[k];
        if (lp->worths[index] < c->least_worth[c->choices.all.at[index].stock])
            continue;
        int64_t at = kept++;
        for (; at > 0 && lp->values[index] > MAX(lp->values[listed[at - 1]], WHOLE_WITHIN); at--)
            listed[at] = listed[at - 1];
        listed[at] = index;
    }
    TALLY_BY(c->pool->task, cover_pruned_by_lp, count - kept);
    c->candidates.count = l->first + kept;
}

/* Opens a level with the candidates of a range that are still possible. */
static void open_level(cover *c, int64_t first, int64_t end) {
    level l = {.first = c->candidates.count, .next = c->candidates.count, .chosen = -1};
    find_least_worths(c, c->prices.capacities, c->worth);
    for (int64_t i = first; i < end; i++) {
        int32_t index = c->candidates.at[i];
        task_spend(c->pool->task, 12);
        if (index >= 0 && still_possible(c, &c->choices.all.at[index]))
            PUSH(c->pool, c->candidates, index);
    }
    l.item = scarcest_item(c, &l, NULL);
    if (c->lp && c->holders[l.item] > 1) {
        sift_by_lp(c, &l);
        l.item = scarcest_item(c, &l, c->lp->values);
    }
    l.end = c->candidates.count;
    PUSH(c->pool, c->levels, l);
    TALLY(c->pool->task, cover_nodes);
}

static bool holds(const cover *c, int32_t index, int32_t item_index) {
    const choice *one = &c->choices.all.at[index];
    for (int32_t k = 0; k < one->use_count; k++)
        if (uses_of(&c->choices, one)[k].item == item_index)
            return true;
    return false;
}

/* Moves a level on to its next choice. The last one is in no plan from here, so it is struck out.
 */
static bool advance(cover *c, level *l) {
    if (l->chosen >= 0) {
        apply(c, l->chosen, -1);
        c->candidates.at[l->next++] = -1;
    }
    for (; l->next < l->end && !holds(c, c->candidates.at[l->next], l->item); l->next++)
        task_spend(c->pool->task, 10);
    l->chosen = l->next < l->end ? c->candidates.at[l->next] : -1;
    if (l->chosen >= 0)
        apply(c, l->chosen, 1);
    return l->chosen >= 0;
}

/* From the root, for at most so many nodes. The failures that it has noted stay true. */
static verdict search(cover *c, int64_t most_nodes) {
    for (; c->levels.count; c->levels.count--)
        if (LAST(c->levels).chosen >= 0)
            apply(c, LAST(c->levels).chosen, -1);
    c->candidates.count = c->choices.all.count;
    open_level(c, 0, c->candidates.count);
    while (c->levels.count && most_nodes) {
        level *l = &LAST(c->levels);
        if (!advance(c, l)) {
            note_failure(c);
            c->candidates.count = POP(c->levels).first;
        } else if (!c->pieces) {
            return COVERED;
        } else if (has_failed(c)) {
            TALLY(c->pool->task, cover_pruned_by_memo);
        } else {
            open_level(c, l->first, l->end);
            most_nodes--;
        }
    }
    return c->levels.count ? UNDECIDED : IMPOSSIBLE;
}

static verdict search_by_sheets(cover *c, int64_t most_nodes, pool *found_pool, plan *found) {
    verdict outcome = search(c, most_nodes);
    for (int64_t i = 0; outcome == COVERED && i < c->levels.count; i++)
        plan_append(found_pool, found, &c->choices.patterns,
                    c->choices.all.at[c->levels.at[i].chosen].pattern, 1);
    return outcome;
}

static bool suits_cuts(const cover *c) {
    return c->choices.all.count <= MOST_CHOICES_FOR_CUTS &&
           c->instance.item_count + c->instance.stock_count <= MOST_ROWS_FOR_CUTS;
}

/* A node without the LP costs a hundredth of one with it, and often some hundred are enough. */
static bool find_cover(cover *c, int64_t work, pool *found_pool, plan *found) {
    int64_t most_cost = c->most_cost, forced = task_settings(c->pool->task)->test_node_lp;
    find_least_worths(c, c->prices.capacities, c->worth);
    choices_list(c->pool, &c->choices, &c->instance, c->prices.capacities, c->least_worth);
    for (int32_t i = 0; i < c->choices.all.count; i++)
        PUSH(c->pool, c->candidates, i);
    verdict outcome = forced ? UNDECIDED : search_by_sheets(c, PLAIN_NODES, found_pool, found);
    if (outcome == UNDECIDED && forced != 1 && suits_cuts(c))
        outcome =
            branch_and_cut(c->pool, &c->instance, &c->choices, most_cost,
                           has_copies(&c->instance, COPIES_FOR_CUTS) ? work : work / CUTS_ONE_IN,
                           NULL, found_pool, found);
    if (outcome == UNDECIDED) {
        c->lp = node_lp_new(c->pool, &c->instance, &c->choices);
        outcome = search_by_sheets(c, INT64_MAX, found_pool, found);
    }
    return outcome == COVERED;
}

static void start(cover *c, const instance *in, bool priced_only) {
    c->instance.items = COPY(c->pool, in->items, in->item_count);
    c->state_size = in->item_count + in->stock_count;
    c->left = NEW(c->pool, int64_t, c->state_size);
    c->stock_left = c->left + in->item_count;
    c->least_worth = NEW(c->pool, wide, in->stock_count);
    c->holders = NEW(c->pool, int64_t, in->item_count);
    c->is_split = NEW(c->pool, bool, in->item_count);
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
                  int64_t work, pool *found_pool, plan *found) {
    cover c = {.pool = pool_open(p), .instance = *in, .prices = pr, .most_cost = most_cost};
    start(&c, in, priced_only);
    plan_clear(found);
    bool covered = !c.pieces || find_cover(&c, work, found_pool, found);
    pool_close(c.pool);
    return covered;
}
