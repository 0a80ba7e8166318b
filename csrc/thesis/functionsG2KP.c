/* Section 3.3: Procedure Recursive under a falling threshold. */
#include "thesis/functionsG2KP.h"

enum { STEP_DIVISOR = 50 };

void exactG2KP(pool *p, const instance *in, incumbent *best) {
    heuristicG2KP(p, in, best);
    Rectangles rects = rectanglesOf(p, in);
    RectPositions positions = {0};
    /* The incumbent's value is the thesis's zH, and its bound is U. */
    for (int64_t z0 = best->bound; !best->closed;) {
        int64_t profit = recursive(p, z0, sheetOf(in), rects, &positions);
        if (profit >= 0) {
            offerPositions(p, best, positions);
            positions.count = 0;
            z0 = profit + 1;
        } else {
            incumbent_bound(best, p->task, z0 - 1);
            /* Below a gap of 50 the thesis's step would be 0. */
            z0 -= MAX((z0 - best->value) / STEP_DIVISOR, 1);
        }
    }
}
