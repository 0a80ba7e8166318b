#include "search/block.h"

typedef struct {
    int32_t index;
    length at[2];
} visit;

void block_place(pool *p, const catalogue *c, const block *blocks, int32_t index,
                 const length at[2], plan *out) {
    LIST(visit) stack = {0};
    PUSH(p, stack, (visit){index, {at[X], at[Y]}});
    while (stack.count) {
        visit v = POP(stack);
        const block *b = &blocks[v.index];
        if (b->axis == SINGLE) {
            const shape *s = &c->shapes.at[b->parts[0]];
            plan_place(p, out, c->types.at[s->type].item, v.at, s->rotated);
            continue;
        }
        PUSH(p, stack, (visit){b->parts[0], {v.at[X], v.at[Y]}});
        v.at[b->axis] += blocks[b->parts[0]].size[b->axis];
        PUSH(p, stack, (visit){b->parts[1], {v.at[X], v.at[Y]}});
    }
    pool_free(p, stack.at);
}
