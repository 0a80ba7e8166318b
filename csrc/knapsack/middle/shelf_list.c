/* All shelves that are worth enough, for two stages.
 *
 * Joining blocks would build every subset of each shelf on the way. A search back through the
 * shelves' own table takes the items in one order, and never a step that leads to no shelf.
 */
#include "knapsack/middle/parts.h"
#include "knapsack/shelves.h"

typedef struct {
    worker *worker;
    const shelves *shelves;
    int32_t least;
} listing;

/* Adds an item to a row, which is empty while it has no record. False if there is no copy left, or
 * no room by true sizes. */
static bool lengthen(worker *w, kept *row, kept single) {
    node *longer = sieve_next(&w->sieve);
    if (row->record && !join(w, *row, single, !w->meeting->along, longer))
        return false;
    *row = row->record ? keep_node(w, longer) : single;
    return true;
}

/* The most copies with which the row can still become a shelf that is worth enough. */
static int32_t most_copies(const listing *l, const shelf_item *own, int32_t each, int32_t lacking,
                           length left) {
    int32_t copies = MIN(own->copies, left / own->size);
    while (copies && copies * each + own->below[left - copies * own->size] < lacking)
        copies--;
    task_spend(l->worker->task, 10 + 2 * MIN(own->copies, left / own->size));
    return copies;
}

/* Adds one or more copies of an item to the row, and then any earlier items. */
static void add_copies(const listing *l, kept row, const shelf_item *own, length left) {
    worker *w = l->worker;
    const kept single = w->meeting->items[own->shape];
    int32_t most = most_copies(l, own, single.reduced, l->least - row.reduced, left);
    for (int32_t k = 0; k < most && lengthen(w, &row, single); k++) {
        left -= own->size;
        if (row.reduced >= l->least)
            offer_copy(w, row);
        for (const shelf_item *next = own;
             !next->is_first && row.reduced + next->below[left] >= l->least;)
            add_copies(l, row, --next, left);
    }
}

void offer_shelves(worker *w, const int point[2], int32_t least) {
    const meeting *m = w->meeting;
    const grid_axis *axis = &w->layer->tables->grid->axes[m->along];
    listing l = {w, w->layer->tables->shelves, least};
    for (int64_t i = 0; i < m->catalogue->shapes.count; i++) {
        const shelf_item *thickest = &l.shelves->items[i];
        if (m->rasters[m->along].holding[scaled(axis, thickest->thickness)] == point[m->along])
            add_copies(&l, (kept){0}, thickest, l.shelves->span);
    }
    task_spend(w->task, 2 * m->catalogue->shapes.count);
}
