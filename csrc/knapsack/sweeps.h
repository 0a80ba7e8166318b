/* The inner loops of the tables, compiled from one source for AVX2 and for any processor. */
#pragma once

#include "core/task.h"

typedef struct {
    /* row[x] = max(row[x], a[x] + b[x]) for x in [from, to), both multiples of the lanes. */
    void (*stack)(int32_t *row, const int32_t *a, const int32_t *b, int from, int to);
    /* row[x] = max(row[x], (row[x - step] | mark) + value) for rising x in [from, to). It may write
     * up to a vector beyond. */
    void (*extend)(int32_t *row, int from, int to, int step, int32_t value, int32_t mark);
    bool is_avx2;
} sweeps;

const sweeps *choose_sweeps(const settings *options);
