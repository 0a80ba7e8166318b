#include "search/room_tree.h"

#include <string.h>

#include "core/cut_tree.h"

enum { PIECES_OF_HOLE = 1 << 20 };

static int32_t add_node(pool *p, room_tree *t, tree_node node) {
    node.parent = node.first = node.next = NO_NODE;
    return (int32_t)PUSH(p, t->nodes, node);
}

int32_t room_tree_item(pool *p, room_tree *t, const instance *in, int32_t item_index,
                       bool rotated) {
    tree_node node = {.item = item_index, .pieces = 1, .rotated = rotated};
    oriented_size(&in->items[item_index], rotated, node.size);
    node.area = area_of(node.size);
    return add_node(p, t, node);
}

int32_t room_tree_join(pool *p, room_tree *t, int axis) {
    return add_node(p, t, (tree_node){.item = JOIN, .axis = (uint8_t)axis});
}

static void count_in(tree_node *join, const tree_node *child) {
    join->size[join->axis] += child->size[join->axis];
    join->size[!join->axis] = MAX(join->size[!join->axis], child->size[!join->axis]);
    join->pieces += child->pieces;
    join->area += child->area;
}

static void measure(room_tree *t, int32_t index) {
    tree_node *nodes = t->nodes.at, *join = &nodes[index];
    join->area = join->pieces = join->size[X] = join->size[Y] = 0;
    for (int32_t child = join->first; child != NO_NODE; child = nodes[child].next)
        count_in(join, &nodes[child]);
}

void room_tree_attach(room_tree *t, int32_t parent, int32_t child) {
    tree_node *nodes = t->nodes.at;
    nodes[child].parent = parent;
    nodes[child].next = nodes[parent].first;
    nodes[parent].first = child;
    count_in(&nodes[parent], &nodes[child]);
}

void room_tree_detach(room_tree *t, int32_t child) {
    tree_node *nodes = t->nodes.at;
    int32_t *link = &nodes[nodes[child].parent].first;
    while (*link != child)
        link = &nodes[*link].next;
    *link = nodes[child].next;
    measure(t, nodes[child].parent);
}

/* A join with all the room that its neighbours leave. */
static room room_of(const room_tree *t, const instance *in, int32_t index) {
    const tree_node *node = &t->nodes.at[index];
    if (index < t->stocks.count)
        return whole_sheet(in->stocks[t->stocks.at[index]].size, node->axis);
    room r = room_of(t, in, node->parent);
    r.size[r.axis] -= t->nodes.at[node->parent].size[r.axis] - node->size[r.axis];
    r.stage += node->axis != r.axis;
    r.axis = node->axis;
    return r;
}

static void measure_above(room_tree *t, int32_t index) {
    while ((index = t->nodes.at[index].parent) != NO_NODE)
        measure(t, index);
}

int32_t room_tree_add_hole(pool *p, room_tree *t, const instance *in, int32_t parent, room *out) {
    measure_above(t, parent);
    *out = room_of(t, in, parent);
    out->size[out->axis] -= t->nodes.at[parent].size[out->axis];
    int32_t hole = add_node(
        p, t, (tree_node){{out->size[X], out->size[Y]}, .item = HOLE, .pieces = PIECES_OF_HOLE});
    room_tree_attach(t, parent, hole);
    measure_above(t, parent);
    return hole;
}

void room_tree_fill(pool *p, room_tree *t, int32_t hole, int32_t piece, int axis,
                    int32_t holes[2]) {
    int32_t strip = room_tree_join(p, t, !axis);
    for (int side = 0; side < 2; side++)
        holes[side] = add_node(p, t, (tree_node){.item = HOLE});
    t->nodes.at[hole].item = JOIN;
    t->nodes.at[hole].axis = (uint8_t)axis;
    room_tree_attach(t, strip, holes[1]);
    room_tree_attach(t, strip, piece);
    room_tree_attach(t, hole, holes[0]);
    room_tree_attach(t, hole, strip);
}

static void copy_stocks(pool *p, room_tree *to, const room_tree *from) {
    to->stocks.count = 0;
    for (int64_t s = 0; s < from->stocks.count; s++)
        PUSH(p, to->stocks, from->stocks.at[s]);
}

void room_tree_copy(pool *p, room_tree *to, const room_tree *from) {
    copy_stocks(p, to, from);
    RESERVE(p, to->nodes, from->nodes.count);
    to->nodes.count = from->nodes.count;
    memcpy(to->nodes.at, from->nodes.at, (size_t)from->nodes.count * sizeof(tree_node));
    task_spend(p->task, 2 * from->nodes.count);
}

/* Hangs a join's children on `parent`, which has the same axis. */
static void splice(room_tree *t, int32_t parent, int32_t join) {
    for (int32_t child = t->nodes.at[join].first, next; child != NO_NODE; child = next) {
        next = t->nodes.at[child].next;
        room_tree_attach(t, parent, child);
    }
}

static void copy_tidily(pool *p, room_tree *to, int32_t parent, const room_tree *from,
                        int32_t index) {
    const tree_node *node = &from->nodes.at[index];
    if (node->item >= 0)
        room_tree_attach(to, parent, add_node(p, to, *node));
    if (node->item != JOIN)
        return;
    int32_t own =
        node->axis == to->nodes.at[parent].axis ? parent : room_tree_join(p, to, node->axis);
    for (int32_t child = node->first; child != NO_NODE; child = from->nodes.at[child].next)
        copy_tidily(p, to, own, from, child);
    int32_t first = to->nodes.at[own].first;
    if (own == parent || first == NO_NODE)
        return;
    if (to->nodes.at[first].next != NO_NODE)
        room_tree_attach(to, parent, own);
    else if (to->nodes.at[first].item == JOIN)
        splice(to, parent, first);
    else
        room_tree_attach(to, parent, first);
    if (to->nodes.at[own].parent == NO_NODE && to->nodes.at[first].item == JOIN)
        to->nodes.at[first].parent = NO_NODE;
}

/* A sheet of one strip may as well start with that strip's cuts. */
static void skip_first_stage(room_tree *t, int32_t sheet) {
    tree_node *root = &t->nodes.at[sheet];
    int32_t only = root->first;
    if (only == NO_NODE || t->nodes.at[only].next != NO_NODE || t->nodes.at[only].item != JOIN)
        return;
    *root = (tree_node){{0, 0}, NO_NODE, NO_NODE, NO_NODE, JOIN, .axis = !root->axis};
    splice(t, sheet, only);
    t->nodes.at[only].parent = NO_NODE;
}

void room_tree_tidy(pool *p, room_tree *to, const room_tree *from, const instance *in) {
    copy_stocks(p, to, from);
    to->nodes.count = 0;
    for (int32_t s = 0; s < from->stocks.count; s++)
        room_tree_join(p, to, from->nodes.at[s].axis);
    for (int32_t s = 0; s < from->stocks.count; s++) {
        copy_tidily(p, to, s, from, s);
        if (in->stages.first == ANY_AXIS)
            skip_first_stage(to, s);
    }
    task_spend(p->task, 12 * from->nodes.count);
}

static int32_t load_node(pool *p, room_tree *t, const instance *in, const cut_tree *cuts,
                         const cut_node *node) {
    if (!node->child_count) {
        const placement *part = &cuts->parts.at[node->first_part].placement;
        return room_tree_item(p, t, in, part->item, part->rotated);
    }
    int32_t join = room_tree_join(p, t, node->axis);
    for (int32_t i = 0; i < node->child_count; i++)
        room_tree_attach(t, join,
                         load_node(p, t, in, cuts, &cuts->nodes.at[node->first_child + i]));
    return join;
}

bool room_tree_load(pool *p, room_tree *t, const instance *in, const plan *from) {
    pool *scratch = pool_open(p);
    cut_tree cuts = {0};
    bool can_cut = true;
    t->nodes.count = t->stocks.count = 0;
    for (int64_t s = 0; s < from->patterns.count; s++) {
        PUSH(p, t->stocks, from->patterns.at[s].stock);
        room_tree_join(p, t, in->stages.first == ANY_AXIS ? X : in->stages.first);
    }
    for (int32_t s = 0; s < from->patterns.count && can_cut; s++)
        if (from->patterns.at[s].count && (can_cut = cut_tree_build(scratch, &cuts, in, from, s)))
            room_tree_attach(t, s, load_node(p, t, in, &cuts, cuts.nodes.at));
    pool_close(scratch);
    return can_cut;
}

static void place(pool *p, const room_tree *t, int32_t index, const length corner[2], plan *out) {
    const tree_node *node = &t->nodes.at[index];
    length at[2] = {corner[X], corner[Y]};
    if (node->item >= 0)
        plan_place(p, out, node->item, at, node->rotated);
    for (int32_t child = node->first; child != NO_NODE; child = t->nodes.at[child].next) {
        place(p, t, child, at, out);
        at[node->axis] += t->nodes.at[child].size[node->axis];
    }
}

void room_tree_to_plan(pool *p, const room_tree *t, plan *out) {
    for (int32_t s = 0; s < t->stocks.count; s++)
        if (t->nodes.at[s].pieces) {
            plan_open(p, out, t->stocks.at[s], 1);
            place(p, t, s, (length[2]){0, 0}, out);
        }
    task_spend(p->task, 10 * t->nodes.count);
}
