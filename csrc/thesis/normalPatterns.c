/* Section 3.1: the sets W and H. Sorted lists are merged, so a huge sheet needs no huge array. */
#include "thesis/functionsG2KP.h"

/* Writes the union of `sums` and `sums` moved by `shift`, up to the maximum. */
static void mergeShifted(pool *p, Lengths sums, int64_t shift, length maximum, Lengths *merged) {
    RESERVE(p, *merged, 2 * sums.count);
    merged->count = 0;
    for (int64_t i = 0, k = 0; k < sums.count;) {
        int64_t plain = i < sums.count ? sums.at[i] : INT64_MAX, moved = sums.at[k] + shift;
        if (MIN(plain, moved) > maximum)
            break;
        merged->at[merged->count++] = (length)MIN(plain, moved);
        i += plain <= moved;
        k += moved <= plain;
        task_spend(p->task, 3);
    }
}

Lengths linearCombination(pool *p, length maximum, Rectangles rects, int axis) {
    Lengths sums = {0}, spare = {0};
    PUSH(p, sums, 0);
    for (int64_t i = 0; i < rects.count; i++) {
        int64_t size = axis == X ? rects.at[i].width : rects.at[i].height;
        /* Bundles of 1, 2, 4, ... copies add up to every count. */
        for (int64_t left = rects.at[i].number, bundle = 1; left > 0; left -= bundle, bundle *= 2) {
            mergeShifted(p, sums, MIN(bundle, left) * size, maximum, &spare);
            Lengths merged = spare;
            spare = sums;
            sums = merged;
        }
    }
    return (Lengths){.at = sums.at + 1, .count = sums.count - 1};
}
