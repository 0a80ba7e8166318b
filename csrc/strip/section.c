#include "strip/section.h"

typedef struct {
    double key; /* larger first */
    length at, size;
    int32_t first_part, part_count;
} shelf;

typedef LIST(shelf) shelf_list;

typedef struct {
    placement placement;
    length size[2];
} part;

static int by_position(const void *left, const void *right) {
    const placement *a = &((const part *)left)->placement, *b = &((const part *)right)->placement;
    return a->at[Y] != b->at[Y] ? ORDER(a->at[Y], b->at[Y]) : ORDER(a->at[X], b->at[X]);
}

static int by_key(const void *left, const void *right) {
    const shelf *a = left, *b = right;
    return a->key != b->key ? ORDER(b->key, a->key) : ORDER(a->at, b->at);
}

static part *sorted_parts(pool *p, const instance *in, const plan *from) {
    part *parts = NEW(p, part, from->placements.count);
    for (int64_t i = 0; i < from->placements.count; i++) {
        placement one = parts[i].placement = from->placements.at[i];
        oriented_size(&in->items[one.item], one.rotated, parts[i].size);
    }
    SORT(parts, from->placements.count, by_position);
    task_spend(p->task, 150 * from->placements.count);
    return parts;
}

/* Each has the area of its items as its key. Unless `may_part`, all items are one shelf. */
static shelf_list find_shelves(pool *p, const part *parts, int64_t count, bool may_part) {
    shelf_list shelves = {0};
    for (int32_t i = 0; i < count; i++) {
        length at = parts[i].placement.at[Y];
        if (!i || (may_part && at >= LAST(shelves).at + LAST(shelves).size))
            PUSH(p, shelves, (shelf){.at = at, .first_part = i});
        shelf *last = &LAST(shelves);
        last->size = MAX(last->size, at + parts[i].size[Y] - last->at);
        last->key += (double)area_of(parts[i].size);
        last->part_count++;
    }
    return shelves;
}

static void shuffle(task *t, shelf_list shelves, length width) {
    for (shelf *one = shelves.at; one < shelves.at + shelves.count; one++) {
        double waste = 1 - one->key / ((double)one->size * width), draw = random_unit(&t->rng);
        one->key = (waste + 0.01) / (1e-9 + draw * draw);
    }
    SORT(shelves.at, shelves.count, by_key);
}

static void stack_on(pool *p, plan *to, length *top, const part *parts, shelf one) {
    for (int32_t i = one.first_part; i < one.first_part + one.part_count; i++) {
        placement moved = parts[i].placement;
        moved.at[Y] += *top - one.at;
        plan_place(p, to, moved.item, moved.at, moved.rotated);
    }
    *top += one.size;
}

/* Numbers the items afresh, so that no step of the search grows with the whole list. */
static void take_items(pool *p, pool *scratch, section *s, const instance *in) {
    int64_t *counts = NEW(scratch, int64_t, in->item_count);
    int32_t *numbers = NEW(scratch, int32_t, in->item_count);
    for (int64_t i = 0; i < s->rest.placements.count; i++)
        counts[s->rest.placements.at[i].item]++;
    item *items = s->instance.items ? s->instance.items : NEW(p, item, in->item_count);
    stock *sheet = s->instance.stocks ? s->instance.stocks : NEW(p, stock, 1);
    s->origins.count = 0;
    for (int32_t i = 0; i < in->item_count; i++)
        if (counts[i] < in->items[i].count) {
            numbers[i] = (int32_t)PUSH(p, s->origins, i);
            items[numbers[i]] = in->items[i];
            items[numbers[i]].count -= counts[i];
        }
    for (int64_t i = 0; i < s->plan.placements.count; i++)
        s->plan.placements.at[i].item = numbers[s->plan.placements.at[i].item];
    *sheet = *in->stocks;
    s->instance = (instance){items, sheet, (int)s->origins.count, 1, in->stages};
    /* Beside other shelves, a first cut along the strip would be one stage more. */
    if (!s->is_whole && in->stages.limit)
        s->instance.stages.first = Y;
}

/* Under a limit on stages, only if the plan keeps to it when the cuts across come first. */
static bool has_shelves(pool *p, const instance *in, const plan *from) {
    if (in->stages.first == X || from->placements.count < count_pieces(in))
        return false;
    instance across = *in;
    across.stages.first = Y;
    return !in->stages.limit || cut_tree_build(p, &(cut_tree){0}, &across, from, 0);
}

void section_choose(pool *p, section *s, const instance *in, const plan *from,
                    int64_t most_pieces) {
    pool *scratch = pool_open(p);
    const part *parts = sorted_parts(scratch, in, from);
    shelf_list shelves =
        find_shelves(scratch, parts, from->placements.count, has_shelves(scratch, in, from));
    shuffle(p->task, shelves, in->stocks->size[X]);
    plan_clear(&s->plan);
    plan_clear(&s->rest);
    plan_open(p, &s->plan, 0, 1);
    plan_open(p, &s->rest, 0, 1);
    s->length = s->rest_length = 0;
    for (int64_t k = 0; k < shelves.count; k++)
        if (k < 2 || s->plan.placements.count < most_pieces)
            stack_on(p, &s->plan, &s->length, parts, shelves.at[k]);
        else
            stack_on(p, &s->rest, &s->rest_length, parts, shelves.at[k]);
    s->is_whole = !s->rest_length;
    take_items(p, scratch, s, in);
    pool_close(scratch);
}

void section_join(pool *p, const section *s, const plan *packed, plan *out) {
    plan_copy(p, out, &s->rest);
    for (int64_t i = 0; i < packed->placements.count; i++) {
        placement one = packed->placements.at[i];
        one.at[Y] += s->rest_length;
        plan_place(p, out, s->origins.at[one.item], one.at, one.rotated);
    }
    task_spend(p->task, 20 * out->placements.count);
}
