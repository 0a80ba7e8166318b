/* Section 3.4.1: random sets of items, tried with the mixed strategies. */
#include "thesis/functionsG2KP.h"
#include "thesis/mixedStrategy.h"

/* NUMBER_OF_LOOPS, 2,000,000 in the thesis, is the option thesis_loops. */
enum { NUMBER_OF_INNER_LOOPS = 50 };

/* Only the start of a random order is ever read, so it is drawn only that far. */
typedef struct {
    Rectangles order;
    int64_t drawn;
} RandomOrder;

static bool mixedStrategy(pool *p, Rectangles order, Sheet sheet, bool firstVertical, Bin *bin,
                          RectPosition *positions) {
    emptyBin(bin, sheet);
    for (int64_t i = 0; i < order.count; i++)
        if (!placeOnShelves(p, bin, sheet, firstVertical, &order.at[i], &positions[i]))
            return false;
    return true;
}

bool mixedStrategyV_G2KP(pool *p, Rectangles order, Sheet sheet, Bin *bin,
                         RectPosition *positions) {
    return mixedStrategy(p, order, sheet, true, bin, positions);
}

bool mixedStrategyH_G2KP(pool *p, Rectangles order, Sheet sheet, Bin *bin,
                         RectPosition *positions) {
    return mixedStrategy(p, order, sheet, false, bin, positions);
}

/* How many of the first items beat `profit` within the area; 0 if none do. */
static int64_t improvingPrefix(task *t, RandomOrder *random, int64_t profit, int64_t area) {
    rng generator = t->rng;
    int64_t k = 0;
    for (; k < random->order.count && profit >= 0 && area >= 0; k++) {
        if (k >= random->drawn)
            drawNext(&generator, random->order, k);
        profit -= random->order.at[k].profit;
        area -= areaOf(&random->order.at[k]);
    }
    random->drawn = MAX(random->drawn, k);
    t->rng = generator;
    task_spend(t, 10 + 3 * k);
    return profit < 0 && area >= 0 ? k : 0;
}

void heuristicG2KP(pool *p, const instance *in, incumbent *best) {
    Sheet sheet = sheetOf(in);
    RandomOrder random = {.order = separateRectangles(p, rectanglesOf(p, in))};
    random.drawn = random.order.count;
    RectPosition *positions = NEW(p, RectPosition, random.order.count);
    Bin bin = {0};
    int64_t loops = task_settings(p->task)->thesis_loops, profit = 0;
    for (int64_t loop = 0; loop < loops && !best->closed; loop++) {
        Rectangles chosen = {.at = random.order.at};
        for (int inner = 0; inner < NUMBER_OF_INNER_LOOPS && !chosen.count; inner++)
            if (!(chosen.count = improvingPrefix(p->task, &random, profit, sheetArea(sheet))))
                random.drawn = 0;
        if (chosen.count && (mixedStrategyV_G2KP(p, chosen, sheet, &bin, positions) ||
                             mixedStrategyH_G2KP(p, chosen, sheet, &bin, positions))) {
            offerPositions(p, best, (RectPositions){.at = positions, .count = chosen.count});
            profit = 0;
            for (int64_t i = 0; i < chosen.count; i++)
                profit += chosen.at[i].profit;
        } else {
            random.drawn = 0;
        }
    }
}

void startG2KP(pool *p, const instance *in, incumbent *best) {
    Sheet sheet = sheetOf(in);
    Rectangles rects = rectanglesOf(p, in);
    incumbent_bound(best, p->task, upperBoundMT(rects, NULL, sheetArea(sheet)));
    /* The heuristic's first steps: the longest start of the ordered items that shelves take. */
    Rectangles order = separateRectangles(p, rects);
    RectPositions positions = {.at = NEW(p, RectPosition, order.count)};
    Bin bin = {0};
    emptyBin(&bin, sheet);
    while (positions.count < order.count &&
           placeOnShelves(p, &bin, sheet, true, &order.at[positions.count],
                          &positions.at[positions.count]))
        positions.count++;
    offerPositions(p, best, positions);
}
