#include "staged/fillings.h"

static void add_single(beam *s, uint16_t index, bool is_turned, bool rotated) {
    const piece *pc = &s->batch->pieces.at[index];
    int along = rotated ^ is_turned;
    float worth = s->guide.worth[index] + s->stack_weights[1] * s->guide.stack_relief[index];
    s->fillings.at[s->fillings.count++] =
        (filling){pc->size[along], pc->size[!along], worth, {index, NO_PIECE}, {rotated}};
}

static void add_pair(beam *s, const filling *low, uint16_t index, bool is_turned, bool rotated) {
    const piece *pc = &s->batch->pieces.at[index];
    const guide *g = &s->guide;
    int along = rotated ^ is_turned;
    if (pc->size[along] != low->width || s->fillings.count == s->single_count + MOST_PAIRS ||
        pc->size[!along] > G2P_MAX_LENGTH - low->height)
        return;
    float relief = g->stack_relief[index] + g->stack_relief[low->pieces[0]];
    float worth = g->worth[index] + g->worth[low->pieces[0]] + s->stack_weights[2] * relief;
    s->fillings.at[s->fillings.count++] = (filling){low->width,
                                                    low->height + pc->size[!along],
                                                    worth,
                                                    {low->pieces[0], index},
                                                    {low->is_rotated[0], rotated}};
}

static int32_t *last_of_width(beam *s, const filling *f, bool is_turned) {
    return &s->last_of_width[s->batch->pieces.at[f->pieces[0]]
                                 .shapes[f->is_rotated[0] ^ is_turned]];
}

/* Two equally wide pieces: the heads of two stacks, or the next two of one. */
static void list_pairs(beam *s, bool is_turned) {
    const batch *b = s->batch;
    filling *all = s->fillings.at;
    for (int32_t k = 0; k < s->single_count; k++) {
        uint16_t next = all[k].pieces[0] + 1;
        if (next < b->stacks.at[b->pieces.at[next - 1].stack].end)
            for (int rotated = 0; rotated <= b->pieces.at[next].may_rotate; rotated++)
                add_pair(s, &all[k], next, is_turned, rotated);
        int32_t *last = last_of_width(s, &all[k], is_turned);
        all[k].same_width = *last;
        *last = k + 1;
        for (int32_t other = all[k].same_width;
             other && s->fillings.count < s->single_count + MOST_PAIRS;
             other = all[other - 1].same_width)
            if (all[other - 1].pieces[0] != all[k].pieces[0])
                add_pair(s, &all[other - 1], all[k].pieces[0], is_turned, all[k].is_rotated[0]);
    }
    for (int32_t k = 0; k < s->single_count; k++)
        *last_of_width(s, &all[k], is_turned) = 0;
}

int64_t list_fillings(beam *s, const uint16_t *counts, int64_t first, bool is_turned) {
    const batch *b = s->batch;
    int64_t at = first;
    int most_heads = task_is_overdue(s->task, 1) ? HURRIED_HEADS : MOST_HEADS;
    s->fillings.count = 0;
    for (int heads = 0; at < b->stacks.count && heads < most_heads; at++) {
        if (counts[at] == b->stacks.at[at].end)
            continue;
        heads++;
        add_single(s, counts[at], is_turned, false);
        if (b->pieces.at[counts[at]].may_rotate)
            add_single(s, counts[at], is_turned, true);
    }
    s->single_count = s->fillings.count;
    if (b->limits.has_pairs)
        list_pairs(s, is_turned);
    s->task->work += at - first + HEAD_WORK * s->fillings.count;
    return at;
}
