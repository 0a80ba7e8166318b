#include "thesis/auxiliaryFunctions.h"

/* In the knapsack, copies beyond the critical one and its successor change no bound or packing. */
static int64_t usefulCopies(const item *it, const stock *sheet, const settings *options) {
    int64_t fitting = area_of(sheet->size) / area_of(it->size);
    return options->problem == PROBLEM_KP ? MIN(it->count, fitting + 2) : it->count;
}

static const char *findExtension(const g2p_problem *problem, const settings *options) {
    if (options->problem == PROBLEM_SPP)
        return "rolls or strip packing";
    for (int64_t i = 0; i < problem->items.count; i++)
        if (problem->items.at[i].may_rotate)
            return "rotation";
    for (int i = 0; i < 4; i++)
        if (problem->trim[i / 2][i % 2])
            return "trim";
    if (problem->kerf)
        return "kerf";
    if (problem->stages.limit || problem->stages.first != ANY_AXIS)
        return "stages";
    if (problem->stocks.count > 1)
        return "several stock sizes";
    if (problem->stocks.count && problem->stocks.at->count != G2P_UNLIMITED &&
        options->problem == PROBLEM_BPP)
        return "a limited stock count";
    return options->cutoff ? "a cutoff" : NULL;
}

int refuseExtensions(const g2p_problem *problem, const settings *options, char *message) {
    const char *extension = findExtension(problem, options);
    if (extension)
        return fail_with(message, G2P_ERROR_ARGUMENT,
                         "the thesis engine does not support %s; use the fast engine", extension);
    int64_t copies = 0;
    for (int64_t i = 0; i < problem->items.count && problem->stocks.count; i++)
        copies += usefulCopies(&problem->items.at[i], problem->stocks.at, options);
    if (copies > MOST_RECTANGLES)
        return fail_with(message, G2P_ERROR_ARGUMENT,
                         "the thesis engine has a limit of %d items; use the fast engine",
                         MOST_RECTANGLES);
    return G2P_OK;
}

Sheet sheetOf(const instance *in) {
    return in->stock_count ? (Sheet){in->stocks->size[X], in->stocks->size[Y]} : (Sheet){1, 1};
}

Rectangles rectanglesOf(pool *p, const instance *in) {
    Rectangles rects = {0};
    for (int32_t i = 0; i < in->item_count; i++) {
        const item *it = &in->items[i];
        int32_t number = (int32_t)usefulCopies(it, in->stocks, task_settings(p->task));
        PUSH(p, rects, (Rectangle){it->size[X], it->size[Y], number, it->profit, i});
    }
    sortRectangles(rects);
    return rects;
}

Rectangles separateRectangles(pool *p, Rectangles rects) {
    Rectangles separate = {0};
    for (int64_t i = 0; i < rects.count; i++) {
        Rectangle one = rects.at[i];
        one.number = 1;
        for (int32_t copy = 0; copy < rects.at[i].number; copy++)
            PUSH(p, separate, one);
    }
    return separate;
}

static int byRatio(const void *left, const void *right) {
    const Rectangle *a = left, *b = right;
    int order = ORDER((wide)b->profit * areaOf(a), (wide)a->profit * areaOf(b));
    return order ? order : ORDER(a->index, b->index);
}

void sortRectangles(Rectangles rects) {
    SORT(rects.at, rects.count, byRatio);
}

/* Ties go by type: the symmetry rule of branchAndBound needs equal items to be adjacent. */
static int byArea(const void *left, const void *right) {
    const Rectangle *a = left, *b = right;
    return areaOf(a) != areaOf(b) ? ORDER(areaOf(b), areaOf(a)) : ORDER(a->index, b->index);
}

void sortRectanglesByArea(Rectangles rects) {
    SORT(rects.at, rects.count, byArea);
}

static int byBin(const void *left, const void *right) {
    const RectPosition *a = left, *b = right;
    if (a->bin != b->bin)
        return ORDER(a->bin, b->bin);
    return a->x != b->x ? ORDER(a->x, b->x) : ORDER(a->y, b->y);
}

void offerPositions(pool *p, incumbent *best, RectPositions positions) {
    pool *scratch = pool_open(p);
    RectPosition *sorted = COPY(scratch, positions.at, positions.count);
    SORT(sorted, positions.count, byBin);
    plan result = {0};
    for (int64_t i = 0; i < positions.count; i++) {
        if (i == 0 || sorted[i].bin != sorted[i - 1].bin)
            plan_open(scratch, &result, 0, 1);
        plan_place(scratch, &result, sorted[i].index, (length[2]){sorted[i].x, sorted[i].y}, false);
    }
    incumbent_offer(best, p->task, &result);
    pool_close(scratch);
}
