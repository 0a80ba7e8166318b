#include "staged/insertion.h"

enum { TRY_WORK = 50, FLAW_WORK = 4, FEW_FLAWS = 32 };

typedef struct {
    const limits *limits;
    const length *size;
    const flaw *flaws, *end; /* those that reach beyond x0 */
    bool stops_cuts;
    cell cell;
    int effort, count;
    front *found;
} attempt;

/* The first flaw that reaches beyond x. */
static const flaw *first_beyond(const attempt *a, length x) {
    const flaw *low = a->flaws, *high = a->end;
    while (low < high) {
        const flaw *middle = low + (high - low) / 2;
        if (middle->to[X] <= x)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* Whether this flaw or a later one may begin before x. */
static bool is_before(const attempt *a, const flaw *f, length x) {
    return f < a->end && f->leftmost < x;
}

/* The first flaw that a cut at this place might meet, if it begins at `from`. */
static const flaw *first_for_cut(const attempt *a, int axis, length at, length from) {
    return a->stops_cuts ? first_beyond(a, axis == X ? at - a->limits->kerf : from) : a->end;
}

static bool is_in_line(const attempt *a, const flaw *f, int axis, length at) {
    return f->stops_cuts && at > f->from[axis] && at - a->limits->kerf < f->to[axis];
}

/* The farthest side of the flaws that a cut at this place would meet, or the place if none. */
static length beyond_flaws(const attempt *a, int axis, length at, length from, length to) {
    length beyond = at, right = axis == X ? at : to;
    for (const flaw *f = first_for_cut(a, axis, at, from); is_before(a, f, right); f++)
        if (is_in_line(a, f, axis, at) && to > f->from[!axis] && from < f->to[!axis])
            beyond = MAX(beyond, f->to[axis] + a->limits->kerf);
    return beyond;
}

/* How long a cut that begins at `from` may become. */
static length reach_of_cut(const attempt *a, int axis, length at, length from, length most) {
    for (const flaw *f = first_for_cut(a, axis, at, from); is_before(a, f, axis == X ? at : most);
         f++)
        if (is_in_line(a, f, axis, at) && from < f->to[!axis])
            most = MIN(most, f->from[!axis]);
    return most;
}

/* The leftmost flaw that the cell would meet at this height. */
static const flaw *flaw_under(const attempt *a, length x, length y) {
    length right = x + a->cell.width;
    for (const flaw *f = first_beyond(a, x); is_before(a, f, right); f++)
        if (right > f->from[X] && y < f->to[Y] && y + a->cell.height > f->from[Y])
            return f;
    return NULL;
}

/* Of those that it would meet, the one that ends lowest; null if there is none. */
static const flaw *lowest_flaw_under(const attempt *a, length x, length y) {
    const flaw *lowest = NULL;
    length right = x + a->cell.width;
    for (const flaw *f = first_beyond(a, x); is_before(a, f, right); f++)
        if (right > f->from[X] && y < f->to[Y] && y + a->cell.height > f->from[Y] &&
            (!lowest || f->to[Y] < lowest->to[Y]))
            lowest = f;
    return lowest;
}

/* One that the cell does not meet, but the cut to its right or above it might. */
static const flaw *flaw_in_line(const attempt *a, const front *slot) {
    for (const flaw *f = a->flaws; a->stops_cuts && f < a->end; f++)
        if (f->to[Y] > slot->y0 && (is_in_line(a, f, X, slot->x3 + a->cell.width) ||
                                    is_in_line(a, f, Y, slot->y0 + a->cell.height)))
            return f;
    return NULL;
}

typedef struct {
    length old;     /* where the cut was, if something touches it there; otherwise -1 */
    length touched; /* where the new cell ends, if waste may follow it; otherwise -1 */
    length least, most;
    length from, to; /* its ends */
} elastic;

/* The first place for a cut that leaves no thin waste and meets no flaw; -1 if there is none. */
static inline length settle(const attempt *a, int axis, elastic e) {
    length gap = a->limits->gap, edge = a->size[axis];
    for (length at = e.least, former = -1; at <= e.most;) {
        if (at == former)
            return at;
        former = at;
        if (at > e.old && at - e.old < gap && e.old >= 0)
            at = e.old + gap;
        else if (at > e.touched && at - e.touched < gap && e.touched >= 0)
            at = e.touched + gap;
        else if (at < edge && edge - at < gap)
            at = edge;
        else if (at < edge)
            at = MIN(beyond_flaws(a, axis, at, e.from, e.to), edge);
    }
    return -1;
}

/* With no cut left at a level, what is open there must reach the edge. */
static length least_end(const attempt *a, const front *f, int level, length start, length need) {
    const limits *l = a->limits;
    if (level < l->top || f->cuts[level] >= l->most_cuts[level])
        need = MAX(need, a->size[level == ROW]);
    return level < l->top ? need : MAX(need, start + l->least[level]);
}

/* `top` is where its items end at the least. At the row's top, they rise with y2. */
static void place(attempt *a, const front *slot, length top, bool is_at_top) {
    front f = *slot;
    f.x3 += a->cell.width;
    f.x1 = settle(a, X,
                  (elastic){slot->x1_touched ? slot->x1 : -1, f.x3,
                            least_end(a, slot, STRIP, f.x0, MAX(f.x1, f.x3)), f.x1_most, 0,
                            a->size[Y]});
    if (f.x1 < 0 || (f.cuts[CELL] >= a->limits->most_cuts[CELL] && f.x3 != f.x1))
        return;
    if (f.x3 < a->size[X])
        f.y2_most = reach_of_cut(a, X, f.x3, f.y0, f.y2_most);
    if (a->cell.is_full)
        f.y2_most = MIN(f.y2_most, top);
    for (const flaw *above = is_at_top ? first_beyond(a, slot->x3) : a->end;
         is_before(a, above, f.x3); above++)
        if (f.x3 > above->from[X] && above->from[Y] >= top)
            f.y2_most = MIN(f.y2_most, above->from[Y]);
    f.y2 = settle(a, Y,
                  (elastic){slot->y2_touched ? slot->y2 : -1, is_at_top ? -1 : top,
                            least_end(a, slot, ROW, f.y0, MAX(f.y2, top)), f.y2_most, f.x0, f.x1});
    if (f.y2 < 0)
        return;
    f.x1_touched &= f.x1 == slot->x1;
    f.y2_touched = (f.y2_touched && f.y2 == slot->y2) || (!is_at_top && f.y2 == top);
    f.is_at_top = is_at_top;
    if (a->count < MOST_PLACES)
        a->found[a->count++] = f;
}

/* Above the flaws, with waste beneath it. */
static void place_at_top(attempt *a, const front *slot) {
    const cell c = a->cell;
    length y = MAX(slot->y0 + a->limits->lead, slot->y2 - c.height);
    for (length former = -1; y != former && y <= slot->y2_most - c.height;) {
        former = y;
        const flaw *f = flaw_under(a, slot->x3, y);
        y = f ? f->to[Y] : beyond_flaws(a, Y, y, slot->x3, slot->x3 + c.width);
    }
    if (y <= slot->y2_most - c.height)
        place(a, slot, y + c.height, true);
}

static bool count_cut(const limits *l, front *f, int level) {
    if (f->cuts[level] >= l->most_cuts[level] || f->cuts[level] == UINT16_MAX)
        return false;
    f->cuts[level]++;
    return true;
}

static void begin_row(const limits *l, const length size[2], front *f, length y) {
    f->x3 = f->x0;
    f->y0 = f->y2 = y;
    f->y2_most = MIN(size[Y], y + l->most[ROW]);
    f->y2_touched = false;
    f->cuts[CELL] = 0;
}

static void begin_strip(const limits *l, const length size[2], front *f, length x) {
    f->x0 = f->x1 = x;
    f->x1_most = MIN(size[X], x + l->most[STRIP]);
    f->x1_touched = false;
    f->cuts[ROW] = 0;
    begin_row(l, size, f, 0);
}

/* Puts waste into the slot, at one level, up to a flaw's far side. False if it cannot. */
static bool skip(const attempt *a, front *f, int level, const flaw *past) {
    const limits *l = a->limits;
    int axis = level == ROW;
    length start = level == ROW ? f->y0 : f->x3;
    length from = level == STRIP ? 0 : level == ROW ? f->x0 : f->y0;
    length to = level == STRIP ? a->size[Y]
                : level == ROW ? MAX(f->x1, f->x0 + a->cell.width)
                               : MAX(f->y2, f->y0 + a->cell.height);
    length edge = a->size[axis], at = MAX(past->to[axis], start + l->lead);
    for (length former = -1; at != former && at < edge;)
        at = beyond_flaws(a, axis, former = at, from, to);
    if (past->to[axis] <= start || at >= edge || !count_cut(l, f, level))
        return false;
    if (level == STRIP) {
        begin_strip(l, a->size, f, at);
    } else if (level == ROW) {
        f->x1_most = reach_of_cut(a, Y, at, f->x0, f->x1_most);
        begin_row(l, a->size, f, at);
    } else {
        f->y2_most = reach_of_cut(a, X, at, f->y0, f->y2_most);
        f->x3 = at;
    }
    return true;
}

/* `outermost` is the level at which waste may still be put in front of the cell. */
static void try_slot(attempt *a, const front *slot, int outermost) {
    if (a->cell.width > a->size[X] - slot->x3 || a->cell.height > slot->y2_most - slot->y0)
        return;
    const flaw *blocker = flaw_under(a, slot->x3, slot->y0);
    const bool is_covered = blocker;
    int before = a->count;
    if (!blocker)
        place(a, slot, slot->y0 + a->cell.height, false);
    else if (!a->cell.is_full)
        place_at_top(a, slot);
    if (!blocker && (a->count > before || !(blocker = flaw_in_line(a, slot))))
        return;
    for (int level = CELL; level >= outermost && a->count < MOST_PLACES; level--) {
        front moved = *slot;
        /* Each level gets a first try, however much the one before it has spent. */
        if ((a->effort-- <= 0 && level == CELL) || a->effort <= -BRISK)
            continue;
        /* The leftmost flaw may be a soft trim, which no row gets above. */
        const flaw *past =
            level == ROW && is_covered ? lowest_flaw_under(a, slot->x3, slot->y0) : blocker;
        if (skip(a, &moved, level, past))
            try_slot(a, &moved, level);
    }
}

static attempt attempt_on(const limits *l, const face *on, length x0) {
    attempt a = {l, on->size, on->flaws, on->flaws + on->flaw_count, on->stops_cuts};
    a.flaws = first_beyond(&a, x0 - l->kerf);
    return a;
}

int insert(task *t, const limits *l, const face *on, const front *slot, cell c, int effort,
           front found[MOST_PLACES]) {
    if (c.width < l->least[CELL] || c.width > l->most[CELL])
        return 0;
    attempt a = attempt_on(l, on, slot->x0);
    a.cell = c;
    a.effort = effort;
    a.found = found;
    try_slot(&a, slot, MAX(slot->opened, l->top));
    /* Of many flaws, a try looks only at those near it, but the tries are many too. */
    int64_t near = MIN(on->flaw_count, FEW_FLAWS + on->flaw_count / 4);
    int tries = on->flaw_count > FEW_FLAWS ? 1 + MAX(effort - a.effort - BRISK, 0) : 1;
    task_spend(t, (TRY_WORK + FLAW_WORK * near) * tries);
    return a.count;
}

void slot_on_sheet(const limits *l, const face *on, front *slot) {
    *slot = (front){.opened = SHEET};
    begin_strip(l, on->size, slot, 0);
}

bool slot_after(const limits *l, const face *on, const front *f, int level, front *slot) {
    *slot = *f;
    slot->opened = (int8_t)level;
    length start = level == STRIP ? f->x1 : level == ROW ? f->y2 : f->x3;
    if (level < l->top || start == on->size[level == ROW] || !count_cut(l, slot, level))
        return false;
    if (level == STRIP) {
        begin_strip(l, on->size, slot, start);
    } else if (level == ROW) {
        attempt a = attempt_on(l, on, f->x0);
        slot->x1_most = reach_of_cut(&a, Y, start, f->x0, f->x1_most);
        slot->x1_touched |= f->x3 == f->x1;
        begin_row(l, on->size, slot, start);
    }
    return true;
}
