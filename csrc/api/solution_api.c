/* The public functions on solutions. */
#include "core/solution.h"

g2p_solution *g2p_solution_new(void) {
    g2p_solution *solution = solution_new(NULL);
    if (!solution || !solution_start(solution)) {
        solution_free(solution);
        return NULL;
    }
    solution->is_given = true;
    solution->status = G2P_FEASIBLE;
    return solution;
}

int g2p_solution_add_row(g2p_solution *solution, int table_index, const int64_t *values) {
    if (g2p_solution_rows(solution, table_index) < 0 || !solution->is_given || !values)
        return G2P_ERROR_ARGUMENT;
    int64_t row[COLUMN_COUNT] = {0};
    for (const int *column = solution_columns(table_index); *column != PIECE; column++)
        row[*column] = *values++;
    return solution_add(solution, table_index, row) ? G2P_OK : G2P_ERROR_MEMORY;
}

void g2p_solution_free(g2p_solution *solution) {
    solution_free(solution);
}

const g2p_solution *g2p_solution_other(const g2p_solution *solution, int64_t index) {
    bool exists = solution && index >= 0 && index < solution->others.count;
    return exists ? solution->others.at[index] : NULL;
}

int g2p_solution_status(const g2p_solution *solution) {
    return solution ? solution->status : -1;
}

int g2p_solution_depth(const g2p_solution *solution) {
    return solution ? solution->depth : -1;
}

int g2p_solution_stopped_by(const g2p_solution *solution) {
    return solution ? solution->stopped_by : -1;
}

int64_t g2p_solution_value(const g2p_solution *solution) {
    return solution ? solution->value : -1;
}

int64_t g2p_solution_bound(const g2p_solution *solution) {
    return solution ? solution->bound : -1;
}

double g2p_solution_seconds(const g2p_solution *solution) {
    return solution ? solution->seconds : -1;
}

int64_t g2p_solution_rows(const g2p_solution *solution, int table_index) {
    bool exists = solution && table_index >= 0 && table_index < TABLE_COUNT;
    return exists ? solution->tables[table_index].rows : -1;
}

const int64_t *g2p_solution_column(const g2p_solution *solution, int table_index, int column) {
    if (g2p_solution_rows(solution, table_index) < 0 || column < 0 || column >= PUBLIC_COLUMNS)
        return NULL;
    return solution->tables[table_index].columns[column];
}

#define ARM_NAME(name, value, least, most, reason) #name,
#define COUNTER_NAME(name) #name,

const char *g2p_counter_name(int index) {
    static const char *const names[] = {ARMS(ARM_NAME) COUNTERS(COUNTER_NAME)};
    return index >= 0 && index < COUNTER_COUNT ? names[index] : NULL;
}

int64_t g2p_solution_counter(const g2p_solution *solution, int index) {
    return solution && g2p_counter_name(index) ? solution->counters[index] : -1;
}
