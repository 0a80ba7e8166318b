#include "thesis/lb2.h"

#include "thesis/auxiliaryFunctions.h"

static int64_t binsFor(wide amount, int64_t perBin) {
    return amount > 0 ? (int64_t)divide_up(amount, perBin) : 0;
}

/* Only 1 and the items' own sizes need trying as p or q; index -1 stands for 1. */
static length candidate(Rectangles rects, int64_t index, int axis) {
    return index < 0 ? 1 : axis == X ? rects.at[index].width : rects.at[index].height;
}

/* Items wider than half the bin cannot stand side by side: a 1D problem in their heights. */
static int64_t wideItemsAt(Sheet sheet, Rectangles rects, length p) {
    int64_t tall = 0, sharing = 0, heights = 0, small = 0, places = 0, H = sheet.height;
    for (const Rectangle *r = rects.at; r < rects.at + rects.count; r++) {
        if (2 * r->width <= sheet.width || r->height < p)
            continue;
        bool isTall = 2 * r->height > H;
        tall += isTall * r->number;
        if (r->height > H - p)
            continue;
        heights += (int64_t)r->height * r->number;
        sharing += isTall * r->number;
        small += !isTall * r->number;
        places += isTall ? (H - r->height) / p * r->number : 0;
    }
    return tall + MAX(binsFor(heights - sharing * H, H), binsFor(small - places, H / p));
}

static int64_t boundL1(task *t, Sheet sheet, Rectangles rects) {
    int64_t bound = 0;
    for (int64_t i = -1; i < rects.count; i++) {
        length p = candidate(rects, i, Y);
        if (2 * p <= sheet.height) {
            int64_t bins = wideItemsAt(sheet, rects, p);
            bound = MAX(bound, bins);
        }
        task_spend(t, 3 * rects.count);
    }
    return bound;
}

/* Items of at least p cannot stand beside those wider than W - p. */
static int64_t boundL2Wide(task *t, Sheet sheet, Rectangles rects) {
    int64_t l1 = boundL1(t, sheet, rects), bound = 0;
    for (int64_t i = -1; i < rects.count; i++) {
        length p = candidate(rects, i, X);
        if (2 * p > sheet.width)
            continue;
        wide area = -(wide)l1 * sheetArea(sheet);
        for (const Rectangle *r = rects.at; r < rects.at + rects.count; r++)
            if (r->width >= p)
                area += (wide)r->number * r->height *
                        (r->width > sheet.width - p ? sheet.width : r->width);
        int64_t bins = l1 + binsFor(area, sheetArea(sheet));
        bound = MAX(bound, bins);
        task_spend(t, 3 * rects.count);
    }
    return bound;
}

static int byHeight(const void *left, const void *right) {
    return ORDER(((const Rectangle *)left)->height, ((const Rectangle *)right)->height);
}

/* Items of at least p by q share no bin with those above W - p by H - q. As q rises through the
 * sorted heights, low items leave the set K and high ones pass from it to Kv. */
static int64_t bothAxesAt(Sheet sheet, Rectangles sorted, length p) {
    int64_t alone = 0, large = 0, bound = 0, low = 0, high = sorted.count - 1;
    wide area = 0;
    for (const Rectangle *r = sorted.at; r < sorted.at + sorted.count; r++) {
        area += r->width >= p ? (wide)r->number * areaOf(r) : 0;
        large += (2 * r->width > sheet.width && 2 * r->height > sheet.height) * r->number;
    }
    for (int64_t i = -1; i < sorted.count && 2 * candidate(sorted, i, Y) <= sheet.height; i++) {
        length q = candidate(sorted, i, Y);
        for (; sorted.at[low].height < q; low++)
            if (sorted.at[low].width >= p)
                area -= (wide)sorted.at[low].number * areaOf(&sorted.at[low]);
        for (; high >= 0 && sorted.at[high].height > sheet.height - q; high--)
            if (sorted.at[high].width > sheet.width - p) {
                alone += sorted.at[high].number;
                area -= (wide)sorted.at[high].number * areaOf(&sorted.at[high]);
            }
        int64_t bins = MAX(large, alone + binsFor(area, sheetArea(sheet)));
        bound = MAX(bound, bins);
    }
    return bound;
}

int64_t lowerBound2(pool *p, Sheet sheet, Rectangles rects) {
    if (!rects.count)
        return 0;
    Rectangles copy = {.at = COPY(p, rects.at, rects.count), .count = rects.count};
    SORT(copy.at, copy.count, byHeight);
    wide area = 0;
    for (int64_t i = 0; i < copy.count; i++)
        area += (wide)copy.at[i].number * areaOf(&copy.at[i]);
    int64_t bound = binsFor(area, sheetArea(sheet));
    for (int64_t i = -1; i < copy.count; i++) {
        length width = candidate(copy, i, X);
        int64_t bins = 2 * width <= sheet.width ? bothAxesAt(sheet, copy, width) : 0;
        bound = MAX(bound, bins);
        task_spend(p->task, 20 * copy.count);
    }
    int64_t byWidth = boundL2Wide(p->task, sheet, copy);
    for (Rectangle *r = copy.at; r < copy.at + copy.count; r++)
        *r = (Rectangle){.width = r->height, .height = r->width, .number = r->number};
    int64_t byHeights = boundL2Wide(p->task, (Sheet){sheet.height, sheet.width}, copy);
    pool_free(p, copy.at);
    return MAX(bound, MAX(byWidth, byHeights));
}
