/* The inner loops of the tables, for AVX2 and for any processor. Both give the same results. */
#pragma once

#include "core/task.h"

typedef struct {
    /* One tile of a row: raises out to the most of strips[s] + rests[rest_of[s]] over s in `list`.
     */
    void (*stack)(int32_t *out, const int32_t *strips, const int32_t *rests, const int32_t *list,
                  int count, const int32_t *rest_of);
    /* row[x] = max(row[x], below[x], row[x - 1]) for rising x below `count`. It may write up to a
     * vector beyond. */
    void (*rise)(int32_t *row, const int32_t *below, int count);
    /* row[x] = max(row[x], (row[x - step] | mark) + value) for rising x in [from, to). It may write
     * up to a vector beyond. */
    void (*extend)(int32_t *row, int from, int to, int step, int32_t value, int32_t mark);
    /* The same for one tile and many steps, none of them shorter than a tile. */
    void (*join)(int32_t *tile, const int32_t *steps, const int32_t *values, int count,
                 int32_t mark);
    bool is_avx2;
} sweeps;

const sweeps *choose_sweeps(const settings *options);
