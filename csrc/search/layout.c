#include "search/layout.h"

#include <string.h>

/* One way in 32 is skipped, so that a ruined sheet is not always rebuilt as it was. */
enum { SKIP_ONE_IN = 32 };

static void summarise(pool *p, layout *l, const instance *in) {
    RESERVE(p, l->leftovers, l->nodes.count);
    l->leftovers.count = l->item_area = l->largest_leftover = 0;
    l->most_free[X] = l->most_free[Y] = 0;
    l->leftover_value = 0;
    for (int32_t i = 0; i < l->nodes.count; i++) {
        const layout_node *n = &l->nodes.at[i];
        if (n->item != NO_ITEM)
            l->item_area += area_of(in->items[n->item].size);
        if (!n->free)
            continue;
        leftover rest = {{n->axis == X ? n->free : n->size[X], n->axis == Y ? n->free : n->size[Y]},
                         i};
        int64_t area = area_of(rest.size);
        l->leftovers.at[l->leftovers.count++] = rest;
        l->leftover_value += (double)area * (double)area;
        l->largest_leftover = MAX(l->largest_leftover, area);
        for (int a = X; a <= Y; a++)
            l->most_free[a] = MAX(l->most_free[a], rest.size[a]);
    }
    task_spend(p->task, 20 + 6 * l->nodes.count);
}

void layout_reset(pool *p, layout *l, const instance *in, int stock_index) {
    const length *size = in->stocks[stock_index].size;
    uint8_t axis = in->stages.first == Y ? Y : X;
    l->stock = stock_index;
    l->nodes.count = 0;
    PUSH(p, l->nodes, (layout_node){{size[X], size[Y]}, size[axis], -1, NO_ITEM, 1, axis, false});
    summarise(p, l, in);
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
    RESERVE(p, l->nodes, tree->nodes.count);
    l->nodes.count = tree->nodes.count;
    l->nodes.at[0].parent = -1;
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
        for (int32_t c = 0; c < from->child_count; c++)
            l->nodes.at[from->first_child + c].parent = i;
    }
    summarise(p, l, in);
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
    return l->nodes.count == 1 && in->stages.first == ANY_AXIS;
}

static void try_leftover(task *t, layout *l, const instance *in, const leftover *rest,
                         const length size[2], bool rotated, insertion *best) {
    const layout_node *n = &l->nodes.at[rest->node];
    double whole = (double)area_of(rest->size);
    for (int axis = X; axis <= Y; axis++) {
        double beyond = (double)(rest->size[axis] - size[axis]) * rest->size[!axis];
        double beside = (double)(rest->size[!axis] - size[!axis]) * size[axis];
        double loss = whole * whole - beyond * beyond - beside * beside;
        int stage = n->stage + (axis != n->axis && !may_turn(l, in));
        if (loss < best->loss && stage_allows(in->stages, stage, beside == 0) &&
            random_below(&t->rng, SKIP_ONE_IN))
            *best = (insertion){l, rest->node, axis, rotated, loss};
    }
}

void layout_find(task *t, layout *l, const instance *in, int32_t item_index, insertion *best) {
    const item *it = &in->items[item_index];
    for (int rotated = 0; rotated <= it->may_rotate; rotated++) {
        length size[2];
        oriented_size(it, rotated, size);
        for (int64_t i = 0; i < l->leftovers.count; i++) {
            const leftover *rest = &l->leftovers.at[i];
            if ((size[X] <= rest->size[X]) & (size[Y] <= rest->size[Y]))
                try_leftover(t, l, in, rest, size, rotated, best);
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

void layout_insert(pool *p, const instance *in, int32_t item_index, const insertion *way) {
    layout *l = way->layout;
    int32_t node = way->node;
    length size[2];
    oriented_size(&in->items[item_index], way->rotated, size);
    if (may_turn(l, in)) {
        l->nodes.at[0].axis = (uint8_t)way->axis;
        l->nodes.at[0].free = l->nodes.at[0].size[way->axis];
    }
    if (way->axis != l->nodes.at[node].axis)
        node = add_child(p, l, node, l->nodes.at[node].free);
    node = add_child(p, l, node, size[way->axis]);
    layout_node *strip = &l->nodes.at[node];
    strip->item = item_index;
    strip->rotated = way->rotated;
    strip->free -= size[strip->axis];
    summarise(p, l, in);
}

static void take_item(pool *p, layout_node *n, const instance *in, int_list *removed) {
    if (n->item == NO_ITEM)
        return;
    PUSH(p, *removed, n->item);
    n->free += in->items[n->item].size[n->axis ^ n->rotated];
    n->item = NO_ITEM;
}

static bool is_empty(const layout_node *n) {
    return n->parent >= 0 && n->free == n->size[n->axis];
}

/* Gives the room of nodes that hold nothing back to their parents, and closes up the array. */
static void drop_empty_nodes(layout *l) {
    layout_node *nodes = l->nodes.at;
    for (int64_t i = l->nodes.count - 1; i > 0; i--)
        if (is_empty(&nodes[i]))
            nodes[nodes[i].parent].free += nodes[i].size[!nodes[i].axis];
    /* The leftovers are about to be rebuilt, so their room can hold the new node numbers. */
    leftover *renumbered = l->leftovers.at;
    int32_t kept = 1;
    renumbered[0].node = 0;
    for (int32_t i = 1; i < l->nodes.count; i++) {
        if (is_empty(&nodes[i]))
            continue;
        renumbered[i].node = kept;
        nodes[kept] = nodes[i];
        nodes[kept++].parent = renumbered[nodes[i].parent].node;
    }
    l->nodes.count = kept;
}

void layout_remove(pool *p, layout *l, const instance *in, int32_t node, bool whole,
                   int_list *removed) {
    layout_node *nodes = l->nodes.at;
    take_item(p, &nodes[node], in, removed);
    if (whole) {
        /* A stage of 0 marks the subtree; all of it but a root is dropped below. */
        nodes[node].stage = 0;
        for (int32_t i = node + 1; i < l->nodes.count; i++)
            if (nodes[nodes[i].parent].stage == 0) {
                nodes[i].stage = 0;
                take_item(p, &nodes[i], in, removed);
            }
        nodes[0].stage = 1;
    }
    drop_empty_nodes(l);
    summarise(p, l, in);
}
