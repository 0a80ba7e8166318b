/* All shelves that are worth enough, for two stages.
 *
 * Joining blocks would build every subset of each shelf on the way. A search back through the
 * shelves' own table takes the items in one order, and never a step that leads to no shelf.
 */
#include <string.h>

#include "knapsack/middle/parts.h"
#include "knapsack/shelves.h"

typedef struct {
    worker *worker;
    const shelves *shelves;
    int32_t least;
} listing;

/* The row with one more item; null if there is none left, or no room by true sizes. */
static const node *lengthened(worker *w, const node *row, const node *single) {
    const catalogue *c = w->meeting->catalogue;
    int axis = !w->meeting->along;
    if (!row)
        return single;
    if (!can_join(c, row, single, axis))
        return NULL;
    node *longer = take_space(w, w->sieve.node_words * (int64_t)sizeof(uint64_t));
    write_join(c, row, single, axis, longer);
    return longer;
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
static void add_copies(const listing *l, const node *row, const shelf_item *own, length left) {
    worker *w = l->worker;
    const node *single = w->meeting->items[own->shape];
    int32_t most = most_copies(l, own, single->reduced, l->least - (row ? row->reduced : 0), left);
    for (int32_t k = 0; k < most && (row = lengthened(w, row, single)); k++) {
        left -= own->size;
        if (row->reduced >= l->least)
            offer_copy(w, row);
        for (const shelf_item *next = own;
             !next->is_first && row->reduced + next->below[left] >= l->least;)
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
            add_copies(&l, NULL, thickest, l.shelves->span);
    }
    task_spend(w->task, 2 * m->catalogue->shapes.count);
}
