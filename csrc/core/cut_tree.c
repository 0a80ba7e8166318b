#include "core/cut_tree.h"

#include <string.h>

enum { MOST_STAGES_TRIED = 8 }; /* one by one, before a tree may be as deep as the rule allows */

static int by_key(const void *left, const void *right) {
    const cut_part *a = left, *b = right;
    if (a->key != b->key)
        return ORDER(a->key, b->key);
    const length *p = a->placement.at, *q = b->placement.at;
    return p[X] != q[X] ? ORDER(p[X], q[X]) : ORDER(p[Y], q[Y]);
}

/* Gives a node one child for each run of parts that overlap along its axis. */
static void split(pool *p, cut_tree *tree, int32_t index) {
    cut_node node = tree->nodes.at[index];
    cut_part *parts = tree->parts.at + node.first_part;
    for (int32_t i = 0; i < node.part_count; i++)
        parts[i].key = parts[i].placement.at[node.axis];
    SORT(parts, node.part_count, by_key);
    node.first_child = (int32_t)tree->nodes.count;
    length reach = 0;
    for (int32_t i = 0; i < node.part_count; i++) {
        if (i == 0 || parts[i].key >= reach) {
            PUSH(p, tree->nodes,
                 (cut_node){.axis = !node.axis,
                            .stage = node.stage + 1,
                            .first_part = node.first_part + i});
            node.child_count++;
        }
        LAST(tree->nodes).part_count++;
        reach = MAX(reach, parts[i].key + parts[i].size[node.axis]);
    }
    tree->nodes.at[index] = node;
}

static bool split_all(pool *p, cut_tree *tree, int first_axis) {
    tree->nodes.count = 0;
    PUSH(p, tree->nodes,
         (cut_node){.axis = first_axis, .stage = 1, .part_count = (int32_t)tree->parts.count});
    split(p, tree, 0);
    for (int32_t i = 1; i < tree->nodes.count; i++) {
        if (tree->nodes.at[i].part_count == 1)
            continue;
        split(p, tree, i);
        /* Its parent found no cut across it, and now there is none along it. */
        if (tree->nodes.at[i].child_count == 1)
            return false;
    }
    return true;
}

static void measure(cut_tree *tree) {
    for (int64_t i = tree->nodes.count - 1; i >= 0; i--) {
        cut_node *node = &tree->nodes.at[i];
        int along = node->axis;
        if (i > 0 && node->part_count == 1)
            for (int a = X; a <= Y; a++)
                node->size[a] = tree->parts.at[node->first_part].size[a];
        for (int32_t c = 0; c < node->child_count; c++) {
            const length *child = tree->nodes.at[node->first_child + c].size;
            node->size[along] += child[along];
            node->size[!along] = MAX(node->size[!along], child[!along]);
        }
    }
}

static int by_thickness(const void *left, const void *right) {
    const cut_node *a = left, *b = right;
    length first = a->size[a->axis], second = b->size[b->axis];
    return first != second ? ORDER(second, first) : ORDER(a->first_part, b->first_part);
}

/* The first of `count` children as a node. Neighbours that are as thick, and so leave the same
 * waste, come with it inside one strip, so that a single cut parts them all from one offcut. */
static cut_node bundle(const cut_node *parent, length room, const cut_node *children, int32_t count,
                       stage_rule stages, int32_t *taken) {
    cut_node strip = *children;
    int across = strip.axis;
    bool allowed = !stages.limit || parent->stage + 2 <= stages.limit;
    for (*taken = 1; allowed && strip.size[across] < room && *taken < count; ++*taken) {
        const cut_node *next = &children[*taken];
        /* Two more stages are known to be affordable only for single items. */
        if (next->size[across] != strip.size[across] ||
            (stages.limit && (children->child_count || next->child_count)))
            break;
        strip.size[!across] += next->size[!across];
        strip.part_count += next->part_count;
    }
    return strip;
}

/* Rebuilds the tree with each node's children from the thickest to the thinnest, and bundled. Until
 * its turn comes, a node's children are still a range of the old nodes. */
static void regroup(pool *p, cut_tree *tree, const length sheet[2], stage_rule stages) {
    RESERVE(p, tree->old_nodes, tree->nodes.count);
    cut_node *old =
        memcpy(tree->old_nodes.at, tree->nodes.at, (size_t)tree->nodes.count * sizeof *old);
    tree->nodes.count = 1;
    for (int64_t i = 0; i < tree->nodes.count; i++) {
        cut_node node = tree->nodes.at[i], *children = old + node.first_child;
        int32_t first = (int32_t)tree->nodes.count;
        if (node.child_count && children->axis == node.axis) {
            /* A bundle's one child is the row of its members. */
            PUSH(p, tree->nodes, node);
            LAST(tree->nodes).axis = !node.axis;
        } else {
            SORT(children, node.child_count, by_thickness);
            length room = i ? node.size[!node.axis] : sheet[!node.axis];
            for (int32_t c = 0, taken; c < node.child_count; c += taken) {
                cut_node child =
                    bundle(&node, room, children + c, node.child_count - c, stages, &taken);
                if (taken > 1) {
                    child.first_child = node.first_child + c;
                    child.child_count = taken;
                }
                PUSH(p, tree->nodes, child);
            }
        }
        tree->nodes.at[i].first_child = first;
        tree->nodes.at[i].child_count = (int32_t)tree->nodes.count - first;
        for (int64_t c = first; c < tree->nodes.count; c++)
            tree->nodes.at[c].stage = node.stage + 1;
    }
}

/* Positions the nodes and counts the cuts. False if a stage is beyond the rule. */
static bool arrange(cut_tree *tree, const length sheet[2], stage_rule stages) {
    tree->nodes.at[0].room[X] = sheet[X];
    tree->nodes.at[0].room[Y] = sheet[Y];
    tree->largest_offcut = tree->cuts = tree->stages = 0;
    for (int64_t i = 0; i < tree->nodes.count; i++) {
        const cut_node *node = &tree->nodes.at[i];
        int along = node->axis;
        int64_t waste = (int64_t)(node->room[along] - node->size[along]) * node->room[!along];
        tree->largest_offcut = MAX(tree->largest_offcut, waste);
        tree->cuts += MAX(node->child_count - 1, 0) + (waste > 0);
        tree->strip = i ? tree->strip : waste;
        tree->stages = MAX(tree->stages, node->child_count ? node->stage : 0);
        length next = node->at[along];
        for (int32_t c = 0; c < node->child_count; c++) {
            cut_node *child = &tree->nodes.at[node->first_child + c];
            child->at[along] = next;
            child->at[!along] = node->at[!along];
            child->room[along] = child->size[along];
            child->room[!along] = node->room[!along];
            next += child->size[along];
            if (!stage_allows(stages, node->stage, child->size[!along] == child->room[!along]))
                return false;
        }
    }
    return true;
}

static bool build_along(pool *p, cut_tree *tree, const length sheet[2], stage_rule stages,
                        int first_axis) {
    if (!split_all(p, tree, first_axis))
        return false;
    measure(tree);
    regroup(p, tree, sheet, stages);
    return fits_in(tree->nodes.at[0].size, sheet) && arrange(tree, sheet, stages);
}

/* On a tie, a first stage that cuts nothing would only raise the numbers of the others. */
static bool is_neater(const cut_tree *tree, int64_t offcut, int64_t cuts) {
    const cut_node *root = tree->nodes.at;
    if (tree->largest_offcut != offcut)
        return tree->largest_offcut > offcut;
    bool first_cuts = root->child_count > 1 || root->size[root->axis] < root->room[root->axis];
    return tree->cuts != cuts ? tree->cuts < cuts : first_cuts;
}

static void load_parts(pool *p, cut_tree *tree, const instance *in, const plan *pl, int64_t index) {
    const pattern *source = &pl->patterns.at[index];
    tree->parts.count = 0;
    RESERVE(p, tree->parts, source->count + 1); /* not null even for an empty pattern */
    for (int64_t i = 0; i < source->count; i++) {
        cut_part part = {.placement = pl->placements.at[source->first + i]};
        oriented_size(&in->items[part.placement.item], part.placement.rotated, part.size);
        PUSH(p, tree->parts, part);
    }
}

bool cut_tree_build(pool *p, cut_tree *tree, const instance *in, const plan *pl, int64_t index) {
    const length *sheet = in->stocks[pl->patterns.at[index].stock].size;
    load_parts(p, tree, in, pl, index);
    if (in->stages.first != ANY_AXIS)
        return build_along(p, tree, sheet, in->stages, in->stages.first);
    if (!build_along(p, tree, sheet, in->stages, X))
        return build_along(p, tree, sheet, in->stages, Y);
    int64_t offcut = tree->largest_offcut, cuts = tree->cuts;
    if (build_along(p, tree, sheet, in->stages, Y) && is_neater(tree, offcut, cuts))
        return true;
    return build_along(p, tree, sheet, in->stages, X);
}

static bool is_easier(const cut_tree *tree, const cut_tree *other, bool for_strip) {
    if (for_strip && tree->strip != other->strip)
        return tree->strip > other->strip;
    if (tree->stages != other->stages)
        return tree->stages < other->stages;
    return tree->cuts != other->cuts ? tree->cuts < other->cuts
                                     : is_neater(tree, other->largest_offcut, other->cuts);
}

static bool build_easiest(pool *p, cut_tree *tree, const length sheet[2], stage_rule stages,
                          bool for_strip) {
    if (stages.first != ANY_AXIS)
        return build_along(p, tree, sheet, stages, stages.first);
    if (!build_along(p, tree, sheet, stages, X))
        return build_along(p, tree, sheet, stages, Y);
    cut_tree along_x = *tree; /* only its figures are read */
    if (build_along(p, tree, sheet, stages, Y) && is_easier(tree, &along_x, for_strip))
        return true;
    return build_along(p, tree, sheet, stages, X);
}

bool cut_tree_build_neat(pool *p, cut_tree *tree, const instance *in, const plan *pl, int64_t index,
                         bool for_strip) {
    const length *sheet = in->stocks[pl->patterns.at[index].stock].size;
    int most = in->stages.limit ? in->stages.limit : MOST_STAGES_TRIED;
    load_parts(p, tree, in, pl, index);
    for (stage_rule rule = shallow_rule(in->stages); rule.limit < MIN(most, MOST_STAGES_TRIED);
         rule.limit++)
        if (build_easiest(p, tree, sheet, rule, for_strip))
            return true;
    return build_easiest(p, tree, sheet, in->stages, for_strip);
}
