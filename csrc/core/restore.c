#include "core/restore.h"

#include "core/cut_tree.h"
#include "core/tight.h"

typedef struct {
    int64_t at[2], size[2];
    int64_t number;       /* see PIECE */
    bool is_untrimmed[2]; /* it still has the sheet's edges, as an item in it needs them */
} piece;

typedef struct {
    int32_t node;
    piece piece;
} visit;

typedef struct {
    pool *pool;
    const g2p_problem *problem;
    const normalised *from;
    g2p_solution *out;
    bool is_polished;
    cut_tree tree;
    LIST(visit) stack;
    int64_t layout, cuts;
    int64_t *row_left;  /* by row: copies not yet placed */
    int64_t *item_left; /* by item */
    int32_t *cursor;    /* by item: the place in `from->rows` of the row in use */
    int64_t *on_sheet;  /* by item: zero between uses */
} restorer;

static void add_row(restorer *r, int table_index, int64_t row[COLUMN_COUNT], const piece *of) {
    row[G2P_LAYOUT] = r->layout;
    row[G2P_X] = of->at[X];
    row[G2P_Y] = of->at[Y];
    row[G2P_WIDTH] = of->size[X];
    row[G2P_HEIGHT] = of->size[Y];
    row[PIECE] = of->number;
    solution_add(r->out, table_index, row);
}

/* Cuts `size` off the near end of a piece and returns it. The piece becomes what the blade leaves
 * beyond, which may be nothing. */
static piece cut_off(restorer *r, piece *rest, int axis, int64_t size, int stage) {
    int64_t row[COLUMN_COUNT] = {
        [G2P_STAGE] = stage, [G2P_DIRECTION] = axis, [G2P_POSITION] = rest->at[axis] + size};
    add_row(r, G2P_CUTS, row, rest);
    piece near = *rest;
    near.size[axis] = size;
    near.number = 2 * r->cuts + 1;
    rest->at[axis] += size + r->problem->kerf;
    rest->size[axis] -= size + r->problem->kerf;
    rest->number = 2 * r->cuts++ + 2;
    return near;
}

static piece take(restorer *r, piece *rest, int axis, int64_t size, int stage) {
    if (size < rest->size[axis])
        return cut_off(r, rest, axis, size, stage);
    piece whole = *rest;
    rest->size[axis] = 0;
    return whole;
}

/* Of a part as it lies. */
static length true_size(const restorer *r, const placement *part, int axis) {
    int32_t row = r->from->rows[r->from->first_row[part->item]];
    bool is_turned;
    item_within_trims(r->problem, row, &is_turned);
    return r->problem->items.at[row].size[axis ^ (part->rotated || is_turned)];
}

/* Whether an item in the node is longer than the engines took it to be. */
static bool overhangs(const restorer *r, const cut_node *node, int axis) {
    for (int32_t k = 0; r->problem->has_tight_trim && k < node->part_count; k++) {
        const cut_part *part = &r->tree.parts.at[node->first_part + k];
        if (true_size(r, &part->placement, axis) > part->size[axis] - r->problem->kerf)
            return true;
    }
    return false;
}

static void cut_edges(restorer *r, piece *rest, int axis, int64_t near, int64_t far) {
    rest->is_untrimmed[axis] = false;
    if (near)
        cut_off(r, rest, axis, near - r->problem->kerf, 0);
    if (far)
        *rest = cut_off(r, rest, axis, rest->size[axis] - far, 0);
}

/* Trims a piece as soon as nothing in it overhangs. An item that does keeps what it can, in
 * proportion. */
static void trim(restorer *r, const cut_node *node, piece *rest) {
    for (int axis = Y; axis >= X; axis--) {
        const length *edge = r->problem->trim[axis];
        if (!rest->is_untrimmed[axis])
            continue;
        if (!overhangs(r, node, axis)) {
            cut_edges(r, rest, axis, edge[NEAR], edge[FAR]);
        } else if (node->child_count == 0) {
            const placement *part = &r->tree.parts.at[node->first_part].placement;
            int64_t spare = rest->size[axis] - true_size(r, part, axis);
            int64_t near = spare * edge[NEAR] / (edge[NEAR] + edge[FAR]);
            cut_edges(r, rest, axis, near, spare - near);
        }
    }
}

static void place(restorer *r, const placement *part, const piece *at, int64_t copies) {
    int32_t *cursor = &r->cursor[part->item];
    while (r->row_left[r->from->rows[*cursor]] == 0)
        ++*cursor;
    int32_t item_row = r->from->rows[*cursor];
    r->row_left[item_row] -= copies;
    bool is_turned;
    item_within_trims(r->problem, item_row, &is_turned);
    int64_t row[COLUMN_COUNT] = {[G2P_ITEM] = item_row,
                                 [G2P_ROTATED] = part->rotated || is_turned,
                                 [G2P_PROFIT] = r->problem->items.at[item_row].profit};
    add_row(r, G2P_PLACEMENTS, row, at);
}

/* A node that overhangs takes all of its piece. */
static int64_t real_size(const restorer *r, const cut_node *node, const piece *in, int axis) {
    return overhangs(r, node, axis) ? in->size[axis] : (int64_t)node->size[axis] - r->problem->kerf;
}

/* All of a piece's own cuts come first, then its strips in turn: the order of work at a saw. */
static void saw(restorer *r, visit v, int64_t copies) {
    const cut_node *node = &r->tree.nodes.at[v.node];
    int axis = node->axis;
    trim(r, node, &v.piece);
    if (node->child_count == 0 && node->part_count == 1) {
        piece part = take(r, &v.piece, axis, real_size(r, node, &v.piece, axis), node->stage);
        place(r, &r->tree.parts.at[node->first_part].placement, &part, copies);
    }
    RESERVE(r->pool, r->stack, r->stack.count + node->child_count);
    r->stack.count += node->child_count;
    for (int32_t c = 0; c < node->child_count; c++) {
        int32_t child = node->first_child + c;
        int64_t size = real_size(r, &r->tree.nodes.at[child], &v.piece, axis);
        r->stack.at[r->stack.count - 1 - c] =
            (visit){child, take(r, &v.piece, axis, size, node->stage)};
    }
    if (v.piece.size[axis] > 0)
        add_row(r, G2P_OFFCUTS, (int64_t[COLUMN_COUNT]){0}, &v.piece);
}

static void add_layout(restorer *r, int stock_index, int64_t copies) {
    int32_t stock_row = r->from->stock_row[stock_index];
    const stock *sheet = &r->problem->stocks.at[stock_row];
    solution_add(r->out, G2P_LAYOUTS,
                 (int64_t[COLUMN_COUNT]){[G2P_STOCK] = stock_row,
                                         [G2P_COPIES] = copies,
                                         [G2P_WIDTH] = sheet->size[X],
                                         [G2P_HEIGHT] = sheet->size[Y]});
    r->cuts = 0;
    PUSH(r->pool, r->stack,
         (visit){0, {.size = {sheet->size[X], sheet->size[Y]}, .is_untrimmed = {true, true}}});
    while (r->stack.count)
        saw(r, POP(r->stack), copies);
    r->layout++;
}

/* How many of the next copies can draw each item from one row; 1 if even one cannot. */
static int64_t copies_alike(restorer *r, int64_t copies) {
    const cut_part *parts = r->tree.parts.at;
    for (int64_t i = 0; i < r->tree.parts.count; i++) {
        int32_t it = parts[i].placement.item;
        while (r->row_left[r->from->rows[r->cursor[it]]] == 0)
            r->cursor[it]++;
        int64_t supply = r->row_left[r->from->rows[r->cursor[it]]] / ++r->on_sheet[it];
        copies = MIN(copies, supply);
    }
    for (int64_t i = 0; i < r->tree.parts.count; i++)
        r->on_sheet[parts[i].placement.item] = 0;
    return MAX(copies, 1);
}

static bool add_pattern(restorer *r, const plan *pl, int64_t index) {
    const pattern *source = &pl->patterns.at[index];
    for (int64_t i = 0; i < source->count; i++)
        if ((r->item_left[pl->placements.at[source->first + i].item] -= source->copies) < 0)
            return false;
    const instance *in = &r->from->instance;
    bool is_last = index == pl->patterns.count - 1;
    if (r->is_polished ? !cut_tree_build_neat(r->pool, &r->tree, in, pl, index, is_last)
                       : !cut_tree_build(r->pool, &r->tree, in, pl, index))
        return false;
    for (int64_t left = source->copies; left > 0;) {
        int64_t copies = copies_alike(r, left);
        add_layout(r, source->stock, copies);
        left -= copies;
    }
    return true;
}

static void add_unplaced(restorer *r, int usual_reason) {
    for (int64_t row = 0; row < r->problem->items.count; row++) {
        if (r->row_left[row] == 0)
            continue;
        bool is_turned;
        item it = item_within_trims(r->from->problem, row, &is_turned);
        int reason = problem_obstacle(r->from->problem, &it);
        if (reason < 0)
            reason = usual_reason;
        solution_add(r->out, G2P_UNPLACED,
                     (int64_t[COLUMN_COUNT]){
                         [G2P_ITEM] = row, [G2P_COPIES] = r->row_left[row], [G2P_REASON] = reason});
    }
}

bool restore(pool *p, const g2p_problem *problem, const normalised *from, const plan *pl,
             int usual_reason, bool is_polished, g2p_solution *out) {
    const instance *in = &from->instance;
    restorer r = {
        .pool = p, .problem = problem, .from = from, .out = out, .is_polished = is_polished};
    r.row_left = NEW(p, int64_t, problem->items.count);
    r.item_left = NEW(p, int64_t, in->item_count);
    r.on_sheet = NEW(p, int64_t, in->item_count);
    r.cursor = COPY(p, from->first_row, in->item_count);
    for (int64_t row = 0; row < problem->items.count; row++)
        r.row_left[row] = problem->items.at[row].count;
    for (int i = 0; i < in->item_count; i++)
        r.item_left[i] = in->items[i].count;
    solution_start(out);
    for (int64_t i = 0; i < pl->patterns.count; i++)
        if (!add_pattern(&r, pl, i))
            return false;
    add_unplaced(&r, usual_reason);
    return true;
}
