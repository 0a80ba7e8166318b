/* The light blocks, from below.
 *
 * Invariant: if a block is light in a cell and part of a plan worth the threshold, then a twin that
 * can stand in for it is kept, in that cell or a smaller one.
 */
#include "knapsack/middle/parts.h"
#include "knapsack/prepare.h"

enum { FEWEST_SLOTS = 4 };

void chain_group(layer *l, group *g) {
    for (int a = X; a <= Y; a++) {
        const group *earlier = l->latest[a][g->point[a]];
        struct chain so_far = earlier ? earlier->chains[a] : (struct chain){NULL, NOTHING, NOTHING};
        g->chains[a] = (struct chain){earlier, MAX(so_far.best, g->best),
                                      MAX(so_far.best_strip, g->axis == a ? NOTHING : g->best)};
        l->latest[a][g->point[a]] = g;
    }
}

static void offer_join(worker *w, kept rest, kept strip, int axis) {
    const format *f = &w->format;
    if (!join(w, rest, strip, axis, sieve_next(&w->sieve)))
        return;
    if (w->sieve.exact_across != ANY_AXIS &&
        size_in(f, rest.record, !axis) != size_in(f, strip.record, !axis))
        TALLY(w->task, pruned_by_stages);
    else
        sieve_offer(&w->sieve);
}

static void join_groups(worker *w, const group *rests, const group *strips, int axis,
                        int32_t least) {
    const catalogue *c = w->meeting->catalogue;
    const int32_t *reduced = rests->reduced;
    const uint64_t *words = first_words_of(rests), overflow = c->overflow[0];
    for (int32_t i = 0; strips->reduced[i] >= least - rests->best; i++) {
        int32_t floor = least - strips->reduced[i], k = 0, offers = 0;
        uint64_t used = first_words_of(strips)[i] + c->bias[0];
        for (; reduced[k] >= floor; k++)
            if (!((used + words[k]) & overflow)) {
                offer_join(w, kept_in(w, rests, k), kept_in(w, strips, i), axis);
                offers++;
            }
        TALLY_BY(w->task, pruned_by_count, k - offers);
        task_spend(w->task, 10 + 2 * k + 25 * offers);
    }
}

/* Unless one of the two is as thick as the cell, they have been joined in a thinner one. */
static void do_job(worker *w, const job *j, int axis, int thickness, int32_t least) {
    int32_t least_strip = least - j->rests->chains[axis].best;
    for (const group *s = j->strips; s && s->chains[axis].best_strip >= least_strip;
         s = s->chains[axis].earlier) {
        if (s->axis == axis)
            continue;
        for (const group *r = j->rests; r && r->chains[axis].best >= least - s->best;
             r = r->chains[axis].earlier) {
            if (s->point[!axis] != thickness && r->point[!axis] != thickness)
                break;
            if (r->best >= least - s->best)
                join_groups(w, r, s, axis, least);
            w->task->work += 8;
        }
    }
    task_spend(w->task, 120);
}

static void offer_seeds(worker *w, const group *g, int32_t least) {
    int32_t i = 0;
    for (; g->reduced[i] >= least; i++)
        offer_copy(w, kept_in(w, g, i));
    TALLY_BY(w->task, pruned_as_heavy, g->count - i);
}

/* A strip of the first stage spans the sheet, however thick its content is. */
static void offer_all_seeds(worker *w, const int point[2], const group *seeds, int32_t least) {
    int along = w->meeting->along;
    if (w->layer->lists_shelves)
        offer_shelves(w, point, least);
    else if (!spans_sheet(w->layer->tables))
        for (; is_at(seeds, point); seeds = seeds->next_in_row)
            offer_seeds(w, seeds, least);
    else
        for (seeds = w->layer[1].latest[along][point[along]];
             seeds && seeds->chains[along].best >= least; seeds = seeds->chains[along].earlier)
            offer_seeds(w, seeds, least);
}

static void list_chain(worker *w, const group *g, int32_t least) {
    int along = w->meeting->along;
    for (; g && g->chains[along].best >= least; g = g->chains[along].earlier, w->task->work += 15)
        if (g->best >= least)
            PUSH(w->pool, w->in_room, g);
}

void list_light_groups(worker *w, const int point[2], int32_t least) {
    int along = w->meeting->along;
    const line *row = &w->layer->present[point[!along]];
    int32_t low = 0, high = row->count;
    while (low < high) {
        int32_t middle = (low + high) / 2;
        if (row->at[middle].point <= point[along])
            low = middle + 1;
        else
            high = middle;
    }
    w->in_room.count = 0;
    for (; low > 0 && row->at[low - 1].best_own >= least; low--, w->task->work += 2)
        if (row->at[low - 1].best >= least)
            list_chain(w, row->at[low - 1].head, least);
    task_spend(w->task, 40);
}

static void drop_twins_of_smaller(worker *w, const int point[2], int32_t least) {
    int along = w->meeting->along;
    list_light_groups(w, point, least);
    list_chain(w, w->layer->latest[along][point[along]], least);
    for (int64_t k = 0; k < w->in_room.count; k++) {
        const group *g = w->in_room.at[k];
        int32_t i = 0;
        for (node *rival = sieve_next(&w->sieve); g->reduced[i] >= least; i++) {
            unpack(&w->format, kept_in(w, g, i), rival);
            TALLY_BY(w->task, pruned_by_twin, sieve_drop_twins(&w->sieve, rival));
        }
        task_spend(w->task, 15 * i);
    }
}

static void report_and_test_area(worker *w) {
    for (int64_t i = 0; i < w->sieve.count; i++) {
        node *n = sieve_node(&w->sieve, i);
        if (n->profit > w->to_beat)
            report(w, NULL, n);
        if (n->reduced == DROPPED || !may_test_area(w) ||
            area_can_add(w->meeting->catalogue, n->size, n->counts, w->threshold - n->profit))
            continue;
        n->reduced = DROPPED;
        w->area_credit += AREA_TEST_REWARD;
        TALLY(w->task, pruned_by_area);
    }
}

/* Sets own[axis] to the best new strip for that axis, and own[SINGLE] to the best new block. */
static void keep_blocks(worker *w, const int point[2], int32_t least, int32_t own[3]) {
    sieve *s = &w->sieve;
    drop_twins_of_smaller(w, point, least);
    report_and_test_area(w);
    sieve_sort(s, true);
    for (int64_t from = 0, to = 0; from < s->order.count; from = to) {
        while (to < s->order.count && sieve_sorted(s, to)->axis == sieve_sorted(s, from)->axis)
            to++;
        group *g = keep_group(w, point, from, to - from);
        chain_group(w->layer, g);
        for (int a = X; a <= SINGLE; a++)
            own[a] = a == g->axis && a != SINGLE ? own[a] : MAX(own[a], g->best);
    }
    TALLY_BY(w->task, light_blocks, s->order.count);
}

static void add_slot(worker *w, line *l, slot added) {
    if (l->count == l->capacity) {
        l->capacity = MAX(2 * l->capacity, FEWEST_SLOTS);
        slot *grown = take_space(w, l->capacity * (int64_t)sizeof(slot));
        l->at = l->count ? memcpy(grown, l->at, (size_t)l->count * sizeof(slot)) : grown;
    }
    l->at[l->count++] = added;
}

static int32_t best_join(const slot *rests, const slot *strips) {
    return MAX(strips->best + rests->best_own, strips->best_own + rests->best);
}

/* The first strip from `at` on that the rough floors let through, or that is too long to join. */
static const slot *skip_heavy(const meeting *m, const raster *r, const uint16_t *floors,
                              const slot *rests, const slot *at, const slot *end) {
    const uint16_t *holding = r->holding + rests->size;
    length spare = r->points[r->count - 1] - rests->size;
    while (at < end && at->size <= spare &&
           best_join(rests, at) >> m->rough_bits < floors[holding[at->size]])
        at++;
    return at;
}

/* Strips can be shuffled, so a row of them is built only by adding one that is no longer than the
 * rest. Those are all settled by now. */
static void post_joins(worker *w, const int point[2], int axis, const slot *rests) {
    const raster *r = &w->meeting->rasters[axis];
    const layer *l = w->layer;
    const line *strips = &(rests->best_own >= 0 ? l->strips : l->own_strips)[axis][point[!axis]];
    if (!strips->count)
        return;
    const uint16_t *floors = rough_floors(w, point, axis, strips->count);
    const slot *s = strips->at, *end = s + strips->count;
    for (int target[2] = {point[X], point[Y]};; s++) {
        const slot *from = s;
        s = floors ? skip_heavy(w->meeting, r, floors, rests, s, end) : s;
        TALLY_BY(w->task, joins_pruned_roughly, s - from);
        if (s == end || rests->size + s->size > r->points[r->count - 1])
            break;
        target[axis] = r->holding[rests->size + s->size];
        if (best_join(rests, s) >= light_floor(w, target) && is_live(w, target))
            post_job(w, axis, target, rests->head, s->head);
        w->task->work += 10;
    }
    task_spend(w->task, 40 + 2 * (s - strips->at));
}

static void add_to_lines(worker *w, const int point[2], int axis, int32_t least,
                         const int32_t own[3]) {
    layer *l = w->layer;
    const group *head = l->latest[axis][point[axis]];
    if (!head || head->chains[axis].best < least)
        return;
    uint16_t at = (uint16_t)point[axis], size = (uint16_t)w->meeting->rasters[axis].points[at];
    slot rests = {head, at, size, head->chains[axis].best, own[SINGLE]};
    if (axis == w->meeting->along) {
        line *row = &l->present[point[!axis]];
        int32_t so_far = MAX(rests.best, row->count ? LAST(*row).best_own : NOTHING);
        add_slot(w, row, (slot){head, at, size, rests.best, so_far});
    }
    if (!joins_along(l, axis))
        return;
    slot strips = {head, at, size, head->chains[axis].best_strip, own[axis]};
    strips.loss = inside_cell(w, point) - strips.best;
    if (strips.best >= least)
        add_slot(w, &l->strips[axis][point[!axis]], strips);
    if (strips.best_own >= least)
        add_slot(w, &l->own_strips[axis][point[!axis]], strips);
    post_joins(w, point, axis, &rests);
}

void settle_blocks(worker *w, const int point[2], job *jobs[2], const group *seeds) {
    const tables *t = w->layer->tables;
    int32_t least = light_floor(w, point), own[3] = {NOTHING, NOTHING, NOTHING};
    if (jobs[X] || jobs[Y] || seeds || spans_sheet(t)) {
        sieve_clear(&w->sieve, w->meeting->is_coarse ? NO_LARGER : ANY_SIZE,
                    t->is_exact ? !t->axis : ANY_AXIS);
        for (int a = X; a <= Y; a++)
            for (const job *j = jobs[a]; j; j = j->next)
                do_job(w, j, a, point[!a], least);
        offer_all_seeds(w, point, seeds, least);
        if (w->sieve.count)
            keep_blocks(w, point, least, own);
    }
    for (int a = X; a <= Y; a++)
        add_to_lines(w, point, a, least, own);
}
