/* The built-in check finds a change to any one number that a plan's validity rests on. */
#include "core/check.h"
#include "harness.h"

typedef struct {
    const g2p_problem *problem;
    const g2p_solution *solution;
    pool pool;
    const char *fault;
} trial;

static void run_check(void *argument) {
    trial *t = argument;
    t->fault = check_solution(&t->pool, t->problem, t->solution);
}

static const char *fault_of(const g2p_problem *problem, const g2p_solution *solution) {
    settings options = {.problem = PROBLEM_BPP, .memory_limit = 100};
    budget limits;
    task own;
    budget_start(&limits, &options, NULL);
    task_start(&own, &limits, 0);
    trial t = {problem, solution, {.task = &own}};
    CHECK(task_guard(&own, run_check, &t, NULL, NO_LIMIT) == 0);
    pool_close(&t.pool);
    return t.fault;
}

#define NOTICED(place, change)                                                                     \
    ((place) += (change), CHECK(fault_of(problem, solution)), (place) -= (change))

static void spoil_tables(const g2p_problem *problem, g2p_solution *solution) {
    static const int cells[][2] = {
        {G2P_LAYOUTS, G2P_COPIES},   {G2P_PLACEMENTS, G2P_X},      {G2P_PLACEMENTS, G2P_Y},
        {G2P_PLACEMENTS, G2P_WIDTH}, {G2P_PLACEMENTS, G2P_HEIGHT}, {G2P_PLACEMENTS, G2P_ROTATED},
        {G2P_PLACEMENTS, PIECE},     {G2P_CUTS, G2P_POSITION},     {G2P_CUTS, G2P_WIDTH}};
    for (size_t c = 0; c < COUNT_OF(cells); c++) {
        table *t = &solution->tables[cells[c][0]];
        CHECK(t->rows > 0);
        for (int64_t row = 0; row < t->rows; row++)
            NOTICED(t->columns[cells[c][1]][row], 1);
    }
}

/* The first item needs all of the sheet's height, and the second none of the trim. */
static void spoil_tight_trim(void) {
    g2p_problem *problem = g2p_problem_new();
    g2p_problem_add_stock(problem, 40, 10, G2P_UNLIMITED, 1);
    g2p_problem_add_item(problem, 20, 10, 1, 1, 0);
    g2p_problem_add_item(problem, 9, 5, 1, 1, 0);
    g2p_problem_set_trim(problem, 2, 2, 2, 2);
    g2p_problem_set_tight_trim(problem, 1);
    g2p_solution *solution = solved(problem, "problem=bpp");
    CHECK(g2p_solution_rows(solution, G2P_PLACEMENTS) == 2 && !fault_of(problem, solution));
    NOTICED(problem->trim[X][NEAR], 1);
    NOTICED(problem->trim[Y][NEAR], 1);
    g2p_problem_set_tight_trim(problem, 0);
    CHECK(fault_of(problem, solution));
    g2p_solution_free(solution);
    g2p_problem_free(problem);
}

/* Two strips of 6 and 3, as the stack and the sizes leave no other way. */
static g2p_problem *plant_problem(void) {
    static const int64_t sizes[][2] = {{3, 4}, {3, 4}, {6, 5}, {3, 9}};
    g2p_problem *problem = g2p_problem_new();
    g2p_problem_add_stock(problem, 12, 10, 1, 1);
    g2p_problem_add_stock(problem, 12, 10, 1, 1);
    for (int row = 0; row < 4; row++) {
        g2p_problem_add_item(problem, sizes[row][X], sizes[row][Y], 1, 1, 0);
        g2p_problem_set_stack(problem, row, 1);
    }
    g2p_problem_set_stages(problem, 3, 1, G2P_VERTICAL);
    g2p_problem_set_rule(problem, G2P_MAX_FIRST_STRIP, 6);
    return problem;
}

static void spoil_plant_rules(void) {
    static const int broken[][2] = {
        {G2P_MIN_WASTE, 2},        {G2P_MIN_FIRST_STRIP, 4},   {G2P_MAX_FIRST_STRIP, -1},
        {G2P_MIN_SECOND_STRIP, 5}, {G2P_MAX_SECOND_STRIP, 8},  {G2P_MAX_FIRST_CUTS, 1},
        {G2P_MAX_SECOND_CUTS, 1},  {G2P_ONE_ROW_PER_STRIP, 1}, {G2P_COUNT_WASTE, 1}};
    g2p_problem *problem = plant_problem();
    g2p_solution *solution = solved(problem, "problem=bpp test_only_staged=1");
    CHECK(g2p_solution_value(solution) == 1 && g2p_solution_rows(solution, G2P_CUTS) == 6);
    for (size_t k = 0; k < COUNT_OF(broken); k++)
        NOTICED(problem->rules[broken[k][0]], broken[k][1]);
    int64_t *rows = solution->tables[G2P_PLACEMENTS].columns[G2P_ITEM];
    rows[1] = 0;
    NOTICED(rows[0], 1);
    rows[1] = 1;
    problem->stages = (stage_rule){2, false, X};
    problem->rules[G2P_LAST_CUT_PARTS_TWO] = 1;
    NOTICED(problem->rules[G2P_LAST_CUT_PARTS_TWO], -1);
    g2p_problem_add_defect(problem, 0, 8, 9, 2, 1);
    NOTICED(problem->defects.at->from[Y], -1);
    NOTICED(problem->rules[G2P_NO_CUTS_THROUGH_DEFECTS], 1);
    problem->rules[G2P_STOCK_IN_ORDER] = 1;
    NOTICED(solution->tables[G2P_LAYOUTS].columns[G2P_STOCK][0], 1);
    CHECK(!fault_of(problem, solution));
    g2p_solution_free(solution);
    g2p_problem_free(problem);
}

static void spoil_soft_trim(void) {
    g2p_problem *problem = plant_problem();
    g2p_problem_set_trim(problem, 0, 1, 0, 0);
    g2p_problem_set_rule(problem, G2P_MIN_WASTE, 1);
    g2p_solution *solution = solved(problem, "problem=bpp");
    NOTICED(problem->rules[G2P_SOFT_TRIMS], 2);
    g2p_solution_free(solution);
    g2p_problem_free(problem);
}

int main(void) {
    spoil_tight_trim();
    spoil_plant_rules();
    spoil_soft_trim();
    g2p_problem *problem = random_problem(4, 8, 60);
    g2p_problem_set_kerf(problem, 1);
    g2p_problem_set_stages(problem, 3, 0, G2P_VERTICAL);
    g2p_solution *solution = solved(problem, "problem=bpp");
    spoil_tables(problem, solution);
    NOTICED(solution->value, 1);
    NOTICED(solution->bound, 1);
    NOTICED(problem->kerf, 1);
    NOTICED(problem->trim[X][NEAR], 1);
    NOTICED(problem->stages.limit, -2);
    NOTICED(problem->stages.first, 1);
    NOTICED(problem->items.at->count, 1);
    NOTICED(problem->items.at->size[Y], 1);
    NOTICED(problem->stocks.at->count, 2); /* from unlimited to one sheet */
    CHECK(!fault_of(problem, solution));
    g2p_solution_free(solution);
    g2p_problem_free(problem);
    return 0;
}
