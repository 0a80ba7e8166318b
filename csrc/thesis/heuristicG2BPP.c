/* Section 3.4.2: the mixed strategies over several bins, in random orders. */
#include <string.h>

#include "thesis/functionsG2BPP.h"
#include "thesis/mixedStrategy.h"

enum { NUMBER_OF_LOOPS = 1000 };

static int32_t mixedStrategy(pool *p, Rectangles order, Sheet sheet, bool firstVertical,
                             int32_t maxBins, Bins *bins, RectPosition *positions) {
    int32_t open = 0;
    for (int64_t i = 0; i < order.count; i++)
        for (int32_t b = 0;; b++) {
            if (b == open) {
                if (++open == maxBins)
                    return maxBins;
                if (b == bins->count)
                    PUSH(p, *bins, (Bin){0});
                emptyBin(&bins->at[b], sheet);
            }
            if (placeOnShelves(p, &bins->at[b], sheet, firstVertical, &order.at[i],
                               &positions[i])) {
                positions[i].bin = b;
                break;
            }
        }
    return open;
}

int32_t mixedStrategyV_G2BPP(pool *p, Rectangles order, Sheet sheet, int32_t maxBins, Bins *bins,
                             RectPosition *positions) {
    return mixedStrategy(p, order, sheet, true, maxBins, bins, positions);
}

int32_t mixedStrategyH_G2BPP(pool *p, Rectangles order, Sheet sheet, int32_t maxBins, Bins *bins,
                             RectPosition *positions) {
    return mixedStrategy(p, order, sheet, false, maxBins, bins, positions);
}

int32_t heuristicG2BPP(pool *p, Rectangles rects, Sheet sheet, int32_t maxBins,
                       RectPosition *positions, incumbent *best) {
    pool *scratch = pool_open(p);
    Rectangles order = {.at = COPY(scratch, rects.at, rects.count), .count = rects.count};
    RectPosition *trial = NEW(scratch, RectPosition, rects.count);
    Bins bins = {0};
    for (int turn = 0; turn < 2 * NUMBER_OF_LOOPS && maxBins > 1; turn++) {
        int32_t used = (turn % 2 ? mixedStrategyH_G2BPP : mixedStrategyV_G2BPP)(
            scratch, order, sheet, maxBins, &bins, trial);
        if (used < maxBins) {
            maxBins = used;
            memcpy(positions, trial, (size_t)rects.count * sizeof *trial);
            if (best)
                offerPositions(scratch, best, (RectPositions){.at = trial, .count = rects.count});
        }
        if (turn % 2)
            findRandomOrder(&p->task->rng, order);
    }
    pool_close(scratch);
    return maxBins;
}

Rectangles rectanglesByArea(pool *p, const instance *in) {
    Rectangles rects = separateRectangles(p, rectanglesOf(p, in));
    sortRectanglesByArea(rects);
    return rects;
}

void startG2BPP(pool *p, const instance *in, incumbent *best) {
    Rectangles rects = rectanglesByArea(p, in);
    RectPositions positions = {.at = NEW(p, RectPosition, rects.count), .count = rects.count};
    Bins bins = {0};
    mixedStrategyV_G2BPP(p, rects, sheetOf(in), INT32_MAX, &bins, positions.at);
    wide area = 0;
    for (int64_t i = 0; i < rects.count; i++)
        area += areaOf(&rects.at[i]);
    incumbent_bound(best, p->task, (int64_t)divide_up(area, sheetArea(sheetOf(in))));
    offerPositions(p, best, positions);
}
