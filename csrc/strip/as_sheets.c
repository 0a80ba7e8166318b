#include "strip/as_sheets.h"

#include "binpack/binpack.h"
#include "strip/slices.h"

/* With fewer copies of an item on average, the local search makes better use of the work. */
enum { LEAST_COPIES = 10, LEAST_PIECES = 200, MOST_SHELF_LENGTHS = 64 };

typedef struct {
    pool *pool;
    instance instance;
    incumbent packed;
    incumbent *best;
} attempt;

bool suits_sheets(const instance *in) {
    return has_copies(in, LEAST_COPIES) && count_pieces(in) >= LEAST_PIECES &&
           (!in->stages.limit || (in->stages.limit > 1 && in->stages.first != X));
}

static void add_stock(instance *in, length width, length along) {
    for (int s = 0; s < in->stock_count; s++)
        if (in->stocks[s].size[Y] == along)
            return;
    in->stocks[in->stock_count++] = (stock){{width, along}, G2P_MAX_COUNT, along};
}

/* In two stages a shelf is as long as one of its items, so those lengths are all the stock there
 * is. Otherwise a sheet is two to four times as long as the longest item. */
static void choose_stock(pool *p, const instance *strip, instance *in) {
    const length *whole = strip->stocks->size;
    length longest = 0, size[2];
    in->stocks = NEW(p, stock, MOST_SHELF_LENGTHS);
    in->stock_count = 0;
    bool by_shelves = in->stages.limit == 2 && 2 * in->item_count <= MOST_SHELF_LENGTHS;
    for (const item *it = in->items; it < in->items + in->item_count; it++) {
        longest = MAX(longest, shortest_way(strip, it));
        for (int rotated = 0; by_shelves && rotated <= it->may_rotate; rotated++) {
            oriented_size(it, rotated, size);
            if (fits_in(size, whole))
                add_stock(in, whole[X], size[Y]);
        }
    }
    double along = longest * (2 + 2 * random_unit(&p->task->rng));
    if (!by_shelves)
        add_stock(in, whole[X], (length)MIN(along, whole[Y]));
}

static void pack(void *argument) {
    attempt *a = argument;
    binpack_start(a->pool, &a->instance, &a->packed);
    binpack_solve(a->pool, &a->instance, &a->packed);
}

/* Each sheet takes only the length that its items do. */
static void lay_end_to_end(void *argument) {
    attempt *a = argument;
    const plan *sheets = &a->packed.plan;
    plan one = {0}, strip = {0};
    int64_t end = 0;
    plan_open(a->pool, &strip, 0, 1);
    for (int64_t i = 0; i < sheets->patterns.count; i++) {
        plan_clear(&one);
        plan_append(a->pool, &one, sheets, i, 1);
        length extent = plan_extent(&a->instance, &one, Y);
        for (int64_t k = 0; k < sheets->patterns.at[i].copies; k++, end += extent) {
            if (end + extent > a->best->instance->stocks->size[Y])
                return;
            for (int64_t n = 0; n < one.placements.count; n++) {
                placement part = one.placements.at[n];
                part.at[Y] += (length)end;
                plan_place(a->pool, &strip, part.item, part.at, part.rotated);
            }
        }
    }
    if (end)
        TALLY_BY(a->pool->task, strips_of_sheets, incumbent_offer(a->best, a->pool->task, &strip));
}

void pack_as_sheets(pool *p, const instance *in, incumbent *best, int64_t work) {
    attempt a = {pool_open(p), *in, .best = best};
    choose_stock(a.pool, in, &a.instance);
    a.instance.stages.first = in->stages.limit ? Y : ANY_AXIS;
    incumbent_start(&a.packed, &a.instance, PROBLEM_BPP);
    incumbent_search_apart(&a.packed, a.pool, pack, work, lay_end_to_end, &a);
}
