/* Section 3.5: the four steps that decide whether a set of items fits one bin. */
#include <string.h>

#include "thesis/functionsG2BPP.h"
#include "thesis/functionsG2KP.h"
#include "thesis/lb2.h"

enum { EXTREMES = 4 };

/* Keeps the four most extreme values, 0 standing for none. */
static void noteExtreme(int64_t *kept, int64_t value, bool least) {
    for (int i = 0; i < EXTREMES && value; i++)
        if (!kept[i] || (least ? value < kept[i] : value > kept[i])) {
            int64_t displaced = kept[i];
            kept[i] = value;
            value = displaced;
        }
}

/* For Table 6.2: how full the bin would be. */
static void noteFill(task *t, wide area, Sheet sheet, bool accepted) {
    int64_t fill = (int64_t)MAX(area * 1000000 / sheetArea(sheet), 1);
    noteExtreme(&t->counters[accepted ? COUNTER_accepted_least_1 : COUNTER_refused_least_1], fill,
                true);
    noteExtreme(&t->counters[accepted ? COUNTER_accepted_most_1 : COUNTER_refused_most_1], fill,
                false);
}

/* With every profit 1, all the items fit exactly if the knapsack reaches their number. */
static bool fitsByRecursive(pool *p, Rectangles rects, Sheet sheet, RectPosition *positions) {
    pool *scratch = pool_open(p);
    Rectangles types = {0};
    for (int64_t i = 0; i < rects.count; i++) {
        if (i > 0 && rects.at[i].index == rects.at[i - 1].index)
            LAST(types).number++;
        else
            PUSH(scratch, types,
                 (Rectangle){rects.at[i].width, rects.at[i].height, 1, 1, rects.at[i].index});
    }
    sortRectangles(types);
    RectPositions found = {0};
    bool fits = recursive(scratch, rects.count, sheet, types, &found) >= 0;
    if (fits)
        memcpy(positions, found.at, (size_t)rects.count * sizeof *positions);
    pool_close(scratch);
    return fits;
}

/* Steps 2 to 4; the result is the counter of the step that decided. */
static int decide(pool *p, Rectangles rects, Sheet sheet, RectPosition *positions) {
    if (lowerBound2(p, sheet, rects) > 1)
        return COUNTER_refused_by_lb2;
    if (heuristicG2BPP(p, rects, sheet, 2, positions, NULL) == 1)
        return COUNTER_accepted_by_heuristic;
    return fitsByRecursive(p, rects, sheet, positions) ? COUNTER_accepted_by_recursive
                                                       : COUNTER_refused_by_recursive;
}

bool insertCurrent(pool *p, Rectangles rects, Sheet sheet, RectPosition *positions) {
    wide area = 0;
    for (int64_t i = 0; i < rects.count; i++)
        area += areaOf(&rects.at[i]);
    task_spend(p->task, 20 + 2 * rects.count);
    if (area > sheetArea(sheet)) {
        TALLY(p->task, refused_by_area);
        return false;
    }
    int step = decide(p, rects, sheet, positions);
    bool accepted = step == COUNTER_accepted_by_heuristic || step == COUNTER_accepted_by_recursive;
    p->task->counters[step]++;
    noteFill(p->task, area, sheet, accepted);
    return accepted;
}
