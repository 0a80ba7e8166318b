/* Number types and small helpers that every part uses. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "g2pack.h"

#ifndef __SIZEOF_INT128__
#error "g2pack needs 128-bit integers, which MSVC and 32-bit targets lack: use 64-bit GCC or Clang"
#endif

/* At most G2P_MAX_LENGTH, so the sum of two still fits. */
typedef int32_t length;

/* For products of two 64-bit values: bounds are compared exactly, never in floating point. */
__extension__ typedef __int128 wide;

/* Sizes are indexed by axis, so that one piece of code serves both directions. Pieces that lie side
 * by side along X are parted by vertical cuts. */
enum { X = G2P_VERTICAL, Y = G2P_HORIZONTAL, ANY_AXIS = G2P_EITHER };

#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* -1, 0 or 1, for qsort. Comparisons break all ties, so that every libc sorts alike. */
#define ORDER(a, b) (((a) > (b)) - ((a) < (b)))

static inline int64_t area_of(const length size[2]) {
    return (int64_t)size[X] * size[Y];
}

static inline bool fits_in(const length size[2], const length space[2]) {
    return size[X] <= space[X] && size[Y] <= space[Y];
}

/* For a >= 0 and b > 0. */
static inline wide divide_up(wide a, wide b) {
    return (a + b - 1) / b;
}

static inline int64_t common_divisor(int64_t a, int64_t b) {
    while (b) {
        int64_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}
