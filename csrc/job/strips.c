#include "job/strips.h"

#include <inttypes.h>

#include "core/map.h"
#include "core/pieces.h"
#include "core/totals.h"

static item strip_of(job *j, const folding *f, int32_t first) {
    const g2p_problem *real = f->real;
    int along = problem_membership(real, first).axis;
    item strip = {.count = 1, .may_rotate = true};
    wide reach = -real->kerf, profit = 0;
    for (int32_t row = first; row != NO_ROW; row = f->next[row]) {
        const item *it = &real->items.at[row];
        reach += (wide)it->count * (it->size[along] + real->kerf);
        profit += seeks_profit(j->options) ? (wide)it->count * it->profit : 0;
        strip.size[!along] = MAX(strip.size[!along], it->size[!along]);
        strip.may_rotate &= it->may_rotate;
    }
    if (reach > G2P_MAX_LENGTH || profit > G2P_MAX_PROFIT)
        job_fail(j, G2P_ERROR_ARGUMENT,
                 "a matched group is above the limit of %d in length, or of %" PRId64 " in profit",
                 G2P_MAX_LENGTH, (int64_t)G2P_MAX_PROFIT);
    strip.size[along] = (length)reach;
    strip.profit = (int64_t)profit;
    return strip;
}

static void link_groups(pool *p, folding *f) {
    map last_of = {0};
    for (int32_t row = 0; row < f->real->items.count; row++) {
        int32_t group = problem_membership(f->real, row).group;
        f->first[row] = f->next[row] = NO_ROW;
        if (!group || !f->real->items.at[row].count)
            continue;
        int32_t *last = map_entry(p, &last_of, (uint64_t)group);
        f->first[row] = *last == ABSENT ? row : f->first[*last];
        if (*last != ABSENT)
            f->next[*last] = row;
        *last = row;
    }
}

folding fold_groups(job *j, pool *p, const g2p_problem *problem) {
    int64_t count = problem->items.count;
    folding f = {problem, *problem, NEW(p, int32_t, count), NEW(p, int32_t, count)};
    link_groups(p, &f);
    f.folded.memberships.count = 0;
    item *items = f.folded.items.at = COPY(p, problem->items.at, count);
    for (int32_t row = 0; row < count; row++)
        if (f.first[row] == row)
            items[row] = strip_of(j, &f, row);
        else if (f.first[row] != NO_ROW)
            items[row].count = 0;
    return f;
}

void fold_plan(const folding *f, const g2p_solution *solution, g2p_solution *out) {
    int64_t cells[COLUMN_COUNT];
    for (int64_t k = 0; k < solution_rows(solution, G2P_LAYOUTS); k++) {
        solution_row(solution, G2P_LAYOUTS, k, cells);
        solution_add(out, G2P_LAYOUTS, cells);
    }
    int64_t *place_of = NEW(&out->pool, int64_t, f->real->items.count); /* of its strip, from 1 */
    for (int64_t k = 0; k < solution_rows(solution, G2P_PLACEMENTS); k++) {
        solution_row(solution, G2P_PLACEMENTS, k, cells);
        int32_t first = f->first[cells[G2P_ITEM]];
        if (first != NO_ROW && place_of[first]) {
            for (int column = G2P_X; column <= G2P_Y; column++) {
                int64_t *corner = &out->tables[G2P_PLACEMENTS].columns[column][place_of[first] - 1];
                *corner = MIN(*corner, cells[column]);
            }
            continue;
        }
        if (first != NO_ROW) {
            cells[G2P_ITEM] = first;
            place_of[first] = solution_rows(out, G2P_PLACEMENTS) + 1;
        }
        solution_add(out, G2P_PLACEMENTS, cells);
    }
    pool_free(&out->pool, place_of);
}

/* The piece whose cut gave this one. Under a tight trim, its edges may have come off since. */
static int32_t origin_of(const piece_tree *tree, int32_t index) {
    int32_t parent = tree->pieces.at[index].parent;
    while (parent != NO_ROW && tree->pieces.at[parent].stage == 0)
        parent = tree->pieces.at[parent].parent;
    return parent;
}

static int stage_to_part(const piece_tree *tree, int32_t index, int axis, stage_rule rule) {
    int32_t origin = origin_of(tree, index);
    if (origin == NO_ROW)
        return rule.first == !axis ? 2 : 1;
    return tree->pieces.at[origin].stage + (tree->pieces.at[origin].axis != axis);
}

/* Where a strip was only parted from waste, that can wait until it is cut up, which saves a stage.
 * Returns the piece to part. */
static int32_t with_its_waste(piece_tree *tree, int32_t index, int axis, stage_rule rule) {
    int32_t parent = tree->pieces.at[index].parent;
    int deepest = rule.limit ? rule.limit : SHALLOW_STAGES;
    if (parent == NO_ROW || stage_to_part(tree, index, axis, rule) < deepest)
        return index;
    tree_piece *whole = &tree->pieces.at[parent];
    if (whole->stage == 0 || whole->axis == axis || whole->near != index)
        return index;
    const tree_piece *beyond = &tree->pieces.at[index + 1];
    if (beyond->near != NO_ROW || beyond->item != NO_ROW)
        return index;
    whole->near = NO_ROW;
    return parent;
}

/* Across the strip between the items, and then along each that is narrower than the strip. */
static void part_strip(pool *p, const folding *f, piece_tree *tree, int32_t index) {
    const g2p_problem *real = f->real;
    int32_t first = tree->pieces.at[index].item;
    bool rotated = tree->pieces.at[index].rotated;
    int along = problem_membership(real, first).axis ^ rotated;
    tree->pieces.at[index].item = NO_ROW;
    if (f->next[first] != NO_ROW || real->items.at[first].count > 1)
        index = with_its_waste(tree, index, along, real->stages);
    int stage = stage_to_part(tree, index, along, real->stages);
    for (int32_t row = first; row != NO_ROW; row = f->next[row]) {
        length size[2];
        oriented_size(&real->items.at[row], rotated, size);
        for (int64_t left = real->items.at[row].count; left > 0; left--) {
            int32_t own = index;
            if (left > 1 || f->next[row] != NO_ROW) {
                own = piece_cut(p, tree, index, along, size[along], stage);
                index = own + 1;
            }
            if (tree->pieces.at[own].size[!along] > size[!along])
                own = piece_cut(p, tree, own, !along, size[!along], stage + 1);
            tree->pieces.at[own].item = row;
            tree->pieces.at[own].rotated = rotated;
        }
    }
}

static void unfold_unplaced(const folding *f, const g2p_solution *solution, pool *p,
                            g2p_solution *out) {
    int *reasons = reasons_in(p, f->real, solution);
    for (int32_t row = 0; row < f->real->items.count; row++)
        if (f->first[row] != NO_ROW)
            reasons[row] = reasons[f->first[row]];
    list_unplaced(p, f->real, reasons, G2P_REASON_GROUP, out);
}

void unfold_plan(pool *p, const folding *f, const g2p_solution *solution, g2p_solution *out) {
    pool *scratch = pool_open(p);
    piece_tree tree = {f->real, solution};
    for (int64_t layout = 0; layout < solution_rows(solution, G2P_LAYOUTS); layout++) {
        piece_tree_read(scratch, &tree, layout);
        for (int32_t index = 0, count = (int32_t)tree.pieces.count; index < count; index++) {
            int32_t row = tree.pieces.at[index].item;
            if (row != NO_ROW && f->first[row] != NO_ROW)
                part_strip(scratch, f, &tree, index);
        }
        piece_tree_write(scratch, &tree, out);
    }
    unfold_unplaced(f, solution, scratch, out);
    out->value = solution->value;
    out->bound = solution->bound;
    out->depth = solution->depth;
    out->stopped_by = solution->stopped_by;
    pool_close(scratch);
}
