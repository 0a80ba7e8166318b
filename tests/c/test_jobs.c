/* Whole jobs through the public header: materials, shared stock, groups, starts and pools. */
#include "harness.h"

#define DONE(call) CHECK((call) == G2P_OK)
#define REFUSED(call) CHECK((call) == G2P_ERROR_ARGUMENT)

enum { OAK = 7, ASH = 3 };

static void null_handles(void) {
    REFUSED(g2p_problem_set_profit(NULL, 0, 1));
    REFUSED(g2p_problem_set_material(NULL, 0, 1));
    REFUSED(g2p_problem_offer_stock(NULL, 0, 1));
    REFUSED(g2p_problem_set_material_kerf(NULL, 0, 1));
    REFUSED(g2p_problem_set_material_trim(NULL, 0, 1, 1, 1, 1));
    REFUSED(g2p_problem_set_bars(NULL, 0, 1));
    REFUSED(g2p_problem_set_group(NULL, 0, 1, G2P_VERTICAL));
    REFUSED(g2p_solver_on_plan(NULL, NULL, NULL));
    REFUSED(g2p_solver_on_material(NULL, NULL, NULL));
    REFUSED(g2p_solution_add_row(NULL, G2P_LAYOUTS, (int64_t[4]){0}));
    CHECK(!g2p_solution_other(NULL, 0));
}

static void values_out_of_range(void) {
    g2p_problem *problem = random_problem(1, 2, 30);
    REFUSED(g2p_problem_set_profit(problem, 2, 1));
    REFUSED(g2p_problem_set_profit(problem, 0, G2P_MAX_PROFIT + 1));
    REFUSED(g2p_problem_set_material(problem, -1, 1));
    REFUSED(g2p_problem_set_material(problem, 0, -1));
    REFUSED(g2p_problem_offer_stock(problem, 1, 0));
    REFUSED(g2p_problem_set_material_kerf(problem, 0, -1));
    REFUSED(g2p_problem_set_material_trim(problem, 0, 0, 0, 0, G2P_MAX_LENGTH + 1));
    REFUSED(g2p_problem_set_group(problem, 0, 1, G2P_EITHER));
    g2p_problem_free(problem);
}

/* A part of each material, a board for either, and two free offcuts that hold one part each. */
static g2p_problem *two_materials(void) {
    g2p_problem *problem = g2p_problem_new();
    for (int row = 0; row < 2; row++) {
        DONE(g2p_problem_add_item(problem, 40, 30, 1, G2P_AREA, false));
        DONE(g2p_problem_set_material(problem, row, row ? ASH : OAK));
    }
    DONE(g2p_problem_add_stock(problem, 200, 100, G2P_UNLIMITED, 50));
    DONE(g2p_problem_add_stock(problem, 90, 70, 1, 0));
    DONE(g2p_problem_add_stock(problem, 45, 32, 1, 0));
    return problem;
}

static void expect_stock(const g2p_problem *problem, int64_t of_ash, int64_t of_oak) {
    g2p_solution *plan = solved(problem, "problem=bpp");
    CHECK(g2p_solution_status(plan) == G2P_OPTIMAL && g2p_solution_rows(plan, G2P_LAYOUTS) == 2);
    CHECK(cell(plan, G2P_LAYOUTS, G2P_STOCK, 0) == of_ash);
    CHECK(cell(plan, G2P_LAYOUTS, G2P_STOCK, 1) == of_oak);
    g2p_solution_free(plan);
}

static void offers_and_own_rules(void) {
    g2p_problem *problem = two_materials();
    expect_stock(problem, 2, 2); /* a count for each, and the smaller of two free offcuts */
    DONE(g2p_problem_offer_stock(problem, 2, OAK));
    expect_stock(problem, 1, 2);
    DONE(g2p_problem_offer_stock(problem, 2, ASH));
    DONE(g2p_problem_set_material_trim(problem, OAK, 3, 3, 0, 0));
    expect_stock(problem, 2, 1);
    g2p_problem_free(problem);
}

static void a_group_lies_in_one_strip(void) {
    g2p_problem *problem = g2p_problem_new();
    DONE(g2p_problem_add_stock(problem, 50, 50, G2P_UNLIMITED, G2P_AREA));
    DONE(g2p_problem_set_kerf(problem, 2));
    for (int row = 0; row < 2; row++) {
        DONE(g2p_problem_add_item(problem, 10 + row, 20, 1, G2P_AREA, false));
        DONE(g2p_problem_set_group(problem, row, 1, G2P_VERTICAL));
    }
    g2p_solution *plan = solved(problem, "problem=bpp");
    CHECK(cell(plan, G2P_PLACEMENTS, G2P_X, 1) == cell(plan, G2P_PLACEMENTS, G2P_X, 0) + 12);
    CHECK(cell(plan, G2P_PLACEMENTS, G2P_Y, 1) == cell(plan, G2P_PLACEMENTS, G2P_Y, 0));
    g2p_solution_free(plan);
    g2p_problem_free(problem);
}

static void keep_value(void *user, const g2p_solution *plan) {
    int64_t *value = user;
    CHECK(g2p_solution_value(plan) > *value && g2p_solution_rows(plan, G2P_CUTS) >= 0);
    *value = g2p_solution_value(plan);
}

static void a_pricer(void) {
    g2p_problem *problem = random_problem(3, 8, 40);
    g2p_solver *solver = g2p_solver_new();
    g2p_solution *first, *second;
    int64_t shown = -1;
    set_options(solver, "pool=3");
    DONE(g2p_solver_on_plan(solver, keep_value, &shown));
    DONE(g2p_solve(solver, problem, &first));
    CHECK(shown == g2p_solution_value(first) && !g2p_solution_other(first, 2));
    CHECK(g2p_solution_value(g2p_solution_other(first, 1)) <= shown);

    int64_t row = cell(first, G2P_PLACEMENTS, G2P_ITEM, 0);
    DONE(g2p_problem_set_profit(problem, row, 1000000));
    set_options(solver, "pool=1 time_limit=0");
    DONE(g2p_solve_from(solver, problem, first, &second));
    CHECK(g2p_solution_value(second) >= 1000000 && !g2p_solution_other(second, 0));
    g2p_solution_free(first);
    g2p_solution_free(second);
    g2p_solver_free(solver);
    g2p_problem_free(problem);
}

/* The part is put at x, on the board. */
static int solve_from_own_plan(const g2p_problem *problem, int64_t x) {
    g2p_solver *solver = g2p_solver_new();
    g2p_solution *start = g2p_solution_new(), *plan;
    set_options(solver, "problem=bpp");
    DONE(g2p_solution_add_row(start, G2P_LAYOUTS, (int64_t[]){0, 1, 200, 100}));
    DONE(g2p_solution_add_row(start, G2P_PLACEMENTS, (int64_t[]){0, 0, x, 0, 40, 30, 0, 0}));
    REFUSED(g2p_solution_add_row(start, G2P_UNPLACED + 1, (int64_t[8]){0}));
    int error = g2p_solve_from(solver, problem, start, &plan);
    CHECK(error ? !plan : g2p_solution_value(plan) == 0);
    g2p_solution_free(start);
    g2p_solution_free(plan);
    g2p_solver_free(solver);
    return error;
}

int main(void) {
    null_handles();
    values_out_of_range();
    offers_and_own_rules();
    a_group_lies_in_one_strip();
    a_pricer();
    g2p_problem *problem = two_materials();
    DONE(solve_from_own_plan(problem, 160));
    REFUSED(solve_from_own_plan(problem, -1));
    REFUSED(solve_from_own_plan(problem, INT64_MAX));
    g2p_problem_free(problem);
    return 0;
}
