#include "run/seed.h"

#include "core/cut_tree.h"
#include "core/tight.h"

enum { LEFT_OUT = -1 };

typedef struct {
    pool *pool;
    const normalised *normalised;
    bool is_transposed;
    const g2p_solution *from;
    int32_t *item_of, *stock_of; /* by the problem's rows */
    int64_t *items_left, *sheets_left;
    int64_t next_placement;
    plan loose; /* one sheet, as it lies in the given plan */
    cut_tree tree;
} seeder;

static int32_t *all_left_out(pool *p, int64_t count) {
    int32_t *places = NEW(p, int32_t, count);
    for (int64_t k = 0; k < count; k++)
        places[k] = LEFT_OUT;
    return places;
}

static void index_rows(seeder *s) {
    const normalised *n = s->normalised;
    const instance *in = &n->instance;
    s->item_of = all_left_out(s->pool, n->problem->items.count);
    s->stock_of = all_left_out(s->pool, n->problem->stocks.count);
    s->items_left = NEW(s->pool, int64_t, in->item_count);
    s->sheets_left = NEW(s->pool, int64_t, in->stock_count);
    for (int32_t i = 0; i < in->item_count; i++)
        for (const int32_t *row = n->rows + n->first_row[i]; s->items_left[i] < in->items[i].count;
             row++) {
            s->item_of[*row] = i;
            s->items_left[i] += n->problem->items.at[*row].count;
        }
    for (int32_t k = 0; k < in->stock_count; k++) {
        s->stock_of[n->stock_row[k]] = k;
        s->sheets_left[k] = in->stocks[k].count;
    }
}

/* Sizes are multiples of the unit, so rounding places down keeps items apart. */
static bool take_placement(seeder *s, int64_t row, int64_t copies) {
    const normalised *n = s->normalised;
    int64_t cells[COLUMN_COUNT];
    solution_row(s->from, G2P_PLACEMENTS, row, cells);
    int32_t index = s->item_of[cells[G2P_ITEM]];
    if (index == LEFT_OUT || (s->items_left[index] -= copies) < 0)
        return false;
    bool is_turned;
    item given = item_within_trims(n->problem, cells[G2P_ITEM], &is_turned);
    bool rotated = cells[G2P_ROTATED] != is_turned && given.size[X] != given.size[Y];
    length at[2];
    for (int a = X; a <= Y; a++)
        at[a ^ s->is_transposed] =
            (length)(MAX(cells[G2P_X + a] - n->problem->trim[a][NEAR], 0) / n->unit[a]);
    plan_place(s->pool, &s->loose, index, at, rotated);
    return !rotated || given.may_rotate;
}

/* The tree pushes the items together, as engines expect. */
static bool take_layout(seeder *s, int64_t layout, plan *out) {
    int32_t index = s->stock_of[solution_cell(s->from, G2P_LAYOUTS, G2P_STOCK, layout)];
    int64_t copies = solution_cell(s->from, G2P_LAYOUTS, G2P_COPIES, layout);
    if (!solution_in_layout(s->from, G2P_PLACEMENTS, s->next_placement, layout))
        return true;
    if (index == LEFT_OUT || (s->sheets_left[index] -= copies) < 0)
        return false;
    plan_clear(&s->loose);
    plan_open(s->pool, &s->loose, index, copies);
    while (solution_in_layout(s->from, G2P_PLACEMENTS, s->next_placement, layout))
        if (!take_placement(s, s->next_placement++, copies))
            return false;
    if (!cut_tree_build(s->pool, &s->tree, &s->normalised->instance, &s->loose, 0))
        return false;
    plan_open(s->pool, out, index, copies);
    for (const cut_node *node = s->tree.nodes.at; node < s->tree.nodes.at + s->tree.nodes.count;
         node++)
        if (!node->child_count) {
            const placement *part = &s->tree.parts.at[node->first_part].placement;
            plan_place(s->pool, out, part->item, node->at, part->rotated);
        }
    return true;
}

bool seed_plan(pool *p, const normalised *n, bool is_transposed, const g2p_solution *from,
               plan *out) {
    seeder s = {p, n, is_transposed, from};
    index_rows(&s);
    for (int64_t layout = 0; layout < solution_rows(from, G2P_LAYOUTS); layout++)
        if (!take_layout(&s, layout, out))
            return false;
    bool has_one_sheet =
        out->patterns.count <= 1 && (!out->patterns.count || out->patterns.at->copies == 1);
    return has_one_sheet || task_settings(p->task)->problem == PROBLEM_BPP;
}
