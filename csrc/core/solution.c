#include "core/solution.h"

#define HAS(column) (1u << (column))
#define RECTANGLE (HAS(G2P_LAYOUT) | HAS(G2P_X) | HAS(G2P_Y) | HAS(G2P_WIDTH) | HAS(G2P_HEIGHT))

static const unsigned table_columns[TABLE_COUNT] = {
    [G2P_LAYOUTS] = HAS(G2P_STOCK) | HAS(G2P_COPIES) | HAS(G2P_WIDTH) | HAS(G2P_HEIGHT),
    [G2P_PLACEMENTS] = RECTANGLE | HAS(G2P_ITEM) | HAS(G2P_ROTATED) | HAS(G2P_PROFIT) | HAS(PIECE),
    [G2P_CUTS] = RECTANGLE | HAS(G2P_STAGE) | HAS(G2P_DIRECTION) | HAS(G2P_POSITION) | HAS(PIECE),
    [G2P_OFFCUTS] = RECTANGLE,
    [G2P_UNPLACED] = HAS(G2P_ITEM) | HAS(G2P_COPIES) | HAS(G2P_REASON),
};

static void grow(g2p_solution *s, int table_index) {
    table *t = &s->tables[table_index];
    t->capacity += t->capacity / 2 + 32;
    for (int c = 0; c < COLUMN_COUNT; c++)
        if (table_columns[table_index] & HAS(c))
            t->columns[c] = pool_resize(&s->pool, t->columns[c], t->capacity, sizeof(int64_t));
}

g2p_solution *solution_new(task *t) {
    pool own = {.task = t};
    g2p_solution *s = NEW(&own, g2p_solution, 1);
    s->pool = own;
    return s;
}

void solution_start(g2p_solution *s) {
    for (int t = 0; t < TABLE_COUNT; t++)
        grow(s, t);
}

void solution_add(g2p_solution *s, int table_index, const int64_t values[COLUMN_COUNT]) {
    table *t = &s->tables[table_index];
    if (t->rows == t->capacity)
        grow(s, table_index);
    for (int c = 0; c < COLUMN_COUNT; c++)
        if (t->columns[c])
            t->columns[c][t->rows] = values[c];
    t->rows++;
}
