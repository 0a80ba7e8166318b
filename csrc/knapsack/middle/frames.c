/* The frames, from above.
 *
 * Invariant: if a plan is worth the threshold, then one as good has been reported, or is a kept
 * frame with a block in its room. That block is an item, or a row of strips of which one can be cut
 * off, or under a limit on stages one strip for the next stage.
 */
#include "core/machine.h"
#include "knapsack/middle/parts.h"
#include "knapsack/prepare.h"

enum { RUN = 8 }; /* blocks that are tested at once */

/* The cell at hand. */
typedef struct {
    int32_t inside;     /* F */
    int32_t light;      /* the floor of a light block */
    int32_t best_light; /* or NOTHING */
    int32_t needed;     /* T as the cell found it, which `light` goes by */
} room_bounds;

/* Whether a block that is not light could still complete the frame. Only then is it kept. */
static bool needs_keeping(const room_bounds *r, int32_t reduced) {
    return r->light > 0 && reduced + (r->light - 1) >= r->needed;
}

/* The least reduced profit of a frame that anything in the room can complete. */
static int32_t least_frame(const worker *w, const room_bounds *r) {
    int32_t heavy = r->light > 0 && !w->layer->keeps_all ? MIN(r->light - 1, r->inside) : NOTHING;
    return r->needed - MAX(MAX(r->best_light, heavy), -1);
}

/* Writes the frame that is left when a strip is cut off, and tells whether there is such a one. */
static bool cut_off(const worker *w, kept outer, kept strip, int axis, node *out) {
    const format *f = &w->format;
    if (!combine(f, outer, strip, axis, out))
        return false;
    out->size[axis] = size_in(f, outer.record, axis) - size_in(f, strip.record, axis);
    out->size[!axis] = size_in(f, outer.record, !axis);
    return out->size[axis] >= 0 && size_in(f, strip.record, !axis) <= out->size[!axis];
}

static void try_in_room(worker *w, const node *frame, kept inner) {
    const format *f = &w->format;
    if (!agrees_with(f, frame, inner) || frame->profit + profit_in(f, inner.record) <= w->to_beat)
        return;
    node filling;
    unpack_outline(f, inner.record, &filling);
    if (fits_in(filling.size, frame->size)) {
        TALLY(w->task, plans_from_frames);
        report(w, frame, &filling);
    }
}

/* Passes over whole runs of blocks that all clash with the items in use, as nearly all do. */
static inline int32_t skip_clashes(const group *g, int32_t from, int32_t floor, uint64_t used,
                                   uint64_t overflow) {
    const uint64_t *first_words = first_words_of(g);
    for (; from + RUN <= g->count && g->reduced[from] >= floor; from += RUN) {
        uint64_t agree = 0;
#pragma GCC unroll 1
        for (ptrdiff_t k = from; k < (ptrdiff_t)from + RUN; k++) {
            uint64_t over = (used + first_words[k]) & overflow;
            agree |= (over - 1) & ~over; /* its top bit is set only if `over` is 0 */
        }
        if (agree >> 63)
            break;
    }
    return from;
}

FOR_AVX2 static int32_t skip_clashes_in_vectors(const group *g, int32_t from, int32_t floor,
                                                uint64_t used, uint64_t overflow) {
    return skip_clashes(g, from, floor, used, overflow);
}

static node *write_frame(const worker *w, const kept *outer, const kept *strip, int axis) {
    node *frame = sieve_next(&w->sieve);
    if (strip)
        return cut_off(w, *outer, *strip, axis, frame) ? frame : NULL;
    unpack(&w->format, *outer, frame);
    return frame;
}

/* Tries the room's light blocks. The frame is `outer`, less `strip` unless that is null. It is
 * seldom needed in full, so it is written only when the first words of the counts agree. */
static void complete(worker *w, const room_bounds *r, const kept *outer, const kept *strip,
                     int axis) {
    const uint64_t overflow = w->format.overflow[0];
    uint64_t used = outer->first_word + (strip ? strip->first_word : 0) + w->format.bias[0];
    int32_t floor = r->needed - outer->reduced - (strip ? strip->reduced : 0);
    node *frame = NULL;
    int64_t seen = 0;
    for (int64_t k = 0; k < w->in_room.count && w->in_room.at[k]->best >= floor; k++) {
        const group *g = w->in_room.at[k];
        int32_t i = 0;
        for (; g->reduced[i] >= floor; i++) {
            if (i % RUN == 0 && i + RUN <= g->count && g->reduced[i + RUN / 2] >= floor)
                i = w->meeting->uses_avx2 ? skip_clashes_in_vectors(g, i, floor, used, overflow)
                                          : skip_clashes(g, i, floor, used, overflow);
            if (g->reduced[i] < floor)
                break;
            if ((used + first_words_of(g)[i]) & overflow)
                continue;
            if (!frame && !(frame = write_frame(w, outer, strip, axis)))
                return;
            try_in_room(w, frame, kept_in(w, g, i));
            seen += 4;
        }
        seen += 4 + i / 2;
    }
    TALLY(w->task, frames_completed);
    task_spend(w->task, 10 + seen);
}

static void cut_strips(worker *w, const room_bounds *r, const group *frames, int32_t index,
                       const group *strips, int axis, int32_t floor) {
    const catalogue *c = w->meeting->catalogue;
    const int32_t *reduced = strips->reduced;
    const uint64_t *words = first_words_of(strips), overflow = c->overflow[0];
    const kept outer = kept_in(w, frames, index);
    uint64_t used = outer.first_word + c->bias[0];
    int32_t k = 0;
    for (; reduced[k] >= floor; k++) {
        if ((used + words[k]) & overflow)
            continue;
        const kept strip = kept_in(w, strips, k);
        if (!needs_keeping(r, outer.reduced + strip.reduced)) {
            complete(w, r, &outer, &strip, axis);
        } else if (cut_off(w, outer, strip, axis, sieve_next(&w->sieve))) {
            TALLY_BY(w->task, frames_pruned_by_twin, !sieve_offer(&w->sieve));
            w->task->work += 25;
        }
    }
    task_spend(w->task, 8 + 2 * k);
}

/* Of two or more strips in a row, the one that loses least against F loses at most half of what the
 * frame can spare. So only such a strip need be cut off, and it is light. */
static int32_t least_by_half(int32_t needed, int32_t frame, int32_t in_strip, int32_t in_room) {
    int64_t spare = (int64_t)frame + in_strip + in_room - needed;
    return (int32_t)(in_strip - (spare >> 1));
}

static void do_job(worker *w, const room_bounds *r, const job *j, int axis) {
    const group *frames = j->rests;
    int cell[2] = {frames->point[X], frames->point[Y]};
    cell[axis] = j->strips->point[axis];
    int32_t in_strip = inside_cell(w, cell), least = least_frame(w, r);
    for (int32_t i = 0; i < frames->count; i++) {
        int32_t by_half = least_by_half(r->needed, frames->reduced[i], in_strip, r->inside);
        int32_t floor = MAX(by_half, least - frames->reduced[i]);
        if (j->strips->chains[axis].best_strip < floor) {
            TALLY_BY(w->task, frames_pruned_by_half,
                     j->strips->chains[axis].best_strip >= least - frames->reduced[i]);
            break;
        }
        for (const group *s = j->strips; s && s->chains[axis].best_strip >= floor;
             s = s->chains[axis].earlier)
            if (s->axis != axis && s->best >= floor)
                cut_strips(w, r, frames, i, s, axis, floor);
    }
    task_spend(w->task, 120);
}

/* The frames of the stage before, whose room may be one strip; or the bare sheet. */
static void take_over(worker *w, const room_bounds *r, const group *g) {
    for (int32_t i = 0, least = least_frame(w, r); g->reduced[i] >= least; i++) {
        const kept frame = kept_in(w, g, i);
        TALLY_BY(w->task, frames_handed_on, g->axis != SINGLE);
        if (w->layer->keeps_all || !needs_keeping(r, frame.reduced))
            complete(w, r, &frame, NULL, X);
        else
            offer_copy(w, frame);
    }
}

/* An item alone in the room need not be light. */
static void try_items(worker *w, const node *frame) {
    const meeting *m = w->meeting;
    if (frame->profit + m->most_profit < w->threshold || w->layer->tables->next)
        return;
    for (int64_t s = 0; s < m->catalogue->shapes.count; s++)
        if (m->items[s].record)
            try_in_room(w, frame, m->items[s]);
    task_spend(w->task, 5 * m->catalogue->shapes.count);
}

static void try_items_and_test_area(worker *w) {
    for (int64_t i = 0; i < w->sieve.count; i++) {
        node *n = sieve_node(&w->sieve, i);
        try_items(w, n);
        if (!may_test_area(w) ||
            area_can_fill(w->meeting->catalogue, n->size, n->counts, w->threshold - n->profit))
            continue;
        n->reduced = DROPPED;
        w->area_credit += AREA_TEST_REWARD;
        TALLY(w->task, frames_pruned_by_area);
    }
}

static void post_cuts(worker *w, const int point[2], int axis, const group *frames) {
    const raster *r = &w->meeting->rasters[axis];
    const line *strips = &w->layer->strips[axis][point[!axis]];
    int rest[2] = {point[X], point[Y]}, cell[2] = {point[X], point[Y]}, i = 0;
    int32_t most_loss = (frames->best + inside_cell(w, point) - w->needed) / 2;
    for (; i < strips->count && strips->at[i].point < point[axis]; i++) {
        const slot *s = &strips->at[i];
        if (s->loss > most_loss)
            continue;
        rest[axis] = r->within[r->points[point[axis]] - r->points[cell[axis] = s->point]];
        if (!is_live(w, rest))
            continue;
        int32_t in_room = inside_cell(w, rest);
        if (frames->best + s->best >= w->needed - in_room &&
            s->best >= least_by_half(w->needed, frames->best, inside_cell(w, cell), in_room))
            post_job(w, axis, rest, frames, s->head);
    }
    task_spend(w->task, 20 + 2 * i);
}

/* Few groups fit one room, and they come nearly in order. */
static void sort_by_best(worker *w) {
    const group **groups = w->in_room.at;
    for (int64_t i = 1; i < w->in_room.count; i++) {
        const group *moved = groups[i];
        int64_t at = i;
        for (; at > 0 && groups[at - 1]->best < moved->best; at--)
            groups[at] = groups[at - 1];
        groups[at] = moved;
        task_spend(w->task, 4 + 2 * (i - at));
    }
}

void settle_frames(worker *w, const int point[2], job *jobs[2], const group *seeds) {
    room_bounds r = {inside_cell(w, point), light_floor(w, point), NOTHING, w->needed};
    list_light_groups(w, point, r.light);
    sort_by_best(w);
    r.best_light = w->in_room.count ? w->in_room.at[0]->best : NOTHING;
    sieve_clear(&w->sieve, w->meeting->is_coarse ? NO_SMALLER : ANY_SIZE, ANY_AXIS);
    for (int a = X; a <= Y; a++)
        for (const job *j = jobs[a]; j; j = j->next)
            do_job(w, &r, j, a);
    if (seeds)
        take_over(w, &r, seeds);
    try_items_and_test_area(w);
    sieve_sort(&w->sieve, false);
    if (!w->sieve.order.count)
        return;
    const group *frames = keep_group(w, point, 0, w->sieve.order.count);
    TALLY_BY(w->task, frames, frames->count);
    for (int a = X; a <= Y; a++)
        if (joins_along(w->layer, a))
            post_cuts(w, point, a, frames);
}
