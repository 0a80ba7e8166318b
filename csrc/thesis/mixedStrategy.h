/* What the heuristics of both problems share (3.4): shelves that alternate, and random orders. */
#pragma once

#include "thesis/structures.h"

static inline void emptyBin(Bin *bin, Sheet sheet) {
    bin->shelves.count = 0;
    bin->residualWidth = sheet.width;
    bin->residualHeight = sheet.height;
}

/* Puts the rectangle on the first shelf that takes it, or on a new one. False if neither does. */
bool placeOnShelves(pool *p, Bin *bin, Sheet sheet, bool firstVertical, const Rectangle *r,
                    RectPosition *position);

/* One step of a Fisher-Yates shuffle: makes order[at] a random one of those from `at` on. */
static inline void drawNext(rng *random, Rectangles order, int64_t at) {
    Rectangle *other = &order.at[at + random_below(random, order.count - at)], kept = order.at[at];
    order.at[at] = *other;
    *other = kept;
}

static inline void findRandomOrder(rng *random, Rectangles order) {
    for (int64_t at = 0; at + 1 < order.count; at++)
        drawNext(random, order, at);
}
