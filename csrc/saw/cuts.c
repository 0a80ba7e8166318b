#include "saw/cuts.h"

#include "core/pieces.h"

typedef struct {
    pool *pool;
    const workload *load;
    const sheet *sheet;
    piece_tree tree;
} cutter;

typedef struct {
    int32_t index;        /* in the tree */
    bool is_untrimmed[2]; /* it still has the board's edges, as an item in it needs them */
} piece;

static int64_t size_of(const cutter *c, piece own, int axis) {
    return c->tree.pieces.at[own.index].size[axis];
}

static length true_size(const cutter *c, const node *leaf, int axis) {
    return c->load->problem->items.at[leaf->row].size[axis ^ leaf->rotated];
}

/* A leaf of the subtree that reaches into the trims of this axis, or null. */
static const node *tight_leaf(const cutter *c, const node *n, int axis) {
    for (const node *leaf = n; c->load->problem->has_tight_trim && leaf < n + n->span; leaf++)
        if (leaf->is_tight && true_size(c, leaf, axis) + c->load->problem->kerf > leaf->size[axis])
            return leaf;
    return NULL;
}

static void cut_edges(cutter *c, piece *own, int axis, int64_t near, int64_t far) {
    own->is_untrimmed[axis] = false;
    if (near)
        own->index =
            1 + piece_cut(c->pool, &c->tree, own->index, axis, near - c->load->problem->kerf, 0);
    if (far)
        own->index =
            piece_cut(c->pool, &c->tree, own->index, axis, size_of(c, *own, axis) - far, 0);
}

/* As soon as nothing in it needs the edges. A strip that does keeps what it can, in proportion. */
static void trim(cutter *c, const node *n, piece *own) {
    for (int axis = Y; axis >= X; axis--) {
        const length *edge = c->load->problem->trim[axis];
        const node *tight = own->is_untrimmed[axis] ? tight_leaf(c, n, axis) : NULL;
        if (own->is_untrimmed[axis] && !tight) {
            cut_edges(c, own, axis, edge[NEAR], edge[FAR]);
        } else if (tight && n->depth == STRIP_DEPTH) {
            int64_t spare = size_of(c, *own, axis) - true_size(c, tight, axis);
            int64_t near = spare * edge[NEAR] / (edge[NEAR] + edge[FAR]);
            cut_edges(c, own, axis, near, spare - near);
        }
    }
}

/* Cuts so much, with a kerf, off the near end. What is untrimmed along the axis goes whole. */
static piece take(cutter *c, const node *n, piece *rest, int64_t size) {
    int axis = axis_of(n);
    piece near = *rest;
    size -= c->load->problem->kerf;
    if (!rest->is_untrimmed[axis] && size < size_of(c, *rest, axis)) {
        int stage = stage_at(c->load, c->sheet, n->depth);
        near.index = piece_cut(c->pool, &c->tree, rest->index, axis, size, stage);
        rest->index = near.index + 1;
    }
    return near;
}

static void cut_node(cutter *c, node *n, piece own) {
    trim(c, n, &own);
    if (is_leaf(n)) {
        int32_t index =
            take(c, n, &own, true_size(c, n, axis_of(n)) + c->load->problem->kerf).index;
        c->tree.pieces.at[index].item = n->row;
        c->tree.pieces.at[index].rotated = n->rotated;
    }
    EACH_CHILD (child, n) {
        if (n->depth == 0 && child > n + 1 && c->load->head_gap)
            take(c, n, &own, c->load->head_gap);
        cut_node(c, child, take(c, n, &own, child->size[axis_of(n)]));
    }
}

static bool are_alike(const sheet *a, const sheet *b) {
    if (a->board != b->board || a->has_heads != b->has_heads || a->nodes.count != b->nodes.count)
        return false;
    for (const node *m = a->nodes.at, *n = b->nodes.at; m < a->nodes.at + a->nodes.count; m++, n++)
        if (m->row != n->row || m->depth != n->depth || m->rotated != n->rotated)
            return false;
    return true;
}

void write_sheets(pool *p, const workload *w, const sheet_list *sheets, g2p_solution *out) {
    cutter c = {pool_open(p), w, .tree = {w->problem}};
    for (int64_t k = 0; k < sheets->count; k++) {
        c.sheet = &sheets->at[k];
        int64_t copies = c.sheet->copies;
        while (k + 1 < sheets->count && are_alike(c.sheet, &sheets->at[k + 1]))
            copies += sheets->at[++k].copies;
        if (is_bare(c.sheet))
            continue;
        piece_tree_start(c.pool, &c.tree, c.sheet->board, copies);
        cut_node(&c, c.sheet->nodes.at, (piece){0, {true, true}});
        piece_tree_write(c.pool, &c.tree, out);
    }
    pool_close(c.pool);
}
