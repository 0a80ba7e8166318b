#include "saw/tree.h"

#include <math.h>
#include <string.h>

enum { WORK_PER_NODE = 14 };

typedef struct {
    const workload *load;
    sheet *sheet;
    const board *board;
    double time, leftovers, used_area;
} gauge;

bool may_have_heads(const workload *w, bool has_heads) {
    if (has_heads)
        return w->problem->stages.first != Y && !w->problem->rules[G2P_NO_HEAD_CUTS];
    return w->problem->stages.first != X || w->problem->stages.limit != 1;
}

/* The least waste that a node may have along its axis, unless it has none. */
static int64_t least_waste(const workload *w, int depth) {
    return MAX(w->waste_gap, depth >= CROSSCUT_PIECE ? w->problem->rules[G2P_RECUT_TRIM] : 0);
}

static bool may_lack_waste(const workload *w, const node *n) {
    return is_leaf(n) || n->depth < CROSSCUT_PIECE || !w->problem->rules[G2P_RECUT_TRIM];
}

/* How thick a node must be. If that leaves one child too little waste, all children get enough. */
static int64_t thickness_of(const workload *w, node *n) {
    int across = !axis_of(n);
    int64_t gap = least_waste(w, n->depth + 1), longest = 0, least = 0;
    EACH_CHILD (child, n) {
        longest = MAX(longest, child->size[across]);
        least = MAX(least, child->size[across] + (may_lack_waste(w, child) ? 0 : gap));
    }
    EACH_CHILD (child, n)
        if (least > child->size[across] && least < child->size[across] + gap)
            return longest + gap;
    return least;
}

/* From the leaves up. */
static bool find_sizes(const gauge *g) {
    const sheet *s = g->sheet;
    for (node *n = &LAST(s->nodes); n >= s->nodes.at; n--) {
        if (is_leaf(n))
            continue;
        int along = axis_of(n);
        int64_t gap = n->depth ? 0 : g->load->head_gap, run = is_bare(s) ? 0 : -gap;
        EACH_CHILD (child, n)
            run += child->size[along] + gap;
        int64_t thickness = !n->depth || (n->depth == SECTION && !s->has_heads)
                                ? g->board->size[!along]
                                : thickness_of(g->load, n);
        if (run > g->board->size[along] || thickness > g->board->size[!along])
            return false;
        n->size[along] = (length)run;
        n->size[!along] = (length)thickness;
    }
    return true;
}

static bool keeps_stages(const gauge *g, const node *n, int64_t cuts) {
    stage_rule rule = g->load->problem->stages;
    int stage = stage_at(g->load, g->sheet, n->depth);
    if (!cuts || !rule.limit || stage <= rule.limit)
        return true;
    bool has_one_item = n->span <= 2;
    return stage == rule.limit + 1 && !rule.exact && has_one_item;
}

static bool keeps_waste(const gauge *g, const node *n, int64_t waste) {
    if (!waste)
        return may_lack_waste(g->load, n);
    int across = !axis_of(n);
    return waste >= least_waste(g->load, n->depth) &&
           n->size[across] >= MIN(g->load->waste_gap, g->board->size[across]);
}

/* The edges that it takes are its strip's, so it can share that only with its equals. */
static bool may_be_tight_in(const node *n, const node *parent) {
    if (n->depth != CROSSCUT_PIECE)
        return n->depth == STRIP_DEPTH;
    for (const node *other = parent + 1; other < parent + parent->span; other++)
        if (other->row != n->row || other->rotated != n->rotated)
            return false;
    return parent->span > 2 && parent->size[Y] == n->size[Y];
}

/* The pieces with items that come off a node. An edge that is still on it takes a cut too. */
static int64_t pieces_from(const gauge *g, const node *n, int64_t children, int64_t waste) {
    int along = axis_of(n);
    bool has_edges = g->board->untrimmed[along] > g->board->size[along];
    if (is_leaf(n))
        return waste || (n->depth == STRIP_DEPTH && !g->sheet->has_heads && has_edges);
    if (n->depth == 0)
        return children > 1 || waste ? children : 0;
    bool is_its_item = n->depth == SECTION && n->span == 2 && !waste && !has_edges;
    return is_its_item && g->sheet->has_heads ? 0 : children;
}

/* From the root down. The node is cut from a piece of this length, which could grow to `most`. */
static bool visit(gauge *g, node *n, int64_t piece, const length most[2]) {
    int along = axis_of(n);
    int64_t waste = piece - n->size[along], children = 0;
    n->room[along] = most[along] - n->size[along];
    n->room[!along] = most[!along];
    EACH_CHILD (child, n) {
        length its_most[2] = {most[X], most[Y]};
        its_most[along] = child->size[along] + n->room[along];
        if ((child->is_tight && !may_be_tight_in(child, n)) ||
            !visit(g, child, n->size[!along], its_most))
            return false;
        children++;
    }
    if (!keeps_waste(g, n, waste) || !keeps_stages(g, n, MAX(children - 1, 0) + (waste > 0)))
        return false;
    double each = n->depth < CROSSCUT_PIECE ? g->load->cut_time : g->load->recut_time;
    double leftover = (double)waste * n->size[!along];
    g->time += each * (double)pieces_from(g, n, children, waste);
    g->leftovers += waste ? leftover * sqrt(leftover) : 0;
    g->used_area += is_leaf(n) ? (double)area_of(n->size) : 0;
    return true;
}

bool sheet_measure(pool *p, const workload *w, sheet *s) {
    gauge g = {w, s, &w->boards[s->board], w->cycle_time};
    node *root = s->nodes.at;
    task_spend(p->task, WORK_PER_NODE * s->nodes.count);
    if (is_bare(s)) {
        memcpy(root->room, g.board->size, sizeof root->room);
        s->time = w->cycle_time;
        s->free_area = s->leftovers = g.board->area;
        return true;
    }
    if (!find_sizes(&g) || !visit(&g, root, g.board->size[X], g.board->size))
        return false;
    s->time = g.time;
    s->free_area = g.board->area - g.used_area;
    s->leftovers = g.leftovers / sqrt(g.board->area);
    return true;
}

static node inner_node(int depth) {
    return (node){NO_ROW, NO_ROW, 1, .depth = (uint8_t)depth};
}

void sheet_start(pool *p, const workload *w, sheet *s, int32_t board_row, int64_t copies,
                 bool has_heads) {
    s->nodes.count = 0;
    PUSH(p, s->nodes, inner_node(0));
    s->board = board_row;
    s->copies = copies;
    s->has_heads = has_heads;
    sheet_measure(p, w, s);
}

static void copy_head(pool *p, sheet *to, const sheet *from, int64_t nodes) {
    RESERVE(p, to->nodes, nodes);
    sheet copy = *from;
    copy.nodes = to->nodes;
    *to = copy;
}

void sheet_copy(pool *p, sheet *to, const sheet *from) {
    copy_head(p, to, from, from->nodes.count);
    to->nodes.count = from->nodes.count;
    memcpy(to->nodes.at, from->nodes.at, (size_t)from->nodes.count * sizeof(node));
}

bool size_on_board(const unit *u, bool rotated, const board *b, length size[2]) {
    for (int a = X; a <= Y; a++) {
        length own = u->size[a ^ rotated];
        if (own > (u->may_be_tight[rotated] ? b->untrimmed[a] : b->size[a]))
            return false;
        size[a] = MIN(own, b->size[a]);
    }
    return !rotated || u->may_rotate;
}

node leaf_of(const workload *w, const sheet *s, int32_t row, bool rotated, int depth) {
    node leaf = {w->unit_of[row], row, 1, .depth = (uint8_t)depth, rotated};
    for (int a = X; a <= Y; a++) {
        length own = w->problem->items.at[row].size[a ^ rotated] + w->problem->kerf;
        leaf.size[a] = MIN(own, w->boards[s->board].size[a]);
        leaf.is_tight |= leaf.size[a] < own;
    }
    return leaf;
}

/* Appends a unit as nodes of this depth, within as many inner nodes as it needs. */
static void append_unit(const workload *w, sheet *s, const unit *u, bool rotated, int depth) {
    bool lies_across = u->member_count > 1 && (u->axis ^ rotated) != (depth - 1) % 2;
    if (depth == SECTION || lies_across) {
        int64_t wrapper = s->nodes.count++;
        s->nodes.at[wrapper] = inner_node(depth);
        append_unit(w, s, u, rotated, depth + 1);
        s->nodes.at[wrapper].span = (int32_t)(s->nodes.count - wrapper);
        return;
    }
    for (int32_t k = 0; k < u->member_count; k++)
        s->nodes.at[s->nodes.count++] =
            leaf_of(w, s, w->members.at[u->first_member + k], rotated, depth);
}

void sheet_with_unit(pool *p, const workload *w, const sheet *from, int32_t at, int32_t unit_index,
                     bool rotated, sheet *to) {
    const unit *u = &w->units.at[unit_index];
    const node *host = &from->nodes.at[at];
    int64_t end = at + host->span, rest = from->nodes.count - end;
    copy_head(p, to, from, from->nodes.count + u->member_count + 3);
    memcpy(to->nodes.at, from->nodes.at, (size_t)end * sizeof(node));
    to->nodes.count = end;
    if (is_leaf(host)) {
        to->nodes.at[at] = inner_node(host->depth);
        to->nodes.at[to->nodes.count++] = *host;
        LAST(to->nodes).depth++;
    }
    append_unit(w, to, u, rotated, host->depth + 1);
    int32_t added = (int32_t)(to->nodes.count - end);
    for (int32_t k = 0; k <= at; k++)
        to->nodes.at[k].span += k + to->nodes.at[k].span > at ? added : 0;
    memcpy(to->nodes.at + to->nodes.count, from->nodes.at + end, (size_t)rest * sizeof(node));
    to->nodes.count += rest;
}

/* Moves what is left of a subtree to `to`, which is not behind it, and returns its end there. */
static node *keep(node *n, node *to) {
    node own = *n, *end = to + 1;
    if (is_leaf(&own)) {
        *to = own;
        return own.row == NO_ROW ? to : end;
    }
    for (node *child = n + 1, *next; child < n + own.span; child = next) {
        next = child + child->span;
        end = keep(child, end);
    }
    if (end == to + 1 && own.depth)
        return to;
    if (end == to + 2 && own.depth >= STRIP_DEPTH) {
        *to = to[1];
        to->depth = own.depth;
        return to + 1;
    }
    *to = own;
    to->span = (int32_t)(end - to);
    return end;
}

void sheet_prune(sheet *s) {
    s->nodes.count = keep(s->nodes.at, s->nodes.at) - s->nodes.at;
}
