/* Sections 3.4.2, 3.5 and 5.6: bin packing. */
#pragma once

#include "thesis/auxiliaryFunctions.h"

typedef LIST(Bin) Bins;

/* The bins that the rectangles take in this order, the first shelf of each vertical or horizontal.
 * They give up at `maxBins`, and then return it. */
int32_t mixedStrategyV_G2BPP(pool *p, Rectangles order, Sheet sheet, int32_t maxBins, Bins *bins,
                             RectPosition *positions);
int32_t mixedStrategyH_G2BPP(pool *p, Rectangles order, Sheet sheet, int32_t maxBins, Bins *bins,
                             RectPosition *positions);

/* The fewest bins found for separate rectangles ordered by area, or `maxBins` if no fewer than
 * that. Each better packing is written to `positions`, and goes to `best` unless that is null. */
int32_t heuristicG2BPP(pool *p, Rectangles rects, Sheet sheet, int32_t maxBins,
                       RectPosition *positions, incumbent *best);

/* Whether these separate rectangles fit one bin, and if so where. */
bool insertCurrent(pool *p, Rectangles rects, Sheet sheet, RectPosition *positions);

void exactG2BPP(pool *p, const instance *in, incumbent *best);

/* The plan and the bound to return if the search is stopped at once. */
void startG2BPP(pool *p, const instance *in, incumbent *best);

/* Each copy of the instance's items, by falling area. */
Rectangles rectanglesByArea(pool *p, const instance *in);
