/* Sections 3.2 and 6.3: bounds from the 1D knapsack on area, in exact integers. */
#include "thesis/functionsG2KP.h"

static int64_t copiesLeft(Rectangles rects, const int32_t *pack, int64_t type) {
    return rects.at[type].number - (pack ? pack[type] : 0);
}

static int64_t shareOf(const Rectangle *r, int64_t area) {
    return (int64_t)((wide)area * r->profit / areaOf(r));
}

/* Packs whole items from type `from` on, and stops at the first that does not fit. */
typedef struct {
    int64_t type, copiesPacked; /* the critical type; `count` if all fit */
    int64_t profit, residual;
    const Rectangle *previous; /* the last item packed */
} Critical;

static Critical findCriticalObject(Rectangles rects, const int32_t *pack, int64_t from,
                                   int64_t capacity) {
    Critical c = {.type = from, .residual = capacity};
    for (; c.type < rects.count; c.type++) {
        const Rectangle *r = &rects.at[c.type];
        int64_t copies = copiesLeft(rects, pack, c.type);
        bool allFit = (wide)copies * areaOf(r) <= c.residual;
        c.copiesPacked = allFit ? copies : c.residual / areaOf(r);
        c.profit += c.copiesPacked * r->profit;
        c.residual -= c.copiesPacked * areaOf(r);
        if (c.copiesPacked)
            c.previous = r;
        if (!allFit)
            break;
    }
    return c;
}

static int64_t dantzig(Rectangles rects, Critical c) {
    return c.profit + (c.type < rects.count ? shareOf(&rects.at[c.type], c.residual) : 0);
}

int64_t upperBoundMT(Rectangles rects, const int32_t *pack, int64_t capacity) {
    Critical c = findCriticalObject(rects, pack, 0, capacity);
    if (c.type == rects.count)
        return c.profit;
    const Rectangle *critical = &rects.at[c.type];
    int64_t next = c.type + (copiesLeft(rects, pack, c.type) == c.copiesPacked + 1);
    while (next < rects.count && !copiesLeft(rects, pack, next))
        next++;
    /* With the critical item first or last, section 5.5 comes down to Dantzig's bound. */
    if (!c.previous || next == rects.count)
        return dantzig(rects, c);
    int64_t without = c.profit + shareOf(&rects.at[next], c.residual);
    wide with =
        c.profit + critical->profit -
        divide_up((wide)(areaOf(critical) - c.residual) * c.previous->profit, areaOf(c.previous));
    return (int64_t)MAX(without, with);
}

/* Depth-first search with Dantzig's bound stands in for Combo. */
static bool reachesFrom(task *t, Rectangles rects, const int32_t *pack, int64_t type,
                        int64_t capacity, int64_t needed) {
    Critical c = findCriticalObject(rects, pack, type, capacity);
    task_spend(t, 30 + 3 * (c.type - type));
    if (c.profit >= needed)
        return true;
    if (dantzig(rects, c) < needed)
        return false;
    const Rectangle *r = &rects.at[type];
    for (int64_t k = MIN(copiesLeft(rects, pack, type), capacity / areaOf(r)); k >= 0; k--)
        if (reachesFrom(t, rects, pack, type + 1, capacity - k * areaOf(r), needed - k * r->profit))
            return true;
    return false;
}

bool exactBoundReaches(task *t, Rectangles rects, const int32_t *pack, int64_t capacity,
                       int64_t needed) {
    return reachesFrom(t, rects, pack, 0, capacity, needed);
}
