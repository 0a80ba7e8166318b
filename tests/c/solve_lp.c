/* Runs the simplex for tests/engines/test_simplex.py.
 *
 * Reads the number of rows and the penalty, then steps: "c COST" and an entry for each row adds a
 * column; "d" and a demand for each row solves, and prints the objective and the duals.
 */
#include "core/simplex.h"
#include "harness.h"

static double next_number(void) {
    double number;
    CHECK(scanf("%lf", &number) == 1);
    return number;
}

static void add_column(pool *p, simplex *lp, int rows) {
    LIST(lp_entry) entries = {0};
    double cost = next_number();
    for (int row = 0; row < rows; row++) {
        float value = (float)next_number();
        if (value != 0)
            PUSH(p, entries, (lp_entry){row, value});
    }
    simplex_add_column(lp, cost, entries.at, entries.count);
}

static void solve_for_demands(simplex *lp, int rows) {
    for (int row = 0; row < rows; row++)
        simplex_set_demand(lp, row, next_number());
    printf("%.12g", simplex_solve(lp));
    for (int row = 0; row < rows; row++)
        printf(" %.12g", simplex_duals(lp)[row]);
    putchar('\n');
}

static void follow_steps(void *argument) {
    int rows = (int)next_number();
    simplex *lp = simplex_new(argument, rows, next_number());
    for (char step; scanf(" %c", &step) == 1;)
        if (step == 'c')
            add_column(argument, lp, rows);
        else
            solve_for_demands(lp, rows);
}

int main(void) {
    settings options = {.time_limit = NO_LIMIT, .work_limit = NO_LIMIT};
    atomic_bool interrupt = false;
    budget limits;
    task own;
    budget_start(&limits, &options, &interrupt);
    task_start(&own, &limits, 0);
    pool p = {.task = &own};
    int stop = task_guard(&own, follow_steps, &p, NULL, NO_LIMIT);
    pool_close(&p);
    return stop;
}
