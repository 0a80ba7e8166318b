#include "shelves/sheet_bound.h"

#include "shelves/shelf_tree.h"

enum { MOST_PIECES = 2000 }; /* with more copies, the LP over whole sheets is the better */

typedef struct {
    int64_t first, count; /* its range of the strip's placements */
    length height;
} shelf_run;

typedef struct {
    pool *pool, *out_pool;
    incumbent *best;
    instance strip;
    incumbent shortest;
    int along; /* the sheets' axis that is the strip's Y */
    plan *out;
} attempt;

bool suits_sheets_of_shelves(const instance *in) {
    int along = in->stages.first;
    if (in->stock_count > 1 || along == ANY_AXIS || count_pieces(in) > MOST_PIECES)
        return false;
    instance strip = *in;
    strip.stocks = &(stock){{in->stocks->size[!along], in->stocks->size[along]}};
    strip.stages.first = Y;
    return in->stocks->cost > 0 && suits_shelves(&strip) &&
           count_pieces(in) * in->stocks->size[along] <= G2P_MAX_LENGTH;
}

/* As long as the sheets of any better plan. An item lies only the ways that fit a sheet. */
static void describe(attempt *a, int64_t sheets) {
    const instance *in = a->best->instance;
    const length *sheet = in->stocks->size;
    a->strip = *in;
    a->strip.stages.first = Y;
    a->strip.stocks = NEW(a->pool, stock, 1);
    *a->strip.stocks = (stock){{sheet[!a->along], (length)(sheets * sheet[a->along])}, 1, 1};
    a->strip.items = COPY(a->pool, in->items, in->item_count);
    for (int i = 0; i < in->item_count; i++) {
        const item *it = &in->items[i];
        item *own = &a->strip.items[i];
        bool must_turn = !fits_in(it->size, sheet);
        own->size[X] = it->size[!a->along ^ must_turn];
        own->size[Y] = it->size[a->along ^ must_turn];
        own->may_rotate &= !must_turn && fits_in((length[2]){it->size[Y], it->size[X]}, sheet);
    }
}

static void search(void *argument) {
    attempt *a = argument;
    shelf_tree *tree = shelf_tree_new(a->pool, &a->strip, &a->shortest);
    shelf_tree_run(tree, INT64_MAX / 2);
}

static int by_height(const void *left, const void *right) {
    const shelf_run *a = left, *b = right;
    return a->height != b->height ? ORDER(b->height, a->height) : ORDER(a->first, b->first);
}

static void put_shelf(attempt *a, shelf_run one, length at) {
    const instance *in = a->best->instance;
    for (int64_t i = one.first; i < one.first + one.count; i++) {
        placement part = a->shortest.plan.placements.at[i];
        length corner[2];
        corner[!a->along] = part.at[X];
        corner[a->along] = at;
        bool was_turned = !fits_in(in->items[part.item].size, in->stocks->size);
        plan_place(a->out_pool, a->out, part.item, corner, part.rotated != was_turned);
    }
}

/* First fit, from the highest shelf down. Those beyond the sheets of a better plan are left out. */
static void pile_up(attempt *a) {
    const plan *strip = &a->shortest.plan;
    LIST(shelf_run) shelves = {0};
    for (int64_t i = 0; i < strip->placements.count; i++) {
        const placement *part = &strip->placements.at[i];
        if (!i || part->at[Y] != part[-1].at[Y])
            PUSH(a->pool, shelves, (shelf_run){i});
        LAST(shelves).count++;
        LAST(shelves).height =
            MAX(LAST(shelves).height, a->strip.items[part->item].size[!part->rotated]);
    }
    SORT(shelves.at, shelves.count, by_height);
    length side = a->best->instance->stocks->size[a->along];
    for (int64_t placed = 0, left = a->strip.stocks->size[Y] / side; left && placed < shelves.count;
         left--) {
        plan_open(a->out_pool, a->out, 0, 1);
        length at = 0;
        for (shelf_run *one = shelves.at; one < shelves.at + shelves.count; one++)
            if (one->count && one->height <= side - at) {
                put_shelf(a, *one, at);
                at += one->height;
                one->count = 0;
                placed++;
            }
    }
}

static void conclude(void *argument) {
    attempt *a = argument;
    const stock *sheet = a->best->instance->stocks;
    int64_t least = MIN(a->shortest.bound, (int64_t)a->strip.stocks->size[Y] + 1);
    int64_t cost = (int64_t)divide_up(least, sheet->size[a->along]) * sheet->cost;
    TALLY_BY(a->pool->task, bound_by_shelves, incumbent_bound(a->best, a->pool->task, cost));
    if (a->shortest.value != INCOMPLETE)
        pile_up(a);
}

bool bound_sheets_by_shelves(pool *p, incumbent *best, int64_t work, plan *out) {
    const instance *in = best->instance;
    int64_t value = best->value, sheets = value / in->stocks->cost - 1;
    plan_clear(out);
    if (value == INCOMPLETE || sheets < 1)
        return false;
    attempt a = {pool_open(p), p, best, .along = in->stages.first, .out = out};
    describe(&a, sheets);
    incumbent_start(&a.shortest, &a.strip, PROBLEM_SPP);
    incumbent_search_apart(&a.shortest, a.pool, search, work, conclude, &a);
    return out->patterns.count > 0;
}
