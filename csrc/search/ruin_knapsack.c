#include "search/ruin_knapsack.h"

#include <math.h>

#include "search/late_acceptance.h"
#include "search/layout.h"

enum {
    ORDERS = 16, /* insertion orders kept ready, as sorting for each move would dominate */
    MOVES_PER_SORT = 32,
    SHORT_ORDER = 128,
    MOST_REMOVALS = 8,
    FIRST_HISTORY = 50, /* short runs first, then ever longer ones */
    LONGEST_HISTORY = 20000,
    GENTLE_HISTORY = 300,
    GENTLE_DRAWS = 3 /* for a node that holds an item, and not a whole strip */
};

typedef struct {
    double key;
    int32_t item;
} ranked;

struct ruin_knapsack {
    pool *pool;
    const catalogue *catalogue;
    incumbent *best;
    layout sheet, saved;
    int64_t *left; /* by item */
    int64_t profit, moves, history, best_version;
    ranked *orders[ORDERS];
    int_list removed, inserted;
    late_acceptance late;
    bool gentle;
    plan plan, adopted;
    cut_tree tree;
};

static int by_key(const void *left, const void *right) {
    const ranked *a = left, *b = right;
    return a->key != b->key ? ORDER(b->key, a->key) : ORDER(a->item, b->item);
}

/* For the usual few types, insertion beats qsort. */
static void sort_order(ranked *order, int64_t count) {
    if (count > SHORT_ORDER) {
        SORT(order, count, by_key);
        return;
    }
    for (int64_t i = 1; i < count; i++) {
        ranked moved = order[i];
        int64_t at = i;
        for (; at > 0 && order[at - 1].key < moved.key; at--)
            order[at] = order[at - 1];
        order[at] = moved;
    }
}

/* By profit, by density or in between, with noise. */
static void draw_order(ruin_knapsack *r, ranked *order) {
    const catalogue *c = r->catalogue;
    rng *random = &r->pool->task->rng;
    int64_t roots = random_below(random, 3);
    double noise = random_unit(random);
    for (int64_t i = 0; i < c->types.count; i++) {
        const item_type *type = &c->types.at[i];
        double size = (double)type->area;
        for (int64_t k = 0; k < roots; k++)
            size = sqrt(size);
        double key = (double)type->profit / (double)type->area * size;
        order[i] = (ranked){key * (1 + noise * random_unit(random)), type->item};
    }
    sort_order(order, c->types.count);
    task_spend(r->pool->task, 50 * c->types.count);
}

static void count_items(ruin_knapsack *r, const int_list *items, int sign) {
    for (int64_t i = 0; i < items->count; i++) {
        r->left[items->at[i]] -= sign;
        r->profit += sign * r->catalogue->instance->items[items->at[i]].profit;
    }
}

static score present_score(const ruin_knapsack *r) {
    return (score){-(double)r->profit, r->sheet.leftover_value};
}

/* Takes over a pattern, or an empty sheet if there is no such pattern. */
static void load(ruin_knapsack *r, const plan *from, int64_t index) {
    const instance *in = r->catalogue->instance;
    if (index < from->patterns.count && cut_tree_build(r->pool, &r->tree, in, from, index))
        layout_from_tree(r->pool, &r->sheet, in, 0, &r->tree);
    else
        layout_reset(r->pool, &r->sheet, in, 0);
    for (int i = 0; i < in->item_count; i++)
        r->left[i] = in->items[i].count;
    r->profit = r->inserted.count = 0;
    for (int64_t i = 0; i < r->sheet.nodes.count; i++)
        if (r->sheet.nodes.at[i].item != NO_ITEM)
            PUSH(r->pool, r->inserted, r->sheet.nodes.at[i].item);
    count_items(r, &r->inserted, 1);
    task_spend(r->pool->task, in->item_count + 400 * r->inserted.count);
}

enum { FROM_BEST, FROM_ADOPTED, FROM_NOTHING, STARTS };

static void restart(ruin_knapsack *r, int64_t from) {
    r->best_version = incumbent_copy(r->best, r->pool, &r->plan);
    load(r, from == FROM_ADOPTED ? &r->adopted : &r->plan, from == FROM_NOTHING);
    double mean_profit = (double)r->profit / (double)MAX(r->inserted.count, 1);
    rng *random = &r->pool->task->rng;
    double slack =
        mean_profit * (r->gentle ? 1.0 / (2 << random_below(random, 4)) : random_unit(random));
    late_start(r->pool, &r->late, r->history, present_score(r), slack);
}

static void ruin(ruin_knapsack *r) {
    rng *random = &r->pool->task->rng;
    r->removed.count = 0;
    for (int64_t k = random_below(random, MOST_REMOVALS); k >= 0 && r->sheet.nodes.count > 1; k--) {
        int32_t node, draws = r->gentle ? GENTLE_DRAWS : 1;
        do
            node = 1 + (int32_t)random_below(random, r->sheet.nodes.count - 1);
        while (--draws && r->sheet.nodes.at[node].item == NO_ITEM);
        bool whole = r->sheet.nodes.at[node].item == NO_ITEM || random_below(random, 2);
        layout_take_out(r->pool, &r->sheet, r->catalogue->instance, node, whole, &r->removed);
    }
    layout_summarise(r->pool, &r->sheet, r->catalogue->instance);
    count_items(r, &r->removed, -1);
}

static void recreate(ruin_knapsack *r) {
    const instance *in = r->catalogue->instance;
    task *t = r->pool->task;
    const ranked *order = r->orders[random_below(&t->rng, ORDERS)];
    int64_t skip_one_in = 2 << random_below(&t->rng, 6);
    r->inserted.count = 0;
    for (int64_t i = 0; i < r->catalogue->types.count; i++) {
        int32_t it = order[i].item;
        while (r->left[it] > 0 && layout_may_hold(&r->sheet, &in->items[it]) &&
               area_of(in->items[it].size) <= r->sheet.largest_leftover &&
               random_below(&t->rng, skip_one_in)) {
            insertion way = {.loss = INFINITY};
            layout_find(t, &r->sheet, in, it, &way);
            if (!way.layout)
                break;
            layout_insert(r->pool, in, it, &way);
            PUSH(r->pool, r->inserted, it);
            r->left[it]--;
            r->profit += in->items[it].profit;
        }
    }
    task_spend(t, 100 + 5 * r->catalogue->types.count);
}

static void move(ruin_knapsack *r) {
    task *t = r->pool->task;
    if (++r->moves % MOVES_PER_SORT == 0)
        draw_order(r, r->orders[r->moves / MOVES_PER_SORT % ORDERS]);
    layout_copy(r->pool, &r->saved, &r->sheet);
    ruin(r);
    recreate(r);
    TALLY(t, ruins);
    if (r->best && r->profit > r->best->value) {
        plan_clear(&r->plan);
        layout_to_plan(r->pool, &r->sheet, &r->plan);
        r->best_version += incumbent_offer(r->best, t, &r->plan);
    }
    if (late_accepts(&r->late, present_score(r)))
        return;
    count_items(r, &r->inserted, -1);
    count_items(r, &r->removed, 1);
    layout_copy(r->pool, &r->sheet, &r->saved);
}

ruin_knapsack *ruin_knapsack_new(pool *p, const catalogue *c, incumbent *best) {
    ruin_knapsack *r = NEW(p, ruin_knapsack, 1);
    *r = (ruin_knapsack){
        .pool = p, .catalogue = c, .best = best, .history = FIRST_HISTORY, .best_version = -1};
    r->left = NEW(p, int64_t, c->instance->item_count);
    for (int i = 0; i < ORDERS; i++)
        draw_order(r, r->orders[i] = NEW(p, ranked, c->types.count));
    return r;
}

void ruin_knapsack_adopt(ruin_knapsack *r, const plan *from, bool gentle) {
    plan_copy(r->pool, &r->adopted, from);
    r->gentle = gentle;
    r->history = gentle ? GENTLE_HISTORY : FIRST_HISTORY;
    restart(r, FROM_ADOPTED);
}

void ruin_knapsack_run(ruin_knapsack *r, int64_t work) {
    task *t = r->pool->task;
    if (r->best_version != r->best->version)
        restart(r, FROM_BEST);
    for (int64_t end = t->work + work; t->work < end && !r->best->closed;) {
        move(r);
        if (r->late.idle > 2 * r->history + 200) {
            r->history = r->history < LONGEST_HISTORY ? r->history * 3 / 2 : FIRST_HISTORY;
            restart(r, random_below(&t->rng, r->gentle ? FROM_NOTHING : STARTS));
        }
    }
}

void ruin_knapsack_refit(ruin_knapsack *r, const plan *from, int64_t index, int moves,
                         pool *out_pool, plan *out) {
    load(r, from, index);
    late_start(r->pool, &r->late, 1, present_score(r), 0);
    for (int i = 0; i < moves; i++)
        move(r);
    layout_to_plan(out_pool, &r->sheet, out);
}
