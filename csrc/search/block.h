/* A block: one item, or two blocks joined side by side or stacked. */
#pragma once

#include "search/catalogue.h"

enum { SINGLE = 2 }; /* in place of a join's axis */

typedef struct {
    length size[2];
    int32_t parts[2]; /* the two blocks joined, or a single's shape */
    int64_t profit;
    uint8_t axis;
    uint8_t stages[2]; /* how many it needs if the first divides it along X, or along Y */
} block;

static inline block block_single(const catalogue *c, int32_t shape_index) {
    const shape *s = &c->shapes.at[shape_index];
    return (block){.size = {s->size[X], s->size[Y]},
                   .parts = {shape_index},
                   .profit = c->types.at[s->type].profit,
                   .axis = SINGLE,
                   .stages = {1, 1}};
}

static inline void joined_size(const length a[2], const length b[2], int axis, length size[2]) {
    size[axis] = a[axis] + b[axis];
    size[!axis] = MAX(a[!axis], b[!axis]);
}

/* Sets the stages of a join whose axis is set. False if no sheet could hold it under the rule. */
static inline bool block_set_stages(block *join, const block *a, const block *b, stage_rule rule) {
    int axis = join->axis;
    if (!rule.limit)
        return true;
    int stages = MAX(a->stages[axis], b->stages[axis]);
    /* Unequal neighbours need a trimming cut, which under exact stages is not free. */
    if (rule.exact && a->size[!axis] != b->size[!axis])
        stages = MAX(stages, 2);
    join->stages[axis] = (uint8_t)stages;
    join->stages[!axis] = (uint8_t)(stages + 1);
    return (rule.first == ANY_AXIS ? stages : join->stages[rule.first]) <= rule.limit;
}

/* Adds the items of blocks[index], with its corner at `at`, to the plan's latest pattern. */
void block_place(pool *p, const catalogue *c, const block *blocks, int32_t index,
                 const length at[2], plan *out);
