#include "search/refill_move.h"

#include "search/annealing.h"
#include "search/weights.h"

enum { KEEP_PERCENT = 45, PAIR_PERCENT = 55, NEAR_WASTE_PERCENT = 50, MOVES_PER_WEIGHING = 200 };

/* An item that never gets in ends up a third heavier. */
static const reweighing SLOWLY = {.gain = 1, .step = 0.04, .kept = 0.9};

enum {
    MOST_IN_ROOM = 20,
    MOST_FREED = 40,    /* pieces in all rooms; the rest of a fill's pieces are unplaced items */
    MOST_COPIES = 200,  /* of one item, among the unplaced */
    TRIES_FOR_WASTE = 8 /* to find a node with waste beside it */
};

static bool chance(refill_state *s, int percent) {
    return random_below(&s->pool->task->rng, 100) < percent;
}

void refill_start(refill_state *s, pool *p, const instance *in) {
    *s = (refill_state){.pool = p, .instance = in};
    s->bonuses = NEW(p, int64_t, in->item_count);
    s->weights = NEW(p, double, in->item_count);
    weigh_by_area(in, s->weights);
}

bool refill_load(refill_state *s, const plan *from) {
    const instance *in = s->instance;
    if (!room_tree_load(s->pool, &s->trial, in, from))
        return false;
    room_tree_tidy(s->pool, &s->tree, &s->trial, in);
    int64_t *placed = NEW(s->pool, int64_t, in->item_count);
    s->area = s->unplaced.count = 0;
    for (const tree_node *n = s->tree.nodes.at; n < s->tree.nodes.at + s->tree.nodes.count; n++)
        if (n->item >= 0) {
            placed[n->item]++;
            s->area += n->area;
        }
    for (int32_t i = 0; i < in->item_count; i++)
        for (int64_t k = MIN(in->items[i].count - placed[i], MOST_COPIES); k > 0; k--)
            PUSH(s->pool, s->unplaced, i);
    pool_free(s->pool, placed);
    task_spend(s->pool->task, 5 * (in->item_count + s->unplaced.count));
    return true;
}

bool refill_to_plan(refill_state *s, plan *out) {
    plan_clear(out);
    room_tree_to_plan(s->pool, &s->tree, out);
    for (int64_t i = 0; s->instance->stages.limit && i < out->patterns.count; i++)
        if (!cut_tree_build(s->pool, &s->cuts, s->instance, out, i))
            return false;
    return true;
}

static int64_t bonus_of(const refill_state *s, int32_t index) {
    const tree_node *node = &s->trial.nodes.at[index];
    int64_t bonus = node->item >= 0 ? s->bonuses[node->item] : 0;
    for (int32_t child = node->first; child != NO_NODE; child = s->trial.nodes.at[child].next)
        bonus += bonus_of(s, child);
    return bonus;
}

static void add_piece(refill_state *s, int32_t index) {
    const tree_node *node = &s->trial.nodes.at[index];
    bool may_rotate = node->item >= 0 && s->instance->items[node->item].may_rotate;
    s->piece_nodes[s->fill.piece_count] = index;
    s->fill.pieces[s->fill.piece_count++] =
        (fill_piece){{node->size[X], node->size[Y]}, may_rotate, node->area, bonus_of(s, index)};
}

/* A block without waste sometimes stays whole, unless its stages would have to be counted. */
static void free_node(refill_state *s, int32_t index) {
    const tree_node *node = &s->trial.nodes.at[index];
    if (node->item >= 0 || (!s->instance->stages.limit && node->area == area_of(node->size) &&
                            chance(s, KEEP_PERCENT)))
        add_piece(s, index);
    else
        for (int32_t child = node->first; child != NO_NODE; child = s->trial.nodes.at[child].next)
            free_node(s, child);
}

/* Whether a node hangs on a sheet, or is one. Those that a move has freed do not. */
static bool is_in_place(const room_tree *t, int32_t index) {
    while (index >= t->stocks.count)
        index = t->nodes.at[index].parent;
    return index != NO_NODE;
}

static bool has_waste(const refill_state *s, int32_t index) {
    const room_tree *t = &s->trial;
    const tree_node *node = &t->nodes.at[index];
    if (index < t->stocks.count)
        return area_of(node->size) < area_of(s->instance->stocks[t->stocks.at[index]].size);
    const tree_node *parent = &t->nodes.at[node->parent];
    int across = !parent->axis;
    return node->size[across] < (node->parent < t->stocks.count
                                     ? s->instance->stocks[t->stocks.at[node->parent]].size[across]
                                     : parent->size[across]);
}

static int32_t pick_node(refill_state *s, bool near_waste) {
    for (int tries = 0;; tries++) {
        int32_t index = (int32_t)random_below(&s->pool->task->rng, s->tree.nodes.count);
        if (is_in_place(&s->trial, index) &&
            (!near_waste || tries >= TRIES_FOR_WASTE || has_waste(s, index)))
            return index;
    }
}

static int32_t random_child(refill_state *s, int32_t parent, int most_pieces) {
    const tree_node *nodes = s->trial.nodes.at;
    int32_t chosen = NO_NODE, seen = 0;
    for (int32_t child = nodes[parent].first; child != NO_NODE; child = nodes[child].next)
        if (nodes[child].pieces <= most_pieces && !random_below(&s->pool->task->rng, ++seen))
            chosen = child;
    return chosen;
}

/* Frees some strips of one join, with at most this many pieces, and makes a room of them. */
static void clear_room(refill_state *s, int most_pieces, bool near_waste) {
    room_tree *t = &s->trial;
    tree_node *nodes = t->nodes.at;
    int32_t parent = pick_node(s, near_waste), child = NO_NODE;
    while (parent >= t->stocks.count && nodes[parent].pieces <= most_pieces)
        parent = nodes[child = parent].parent;
    if (child == NO_NODE)
        child = random_child(s, parent, most_pieces);
    for (; child != NO_NODE; child = random_child(s, parent, most_pieces)) {
        most_pieces -= nodes[child].pieces;
        room_tree_detach(t, child);
        nodes[child].parent = NO_NODE;
        free_node(s, child);
    }
    int number = s->fill.room_count++;
    s->holes[number] = room_tree_add_hole(s->pool, t, s->instance, parent, &s->fill.rooms[number]);
}

/* Moves the items that it draws to the end of the list, and tells how many they are. */
static int draw_unplaced(refill_state *s) {
    int count = (int)MIN(s->unplaced.count, MOST_FILL_PIECES - MOST_FREED);
    for (int i = 0; i < count; i++) {
        int32_t *last = s->unplaced.at + s->unplaced.count - 1 - i;
        int32_t *drawn = s->unplaced.at + random_below(&s->pool->task->rng, s->unplaced.count - i);
        int32_t item_index = *drawn;
        *drawn = *last;
        *last = item_index;
        add_piece(s, room_tree_item(s->pool, &s->trial, s->instance, item_index, false));
    }
    return count;
}

/* Makes one piece of a random one and another with an equal side. */
static void join_pair(refill_state *s) {
    room_fill *f = &s->fill;
    rng *random = &s->pool->task->rng;
    int a = (int)random_below(random, f->piece_count), axis = (int)random_below(random, 2);
    for (int k = 0, from = (int)random_below(random, f->piece_count); k < f->piece_count; k++) {
        int b = (from + k) % f->piece_count;
        if (b == a || f->pieces[b].size[!axis] != f->pieces[a].size[!axis] ||
            f->pieces[a].size[axis] + (int64_t)f->pieces[b].size[axis] > G2P_MAX_LENGTH)
            continue;
        int32_t join = room_tree_join(s->pool, &s->trial, axis);
        for (int i = 0, place = MAX(a, b); i < 2; i++, place = MIN(a, b)) {
            room_tree_attach(&s->trial, join, s->piece_nodes[place]);
            f->pieces[place] = f->pieces[--f->piece_count];
            s->piece_nodes[place] = s->piece_nodes[f->piece_count];
        }
        add_piece(s, join);
        return;
    }
}

static void leave_out(refill_state *s, int32_t index) {
    const tree_node *node = &s->trial.nodes.at[index];
    if (node->item >= 0)
        PUSH(s->pool, s->unplaced, node->item);
    for (int32_t child = node->first; child != NO_NODE; child = s->trial.nodes.at[child].next)
        leave_out(s, child);
}

static void apply_steps(refill_state *s) {
    const room_fill *f = &s->fill;
    for (int i = 0; i < f->step_count; i++) {
        fill_step step = f->steps[i];
        int32_t piece = s->piece_nodes[step.piece];
        const tree_node *node = &s->trial.nodes.at[piece];
        if (step.rotated)
            piece = room_tree_item(s->pool, &s->trial, s->instance, node->item, !node->rotated);
        room_tree_fill(s->pool, &s->trial, s->holes[step.room], piece, step.axis,
                       &s->holes[MOST_ROOMS + 2 * i]);
        s->area += f->pieces[step.piece].area;
        s->piece_nodes[step.piece] = NO_NODE;
    }
    for (int i = 0; i < f->piece_count; i++)
        if (s->piece_nodes[i] != NO_NODE)
            leave_out(s, s->piece_nodes[i]);
    room_tree_tidy(s->pool, &s->tree, &s->trial, s->instance);
}

static bool move(refill_state *s, int64_t most_loss) {
    task *t = s->pool->task;
    room_fill *f = &s->fill;
    room_tree_copy(s->pool, &s->trial, &s->tree);
    f->room_count = f->piece_count = 0;
    f->stages = s->instance->stages;
    for (int r = 0, rooms = 1 + (int)random_below(&t->rng, MOST_ROOMS);
         r < rooms && f->piece_count < MOST_FREED; r++) {
        int most = 1 + (int)random_below(&t->rng, MOST_IN_ROOM);
        clear_room(s, MIN(most, MOST_FREED - f->piece_count),
                   r == 0 && chance(s, NEAR_WASTE_PERCENT));
    }
    int64_t freed = 0, bonus = 0;
    for (int i = 0; i < f->piece_count; i++) {
        freed += f->pieces[i].area;
        bonus += f->pieces[i].bonus;
    }
    int drawn = draw_unplaced(s);
    while (f->piece_count > 1 && !f->stages.limit && chance(s, PAIR_PERCENT))
        join_pair(s);
    TALLY(t, refills);
    task_spend(t, 1000);
    if (!fill_rooms(t, f, freed + bonus - most_loss))
        return false;
    s->area -= freed;
    s->unplaced.count -= drawn;
    apply_steps(s);
    return true;
}

/* An item that stays out gains worth, until it pushes out others that are easier to place. */
static void reweigh(refill_state *s) {
    const instance *in = s->instance;
    reweigh_items(in, s->weights, SLOWLY, s->unplaced.at, s->unplaced.count);
    for (int i = 0; i < in->item_count; i++) {
        double area = (double)area_of(in->items[i].size);
        s->weights[i] = MIN(s->weights[i], 2 * area); /* each copy that is out has added to it */
        s->bonuses[i] = (int64_t)(s->weights[i] - area + 0.5);
    }
}

bool refill_anneal(refill_state *s, double temperature) {
    if (s->moves++ % MOVES_PER_WEIGHING == 0)
        reweigh(s);
    double loss = allowed_loss(&s->pool->task->rng, temperature);
    return move(s, (int64_t)MIN(loss, 1e18));
}
