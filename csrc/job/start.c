#include "job/start.h"

#include <math.h>
#include <string.h>

#include "core/check.h"
#include "core/check_saw.h"
#include "core/pieces.h"
#include "core/tight.h"
#include "job/call.h"
#include "job/materials.h"
#include "job/sawing.h"
#include "job/solving.h"

static _Noreturn void refuse(job *j, const char *fault) {
    job_fail(j, G2P_ERROR_ARGUMENT, "the plan to start from does not suit the problem: %s", fault);
}

static bool is_in_range(const job *j, int column, int64_t value) {
    switch (column) {
    case G2P_LAYOUT:
        return value >= 0 && value < solution_rows(j->asked->start, G2P_LAYOUTS);
    case G2P_STOCK:
        return value >= 0 && value < j->problem->stocks.count;
    case G2P_ITEM:
        return value >= 0 && value < j->problem->items.count;
    case G2P_COPIES:
        return value >= 1 && value <= G2P_MAX_PIECES;
    case G2P_ROTATED:
    case G2P_DIRECTION:
        return value == 0 || value == 1;
    case G2P_PROFIT:
        return true;
    default: /* a cut may begin before the sheet's edge */
        return value >= (column == G2P_POSITION ? -G2P_MAX_LENGTH : 0) && value <= G2P_MAX_LENGTH;
    }
}

static void check_cells(job *j) {
    const g2p_solution *given = j->asked->start;
    for (int t = G2P_LAYOUTS; t < G2P_UNPLACED; t++)
        for (int64_t row = 0; row < solution_rows(given, t); row++) {
            for (const int *column = solution_columns(t); *column != PIECE; column++)
                if (!is_in_range(j, *column, solution_cell(given, t, *column, row)))
                    refuse(j, "a row or a number in it is out of range");
            if (t != G2P_LAYOUTS && row &&
                solution_cell(given, t, G2P_LAYOUT, row) <
                    solution_cell(given, t, G2P_LAYOUT, row - 1))
                refuse(j, "its rows are not in order of layout");
        }
}

static int64_t own_row(job *j, const int32_t *rows, int32_t count, int64_t row) {
    int32_t place = place_among(rows, count, row);
    if (place == NO_ROW)
        refuse(j, "a sheet has items or stock of another material");
    return place;
}

/* `next` is by table. Profits are the problem's, as they may have changed. */
static void take_layout(job *j, int64_t layout, int64_t next[TABLE_COUNT]) {
    const g2p_solution *given = j->asked->start;
    material *m = j->materials.at;
    if (solution_in_layout(given, G2P_PLACEMENTS, next[G2P_PLACEMENTS], layout)) {
        int64_t row = solution_cell(given, G2P_PLACEMENTS, G2P_ITEM, next[G2P_PLACEMENTS]);
        if (!(m = find_material(j, problem_membership(j->problem, row).material)))
            refuse(j, "an item is cut too often");
    }
    int64_t cells[COLUMN_COUNT], own_layout = solution_rows(m->start, G2P_LAYOUTS);
    solution_row(given, G2P_LAYOUTS, layout, cells);
    cells[G2P_STOCK] = own_row(j, m->stock_rows, m->stock_count, cells[G2P_STOCK]);
    solution_add(m->start, G2P_LAYOUTS, cells);
    for (int t = G2P_PLACEMENTS; t < G2P_UNPLACED; t++)
        while (solution_in_layout(given, t, next[t], layout)) {
            solution_row(given, t, next[t]++, cells);
            cells[G2P_LAYOUT] = own_layout;
            if (t == G2P_PLACEMENTS) {
                cells[G2P_PROFIT] = j->problem->items.at[cells[G2P_ITEM]].profit;
                cells[G2P_ITEM] = own_row(j, m->item_rows, m->item_count, cells[G2P_ITEM]);
            }
            solution_add(m->start, t, cells);
        }
}

/* By an engine that does nothing else, on the items that the plan places. */
static g2p_solution *with_derived_cuts(call *c, const g2p_problem *problem,
                                       const g2p_solution *given) {
    job *j = c->job;
    folding f = fold_groups(j, c->pool, problem);
    g2p_solution *folded = job_new_plan(j), *out = job_new_plan(j);
    fold_plan(&f, given, folded);
    g2p_problem bare = {.items = f.folded.items,
                        .stocks = problem->stocks,
                        .kerf = problem->kerf,
                        .has_tight_trim = problem->has_tight_trim,
                        .stages = problem->stages};
    memcpy(bare.trim, problem->trim, sizeof bare.trim);
    const int64_t *placed = copies_placed(c->pool, &bare, folded);
    for (int64_t row = 0; row < bare.items.count; row++) {
        int64_t most = bare.items.at[row].count + problem_membership(problem, row).extra;
        bare.items.at[row].count = MIN(most, placed[row]);
        bare.items.at[row].stack = 0;
    }
    engine none = {ENGINE_FAST,
                   j->options->problem == PROBLEM_MKP ? PROBLEM_BPP : (int)j->options->problem};
    char message[MESSAGE_SIZE];
    c->order.start = folded;
    const g2p_solution *found = try_engine(c, &none, &bare, message);
    if (!found)
        refuse(j, message);
    unfold_plan(c->pool, &f, found, out);
    return out;
}

/* The reason of an item that no stock could yield matters, as the plan is complete without it. */
static void list_what_is_left(call *c, const g2p_problem *problem, g2p_solution *solution) {
    g2p_problem whole = *problem;
    const int32_t *first = NULL;
    if (c->order.material->has_groups) {
        folding f = fold_groups(c->job, c->pool, problem);
        whole = f.folded;
        first = f.first;
    }
    int *reasons = NEW(c->pool, int, problem->items.count);
    for (int64_t row = 0; row < problem->items.count; row++) {
        bool is_turned;
        item seen =
            item_within_trims(&whole, first && first[row] != NO_ROW ? first[row] : row, &is_turned);
        reasons[row] = whole.stocks.count ? problem_obstacle(&whole, &seen) : G2P_REASON_MATERIAL;
    }
    int usual = seeks_profit(c->job->options) ? G2P_REASON_NOT_CHOSEN : G2P_REASON_NOT_FOUND;
    list_unplaced(c->pool, problem, reasons, usual, solution);
}

static void complete_start(job *j, material *m) {
    call c = {j, pool_open(&j->pool), order_for(j, m, INFINITY), 1};
    c.order.cutoff = 0;
    g2p_problem problem = problem_of(c.pool, j, &c.order);
    bool needs_cuts =
        solution_rows(m->start, G2P_PLACEMENTS) && !solution_rows(j->asked->start, G2P_CUTS);
    if (needs_cuts && !problem_has_plant_rules(&problem))
        m->start = with_derived_cuts(&c, &problem, m->start);
    else if (!number_pieces(c.pool, &problem, m->start))
        refuse(j, needs_cuts ? "under a plant's rules it needs its cuts"
                             : "its cuts do not free its items");
    g2p_solution *solution = m->start;
    list_what_is_left(&c, &problem, solution);
    solution->bound = solution->value = value_of(&problem, j->options, solution);
    const char *fault = check_solution(c.pool, &problem, solution);
    if (fault)
        refuse(j, fault);
    solution->value *= m->stock_count ? take_unit_of_cost(j, &problem, false) : 1;
    solution->bound = seeks_profit(j->options) ? G2P_MAX_TOTAL : 0;
    weigh_saw_time(&c, &problem, solution);
    pool_close(c.pool);
}

/* Only all materials together can take more of a shared row than there is. */
static void check_shared_counts(job *j) {
    pool *p = pool_open(&j->pool);
    int64_t *by_all = NEW(p, int64_t, j->problem->stocks.count);
    for (const material *m = j->materials.at; m < j->materials.at + j->materials.count; m++) {
        int64_t *taken = sheets_taken(p, m, m->start);
        for (int32_t k = 0; k < m->stock_count; k++) {
            int32_t row = m->stock_rows[k];
            if (j->is_shared[row] && (by_all[row] += taken[k]) > j->problem->stocks.at[row].count)
                refuse(j, "more sheets are used than are in stock");
        }
        pool_free(p, taken);
    }
    pool_close(p);
}

void take_start(job *j) {
    check_cells(j);
    material *end = j->materials.at + j->materials.count;
    for (material *m = j->materials.at; m < end; m++)
        m->start = job_new_plan(j);
    int64_t next[TABLE_COUNT] = {0};
    for (int64_t layout = 0; layout < solution_rows(j->asked->start, G2P_LAYOUTS); layout++)
        take_layout(j, layout, next);
    for (material *m = j->materials.at; m < end; m++)
        complete_start(j, m);
    check_shared_counts(j);
    if (!keeps_open_stacks(&j->pool, j->problem, j->asked->start))
        refuse(j, "too many stacks are open");
}
