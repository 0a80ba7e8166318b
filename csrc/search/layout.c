#include "search/layout.h"

#include <string.h>

/* Some ways are skipped, so that a ruined sheet is not always rebuilt as it was. */
enum { SKIP_ONE_IN = 32, SKIP_PIECE_ONE_IN = 4 };

static leftover leftover_of(const layout *l, int32_t index) {
    const layout_node *n = &l->nodes.at[index];
    return (leftover){{n->axis == X ? n->free : n->size[X], n->axis == X ? n->size[Y] : n->free},
                      index};
}

static void sum_leftovers(layout *l) {
    int64_t largest = 0;
    length most_x = 0, most_y = 0;
    double value = 0;
    for (const leftover *r = l->leftovers.at, *end = r + l->leftovers.count; r < end; r++) {
        int64_t area = area_of(r->size);
        value += (double)area * (double)area;
        largest = MAX(largest, area);
        most_x = MAX(most_x, r->size[X]);
        most_y = MAX(most_y, r->size[Y]);
    }
    l->leftover_value = value;
    l->largest_leftover = largest;
    l->most_free[X] = most_x;
    l->most_free[Y] = most_y;
}

/* Lists the leftovers of the nodes from `first` on, but not those that no stage is left to cut.
 * Which have one is too random for a branch. */
static void list_leftovers(layout *l, const instance *in, int32_t first) {
    int last_stage = in->stages.limit ? in->stages.limit : INT32_MAX;
    int64_t count = l->leftovers.count;
    for (int32_t i = first; i < l->nodes.count; i++) {
        l->leftovers.at[count] = leftover_of(l, i);
        count += (l->nodes.at[i].free != 0) & (l->nodes.at[i].stage <= last_stage);
    }
    l->leftovers.count = count;
    sum_leftovers(l);
}

void layout_summarise(pool *p, layout *l, const instance *in) {
    RESERVE(p, l->leftovers, l->nodes.count);
    l->leftovers.count = 0;
    list_leftovers(l, in, 0);
    task_spend(p->task, 20 + 5 * l->nodes.count);
}

void layout_reset(pool *p, layout *l, const instance *in, int stock_index) {
    const length *size = in->stocks[stock_index].size;
    uint8_t axis = in->stages.first == Y ? Y : X;
    l->stock = stock_index;
    l->keeps_axis = false;
    l->nodes.count = l->item_area = 0;
    PUSH(p, l->nodes, (layout_node){{size[X], size[Y]}, size[axis], -1, NO_ITEM, 1, axis, false});
    layout_summarise(p, l, in);
}

void layout_copy(pool *p, layout *to, const layout *from) {
    RESERVE(p, to->nodes, from->nodes.count);
    RESERVE(p, to->leftovers, from->nodes.count);
    layout copy = *from;
    copy.nodes.at =
        memcpy(to->nodes.at, from->nodes.at, (size_t)from->nodes.count * sizeof(layout_node));
    copy.nodes.capacity = to->nodes.capacity;
    copy.leftovers.at = memcpy(to->leftovers.at, from->leftovers.at,
                               (size_t)from->leftovers.count * sizeof(leftover));
    copy.leftovers.capacity = to->leftovers.capacity;
    *to = copy;
}

void layout_from_tree(pool *p, layout *l, const instance *in, int stock_index,
                      const cut_tree *tree) {
    l->stock = stock_index;
    l->keeps_axis = false;
    RESERVE(p, l->nodes, tree->nodes.count);
    l->nodes.count = tree->nodes.count;
    l->nodes.at[0].parent = -1;
    l->item_area = 0;
    for (int32_t i = 0; i < tree->nodes.count; i++) {
        const cut_node *from = &tree->nodes.at[i];
        const placement *part = from->child_count || !from->part_count
                                    ? NULL
                                    : &tree->parts.at[from->first_part].placement;
        l->nodes.at[i] = (layout_node){.size = {from->room[X], from->room[Y]},
                                       .free = from->room[from->axis] - from->size[from->axis],
                                       .parent = l->nodes.at[i].parent,
                                       .item = part ? part->item : NO_ITEM,
                                       .stage = from->stage,
                                       .axis = (uint8_t)from->axis,
                                       .rotated = part && part->rotated};
        l->item_area += part ? area_of(from->size) : 0;
        for (int32_t c = 0; c < from->child_count; c++)
            l->nodes.at[from->first_child + c].parent = i;
    }
    layout_summarise(p, l, in);
}

void layout_to_plan(pool *p, const layout *l, plan *out) {
    /* Children are laid from the far end of what is used, which leaves the corner to the item. */
    length(*end)[2] = pool_alloc(p, l->nodes.count, sizeof *end);
    plan_open(p, out, l->stock, 1);
    for (int32_t i = 0; i < l->nodes.count; i++) {
        const layout_node *n = &l->nodes.at[i];
        if (i > 0) {
            int along = l->nodes.at[n->parent].axis;
            end[n->parent][along] -= n->size[along];
            memcpy(end[i], end[n->parent], sizeof *end);
        }
        if (n->item != NO_ITEM)
            plan_place(p, out, n->item, end[i], n->rotated);
        end[i][n->axis] += n->size[n->axis] - n->free;
    }
    pool_free(p, end);
    task_spend(p->task, 100 + 20 * l->nodes.count);
}

/* An empty sheet may still be cut first in either direction. */
static bool may_turn(const layout *l, const instance *in) {
    return l->nodes.count == 1 && in->stages.first == ANY_AXIS && !l->keeps_axis;
}

static double loss_of(const leftover *rest, const length size[2], int axis) {
    double whole = (double)area_of(rest->size);
    double beyond = (double)(rest->size[axis] - size[axis]) * rest->size[!axis];
    double beside = (double)(rest->size[!axis] - size[!axis]) * size[axis];
    return whole * whole - beyond * beyond - beside * beside;
}

static void try_leftover(task *t, layout *l, const instance *in, const leftover *rest,
                         const length size[2], bool rotated, insertion *best) {
    const layout_node *n = &l->nodes.at[rest->node];
    for (int axis = X; axis <= Y; axis++) {
        double loss = loss_of(rest, size, axis);
        int stage = n->stage + (axis != n->axis && !may_turn(l, in));
        if (loss < best->loss &&
            stage_allows(in->stages, stage, rest->size[!axis] == size[!axis]) &&
            random_below(&t->rng, SKIP_ONE_IN))
            *best = (insertion){l, rest->node, axis, rotated, loss};
    }
}

/* A bit for each of up to 64 leftovers. Which hold the size is too random for a branch. */
static uint64_t that_hold(const leftover *rests, int count, const length size[2]) {
    uint64_t bits = 0;
    for (int i = count - 1; i >= 0; i--)
        bits = 2 * bits + (((rests[i].size[X] - size[X]) | (rests[i].size[Y] - size[Y])) >= 0);
    return bits;
}

void layout_find(task *t, layout *l, const instance *in, int32_t item_index, insertion *best) {
    const item *it = &in->items[item_index];
    for (int rotated = 0; rotated <= it->may_rotate; rotated++) {
        length size[2];
        oriented_size(it, rotated, size);
        for (int64_t from = 0; from < l->leftovers.count; from += 64) {
            const leftover *rests = l->leftovers.at + from;
            uint64_t fitting = that_hold(rests, (int)MIN(l->leftovers.count - from, 64), size);
            for (; fitting; fitting &= fitting - 1)
                try_leftover(t, l, in, &rests[__builtin_ctzll(fitting)], size, rotated, best);
        }
    }
    task_spend(t, 20 + 3 * l->leftovers.count);
}

static int32_t add_child(pool *p, layout *l, int32_t parent, length thickness) {
    layout_node child = l->nodes.at[parent];
    l->nodes.at[parent].free -= thickness;
    child.size[child.axis] = thickness;
    child.axis = !child.axis;
    child.free = child.size[child.axis];
    child.parent = parent;
    child.item = NO_ITEM;
    child.stage++;
    return (int32_t)PUSH(p, l->nodes, child);
}

/* Cuts a strip of this thickness from the way's leftover, and returns its node. */
static int32_t add_strip(pool *p, const instance *in, const insertion *way, length thickness) {
    layout *l = way->layout;
    int32_t node = way->node;
    if (may_turn(l, in)) {
        l->nodes.at[0].axis = (uint8_t)way->axis;
        l->nodes.at[0].free = l->nodes.at[0].size[way->axis];
    }
    if (way->axis != l->nodes.at[node].axis)
        node = add_child(p, l, node, l->nodes.at[node].free);
    return add_child(p, l, node, thickness);
}

void layout_insert(pool *p, const instance *in, int32_t item_index, const insertion *way) {
    layout *l = way->layout;
    int32_t first_new = (int32_t)l->nodes.count;
    length size[2];
    oriented_size(&in->items[item_index], way->rotated, size);
    int32_t node = add_strip(p, in, way, size[way->axis]);
    layout_node *strip = &l->nodes.at[node];
    strip->item = item_index;
    strip->rotated = way->rotated;
    strip->free -= size[strip->axis];
    l->item_area += area_of(size);
    RESERVE(p, l->leftovers, l->nodes.count);
    leftover *used = l->leftovers.at;
    while (used->node != way->node)
        used++;
    *used = l->nodes.at[way->node].free ? leftover_of(l, way->node) : POP(l->leftovers);
    list_leftovers(l, in, first_new);
    task_spend(p->task, 50 + 4 * l->leftovers.count);
}

static void take_item(pool *p, layout *l, layout_node *n, const instance *in, int_list *removed) {
    if (n->item == NO_ITEM)
        return;
    PUSH(p, *removed, n->item);
    n->free += in->items[n->item].size[n->axis ^ n->rotated];
    l->item_area -= area_of(in->items[n->item].size);
    n->item = NO_ITEM;
}

/* Not for the root. Which nodes are empty is too random for a branch. */
static bool is_empty(const layout_node *n) {
    return n->free == n->size[n->axis];
}

/* Gives the room of nodes that hold nothing back to their parents, and closes up the array. */
static void drop_empty_nodes(layout *l) {
    layout_node *nodes = l->nodes.at;
    for (int64_t i = l->nodes.count - 1; i > 0; i--)
        nodes[nodes[i].parent].free += is_empty(&nodes[i]) * nodes[i].size[!nodes[i].axis];
    /* The leftovers are about to be rebuilt, so their room can hold the new node numbers. */
    leftover *renumbered = l->leftovers.at;
    int32_t kept = 1;
    renumbered[0].node = 0;
    for (int32_t i = 1; i < l->nodes.count; i++) {
        bool stays = !is_empty(&nodes[i]);
        int32_t parent = renumbered[nodes[i].parent].node;
        renumbered[i].node = kept;
        nodes[kept] = nodes[i];
        nodes[kept].parent = parent;
        kept += stays;
    }
    l->nodes.count = kept;
}

void layout_take_out(pool *p, layout *l, const instance *in, int32_t node, bool whole,
                     int_list *removed) {
    layout_node *nodes = l->nodes.at;
    take_item(p, l, &nodes[node], in, removed);
    if (whole) {
        /* A stage of 0 marks the subtree; all of it but a root is dropped below. */
        nodes[node].stage = 0;
        for (int32_t i = node + 1; i < l->nodes.count; i++)
            if (nodes[nodes[i].parent].stage == 0) {
                nodes[i].stage = 0;
                take_item(p, l, &nodes[i], in, removed);
            }
        nodes[0].stage = 1;
    }
    drop_empty_nodes(l);
    task_spend(p->task, 20 + 3 * l->nodes.count);
}

void layout_remove(pool *p, layout *l, const instance *in, int32_t node, bool whole,
                   int_list *removed) {
    layout_take_out(p, l, in, node, whole, removed);
    layout_summarise(p, l, in);
}

void layout_tighten(pool *p, layout *l, const instance *in, int32_t widened) {
    layout_node *nodes = l->nodes.at;
    /* The leftovers are about to be rebuilt, so their room can hold what each node has in use. */
    leftover *used = l->leftovers.at;
    for (int64_t i = 0; i < l->nodes.count; i++) {
        used[i] = (leftover){0};
        if (nodes[i].item != NO_ITEM)
            oriented_size(&in->items[nodes[i].item], nodes[i].rotated, used[i].size);
    }
    for (int64_t i = l->nodes.count - 1; i > 0; i--) {
        length *around = used[nodes[i].parent].size;
        int along = nodes[i].axis;
        around[!along] += used[i].size[!along];
        around[along] = MAX(around[along], used[i].size[along]);
    }
    for (int64_t i = 0; i < l->nodes.count; i++) {
        int along = nodes[i].axis;
        if (i > 0) {
            if (i == widened) {
                used[i].size[!along] += nodes[nodes[i].parent].free;
                nodes[nodes[i].parent].free = 0;
            }
            nodes[i].size[along] = nodes[nodes[i].parent].size[along];
            nodes[i].size[!along] = used[i].size[!along];
        }
        nodes[i].free = nodes[i].size[along] - used[i].size[along];
    }
    task_spend(p->task, 8 * l->nodes.count);
    layout_summarise(p, l, in);
}

void layout_limit(pool *p, layout *l, const instance *in, int axis, length limit) {
    layout_node *root = l->nodes.at;
    root->axis = (uint8_t)axis;
    root->size[axis] = limit;
    l->keeps_axis = true;
    layout_tighten(p, l, in, 0);
}

layout_effort layout_measure(const layout *l, length shaving) {
    layout_effort effort = {.cuts = -1};
    for (const layout_node *n = l->nodes.at; n < l->nodes.at + l->nodes.count; n++) {
        effort.cuts += (n->item != NO_ITEM) + (n->free > 0);
        effort.stages = MAX(effort.stages, n->stage - 1);
        effort.shavings += n->free > 0 && n->free <= shaving;
    }
    return effort;
}

void layout_copy_piece(pool *p, piece *out, layout *l, const instance *in, int32_t node) {
    const layout_node *nodes = l->nodes.at;
    RESERVE(p, out->nodes, l->nodes.count);
    RESERVE(p, out->places, l->nodes.count);
    int32_t *place = memset(out->places.at, 0, (size_t)l->nodes.count * sizeof *place);
    out->nodes.count = out->depth = out->area = 0;
    for (int32_t i = node; i < l->nodes.count; i++) {
        if (i > node && !place[nodes[i].parent])
            continue;
        layout_node *n = &out->nodes.at[out->nodes.count];
        *n = nodes[i];
        n->parent = i > node ? place[n->parent] - 1 : -1;
        n->stage -= nodes[node].stage;
        place[i] = (int32_t)++out->nodes.count;
        out->depth = MAX(out->depth, n->stage);
        out->area += n->item == NO_ITEM ? 0 : area_of(in->items[n->item].size);
    }
    int along = nodes[node].axis;
    out->size[along] = nodes[node].size[along] - nodes[node].free;
    out->size[!along] = nodes[node].size[!along];
    task_spend(p->task, 60 + 4 * l->nodes.count);
}

void layout_find_piece(task *t, layout *l, const instance *in, const piece *whole,
                       insertion *best) {
    int axis = !whole->nodes.at->axis;
    for (const leftover *r = l->leftovers.at; r < l->leftovers.at + l->leftovers.count; r++) {
        if (!fits_in(whole->size, r->size))
            continue;
        const layout_node *n = &l->nodes.at[r->node];
        int stage = n->stage + (axis != n->axis && !may_turn(l, in));
        double loss = loss_of(r, whole->size, axis);
        if (loss < best->loss &&
            stage_allows(in->stages, stage + whole->depth, !in->stages.exact) &&
            random_below(&t->rng, SKIP_PIECE_ONE_IN))
            *best = (insertion){l, r->node, axis, false, loss};
    }
    task_spend(t, 20 + 3 * l->leftovers.count);
}

void layout_insert_piece(pool *p, const instance *in, const piece *whole, const insertion *way) {
    layout *l = way->layout;
    int32_t top = add_strip(p, in, way, whole->size[way->axis]);
    l->nodes.at[top].item = whole->nodes.at->item;
    l->nodes.at[top].rotated = whole->nodes.at->rotated;
    l->nodes.at[top].free -= whole->size[!way->axis];
    for (int64_t i = 1; i < whole->nodes.count; i++) {
        layout_node n = whole->nodes.at[i];
        n.parent += top;
        n.stage += l->nodes.at[top].stage;
        PUSH(p, l->nodes, n);
    }
    l->item_area += whole->area;
    layout_summarise(p, l, in);
}
