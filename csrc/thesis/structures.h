/* Section 5.3 of Di Pieri (2013): the structures, under the thesis's names. */
#pragma once

#include "core/pool.h"

typedef struct {
    length width, height;
} Sheet;

typedef struct {
    length width, height;
    int32_t number; /* of copies */
    int64_t profit;
    int32_t index; /* the instance's item */
} Rectangle;

/* A column (vertical) or a row of items in the mixed strategy. */
typedef struct {
    length width, height;
    length residualWidth, residualHeight;
    length x, y; /* where its next item goes */
} Shelf;

typedef struct {
    LIST(Shelf) shelves;
    length residualWidth, residualHeight; /* of the top-right corner that no shelf covers */
} Bin;

/* A count for each type, and the cut that gave it. Cells share packings, which never change. */
typedef struct Packing {
    const struct Packing *k, *q; /* the two sides of the cut; null in the base case */
    int64_t profit;
    uint64_t support; /* bit i % 64 is set if type i is present */
    int32_t items;
    length cut;     /* where side q begins */
    char direction; /* 'W' for a vertical cut, 'H' for a horizontal one, '0' for none */
    bool stored;    /* in the matrix, and not just a candidate */
    int32_t pack[];
} Packing;

/* A set of packings: one cell of the matrix F, by falling profit. */
typedef struct {
    const Packing **f;
    int64_t size;
} Container;

/* A packing at its place in the sheet, while positions are recovered. */
typedef struct {
    const Packing *p;
    length x, y;
} Node;

typedef struct {
    int32_t index; /* the instance's item */
    length x, y;
    int32_t bin;
} RectPosition;

typedef LIST(Rectangle) Rectangles;
typedef LIST(RectPosition) RectPositions;
