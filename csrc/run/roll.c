#include "run/roll.h"

/* What the sheet has beyond the items' lengths, each of which includes a kerf. */
static int64_t margin_of(const roll *r) {
    const length *trim = r->uncut.trim[r->axis];
    return (int64_t)trim[NEAR] + trim[FAR] - r->uncut.kerf;
}

int roll_open(roll *r, const g2p_problem *given, const settings *options, char *message) {
    int axis = (int)options->strip_axis;
    if (given->stocks.count != 1)
        return fail_with(message, G2P_ERROR_ARGUMENT, "strip packing takes one row of stock");
    /* The pieces of such a stage would have to span a length that is not known yet. */
    if (given->stages.exact && given->stages.limit == 1 && given->stages.first != axis)
        return fail_with(message, G2P_ERROR_ARGUMENT,
                         "one exact stage on a roll needs the first cuts %s",
                         axis == X ? "vertical" : "horizontal");
    *r = (roll){*given, *given, .whole = *given->stocks.at, .axis = axis};
    r->uncut.stocks.at = &r->whole;
    r->cut.stocks.at = &r->sheet;
    wide needed = margin_of(r);
    for (int64_t i = 0; i < given->items.count; i++) {
        const item *it = &given->items.at[i];
        needed += (wide)it->count * (MAX(it->size[X], it->size[Y]) + given->kerf);
    }
    needed = MIN(needed, options->strip_limit);
    r->whole.size[axis] = (length)MAX(MIN(needed, G2P_MAX_LENGTH - given->kerf), 1);
    r->whole.count = r->whole.cost = 1;
    r->sheet = r->whole;
    return G2P_OK;
}

static void swap_sides(length sides[2]) {
    length x = sides[X];
    sides[X] = sides[Y];
    sides[Y] = x;
}

static void transpose(instance *in, plan *pl) {
    for (int i = 0; i < in->item_count; i++)
        swap_sides(in->items[i].size);
    for (int s = 0; s < in->stock_count; s++)
        swap_sides(in->stocks[s].size);
    for (int64_t i = 0; i < pl->placements.count; i++)
        swap_sides(pl->placements.at[i].at);
    if (in->stages.first != ANY_AXIS)
        in->stages.first = !in->stages.first;
}

void roll_begin_search(const roll *r, normalised *n, incumbent *best) {
    if (r->axis == X)
        transpose(&n->instance, &best->plan);
    best->unit = n->unit[r->axis];
    best->margin = n->instance.item_count ? margin_of(r) : 0;
}

void roll_end_search(roll *r, normalised *n, incumbent *best) {
    bool is_complete = best->value != INCOMPLETE;
    /* With items left over, the bound is for those that are placed, and the others are no help. */
    r->bound = is_complete ? best->bound * best->unit + best->margin : 0;
    if (r->axis == X)
        transpose(&n->instance, &best->plan);
    best->is_strip = false;
    best->progress = NULL;
    best->cost = best->plan.patterns.count;
    if (is_complete)
        best->value = best->bound = best->cost;
    else if (best->bound != INCOMPLETE)
        best->bound = 0;
    best->closed = true;
}

void roll_cut_off(roll *r, normalised *n, const plan *pl) {
    if (!pl->placements.count)
        return;
    length used = plan_extent(&n->instance, pl, r->axis);
    n->instance.stocks->size[r->axis] = used;
    r->sheet.size[r->axis] = (length)(used + margin_of(r));
}
