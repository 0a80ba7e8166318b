#include "knapsack/sweeps.h"

#include "core/machine.h"

#include "search/grid.h"

#define INLINE static inline __attribute__((always_inline))

static void portable_stack(int32_t *restrict out, const int32_t *restrict strips,
                           const int32_t *restrict rests, const int32_t *list, int count,
                           const int32_t *rest_of) {
    for (int i = 0; i < count; i++) {
        const int32_t *strip = strips + (ptrdiff_t)list[i] * TILE;
        const int32_t *rest = rests + (ptrdiff_t)rest_of[list[i]] * TILE;
#pragma GCC unroll 1
        for (int k = 0; k < TILE; k++)
            out[k] = MAX(out[k], strip[k] + rest[k]);
    }
}

static void portable_rise(int32_t *row, const int32_t *below, int count) {
    for (int32_t x = 0, most = 0; x < count; x++) {
        int32_t own = MAX(row[x], below[x]);
        row[x] = most = MAX(most, own);
    }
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

static void portable_extend(int32_t *row, int from, int to, int step, int32_t value, int32_t mark) {
    extend(row, from, to, step, value, mark);
}

static void portable_join(int32_t *tile, const int32_t *steps, const int32_t *values, int count,
                          int32_t mark) {
    int32_t best[TILE] = {0};
    for (int i = 0; i < count; i++) {
        const int32_t *rest = tile - steps[i];
        for (int k = 0; k < TILE; k++)
            best[k] = MAX(best[k], rest[k] + values[i]);
    }
    for (int k = 0; k < TILE; k++)
        tile[k] = MAX(tile[k], best[k] | mark);
}

static const sweeps portable = {portable_stack, portable_rise, portable_extend, portable_join,
                                false};

#ifdef __x86_64__
#include <immintrin.h>

#define LOAD(at) _mm256_loadu_si256((const __m256i *)(at))
#define STORE(at, value) _mm256_storeu_si256((__m256i *)(at), value)

/* Written out, since compilers do not keep the tile in registers by themselves. */
FOR_AVX2 static void vector_stack(int32_t *out, const int32_t *strips, const int32_t *rests,
                                  const int32_t *list, int count, const int32_t *rest_of) {
    __m256i best[TILE / VECTOR_LANES];
#pragma GCC unroll 4
    for (int k = 0; k < TILE / VECTOR_LANES; k++)
        best[k] = LOAD(out + k * VECTOR_LANES);
    for (int i = 0; i < count; i++) {
        const int32_t *strip = strips + (ptrdiff_t)list[i] * TILE;
        const int32_t *rest = rests + (ptrdiff_t)rest_of[list[i]] * TILE;
#pragma GCC unroll 4
        for (int k = 0; k < TILE / VECTOR_LANES; k++, strip += VECTOR_LANES, rest += VECTOR_LANES)
            best[k] = _mm256_max_epi32(best[k], _mm256_add_epi32(LOAD(strip), LOAD(rest)));
    }
#pragma GCC unroll 4
    for (int k = 0; k < TILE / VECTOR_LANES; k++)
        STORE(out + k * VECTOR_LANES, best[k]);
}

/* Entries are not negative, so the zeros that the shifts bring in do no harm. */
FOR_AVX2 static void vector_rise(int32_t *row, const int32_t *below, int count) {
    __m256i most = _mm256_setzero_si256();
    for (int x = 0; x < count; x += VECTOR_LANES) {
        __m256i v = _mm256_max_epi32(LOAD(row + x), LOAD(below + x));
        v = _mm256_max_epi32(v, _mm256_slli_si256(v, 4));
        v = _mm256_max_epi32(v, _mm256_slli_si256(v, 8));
        __m256i ends = _mm256_shuffle_epi32(v, 0xff);
        v = _mm256_max_epi32(v, _mm256_permute2x128_si256(ends, ends, 0x08));
        STORE(row + x, _mm256_max_epi32(v, most));
        most = _mm256_max_epi32(most, _mm256_permutevar8x32_epi32(v, _mm256_set1_epi32(7)));
    }
}

FOR_AVX2 static void vector_extend(int32_t *row, int from, int to, int step, int32_t value,
                                   int32_t mark) {
    extend(row, from, to, step, value, mark);
}

FOR_AVX2 static void vector_join(int32_t *tile, const int32_t *steps, const int32_t *values,
                                 int count, int32_t mark) {
    __m256i best[TILE / VECTOR_LANES] = {0};
    for (int i = 0; i < count; i++) {
        const int32_t *rest = tile - steps[i];
        __m256i value = _mm256_set1_epi32(values[i]);
#pragma GCC unroll 4
        for (int k = 0; k < TILE / VECTOR_LANES; k++, rest += VECTOR_LANES)
            best[k] = _mm256_max_epi32(best[k], _mm256_add_epi32(LOAD(rest), value));
    }
#pragma GCC unroll 4
    for (int k = 0; k < TILE / VECTOR_LANES; k++, tile += VECTOR_LANES)
        STORE(tile,
              _mm256_max_epi32(LOAD(tile), _mm256_or_si256(best[k], _mm256_set1_epi32(mark))));
}

static const sweeps vector = {vector_stack, vector_rise, vector_extend, vector_join, true};
#endif

const sweeps *choose_sweeps(const settings *options) {
#ifdef __x86_64__
    if (uses_avx2(options))
        return &vector;
#endif
    (void)options;
    return &portable;
}
