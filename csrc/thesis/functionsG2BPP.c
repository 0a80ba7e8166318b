/* Section 3.5: branch and bound on the bin of each item (after Martello and Vigo, 1998). */
#include "thesis/functionsG2BPP.h"

#include "thesis/lb2.h"

typedef struct {
    pool *pool;
    incumbent *best;
    Sheet sheet;
    Rectangles rects;
    int32_t *currSol;       /* the bin of each item placed so far */
    RectPositions *layouts; /* of each open bin, as its last successful insertion found it */
    Rectangles binItems;
    RectPositions found;
} Search;

static void offerLeaf(Search *s, int32_t currZ) {
    s->found.count = 0;
    for (int32_t bin = 0; bin < currZ; bin++)
        for (int64_t i = 0; i < s->layouts[bin].count; i++) {
            PUSH(s->pool, s->found, s->layouts[bin].at[i]);
            LAST(s->found).bin = bin;
        }
    offerPositions(s->pool, s->best, s->found);
}

/* The bin's layout with the current item added; empty if it does not fit. */
static RectPositions tryBin(Search *s, int64_t currElem, int32_t bin) {
    s->currSol[currElem] = bin;
    s->binItems.count = 0;
    for (int64_t i = 0; i <= currElem; i++)
        if (s->currSol[i] == bin)
            PUSH(s->pool, s->binItems, s->rects.at[i]);
    task_spend(s->pool->task, currElem);
    RESERVE(s->pool, s->found, s->binItems.count);
    if (!insertCurrent(s->pool, s->binItems, s->sheet, s->found.at))
        return (RectPositions){0};
    return (RectPositions){.at = COPY(s->pool, s->found.at, s->binItems.count),
                           .count = s->binItems.count};
}

static void branchAndBound(Search *s, int64_t currElem, int32_t currZ) {
    if (currElem == s->rects.count) {
        offerLeaf(s, currZ);
        return;
    }
    /* Second pruning: equal items can be swapped, so their bins may be taken in rising order. */
    bool repeats = currElem && s->rects.at[currElem].index == s->rects.at[currElem - 1].index;
    int32_t first = repeats ? s->currSol[currElem - 1] : 0;
    s->pool->task->counters[COUNTER_pruned_by_symmetry] += first;
    for (int32_t bin = first; bin <= currZ && !s->best->closed; bin++) {
        /* First pruning: bins are never closed, so this many cannot lead to a better solution. */
        if (MAX(currZ, bin + 1) >= s->best->value) {
            TALLY(s->pool->task, pruned_by_best);
            return;
        }
        RectPositions before = s->layouts[bin], after = tryBin(s, currElem, bin);
        if (!after.count)
            continue;
        s->layouts[bin] = after;
        branchAndBound(s, currElem + 1, MAX(currZ, bin + 1));
        s->layouts[bin] = before;
        pool_free(s->pool, after.at);
    }
}

void exactG2BPP(pool *p, const instance *in, incumbent *best) {
    Search s = {.pool = p, .best = best, .sheet = sheetOf(in), .rects = rectanglesByArea(p, in)};
    s.currSol = NEW(p, int32_t, s.rects.count);
    s.layouts = NEW(p, RectPositions, s.rects.count);
    incumbent_bound(best, p->task, lowerBound2(p, s.sheet, rectanglesOf(p, in)));
    branchAndBound(&s, 0, 0);
    incumbent_bound(best, p->task, best->value);
}
