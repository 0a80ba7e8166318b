/* What engines produce: placements on sheets of an instance. Cuts are derived from them later. */
#pragma once

#include "core/instance.h"
#include "core/pool.h"

typedef struct {
    int32_t item;
    length at[2];
    bool rotated;
} placement;

/* One way to cut a sheet, used `copies` times. */
typedef struct {
    int stock;
    int64_t copies;
    int64_t first, count; /* its range of the plan's placements */
} pattern;

/* Empty when zeroed. */
typedef struct {
    LIST(pattern) patterns;
    LIST(placement) placements;
} plan;

static inline void plan_clear(plan *pl) {
    pl->patterns.count = pl->placements.count = 0;
}

/* Starts a pattern; plan_place adds to the latest one. */
void plan_open(pool *p, plan *pl, int stock_index, int64_t copies);
void plan_place(pool *p, plan *pl, int32_t item_index, const length at[2], bool rotated);

/* Adds pattern `index` of another plan, with a number of copies of its own. */
void plan_append(pool *p, plan *pl, const plan *from, int64_t index, int64_t copies);

/* The same for up to so many copies, but without the items that `rest` no longer needs. Takes the
 * others from its counts, and returns the sheets that it has added. */
int64_t plan_add_needed(pool *p, plan *pl, const plan *from, int64_t index, int64_t copies,
                        item *rest);

void plan_copy(pool *p, plan *to, const plan *from);

/* Forgets the latest pattern. */
void plan_drop_last(plan *pl);

int64_t plan_profit(const instance *in, const plan *pl);
int64_t plan_cost(const instance *in, const plan *pl);
/* How far along an axis any item reaches. */
length plan_extent(const instance *in, const plan *pl, int axis);
/* The area of the items on one copy of a pattern. */
int64_t pattern_area(const instance *in, const plan *pl, int64_t index);
/* The one with the most waste; 0 if there is none. */
int64_t emptiest_pattern(const instance *in, const plan *pl);

/* Patterns are alike if they cut the same items from the same stock; they then hash alike. */
uint64_t pattern_hash(const plan *pl, int64_t index);
bool patterns_alike(pool *p, const plan *pl, int64_t a, int64_t b);

/* The items of a pattern in rising order, one entry for each copy. The caller frees them. */
int32_t *pattern_items(pool *p, const plan *pl, int64_t index);

/* Overwrites `out` with a plan in which patterns that are alike have become one. */
void plan_merge_alike(pool *p, plan *out, const plan *from);

/* The fullest pattern first. Their placements stay where they are. */
void plan_sort_by_fill(pool *p, const instance *in, plan *pl, bool keep_last);
