/* Both problems from C.
 *
 *     cc client.c $(pkg-config --cflags --libs g2pack) -o client
 */
#include <g2pack.h>
#include <inttypes.h>
#include <stdio.h>

static int describe(g2p_problem *problem) {
    static const int64_t items[][4] = {{60, 40, 3, 30}, {45, 30, 4, 16}, {20, 70, 2, 19}};
    int error = g2p_problem_add_stock(problem, 110, 75, G2P_UNLIMITED, G2P_AREA);
    for (int i = 0; i < 3 && !error; i++)
        error =
            g2p_problem_add_item(problem, items[i][0], items[i][1], items[i][2], items[i][3], 0);
    return error ? error : g2p_problem_set_kerf(problem, 2);
}

static int solve(g2p_solver *solver, const g2p_problem *problem, const char *kind) {
    g2p_solution *solution;
    if (g2p_solver_set(solver, "problem", kind) || g2p_solve(solver, problem, &solution)) {
        fprintf(stderr, "%s\n", g2p_solver_error(solver));
        return 1;
    }
    printf("%s: %" PRId64 " (%s)\n", kind, g2p_solution_value(solution),
           g2p_solution_status(solution) == G2P_OPTIMAL ? "optimal" : "not proved");
    const int64_t *item = g2p_solution_column(solution, G2P_PLACEMENTS, G2P_ITEM);
    const int64_t *x = g2p_solution_column(solution, G2P_PLACEMENTS, G2P_X);
    const int64_t *y = g2p_solution_column(solution, G2P_PLACEMENTS, G2P_Y);
    for (int64_t row = 0; row < g2p_solution_rows(solution, G2P_PLACEMENTS); row++)
        printf("  item %" PRId64 " at %" PRId64 ", %" PRId64 "\n", item[row], x[row], y[row]);
    g2p_solution_free(solution);
    return 0;
}

int main(void) {
    g2p_problem *problem = g2p_problem_new();
    g2p_solver *solver = g2p_solver_new();
    int failed = describe(problem);
    if (failed)
        fprintf(stderr, "%s\n", g2p_problem_error(problem));
    failed = failed || solve(solver, problem, "kp") || solve(solver, problem, "bpp");
    g2p_solver_free(solver);
    g2p_problem_free(problem);
    return failed;
}
