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
    /* Only for comparing plans: */
    double saw_time, saw_cost; /* in milliseconds, and in the unit of the value */
    wide extra_area;           /* of the copies beyond their counts */
    table tables[TABLE_COUNT];
    int64_t counters[COUNTER_COUNT];
    LIST(g2p_solution *) others; /* that it owns */
    bool is_given;               /* the caller fills it, and it has no PIECE yet */
};

/* Its pool is the task's until it is handed over. Without a task, these three report a lack of
 * memory. */
g2p_solution *solution_new(task *t);

/* Gives every table its columns. */
bool solution_start(g2p_solution *s);

/* Appends a row; `values` is indexed by column. */
bool solution_add(g2p_solution *s, int table_index, const int64_t values[COLUMN_COUNT]);

/* Takes null too. */
void solution_free(g2p_solution *s);

/* A table's public columns in their documented order, ended by PIECE. */
const int *solution_columns(int table_index);

/* Fills `values`, with 0 for the columns that the table lacks. */
void solution_row(const g2p_solution *s, int table_index, int64_t row,
                  int64_t values[COLUMN_COUNT]);

/* Appends another plan's layouts, each `times` as often. `item_rows` and `stock_rows` translate its
 * rows, unless they are null. */
void solution_append(g2p_solution *s, const g2p_solution *from, const int32_t *item_rows,
                     const int32_t *stock_rows, int64_t times);

/* Appends some of another plan's layouts, in this order. */
void solution_pick(pool *p, g2p_solution *s, const g2p_solution *from, const int32_t *layouts,
                   int32_t count);

static inline int64_t solution_rows(const g2p_solution *s, int table_index) {
    return s->tables[table_index].rows;
}

static inline int64_t solution_cell(const g2p_solution *s, int table_index, int column,
                                    int64_t row) {
    return s->tables[table_index].columns[column][row];
}

static inline bool solution_in_layout(const g2p_solution *s, int table_index, int64_t row,
                                      int64_t layout) {
    return row < solution_rows(s, table_index) &&
           solution_cell(s, table_index, G2P_LAYOUT, row) == layout;
}
