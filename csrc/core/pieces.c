#include "core/pieces.h"

#include <string.h>

#include "core/map.h"

int32_t piece_cut(pool *p, piece_tree *tree, int32_t index, int axis, int64_t size, int stage) {
    tree_piece *whole = &tree->pieces.at[index], near = {.parent = index, NO_ROW, .item = NO_ROW};
    whole->near = (int32_t)tree->pieces.count;
    whole->stage = stage;
    whole->axis = axis;
    memcpy(near.at, whole->at, sizeof near.at);
    memcpy(near.size, whole->size, sizeof near.size);
    tree_piece far = near;
    near.size[axis] = size;
    far.at[axis] += size + tree->problem->kerf;
    far.size[axis] -= size + tree->problem->kerf;
    PUSH(p, tree->pieces, near);
    PUSH(p, tree->pieces, far);
    return (int32_t)tree->pieces.count - 2;
}

void piece_tree_start(pool *p, piece_tree *tree, int64_t stock_row, int64_t copies) {
    const length *size = tree->problem->stocks.at[stock_row].size;
    tree->stock = stock_row;
    tree->copies = copies;
    tree->pieces.count = 0;
    PUSH(p, tree->pieces, (tree_piece){{0, 0}, {size[X], size[Y]}, NO_ROW, NO_ROW, .item = NO_ROW});
}

/* A roll is as long as its layout says. */
static void begin_layout(pool *p, piece_tree *tree, int64_t layout) {
    int64_t cells[COLUMN_COUNT];
    solution_row(tree->from, G2P_LAYOUTS, layout, cells);
    piece_tree_start(p, tree, cells[G2P_STOCK], cells[G2P_COPIES]);
    for (int a = X; a <= Y; a++)
        tree->pieces.at->size[a] = cells[G2P_WIDTH + a];
}

static int32_t make_cut(pool *p, piece_tree *tree, const int64_t cut[COLUMN_COUNT]) {
    int axis = (int)cut[G2P_DIRECTION];
    return piece_cut(p, tree, (int32_t)cut[PIECE], axis, cut[G2P_POSITION] - cut[G2P_X + axis],
                     (int)cut[G2P_STAGE]);
}

void piece_tree_read(pool *p, piece_tree *tree, int64_t layout) {
    int64_t cells[COLUMN_COUNT];
    begin_layout(p, tree, layout);
    while (solution_in_layout(tree->from, G2P_CUTS, tree->next_cut, layout)) {
        solution_row(tree->from, G2P_CUTS, tree->next_cut++, cells);
        make_cut(p, tree, cells);
    }
    while (solution_in_layout(tree->from, G2P_PLACEMENTS, tree->next_placement, layout)) {
        solution_row(tree->from, G2P_PLACEMENTS, tree->next_placement++, cells);
        tree->pieces.at[cells[PIECE]].item = (int32_t)cells[G2P_ITEM];
        tree->pieces.at[cells[PIECE]].rotated = cells[G2P_ROTATED];
    }
}

typedef struct {
    int32_t index;  /* in the tree */
    int64_t number; /* see PIECE */
} visit;

typedef struct {
    pool *pool;
    const piece_tree *tree;
    g2p_solution *out;
    int64_t layout, cuts;
    LIST(visit) waiting;
} writer;

static void add_row(writer *w, int table_index, int64_t cells[COLUMN_COUNT], visit v) {
    const tree_piece *own = &w->tree->pieces.at[v.index];
    cells[G2P_LAYOUT] = w->layout;
    cells[PIECE] = v.number;
    for (int a = X; a <= Y; a++) {
        cells[G2P_X + a] = own->at[a];
        cells[G2P_WIDTH + a] = own->size[a];
    }
    solution_add(w->out, table_index, cells);
}

/* What a trim takes off is no offcut. */
static void write_leaf(writer *w, visit v) {
    const tree_piece *pieces = w->tree->pieces.at, *own = &pieces[v.index];
    bool is_trim = own->parent != NO_ROW && pieces[own->parent].stage == 0;
    if (own->item != NO_ROW) {
        int64_t cells[COLUMN_COUNT] = {[G2P_ITEM] = own->item,
                                       [G2P_ROTATED] = own->rotated,
                                       [G2P_PROFIT] = w->tree->problem->items.at[own->item].profit};
        add_row(w, G2P_PLACEMENTS, cells, v);
    } else if (!is_trim && own->size[X] > 0 && own->size[Y] > 0) {
        add_row(w, G2P_OFFCUTS, (int64_t[COLUMN_COUNT]){0}, v);
    }
}

/* Makes the run of parallel cuts that begins at a piece, and leaves its strips waiting. */
static void write_cuts(writer *w, visit v) {
    const tree_piece *pieces = w->tree->pieces.at, *first = &pieces[v.index];
    int64_t from = w->waiting.count;
    for (const tree_piece *own = first;
         own->near != NO_ROW && own->stage == first->stage && own->axis == first->axis;
         own = &pieces[v.index]) {
        int64_t cells[COLUMN_COUNT] = {[G2P_STAGE] = own->stage,
                                       [G2P_DIRECTION] = own->axis,
                                       [G2P_POSITION] =
                                           own->at[own->axis] + pieces[own->near].size[own->axis]};
        add_row(w, G2P_CUTS, cells, v);
        PUSH(w->pool, w->waiting, (visit){own->near, 2 * w->cuts + 1});
        v = (visit){own->near + 1, 2 * w->cuts++ + 2};
    }
    PUSH(w->pool, w->waiting, v);
    for (visit *a = w->waiting.at + from, *b = &LAST(w->waiting); a < b; a++, b--) {
        visit earlier = *a;
        *a = *b;
        *b = earlier;
    }
}

void piece_tree_write(pool *p, const piece_tree *tree, g2p_solution *out) {
    writer w = {p, tree, out, solution_rows(out, G2P_LAYOUTS)};
    int64_t cells[COLUMN_COUNT] = {[G2P_STOCK] = tree->stock,
                                   [G2P_COPIES] = tree->copies,
                                   [G2P_WIDTH] = tree->pieces.at->size[X],
                                   [G2P_HEIGHT] = tree->pieces.at->size[Y]};
    solution_add(out, G2P_LAYOUTS, cells);
    PUSH(p, w.waiting, (visit){0, 0});
    while (w.waiting.count) {
        visit v = POP(w.waiting);
        if (tree->pieces.at[v.index].near == NO_ROW)
            write_leaf(&w, v);
        else
            write_cuts(&w, v);
    }
    pool_free(p, w.waiting.at);
}

static uint64_t key_of(const int64_t at[2], const int64_t size[2]) {
    uint64_t key = 0;
    for (int a = X; a <= Y; a++)
        key = scramble(scramble(key + (uint64_t)at[a]) + (uint64_t)size[a] + 1);
    return key;
}

static void note_piece(pool *p, const piece_tree *tree, map *known, int32_t index) {
    const tree_piece *own = &tree->pieces.at[index];
    *map_entry(p, known, key_of(own->at, own->size)) = index;
}

/* The checker compares the rectangles themselves, so a clash of keys cannot pass. */
static bool find_piece(const map *known, g2p_solution *s, int table_index, int64_t row,
                       int64_t cells[COLUMN_COUNT]) {
    solution_row(s, table_index, row, cells);
    cells[PIECE] = map_get(known, key_of(&cells[G2P_X], &cells[G2P_WIDTH]));
    s->tables[table_index].columns[PIECE][row] = cells[PIECE];
    return cells[PIECE] != ABSENT;
}

bool number_pieces(pool *p, const g2p_problem *problem, g2p_solution *s) {
    piece_tree tree = {problem, s};
    int64_t cells[COLUMN_COUNT];
    for (int64_t layout = 0; layout < solution_rows(s, G2P_LAYOUTS); layout++) {
        map known = {0};
        begin_layout(p, &tree, layout);
        note_piece(p, &tree, &known, 0);
        while (solution_in_layout(s, G2P_CUTS, tree.next_cut, layout)) {
            if (!find_piece(&known, s, G2P_CUTS, tree.next_cut++, cells))
                return false;
            int32_t near = make_cut(p, &tree, cells);
            note_piece(p, &tree, &known, near);
            note_piece(p, &tree, &known, near + 1);
        }
        while (solution_in_layout(s, G2P_PLACEMENTS, tree.next_placement, layout))
            if (!find_piece(&known, s, G2P_PLACEMENTS, tree.next_placement++, cells))
                return false;
        pool_free(p, known.slots);
    }
    return true;
}
