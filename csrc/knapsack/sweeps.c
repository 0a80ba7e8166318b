#include "knapsack/sweeps.h"

#include "search/grid.h"

#define INLINE static inline __attribute__((always_inline))

INLINE void stack(int32_t *restrict row, const int32_t *restrict a, const int32_t *restrict b,
                  int from, int to) {
    for (ptrdiff_t x = from; x < to; x += VECTOR_LANES)
#pragma GCC unroll 1
        for (int k = 0; k < VECTOR_LANES; k++)
            row[x + k] = MAX(row[x + k], a[x + k] + b[x + k]);
}

INLINE void extend_lanes(int32_t *restrict to, const int32_t *restrict from, int32_t value,
                         int32_t mark) {
#pragma GCC unroll 1
    for (int k = 0; k < VECTOR_LANES; k++)
        to[k] = MAX(to[k], (from[k] | mark) + value);
}

INLINE void extend(int32_t *row, int from, int to, int step, int32_t value, int32_t mark) {
    /* A vector may read only entries that are already final. */
    if (step < VECTOR_LANES)
        for (int x = from; x < to; x++)
            row[x] = MAX(row[x], (row[x - step] | mark) + value);
    else
        for (ptrdiff_t x = from; x < to; x += VECTOR_LANES)
            extend_lanes(row + x, row + x - step, value, mark);
}

#define DEFINE_SWEEPS(name, target, avx2)                                                          \
    target static void name##_stack(int32_t *row, const int32_t *a, const int32_t *b, int from,    \
                                    int to) {                                                      \
        stack(row, a, b, from, to);                                                                \
    }                                                                                              \
    target static void name##_extend(int32_t *row, int from, int to, int step, int32_t value,      \
                                     int32_t mark) {                                               \
        extend(row, from, to, step, value, mark);                                                  \
    }                                                                                              \
    static const sweeps name = {name##_stack, name##_extend, avx2}

DEFINE_SWEEPS(portable, , false);

#ifdef __x86_64__
DEFINE_SWEEPS(vector, __attribute__((target("avx2"))), true);
#endif

const sweeps *choose_sweeps(const settings *options) {
#ifdef __x86_64__
    if (options->vector == VECTOR_AUTO && __builtin_cpu_supports("avx2"))
        return &vector;
#endif
    (void)options;
    return &portable;
}
