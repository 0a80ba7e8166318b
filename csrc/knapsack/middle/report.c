/* From a frame and a block back to a plan. */
#include "knapsack/middle/parts.h"

typedef struct {
    const node *block;
    length at[2];
} visit;

static void place_block(worker *w, const node *whole, const length at[2]) {
    const catalogue *c = w->meeting->catalogue;
    LIST(visit) stack = {0};
    PUSH(w->pool, stack, (visit){whole, {at[X], at[Y]}});
    while (stack.count) {
        visit v = POP(stack);
        const node *b = v.block;
        if (b->axis == SINGLE) {
            const shape *s = &c->shapes.at[b->shape];
            plan_place(w->pool, &w->plan, c->types.at[s->type].item, v.at, s->rotated);
            continue;
        }
        PUSH(w->pool, stack, (visit){b->parts[0], {v.at[X], v.at[Y]}});
        v.at[b->axis] += b->parts[0]->size[b->axis];
        PUSH(w->pool, stack, (visit){b->parts[1], {v.at[X], v.at[Y]}});
    }
    pool_free(w->pool, stack.at);
}

/* Strips come off the left and the bottom, so a room always ends in the sheet's far corner. */
static void place_in_room(worker *w, const node *frame, const node *inner) {
    const length *sheet = w->meeting->catalogue->sheet, *size = frame ? frame->size : sheet;
    place_block(w, inner, (length[2]){sheet[X] - size[X], sheet[Y] - size[Y]});
}

void report(worker *w, const node *frame, const node *inner) {
    claim *k = w->meeting->claim;
    if (k->best) {
        plan_clear(&w->plan);
        plan_open(w->pool, &w->plan, 0, 1);
        place_in_room(w, frame, inner);
        for (; frame && frame->axis != SINGLE; frame = frame->parts[0])
            place_in_room(w, frame->parts[0], frame->parts[1]);
        incumbent_offer(k->best, w->task, &w->plan);
        task_spend(w->task, 50 * w->plan.placements.count);
    } else {
        k->target = inner->profit + (frame ? frame->profit : 0) + 1;
    }
    refresh_threshold(w);
}
