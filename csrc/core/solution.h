/* The solution that the caller gets: tables of integers in the problem's own terms. */
#pragma once

#include "core/pool.h"

enum { TABLE_COUNT = G2P_UNPLACED + 1 };

/* One column is private. Pieces are numbered within a layout: 0 is the sheet, and its cut k makes
 * pieces 2k + 1 (left or below) and 2k + 2. PIECE is what a cut divides, or a placement is. */
enum { PUBLIC_COLUMNS = G2P_REASON + 1, PIECE = PUBLIC_COLUMNS, COLUMN_COUNT };

typedef struct {
    int64_t rows, capacity;
    int64_t *columns[COLUMN_COUNT]; /* null where the table has no such column */
} table;

struct g2p_solution {
    pool pool;
    int status, stopped_by, depth;
    int64_t value, bound;
    double seconds;
    table tables[TABLE_COUNT];
    int64_t counters[COUNTER_COUNT];
};

/* Its pool is the task's until it is handed over. */
g2p_solution *solution_new(task *t);

/* Gives every table its columns. */
void solution_start(g2p_solution *s);

/* Appends a row; `values` is indexed by column. */
void solution_add(g2p_solution *s, int table_index, const int64_t values[COLUMN_COUNT]);

static inline int64_t solution_cell(const g2p_solution *s, int table_index, int column,
                                    int64_t row) {
    return s->tables[table_index].columns[column][row];
}
