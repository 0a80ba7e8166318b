/* Sections 3.1 to 3.4.1 and 5.5: the knapsack. Types always come by falling profit over area. */
#pragma once

#include "thesis/auxiliaryFunctions.h"

typedef LIST(length) Lengths;

/* The normal patterns along an axis: every sum of the rectangles' sizes in [1, maximum], rising. */
Lengths linearCombination(pool *p, length maximum, Rectangles rects, int axis);

/* The bound of Martello and Toth on the copies that `pack` leaves; a null pack leaves all. */
int64_t upperBoundMT(Rectangles rects, const int32_t *pack, int64_t capacity);

/* Section 6.3: whether the copies that `pack` leaves can give `needed` in the 1D knapsack. */
bool exactBoundReaches(task *t, Rectangles rects, const int32_t *pack, int64_t capacity,
                       int64_t needed);

/* Procedure Recursive. If some packing has a profit of at least z0, appends the positions of the
 * best one and returns its profit; otherwise returns -1. */
int64_t recursive(pool *p, int64_t z0, Sheet sheet, Rectangles rects, RectPositions *positions);

/* Appends the positions of a packing's items. */
void recoverPositions(pool *p, const Packing *root, Rectangles rects, RectPositions *positions);

/* These two report to the incumbent, and not by a return value, so that a stop loses nothing. */
void heuristicG2KP(pool *p, const instance *in, incumbent *best);
void exactG2KP(pool *p, const instance *in, incumbent *best);

/* The plan and the bound to return if the search is stopped at once. */
void startG2KP(pool *p, const instance *in, incumbent *best);

/* Whether the rectangles fit one bin in this order, the first shelf vertical or horizontal. */
bool mixedStrategyV_G2KP(pool *p, Rectangles order, Sheet sheet, Bin *bin, RectPosition *positions);
bool mixedStrategyH_G2KP(pool *p, Rectangles order, Sheet sheet, Bin *bin, RectPosition *positions);
