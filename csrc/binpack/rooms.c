#include "binpack/rooms.h"

#include <math.h>
#include <string.h>

#include "knapsack/within.h"

enum {
    WORK_OF_ROOM = 25000000, /* a few beams; with half of it, rooms waste twice as much */
    TABLE_SIDE = 1024,       /* beyond which the beams' tables get no larger */
    ROOM_WORTH = 100000000   /* so that rounding leaves the smallest bonus whole */
};

static const double THINNEST = 0.2; /* of a room's other side, as few items fit a thinner one */

rooms rooms_new(pool *p, const instance *in) {
    return (rooms){.instance = in, .items = NEW(p, item, in->item_count)};
}

void rooms_clear(rooms *r) {
    const instance *in = r->instance;
    memcpy(r->items, in->items, (size_t)in->item_count * sizeof(item));
    plan_clear(&r->contents);
    r->slices.count = 0;
    r->pieces_left = count_pieces(in);
    r->area_left = items_area(in);
}

static void place(pool *p, rooms *r, placement part) {
    plan_place(p, &r->contents, part.item, part.at, part.rotated);
    r->items[part.item].count--;
    r->pieces_left--;
    r->area_left -= (double)area_of(r->items[part.item].size);
}

void rooms_take_over(pool *p, rooms *r, const rooms *from, int64_t index) {
    const pattern *source = &from->contents.patterns.at[index];
    PUSH(p, r->slices, from->slices.at[index]);
    plan_open(p, &r->contents, source->stock, 1);
    for (int64_t i = 0; i < source->count; i++)
        place(p, r, from->contents.placements.at[source->first + i]);
}

/* The length along an axis that the largest item that fits needs; all there is if none fits. Long
 * items count as larger, since they are the ones that a slice can shut out. */
static length length_needed(const rooms *r, const room *rest, int axis) {
    length needed = rest->size[axis];
    double most = 0;
    for (const item *it = r->items; it < r->items + r->instance->item_count; it++) {
        length along = 0, size[2];
        for (int rotated = 0; it->count && rotated <= it->may_rotate; rotated++) {
            oriented_size(it, rotated, size);
            if (fits_in(size, rest->size) && (!along || size[axis] < along))
                along = size[axis];
        }
        double bulk = (double)area_of(it->size) + (double)along * along / 3;
        if (along && bulk > most) {
            most = bulk;
            needed = along;
        }
    }
    return needed;
}

/* Under a limit on stages all of a sheet's slices are cut one way, so that they add no stage. */
static room slice_off(const rooms *r, room *rest, double pieces) {
    bool is_staged = r->instance->stages.limit;
    int axis = is_staged ? rest->axis : rest->size[Y] > rest->size[X];
    double wanted = pieces * r->area_left / (double)r->pieces_left / rest->size[!axis];
    wanted = MAX(wanted, is_staged ? 1 : rest->size[!axis] * THINNEST);
    int64_t parts = MAX((int64_t)(rest->size[axis] / wanted + 0.5), 1);
    length thickness = MAX((length)(rest->size[axis] / parts), length_needed(r, rest, axis));
    room taken = *rest;
    if (rest->size[axis] - thickness >= wanted / 2)
        taken.size[axis] = thickness;
    rest->at[axis] += taken.size[axis];
    rest->size[axis] -= taken.size[axis];
    return taken;
}

/* Large and long items go first, so that the last rooms get those that are easy to place. */
static void set_profits(rooms *r, const room_style *style, const room *taken) {
    double mean_area = r->area_left / (double)r->pieces_left;
    for (int i = 0; i < r->instance->item_count; i++) {
        item *it = &r->items[i];
        double squares = (double)it->size[X] * it->size[X] + (double)it->size[Y] * it->size[Y];
        double bonus = style->size_bonus * sqrt(squares / 2 / mean_area) + style->bonuses[i];
        double share = MIN((double)area_of(it->size) / (double)area_of(taken->size), 1);
        it->profit = (int64_t)(ROOM_WORTH * share * (1 + MIN(bonus, 100))) + 1;
    }
}

static int64_t work_for(const room *taken) {
    int64_t x = MIN(taken->size[X], TABLE_SIDE), y = MIN(taken->size[Y], TABLE_SIDE);
    return WORK_OF_ROOM + x * y * MIN(x, y) / 6;
}

static void fill(pool *p, rooms *r, const room *taken, stage_rule stages, bool proves) {
    pool *scratch = pool_open(p);
    stock space = {{taken->size[X], taken->size[Y]}, 1, 1};
    instance sheet = {r->items, &space, r->instance->item_count, 1, stages};
    plan found = {0};
    if (proves)
        knapsack_within(scratch, &sheet, 0, work_for(taken), &found);
    else
        knapsack_by_heuristics(scratch, &sheet, work_for(taken), &found);
    for (int64_t i = 0; i < found.placements.count; i++) {
        placement part = found.placements.at[i];
        for (int axis = X; axis <= Y; axis++)
            part.at[axis] += taken->at[axis];
        place(p, r, part);
    }
    pool_close(scratch);
}

void rooms_fill_next(pool *p, rooms *r, const room_style *style, int stock_index,
                     bool is_last_sheet) {
    stage_rule stages = r->instance->stages;
    slice next = {.opens = !has_open_sheet(r)};
    if (next.opens) {
        const length *size = r->instance->stocks[stock_index].size;
        next.beyond =
            whole_sheet(size, stages.first != ANY_AXIS ? stages.first : size[Y] > size[X]);
    } else {
        next.beyond = LAST(r->slices).beyond;
        stock_index = LAST(r->contents.patterns).stock;
    }
    room taken = slice_off(r, &next.beyond, style->pieces);
    PUSH(p, r->slices, next);
    plan_open(p, &r->contents, stock_index, 1);
    if (stages.limit && (!next.opens || has_open_sheet(r)))
        stages.first = taken.axis;
    set_profits(r, style, &taken);
    /* Nothing comes after the last room, and with areas as profits the knapsack refills too. */
    for (int i = 0; is_last_sheet && !has_open_sheet(r) && i < r->instance->item_count; i++)
        r->items[i].profit = area_of(r->items[i].size);
    task_spend(p->task, 1000 + 30 * r->instance->item_count);
    fill(p, r, &taken, stages, style->proves);
}

void rooms_to_plan(pool *p, const rooms *r, plan *out) {
    plan_clear(out);
    bool is_open = false;
    for (int64_t k = 0; k < r->slices.count; k++) {
        const pattern *one = &r->contents.patterns.at[k];
        is_open &= !r->slices.at[k].opens;
        if (one->count && !is_open)
            plan_open(p, out, one->stock, 1);
        is_open |= one->count > 0;
        for (int64_t i = 0; i < one->count; i++) {
            placement part = r->contents.placements.at[one->first + i];
            plan_place(p, out, part.item, part.at, part.rotated);
        }
    }
}
