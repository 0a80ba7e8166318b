/* The candidates for one level of the beam: the best so many by their guide, less those that
 * another dominates.
 *
 * One front dominates another with the same pieces if it is nowhere further right. That is only a
 * heuristic: the other's elastic cuts or its flaws might have suited better.
 */
#pragma once

#include "staged/insertion.h"

typedef struct {
    front front;
    int32_t parent;
    float guide; /* lower is better */
    uint32_t key;
    int32_t next; /* with the same bucket */
} candidate;

typedef struct {
    LIST(candidate) candidates;
    int_list buckets, order;
    LIST(float) guides; /* working space */
    int64_t width;
    float threshold; /* no candidate at or above this can be among the best */
    bool is_truncated;
} level;

void level_start(pool *p, level *l, int64_t width);

/* `key` is a hash of its pieces and its sheets. */
void level_offer(task *t, level *l, const candidate *c, length height);

/* Leaves the best, and their numbers in `order`, roughly from the best to the worst. */
void level_finish(pool *p, level *l, int64_t width);
