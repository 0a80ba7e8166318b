#include "staged/beam.h"

#include <math.h>
#include <string.h>

#include "staged/expansion.h"

enum { MOST_WIDTH = 1 << 22 };

static layer *layer_at(beam *s, int64_t placed) {
    return &s->layers[placed % 3];
}

static void add_child(beam *s, layer *to, const layer *from, int64_t parent, const front *f) {
    const batch *b = s->batch;
    node n = from->nodes.at[parent];
    uint16_t *counts = counts_of(s, to, to->nodes.count);
    memcpy(counts, counts_of(s, from, parent), (size_t)b->counter_count * sizeof *counts);
    if (f->opened == SHEET) {
        open_sheet(s, &n, face_of(s, f));
        if (face_of(s, f)->counter >= 0)
            counts[face_of(s, f)->counter]++;
    }
    for (int k = 0; k < 2 && f->pieces[k] != NO_PIECE; k++) {
        add_piece(s, &n, f->pieces[k]);
        counts[b->pieces.at[f->pieces[k]].stack]++;
    }
    while (n.first_stack < b->stacks.count &&
           counts[n.first_stack] == b->stacks.at[n.first_stack].end)
        n.first_stack++;
    s->steps.at[s->steps.count] = (step){*f, n.step};
    n.step = (int32_t)s->steps.count++;
    to->nodes.at[to->nodes.count++] = n;
}

static void renumber(const int32_t *numbers, layer *l) {
    for (int64_t k = 0; k < l->nodes.count; k++)
        if (l->nodes.at[k].step != NO_STEP)
            l->nodes.at[k].step = numbers[l->nodes.at[k].step];
}

static void drop_dead_steps(beam *s) {
    int32_t *numbers = NEW(s->pool, int32_t, s->steps.count + 1) + 1; /* NO_STEP has one too */
    layer *live[2] = {layer_at(s, s->placed), layer_at(s, s->placed + 2)};
    step *steps = s->steps.at;
    for (int k = 0; k < 2; k++)
        for (int64_t n = 0; n < live[k]->nodes.count; n++)
            numbers[live[k]->nodes.at[n].step] = true;
    numbers[s->best_end.parent] = true;
    for (int64_t k = s->steps.count - 1; k >= 0; k--)
        if (numbers[k])
            numbers[steps[k].parent] = true;
    numbers[NO_STEP] = NO_STEP;
    int32_t kept = 0;
    for (int64_t k = 0; k < s->steps.count; k++)
        if (numbers[k]) {
            steps[kept] = (step){steps[k].front, numbers[steps[k].parent]};
            numbers[k] = kept++;
        }
    for (int k = 0; k < 2; k++)
        renumber(numbers, live[k]);
    s->best_end.parent = numbers[s->best_end.parent];
    s->task->work += 4 * s->steps.count;
    s->steps.count = s->steps_in_use = kept;
    pool_free(s->pool, numbers - 1);
}

static void make_room(beam *s, layer *l, int64_t count) {
    RESERVE(s->pool, l->nodes, count);
    RESERVE(s->pool, l->counts, count * s->batch->counter_count);
    RESERVE(s->pool, s->steps, s->steps.count + count);
    l->nodes.count = 0;
}

static void advance(beam *s) {
    level *l = &s->levels[(s->placed + 1) % 2];
    layer *to = layer_at(s, s->placed + 1);
    level_finish(s->pool, l, s->width);
    s->report.is_whole &= !l->is_truncated;
    if (s->steps.count > 2 * s->steps_in_use + 2 * s->width + 1000)
        drop_dead_steps(s);
    make_room(s, to, l->order.count);
    for (int64_t k = 0; k < l->order.count; k++) {
        const candidate *c = &l->candidates.at[l->order.at[k]];
        const layer *from = layer_at(s, s->placed + (c->front.pieces[1] == NO_PIECE ? 0 : 2));
        add_child(s, to, from, c->parent, &c->front);
    }
    s->placed++;
}

/* Each level that is left gets an equal share, at the cost of a node in the last few. */
static void choose_width(beam *s, double work_per_node, double seconds_per_work) {
    const pass *asked = s->pass;
    double left = (double)(asked->work - (s->task->work - s->started));
    if (asked->until < INFINITY && seconds_per_work > 0)
        left = MIN(left, (asked->until - budget_seconds(s->task->budget)) / seconds_per_work);
    int64_t levels = MAX(asked->levels - s->placed, MIN(s->batch->pieces.count - s->placed, 4));
    double width = left / (double)MAX(levels, 1) / work_per_node;
    s->width = (int64_t)MAX(MIN(width, (double)s->most_width), 1);
}

static void set_origin(beam *s, int ahead) {
    const layer *l = layer_at(s, s->placed);
    s->stack_weights[ahead] = guide_stack_weight(s->batch, &s->guide, s->placed + ahead);
    if (l->nodes.count)
        s->origins[ahead] = l->nodes.at->guide + s->stack_weights[ahead] * l->nodes.at->squares;
}

static void start(beam *s) {
    const batch *b = s->batch;
    pool *p = s->pool;
    guide_make(p, b, s->pass->taste, &s->guide);
    RESERVE(p, s->fillings, 2 * MOST_HEADS + MOST_PAIRS);
    s->last_of_width = NEW(p, int32_t, b->length_count);
    s->opened_of_kind = NEW(p, int, b->problem->stocks.count);
    s->cheapest = INFINITY;
    for (const face *f = b->faces.at; f < b->faces.at + b->faces.count; f++)
        s->cheapest = MIN(s->cheapest, (double)f->cost / (double)f->area);
    /* Lists grow by half, and a level has room for half as many again. */
    int64_t layer_bytes = (int64_t)sizeof(node) + 2 * b->counter_count;
    int64_t bytes = 5 * layer_bytes + 6 * (int64_t)sizeof(candidate) + 24 * (int64_t)sizeof(step);
    s->most_width = MAX(MIN(s->pass->bytes / bytes, MOST_WIDTH), 1);
    layer *l = layer_at(s, 0);
    make_room(s, l, 1);
    l->nodes.at[l->nodes.count++] = (node){.step = NO_STEP, .squares = s->guide.stack_squares};
    for (int k = 0; k < b->counter_count; k++)
        l->counts.at[k] = k < b->stacks.count ? b->stacks.at[k].first : 0;
}

static void search(void *argument) {
    beam *s = argument;
    start(s);
    double began = budget_seconds(s->task->budget);
    double nodes = 1,
           work = 8 * NODE_WORK + 4 * HEAD_WORK * (double)MIN(s->batch->stacks.count, MOST_HEADS);
    choose_width(s, work, 0);
    level_start(s->pool, &s->levels[(s->placed + 1) % 2], s->width);
    set_origin(s, 1);
    while (s->placed < s->batch->pieces.count && !task_is_overdue(s->task, LAST_GRACE)) {
        const layer *l = layer_at(s, s->placed);
        if (!l->nodes.count && !s->levels[(s->placed + 1) % 2].candidates.count)
            break;
        int64_t before = s->task->work, count = l->nodes.count;
        level_start(s->pool, &s->levels[s->placed % 2], s->width);
        set_origin(s, 2);
        for (int32_t index = 0; index < count; index++)
            expand_node(s, l, index);
        advance(s);
        s->origins[1] = s->origins[2];
        s->stack_weights[1] = s->stack_weights[2];
        nodes = 0.6 * nodes + (double)count;
        work = 0.6 * work + (double)(s->task->work - before);
        double seconds = s->pass->until < INFINITY ? budget_seconds(s->task->budget) - began : 0;
        /* The clock is trusted only once a hiccup would not matter. */
        choose_width(s, work / nodes,
                     seconds > 0.02 ? seconds / (double)(s->task->work - s->started) : 0);
    }
}

static void trace(const beam *s, course *best) {
    best->merit = s->best;
    best->count = 1;
    for (int32_t at = s->best_end.parent; at != NO_STEP; at = s->steps.at[at].parent)
        best->count++;
    const step *at = &s->best_end;
    for (int64_t k = best->count - 1; k >= 0; k--) {
        best->steps[k] = at->front;
        at = k ? &s->steps.at[at->parent] : at;
    }
}

static void open_and_search(void *argument) {
    beam *s = argument;
    s->pool = pool_open(s->pool);
    search(s);
}

pass_report staged_beam(pool *p, const batch *b, const pass *asked, course *best) {
    beam s = {p,
              p->task,
              b,
              asked,
              .started = p->task->work,
              .best = best->merit,
              .best_end.parent = NO_STEP,
              .report.is_whole = true};
    s.report.stop = task_guard(p->task, open_and_search, &s, NULL, NO_LIMIT);
    if (s.has_best)
        trace(&s, best);
    if (s.pool != p)
        pool_close(s.pool);
    TALLY(p->task, staged_beams);
    s.report.levels = s.placed;
    s.report.work = p->task->work - s.started;
    s.report.is_whole &= !s.report.stop;
    return s.report;
}
