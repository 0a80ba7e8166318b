#include "knapsack/rework.h"

#include "core/cut_tree.h"
#include "knapsack/within.h"

enum { FORCED_ONE_IN = 3, FEWEST_PIECES = 4, FIRST_PIECES = 12 };

/* How far below the best plan the search may wander, as a share of its profit. */
static const double LEEWAY = 0.006;

struct rework {
    pool *pool;
    const instance *instance;
    incumbent *best;
    plan present, next, found;
    int64_t version; /* of the incumbent that `present` comes from */
    cut_tree tree;
    int_list order, stack;
    item *items;    /* with the counts that the kept strips leave */
    int64_t pieces; /* to clear */
};

rework *rework_new(pool *p, const instance *in, incumbent *best) {
    rework *r = NEW(p, rework, 1);
    *r = (rework){p, in, best, .pieces = FIRST_PIECES};
    r->items = NEW(p, item, in->item_count);
    return r;
}

/* Pushed together, as the tree has it. */
static void keep_strip(rework *r, const cut_node *strip, const length at[2]) {
    const cut_node *nodes = r->tree.nodes.at;
    PUSH(r->pool, r->stack, (int32_t)(strip - nodes));
    while (r->stack.count) {
        const cut_node *node = &nodes[POP(r->stack)];
        for (int32_t k = 0; k < node->child_count; k++)
            PUSH(r->pool, r->stack, node->first_child + k);
        if (node->child_count)
            continue;
        placement part = r->tree.parts.at[node->first_part].placement;
        length moved[2] = {node->at[X] - strip->at[X] + at[X], node->at[Y] - strip->at[Y] + at[Y]};
        plan_place(r->pool, &r->next, part.item, moved, part.rotated);
        r->items[part.item].count--;
    }
}

static void shuffle_children(rework *r, const cut_node *parent) {
    r->order.count = 0;
    for (int32_t k = 0; k < parent->child_count; k++) {
        int64_t other = random_below(&r->pool->task->rng, k + 1);
        PUSH(r->pool, r->order, 0);
        r->order.at[k] = r->order.at[other];
        r->order.at[other] = parent->first_child + k;
    }
}

/* Clears random strips of a piece, and moves the others to its near end. If one strip is too much
 * by itself, returns it instead, to be cleared in part. */
static const cut_node *clear_strips(rework *r, const cut_node *parent, length at[2]) {
    const cut_node *nodes = r->tree.nodes.at, *inner = NULL;
    shuffle_children(r, parent);
    int64_t cleared = 0;
    for (int64_t k = 0; k < r->order.count; k++) {
        const cut_node *strip = &nodes[r->order.at[k]];
        if (k == 0 && strip->part_count > r->pieces && r->instance->stages.limit != 2 &&
            !r->instance->stages.exact)
            inner = strip;
        if (cleared < r->pieces) {
            cleared += strip->part_count;
            continue;
        }
        keep_strip(r, strip, at);
        at[parent->axis] += strip->size[parent->axis];
    }
    return inner;
}

static void adopt_next(rework *r) {
    const instance *in = r->instance;
    if (in->stages.limit && !cut_tree_build(r->pool, &r->tree, in, &r->next, 0))
        return;
    plan_copy(r->pool, &r->present, &r->next);
    if (plan_profit(in, &r->next) > r->best->value)
        incumbent_offer(r->best, r->pool->task, &r->next);
}

/* Allows one copy fewer of some cleared item than the room had, so that it must change. */
static void forbid_one(rework *r) {
    const placement *parts = r->present.placements.at;
    for (int tries = 0; tries < FEWEST_PIECES; tries++) {
        int32_t chosen = parts[random_below(&r->pool->task->rng, r->present.placements.count)].item;
        int64_t cleared = r->items[chosen].count - r->instance->items[chosen].count;
        for (int64_t k = 0; k < r->present.placements.count; k++)
            cleared += parts[k].item == chosen;
        if (cleared) {
            r->items[chosen].count = cleared - 1;
            return;
        }
    }
}

/* Some steps only seek a gain. The others force a change, and may lose a little for it. */
static int64_t least_profit(rework *r) {
    if (random_below(&r->pool->task->rng, FORCED_ONE_IN))
        return plan_profit(r->instance, &r->present) + 1;
    forbid_one(r);
    return r->best->value - (int64_t)(LEEWAY * (double)r->best->value);
}

static void refill(rework *r, const length at[2], stage_rule stages) {
    const instance *in = r->instance;
    stock room = {{in->stocks->size[X] - at[X], in->stocks->size[Y] - at[Y]}, 1, 1};
    instance rest = {r->items, &room, in->item_count, 1, stages};
    int64_t wanted = least_profit(r) - plan_profit(in, &r->next);
    wanted = MAX(wanted, 1);
    plan_clear(&r->found);
    int64_t bound =
        knapsack_within(r->pool, &rest, wanted, DIAL_WORK(r->pool->task, rework_step), &r->found);
    int64_t profit = plan_profit(in, &r->found);
    bool is_solved = bound < wanted || bound == profit;
    r->pieces = MAX(r->pieces + (is_solved ? 1 : -1), FEWEST_PIECES);
    TALLY(r->pool->task, reworks);
    if (profit < wanted)
        return;
    for (int64_t k = 0; k < r->found.placements.count; k++) {
        placement part = r->found.placements.at[k];
        plan_place(r->pool, &r->next, part.item,
                   (length[2]){part.at[X] + at[X], part.at[Y] + at[Y]}, part.rotated);
    }
    adopt_next(r);
}

static void take_step(rework *r) {
    const instance *in = r->instance;
    if (r->version != r->best->version)
        r->version = incumbent_copy(r->best, r->pool, &r->present);
    task_spend(r->pool->task, 1000 + 10 * in->item_count);
    if (r->present.placements.count < 2 || !cut_tree_build(r->pool, &r->tree, in, &r->present, 0))
        return;
    for (int i = 0; i < in->item_count; i++)
        r->items[i] = in->items[i];
    plan_clear(&r->next);
    plan_open(r->pool, &r->next, 0, 1);
    length at[2] = {0, 0};
    const cut_node *piece = r->tree.nodes.at;
    for (const cut_node *inner; (inner = clear_strips(r, piece, at));)
        piece = inner;
    stage_rule stages = in->stages;
    if (stages.limit)
        stages = (stage_rule){MAX(stages.limit - piece->stage + 1, 1), stages.exact, piece->axis};
    refill(r, at, stages);
}

void rework_run(rework *r, int64_t work) {
    task *t = r->pool->task;
    for (int64_t end = t->work + work; t->work < end && !r->best->closed;)
        take_step(r);
}
