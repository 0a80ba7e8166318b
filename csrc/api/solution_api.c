/* The public functions on solutions. */
#include "core/solution.h"

void g2p_solution_free(g2p_solution *solution) {
    if (!solution)
        return;
    pool own = solution->pool; /* the handle lives in it */
    pool_close(&own);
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

#define COUNTER_NAME(name) #name,

const char *g2p_counter_name(int index) {
    static const char *const names[] = {COUNTERS(COUNTER_NAME)};
    return index >= 0 && index < COUNTER_COUNT ? names[index] : NULL;
}

int64_t g2p_solution_counter(const g2p_solution *solution, int index) {
    return solution && g2p_counter_name(index) ? solution->counters[index] : -1;
}
