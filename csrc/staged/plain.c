#include "staged/plain.h"

#include <math.h>

#include "staged/beam.h"

enum {
    WORK_PER_PAIR = 300, /* of pieces and items, below which the beam is too narrow to compete */
    MEMORY_ONE_IN = 16   /* of what is left, as all threads may be making a pass */
};

bool suits_beam(const task *t, const instance *in, int64_t work) {
    int64_t pieces = count_pieces(in);
    return !seeks_profit(task_settings(t)) && in->stocks->size[Y] > 1 &&
           pieces <= G2P_MAX_PLANT_PIECES && pieces * in->item_count * WORK_PER_PAIR <= work;
}

/* Without defects or pairs, a cell is one piece at the bottom of its row. */
static void read_course(pool *p, const batch *b, const course *c, plan *out) {
    for (const front *f = c->steps; f < c->steps + c->count; f++) {
        const face *on = &b->faces.at[f->face];
        const piece *pc = &b->pieces.at[f->pieces[0]];
        if (f->opened == SHEET)
            plan_open(p, out, on->stock, 1);
        length at[2];
        at[on->is_turned] = f->x3 - side_of(pc, on, f->is_rotated, X);
        at[!on->is_turned] = f->y0;
        plan_place(p, out, pc->row, at, f->is_rotated);
    }
}

void beam_plan(pool *p, const instance *in, int variant, int64_t work, plan *out) {
    pool *scratch = pool_open(p);
    g2p_problem problem = {.items = {in->items, in->item_count},
                           .stocks = {in->stocks, in->stock_count},
                           .stages = shallow_rule(in->stages)};
    const budget *all = p->task->budget;
    batch b;
    plan_clear(out);
    if (!batch_make(scratch, &problem, &b, problem.error) && b.pieces.count) {
        course found = {NEW(scratch, front, b.pieces.count)};
        int64_t bytes = (all->memory_limit - all->memory) / MEMORY_ONE_IN;
        staged_beam(scratch, &b, &(pass){taste_for(variant), work, INFINITY, bytes, b.pieces.count},
                    &found);
        task_check(p->task);
        read_course(p, &b, &found, out);
    }
    pool_close(scratch);
}
