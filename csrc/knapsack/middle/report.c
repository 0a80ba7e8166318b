/* From a frame and a block back to a plan. */
#include "knapsack/middle/parts.h"

typedef struct {
    handle block;
    length at[2];
} visit;

static void read_outline(const worker *w, handle h, node *out) {
    const uint64_t *page = w->meeting->pages[h >> PAGE_BITS];
    unpack_outline(&w->format, page + h % (1u << PAGE_BITS), out);
}

typedef LIST(visit) visits;

/* Places an item, or lists the two parts of a join. */
static void open_block(worker *w, const node *b, const length at[2], visits *stack) {
    const catalogue *c = w->meeting->catalogue;
    if (b->axis == SINGLE) {
        const shape *s = &c->shapes.at[b->parts[0]];
        plan_place(w->pool, &w->plan, c->types.at[s->type].item, at, s->rotated);
        return;
    }
    node first;
    read_outline(w, b->parts[0], &first);
    PUSH(w->pool, *stack, (visit){b->parts[0], {at[X], at[Y]}});
    PUSH(w->pool, *stack, (visit){b->parts[1], {at[X], at[Y]}});
    LAST(*stack).at[b->axis] += first.size[b->axis];
}

static void place_block(worker *w, const node *whole, const length at[2]) {
    visits stack = {0};
    for (open_block(w, whole, at, &stack); stack.count;) {
        visit v = POP(stack);
        node part;
        read_outline(w, v.block, &part);
        open_block(w, &part, v.at, &stack);
    }
    pool_free(w->pool, stack.at);
}

/* Strips come off the left and the bottom, so a room always ends in the sheet's far corner. */
static void place_in_room(worker *w, const node *frame, const node *inner) {
    const length *sheet = w->meeting->catalogue->sheet, *size = frame ? frame->size : sheet;
    place_block(w, inner, (length[2]){sheet[X] - size[X], sheet[Y] - size[Y]});
}

static void place_strips(worker *w, const node *frame) {
    node outer = *frame, strip;
    while (outer.axis != SINGLE) {
        read_outline(w, outer.parts[1], &strip);
        read_outline(w, outer.parts[0], &outer);
        place_in_room(w, &outer, &strip);
    }
}

void report(worker *w, const node *frame, const node *inner) {
    claim *k = w->meeting->claim;
    if (k->best) {
        plan_clear(&w->plan);
        plan_open(w->pool, &w->plan, 0, 1);
        place_in_room(w, frame, inner);
        if (frame)
            place_strips(w, frame);
        incumbent_offer(k->best, w->task, &w->plan);
        task_spend(w->task, 50 * w->plan.placements.count);
    } else {
        k->target = inner->profit + (frame ? frame->profit : 0) + 1;
    }
    refresh_threshold(w);
}
