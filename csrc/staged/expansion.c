#include "staged/expansion.h"

#include <string.h>

#include "staged/fillings.h"

enum {
    MOST_OF_A_KIND = 2, /* faces that are opened, of one size and cost */
    MOST_OPENED = 12,   /* and of all */
    SHAPE_WORK = 4
};

/* A sheet is taken for the last if what is left would fit it with this much to spare. */
#define LAST_SHEET_MARGIN 1.1

void open_sheet(const beam *s, node *n, const face *next) {
    const batch *b = s->batch;
    const face *open = n->step == NO_STEP ? NULL : face_of(s, &s->steps.at[n->step].front);
    if (open) {
        n->closed += (double)open->area;
        n->guide += (double)open->area * s->guide.weights[open - b->faces.at];
    }
    for (const face *f = open ? open : b->faces.at; b->is_in_order && f->stock != next->stock;
         f++) {
        if (f[1].stock == f->stock)
            continue;
        int64_t passed = left_of_row(n, f);
        n->closed += (double)passed * (double)f->area;
        n->guide += (double)passed * (double)f->area;
        n->cost += passed * f->cost;
        n->taken = 0;
    }
    n->taken++;
    n->cost += b->seeks_profit ? 0 : next->cost;
    n->key += (uint32_t)hash_key(G2P_MAX_PLANT_PIECES + next->stock);
}

/* What the children in one slot share. */
typedef struct {
    int32_t parent;
    node node; /* the parent, with the slot's sheet open */
    const face *face;
    front slot;
    int effort;
} opening;

/* What the tries in a node's slots have shown. */
typedef struct {
    bool any, within_strip, within_row;
} fits;

static double used_by(const batch *b, const node *n, const face *on, const front *f) {
    int top = b->limits.top;
    length reach = top == STRIP ? f->x1 : top == ROW ? f->y2 : f->x3;
    return n->closed + (double)reach * on->size[top != ROW];
}

/* With a complete plan at hand, a node must be able to beat it if nothing more is wasted. */
static bool is_hopeless(const beam *s, const node *n, const face *on, float behind) {
    const batch *b = s->batch;
    if (s->best.gain < b->gain)
        return false;
    double needed = behind + (b->area - n->area);
    double more = MAX(needed - (double)on->area, 0) * s->cheapest;
    double spare = b->seeks_profit ? 0 : (double)(s->best.cost - n->cost) - more * (1 - 1e-9);
    return spare < 0 || (spare < 1 && n->closed + needed * (1 - 1e-6) >= s->best.used);
}

static void offer_child(beam *s, const opening *o, const filling *fill, front *f) {
    const batch *b = s->batch;
    int added = 1 + (fill->pieces[1] != NO_PIECE);
    node n = o->node;
    for (int k = 0; k < added; k++)
        add_piece(s, &n, fill->pieces[k]);
    memcpy(f->pieces, fill->pieces, sizeof f->pieces);
    f->is_rotated = fill->is_rotated[0];
    f->is_second_rotated = fill->is_rotated[1];
    if (n.gain >= s->best.gain) {
        merit reached = {n.gain, n.cost, used_by(b, &n, o->face, f)};
        if (merit_beats(reached, s->best)) {
            s->best = reached;
            s->best_end = (step){*f, n.step};
            s->has_best = true;
        }
    }
    float behind = area_behind(f->x0, f->x1, f->x3, f->y0, f->y2, o->face->size[Y]);
    bool is_last = (behind + (b->area - n.area)) * LAST_SHEET_MARGIN < (double)o->face->area;
    float ahead = waste_ahead(&s->guide, o->face, f, is_last);
    level *l = &s->levels[(s->placed + added) % 2];
    float value = (float)(n.guide + s->stack_weights[added] * n.squares - s->origins[added]) +
                  s->guide.weights[f->face] * (behind + ahead);
    if (value >= l->threshold || s->placed + added == b->pieces.count)
        return;
    if (is_hopeless(s, &n, o->face, behind)) {
        TALLY(s->task, staged_cut_off);
        return;
    }
    uint32_t key = (uint32_t)scramble((uint64_t)n.key << 16 | f->face);
    level_offer(s->task, l, &(candidate){*f, o->parent, value, key}, o->face->size[Y]);
}

static bool may_join(const beam *s, const front *slot, const filling *fill) {
    const limits *l = &s->batch->limits;
    if (slot->opened != CELL || !(l->has_one_row || l->has_one_size))
        return true;
    const piece *last = &s->batch->pieces.at[slot->pieces[0]];
    const piece *next = &s->batch->pieces.at[fill->pieces[0]];
    if (l->has_one_row)
        return last->row == next->row;
    return last->area == next->area &&
           (last->size[X] == next->size[X] || last->size[X] == next->size[Y]);
}

/* Most fillings are ruled out by the area that they would use if no rule were in the way. */
static void try_fillings(beam *s, const opening *o, fits *seen) {
    const limits *l = &s->batch->limits;
    const front *slot = &o->slot;
    const length height = o->face->size[Y];
    const length wide_room = slot->x1_most - slot->x3, high_room = slot->y2_most - slot->y0;
    const float weight = s->guide.weights[slot->face];
    const float bases[2] = {
        (float)(o->node.guide + s->stack_weights[1] * o->node.squares - s->origins[1]),
        (float)(o->node.guide + s->stack_weights[2] * o->node.squares - s->origins[2])};
    const bool may_be_best = s->batch->seeks_profit || s->best.gain < s->batch->gain ||
                             s->placed + 2 >= s->batch->pieces.count;
    const level *const levels[2] = {&s->levels[(s->placed + 1) % 2], &s->levels[s->placed % 2]};
    s->task->work += SHAPE_WORK * s->fillings.count;
    for (int64_t k = 0; k < s->fillings.count; k++) {
        const filling *fill = &s->fillings.at[k];
        if (fill->width > wide_room || fill->height > high_room)
            continue;
        bool is_pair = k >= s->single_count;
        length x3 = slot->x3 + fill->width, top = slot->y0 + fill->height;
        length x1 = MAX(slot->x1, x3), y2 = MAX(slot->y2, top);
        float least = bases[is_pair] - fill->worth +
                      weight * area_behind(slot->x0, x1, x3, slot->y0, y2, height);
        bool is_news =
            !seen->any ||
            (x1 == slot->x1 && (!seen->within_strip || (y2 == slot->y2 && !seen->within_row)));
        if (least >= levels[is_pair]->threshold && !is_news &&
            !(may_be_best && o->node.gain + s->batch->pieces.at[fill->pieces[0]].gain +
                                     (is_pair ? s->batch->pieces.at[fill->pieces[1]].gain : 0) >=
                                 s->best.gain))
            continue;
        if ((is_pair && y2 != top) || !may_join(s, slot, fill))
            continue;
        cell c = cell_of(l, fill->width, fill->height);
        c.is_full |= is_pair;
        front found[MOST_PLACES];
        int count = insert(s->task, l, o->face, slot, c, o->effort, found);
        for (front *f = found; f < found + count; f++) {
            bool is_snug = f->x1 == slot->x1 && f->x3 == x3 && f->y0 == slot->y0;
            seen->any = true;
            seen->within_strip |= is_snug;
            seen->within_row |= is_snug && f->y2 == slot->y2;
            offer_child(s, o, fill, f);
        }
    }
}

/* Tells whether anything fits on a new sheet of that face. */
static bool try_sheet(beam *s, opening *o, const node *parent, const face *next) {
    fits seen = {0};
    o->node = *parent;
    o->face = next;
    open_sheet(s, &o->node, next);
    slot_on_sheet(&s->batch->limits, next, &o->slot);
    o->slot.face = (uint16_t)(next - s->batch->faces.at);
    try_fillings(s, o, &seen);
    return seen.any;
}

typedef struct {
    const node *parent;
    const uint16_t *counts;
    int64_t first_stack, next_stack;
    int listed; /* for which way of a sheet the fillings are; -1 for none */
} expansion;

static void list_for(beam *s, expansion *e, const face *on) {
    if (e->listed != on->is_turned)
        e->next_stack = list_fillings(s, e->counts, e->first_stack, on->is_turned);
    e->listed = on->is_turned;
}

/* The next sheet on which anything fits. */
static bool try_sheets_in_order(beam *s, opening *o, expansion *e, const face *open) {
    const face *f = s->batch->faces.at, *end = f + s->batch->faces.count;
    bool has_more = open && left_of_row(e->parent, open) > 0, any = false;
    while (open && f < end && f->stock < open->stock + !has_more)
        f++;
    for (int64_t passed = 0; f < end && passed <= MOST_PASSED_OVER / s->batch->pieces.count + 100;
         f++) {
        list_for(s, e, f);
        any |= try_sheet(s, o, e->parent, f);
        if (f + 1 == end || f[1].stock != f->stock) {
            if (any)
                break;
            passed += open && open->stock == f->stock ? left_of_row(e->parent, open) : f->count;
        }
    }
    return any;
}

static bool try_any_sheets(beam *s, opening *o, expansion *e) {
    const batch *b = s->batch;
    int opened = 0, ways = b->problem->stages.first == ANY_AXIS ? 2 : 1;
    memset(s->opened_of_kind, 0, (size_t)b->problem->stocks.count * sizeof(int));
    s->task->work += b->faces.count;
    for (const face *f = b->faces.at; f < b->faces.at + b->faces.count; f++) {
        if ((f->counter >= 0 && e->counts[f->counter] == f->count) ||
            s->opened_of_kind[f->kind] >= MOST_OF_A_KIND * ways || opened >= MOST_OPENED * ways)
            continue;
        list_for(s, e, f);
        if (try_sheet(s, o, e->parent, f)) {
            opened++;
            /* A clean sheet that cannot run out is as good as any other of its kind. */
            s->opened_of_kind[f->kind] += f->counter < 0 && !f->flaw_count ? MOST_OF_A_KIND : 1;
        }
    }
    return opened;
}

/* A new row is begun only if nothing fits the open one as it is, and so for a strip and a sheet. */
static bool try_slots(beam *s, opening *o, expansion *e) {
    const batch *b = s->batch;
    const front *last = e->parent->step == NO_STEP ? NULL : &s->steps.at[e->parent->step].front;
    const face *open = last ? face_of(s, last) : NULL;
    bool is_lax = s->pass->is_lax;
    fits seen = {0};
    o->node = *e->parent;
    o->face = open;
    for (int depth = CELL; last && depth >= STRIP; depth--) {
        if (!is_lax &&
            ((depth == ROW && seen.within_row) || (depth == STRIP && seen.within_strip))) {
            TALLY(s->task, staged_not_opened);
            return true;
        }
        list_for(s, e, open);
        if (slot_after(&b->limits, open, last, depth, &o->slot))
            try_fillings(s, o, &seen);
    }
    if (seen.any && !is_lax)
        return true;
    return (b->is_in_order ? try_sheets_in_order(s, o, e, open) : try_any_sheets(s, o, e)) ||
           seen.any;
}

/* A node with no child tries harder, and then the stacks beyond its first few hundred. */
void expand_node(beam *s, const layer *l, int32_t index) {
    const node *parent = &l->nodes.at[index];
    expansion e = {parent, counts_of(s, l, index), parent->first_stack, s->batch->stacks.count, -1};
    opening o = {.parent = index};
    for (bool is_done = false; !is_done;) {
        o.effort = BRISK;
        is_done = try_slots(s, &o, &e);
        o.effort = THOROUGH;
        if (!is_done && s->batch->problem->defects.count && !task_is_overdue(s->task, 1))
            is_done = try_slots(s, &o, &e);
        is_done |= e.next_stack == s->batch->stacks.count || task_is_overdue(s->task, LAST_GRACE);
        e.first_stack = e.next_stack;
        e.listed = -1;
    }
    TALLY(s->task, staged_nodes);
    task_spend(s->task, NODE_WORK + s->batch->counter_count / 8);
}
