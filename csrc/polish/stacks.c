#include "polish/stacks.h"

#include "search/annealing.h"
#include "search/weights.h"

enum {
    MOST_OPEN = 64,     /* stacks */
    MOST_PIECES = 4000, /* in them */
    MOST_REMOVALS = 6,
    WIDEN_ONE_IN = 10,       /* ruined stacks */
    SKIP_HEIGHT_ONE_IN = 8,  /* of the times that an item fits a higher stack than the next */
    MOVES_PER_REWEIGHING = 8 /* for each stack */
};

static const double STRIP_MOVES = 0.4; /* the share of moves that keep well-filled strips whole */
static const double STRIP_WASTE = 0.2; /* the most that such a strip may have */
static const double GATHERING = 0.5; /* the worth of gathered waste, against that of placed area */
static const double TEMPERATURE = 0.005; /* of the mean item's area */
static const double HOPELESS = 1.2;      /* times the present loss, at which a move is given up */
static const reweighing OFTEN = {.gain = 1.05, .kept = 0.97}; /* and therefore gently */

stacks *stacks_new(pool *p, goal *g, bool tidies) {
    stacks *s = NEW(p, stacks, 1);
    *s = (stacks){.pool = p, .goal = g, .tidies = tidies, .open.pool = p};
    s->left = NEW(p, int64_t, g->instance.item_count);
    s->weights = NEW(p, double, g->instance.item_count);
    return s;
}

static void rate(stacks *s, stack *one) {
    layout *l = &one->layout;
    double sheet = (double)area_of(s->goal->instance.stocks[l->stock].size);
    double merit = GATHERING * l->leftover_value / sheet;
    if (s->tidies) {
        layout_tighten(s->pool, l, &s->goal->instance, 0);
        layout_effort effort = layout_measure(l, s->goal->shaving);
        merit = sqrt(l->leftover_value) / sheet -
                (double)(CUT_WEIGHT * effort.cuts + STAGE_WEIGHT * effort.stages +
                         SHAVING_WEIGHT * effort.shavings);
    }
    s->merit += merit * (double)one->copies - one->merit;
    one->merit = merit * (double)one->copies;
}

static void open_stack(stacks *s, int64_t index, int64_t copies) {
    stack *one = set_add(&s->open, copies);
    layout_from_tree(s->pool, &one->layout, &s->goal->instance, s->source.patterns.at[index].stock,
                     &s->tree);
    rate(s, one);
}

/* Returns the copies that it has opened. */
static int64_t open_pattern(stacks *s, int64_t index, bool apart) {
    const pattern *source = &s->source.patterns.at[index];
    bool is_last = index == s->source.patterns.count - 1;
    task_spend(s->pool->task, 1000 * source->count);
    if (!cut_tree_build_neat(s->pool, &s->tree, &s->goal->instance, &s->source, index, is_last))
        return 0;
    int64_t copies = apart ? MIN(source->copies, MOST_OPEN / s->source.patterns.count + 1) : 1;
    for (int64_t k = 0; k < copies; k++)
        open_stack(s, index, apart ? 1 : source->copies);
    return apart ? copies : source->copies;
}

void stacks_load(stacks *s, bool apart) {
    const instance *in = &s->goal->instance;
    incumbent_copy(s->goal->best, s->pool, &s->source);
    plan_clear(&s->closed);
    s->open.count = s->missing.count = 0;
    s->loss = s->merit = 0;
    for (int i = 0; i < in->item_count; i++)
        s->left[i] = 0;
    weigh_by_area(in, s->weights);
    int64_t total = s->source.patterns.count, pieces = s->source.placements.count;
    int64_t wanted = MIN(MOST_OPEN, MAX(total * MOST_PIECES / pieces, 2));
    for (int64_t i = total - 1; i >= 0; i--) {
        bool opens = i == total - 1 || random_below(&s->pool->task->rng, i + 1) < wanted;
        int64_t rest = s->source.patterns.at[i].copies - (opens ? open_pattern(s, i, apart) : 0);
        wanted -= opens;
        if (rest)
            plan_append(s->pool, &s->closed, &s->source, i, rest);
    }
    task_spend(s->pool->task, 5 * in->item_count + 20 * pieces);
}

static void change_left(stacks *s, int32_t item_index, int64_t copies) {
    if (s->left[item_index] <= 0 && copies > 0)
        PUSH(s->pool, s->missing, item_index);
    s->left[item_index] += copies;
    PUSH(s->pool, s->changes, (struct change){item_index, copies});
}

/* The layout must be tightened afterwards. */
static void take_out(stacks *s, stack *one, int32_t node, bool whole) {
    s->removed.count = 0;
    layout_take_out(s->pool, &one->layout, &s->goal->instance, node, whole, &s->removed);
    for (int64_t i = 0; i < s->removed.count; i++)
        change_left(s, s->removed.at[i], one->copies);
}

/* Keeps each missing item once, and sums their weights. */
static void count_loss(stacks *s) {
    int64_t kept = 0;
    s->loss = 0;
    for (int64_t i = 0; i < s->missing.count; i++) {
        int32_t it = s->missing.at[i];
        bool listed = s->left[it] <= 0;
        for (int64_t k = 0; k < kept && !listed; k++)
            listed = s->missing.at[k] == it;
        if (!listed) {
            s->missing.at[kept++] = it;
            s->loss += s->weights[it] * (double)s->left[it];
        }
    }
    s->missing.count = kept;
    task_spend(s->pool->task, kept * kept);
}

void stacks_shorten_first(stacks *s, int axis, length limit) {
    stack *first = s->open.at;
    layout *l = &first->layout;
    if (l->nodes.at->axis != axis)
        take_out(s, first, 0, true);
    layout_tighten(s->pool, l, &s->goal->instance, 0);
    while (l->nodes.at->size[axis] - l->nodes.at->free > limit && l->nodes.count > 1) {
        int32_t node = 1 + (int32_t)random_below(&s->pool->task->rng, l->nodes.count - 1);
        while (l->nodes.at[node].parent > 0)
            node = l->nodes.at[node].parent;
        take_out(s, first, node, true);
    }
    layout_limit(s->pool, l, &s->goal->instance, axis, limit);
    rate(s, first);
    count_loss(s);
}

void stacks_keep_strip(stacks *s) {
    const layout_node *root = s->open.at->layout.nodes.at;
    stacks_shorten_first(s, root->axis, root->size[root->axis] - root->free);
}

void stacks_merge(stacks *s, int64_t into, int64_t from) {
    stack *kept = &s->open.at[into], *gone = &s->open.at[from];
    take_out(s, gone, 0, true);
    s->merit -= gone->merit;
    layout *l = &kept->layout;
    for (int64_t i = 0; i < l->nodes.count; i++)
        if (l->nodes.at[i].item != NO_ITEM)
            s->left[l->nodes.at[i].item] -= gone->copies;
    kept->copies += gone->copies;
    for (int32_t i = (int32_t)l->nodes.count - 1; i >= 0; i = MIN(i, (int32_t)l->nodes.count) - 1)
        if (l->nodes.at[i].item != NO_ITEM && s->left[l->nodes.at[i].item] < 0)
            take_out(s, kept, i, false);
    layout_tighten(s->pool, l, &s->goal->instance, 0);
    rate(s, kept);
    set_drop(&s->open, from);
    count_loss(s);
}

static int32_t choose_stack(stacks *s) {
    rng *random = &s->pool->task->rng;
    int32_t a = (int32_t)random_below(random, s->open.count),
            b = (int32_t)random_below(random, s->open.count);
    return set_choose(&s->open, a, b);
}

/* A node that is not the root, and seldom one that holds an item itself. */
static int32_t choose_strip(rng *random, const layout *l) {
    const layout_node *nodes = l->nodes.at;
    int32_t node = 1 + (int32_t)random_below(random, l->nodes.count - 1);
    while (nodes[node].parent > 0 && (nodes[node].item != NO_ITEM || random_below(random, 3)))
        node = nodes[node].parent;
    return node;
}

/* Item by item, a strip that is well filled would seldom come together again. */
static void keep_whole_if_good(stacks *s, stack *one, int32_t node) {
    if (one->copies > 1 || s->piece_count == MOST_KEPT_PIECES)
        return;
    piece *whole = &s->pieces[s->piece_count];
    layout_copy_piece(s->pool, whole, &one->layout, &s->goal->instance, node);
    double least =
        (1 - STRIP_WASTE * random_unit(&s->pool->task->rng)) * (double)area_of(whole->size);
    s->piece_count += whole->nodes.count > 1 && (double)whole->area >= least;
}

static void ruin(stacks *s) {
    rng *random = &s->pool->task->rng;
    int32_t index = -1;
    bool by_strips = random_unit(random) < STRIP_MOVES;
    s->piece_count = 0;
    for (int64_t k = random_below(random, MOST_REMOVALS); k >= 0; k--) {
        if (set_moves_on(&s->open, index))
            index = choose_stack(s);
        stack *one = set_touch(&s->open, index);
        int32_t node = (int32_t)random_below(random, one->layout.nodes.count);
        if (by_strips && one->layout.nodes.count > 1)
            keep_whole_if_good(s, one, node = choose_strip(random, &one->layout));
        take_out(s, one, node, true);
    }
    for (int64_t i = 0; i < s->open.touched.count; i++) {
        layout *l = &s->open.at[s->open.touched.at[i]].layout;
        bool widens = l->nodes.count > 1 && !random_below(random, WIDEN_ONE_IN);
        layout_tighten(s->pool, l, &s->goal->instance, widens ? choose_strip(random, l) : 0);
    }
}

static void fill_queue(stacks *s) {
    rng *random = &s->pool->task->rng;
    double noise = random_unit(random);
    count_loss(s);
    for (int64_t i = 0; i < s->missing.count; i++) {
        int32_t it = s->missing.at[i];
        set_enqueue(&s->open, it, s->weights[it], noise);
    }
}

/* The highest stack that has room is best: low ones can take up any remainder. */
static bool insert(stacks *s, int32_t item_index) {
    const instance *in = &s->goal->instance;
    const item *it = &in->items[item_index];
    task *t = s->pool->task;
    insertion way = {.loss = INFINITY};
    int64_t area = area_of(it->size), copies = 0;
    int32_t chosen = -1;
    for (int32_t i = 0; i < s->open.count; i++) {
        stack *one = &s->open.at[i];
        if (area > one->layout.largest_leftover || one->copies > s->left[item_index] ||
            one->copies < copies || !layout_may_hold(&one->layout, it))
            continue;
        insertion found = one->copies > copies ? (insertion){.loss = INFINITY} : way;
        layout_find(t, &one->layout, in, item_index, &found);
        if (found.layout == &one->layout &&
            (chosen < 0 || one->copies == copies || random_below(&t->rng, SKIP_HEIGHT_ONE_IN))) {
            way = found;
            chosen = i;
            copies = one->copies;
        }
    }
    task_spend(t, 30 + 4 * s->open.count);
    if (chosen < 0)
        return false;
    set_touch(&s->open, chosen);
    layout_insert(s->pool, in, item_index, &way);
    change_left(s, item_index, -copies);
    return true;
}

static void insert_piece(stacks *s, const piece *whole) {
    const instance *in = &s->goal->instance;
    insertion way = {.loss = INFINITY};
    int32_t chosen = -1;
    for (int32_t i = 0; i < s->open.count; i++) {
        layout *l = &s->open.at[i].layout;
        if (s->open.at[i].copies == 1 && fits_in(whole->size, l->most_free))
            layout_find_piece(s->pool->task, l, in, whole, &way);
        chosen = way.layout == l ? i : chosen;
    }
    if (chosen < 0)
        return;
    set_touch(&s->open, chosen);
    layout_insert_piece(s->pool, in, whole, &way);
    for (int64_t i = 0; i < whole->nodes.count; i++)
        if (whole->nodes.at[i].item != NO_ITEM)
            change_left(s, whole->nodes.at[i].item, -1);
}

/* Gives up, returning false, once the loss must exceed `ceiling`. */
static bool recreate(stacks *s, double ceiling) {
    for (int i = 0; i < s->piece_count; i++)
        insert_piece(s, &s->pieces[i]);
    fill_queue(s);
    double loss = 0;
    for (int64_t i = 0; i < s->open.queue.count; i++) {
        int32_t it = s->open.queue.at[i].item;
        while (s->left[it] > 0 && insert(s, it))
            continue;
        if ((loss += s->weights[it] * (double)s->left[it]) > ceiling)
            return false;
    }
    count_loss(s);
    for (int64_t i = 0; i < s->open.touched.count; i++)
        rate(s, &s->open.at[s->open.touched.at[i]]);
    return true;
}

static void undo(stacks *s) {
    set_undo(&s->open);
    for (int64_t i = 0; i < s->changes.count; i++)
        s->left[s->changes.at[i].item] -= s->changes.at[i].copies;
    int_list changed = s->missing;
    s->missing = s->former_missing;
    s->former_missing = changed;
}

void stacks_move(stacks *s, double temperature) {
    task *t = s->pool->task;
    double loss = s->loss, merit = s->merit, allowed = allowed_loss(&t->rng, temperature);
    set_start_move(&s->open);
    s->changes.count = s->former_missing.count = 0;
    for (int64_t i = 0; i < s->missing.count; i++)
        PUSH(s->pool, s->former_missing, s->missing.at[i]);
    TALLY(t, polish_moves);
    task_spend(t, 400);
    ruin(s);
    if (recreate(s, s->tidies ? 0 : loss * HOPELESS + allowed) &&
        (s->loss - loss - (s->merit - merit) <= allowed || (loss > 0 && s->loss == 0)))
        return;
    undo(s);
    s->loss = loss;
    s->merit = merit;
}

static void reweigh(stacks *s) {
    const instance *in = &s->goal->instance;
    reweigh_items(in, s->weights, OFTEN, s->missing.at, s->missing.count);
    task_spend(s->pool->task, 3 * in->item_count);
    count_loss(s);
}

bool stacks_complete(stacks *s, int64_t moves) {
    int64_t period = MOVES_PER_REWEIGHING * s->open.count;
    for (int64_t move = 1; s->missing.count && move <= moves; move++) {
        stacks_move(s, TEMPERATURE * s->goal->mean_area);
        if (move % period == 0)
            reweigh(s);
    }
    return !s->missing.count;
}

int64_t stacks_offer(stacks *s) {
    pool *scratch = pool_open(s->pool);
    plan merged = {0};
    set_to_plan(&s->open, &s->closed, scratch, &merged);
    int64_t strip = goal_offer(scratch, s->goal, &merged);
    pool_close(scratch);
    return strip;
}
