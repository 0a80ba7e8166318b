#include "core/solution.h"

#define RECTANGLE G2P_X, G2P_Y, G2P_WIDTH, G2P_HEIGHT

const int *solution_columns(int table_index) {
    static const int columns[TABLE_COUNT][COLUMN_COUNT] = {
        [G2P_LAYOUTS] = {G2P_STOCK, G2P_COPIES, G2P_WIDTH, G2P_HEIGHT, PIECE},
        [G2P_PLACEMENTS] = {G2P_LAYOUT, G2P_ITEM, RECTANGLE, G2P_ROTATED, G2P_PROFIT, PIECE},
        [G2P_CUTS] = {G2P_LAYOUT, G2P_STAGE, G2P_DIRECTION, G2P_POSITION, RECTANGLE, PIECE},
        [G2P_OFFCUTS] = {G2P_LAYOUT, RECTANGLE, PIECE},
        [G2P_UNPLACED] = {G2P_ITEM, G2P_COPIES, G2P_REASON, PIECE},
    };
    return columns[table_index];
}

static bool resize(g2p_solution *s, int64_t **column, int64_t capacity) {
    int64_t *resized = pool_resize(&s->pool, *column, capacity, sizeof(int64_t));
    if (resized)
        *column = resized;
    return resized;
}

static bool grow(g2p_solution *s, int table_index) {
    table *t = &s->tables[table_index];
    int64_t capacity = t->capacity + t->capacity / 2 + 8;
    for (const int *c = solution_columns(table_index); *c != PIECE; c++)
        if (!resize(s, &t->columns[*c], capacity))
            return false;
    bool has_pieces = table_index == G2P_PLACEMENTS || table_index == G2P_CUTS;
    if (has_pieces && !resize(s, &t->columns[PIECE], capacity))
        return false;
    t->capacity = capacity;
    return true;
}

g2p_solution *solution_new(task *t) {
    pool own = {.task = t};
    g2p_solution *s = NEW(&own, g2p_solution, 1);
    if (s)
        s->pool = own;
    return s;
}

bool solution_start(g2p_solution *s) {
    for (int t = 0; t < TABLE_COUNT; t++)
        if (!grow(s, t))
            return false;
    return true;
}

bool solution_add(g2p_solution *s, int table_index, const int64_t values[COLUMN_COUNT]) {
    table *t = &s->tables[table_index];
    if (t->rows == t->capacity && !grow(s, table_index))
        return false;
    for (int c = 0; c < COLUMN_COUNT; c++)
        if (t->columns[c])
            t->columns[c][t->rows] = values[c];
    t->rows++;
    return true;
}

void solution_free(g2p_solution *s) {
    if (!s)
        return;
    for (int64_t k = 0; k < s->others.count; k++)
        solution_free(s->others.at[k]);
    pool own = s->pool; /* the handle lives in it */
    pool_close(&own);
}

void solution_row(const g2p_solution *s, int table_index, int64_t row,
                  int64_t values[COLUMN_COUNT]) {
    for (int c = 0; c < COLUMN_COUNT; c++)
        values[c] = s->tables[table_index].columns[c] ? solution_cell(s, table_index, c, row) : 0;
}

void solution_append(g2p_solution *s, const g2p_solution *from, const int32_t *item_rows,
                     const int32_t *stock_rows, int64_t times) {
    int64_t layouts = solution_rows(s, G2P_LAYOUTS), values[COLUMN_COUNT];
    for (int t = G2P_LAYOUTS; t < G2P_UNPLACED; t++)
        for (int64_t row = 0; row < solution_rows(from, t); row++) {
            solution_row(from, t, row, values);
            values[G2P_LAYOUT] += layouts;
            values[G2P_COPIES] *= times;
            if (t == G2P_LAYOUTS && stock_rows)
                values[G2P_STOCK] = stock_rows[values[G2P_STOCK]];
            if (t == G2P_PLACEMENTS && item_rows)
                values[G2P_ITEM] = item_rows[values[G2P_ITEM]];
            solution_add(s, t, values);
        }
}

void solution_pick(pool *p, g2p_solution *s, const g2p_solution *from, const int32_t *layouts,
                   int32_t count) {
    int64_t before = solution_rows(s, G2P_LAYOUTS), values[COLUMN_COUNT];
    int64_t *first = NEW(p, int64_t, solution_rows(from, G2P_LAYOUTS));
    for (int32_t k = 0; k < count; k++) {
        solution_row(from, G2P_LAYOUTS, layouts[k], values);
        solution_add(s, G2P_LAYOUTS, values);
    }
    for (int t = G2P_PLACEMENTS; t < G2P_UNPLACED; t++) {
        for (int64_t row = solution_rows(from, t) - 1; row >= 0; row--)
            first[solution_cell(from, t, G2P_LAYOUT, row)] = row;
        for (int32_t k = 0; k < count; k++)
            for (int64_t row = first[layouts[k]]; solution_in_layout(from, t, row, layouts[k]);
                 row++) {
                solution_row(from, t, row, values);
                values[G2P_LAYOUT] = before + k;
                solution_add(s, t, values);
            }
    }
    pool_free(p, first);
}
