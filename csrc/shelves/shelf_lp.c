#include "shelves/shelf_lp.h"

#include <string.h>

enum { PENALTY = 30 }; /* for an item without a shelf, where the highest shelf costs 1 */

/* The highest shelf is worth about this much, and a new column must gain a millionth of it. */
static const int64_t TOP_WORTH = (int64_t)1 << 36, MARGIN = 1 << 16;

/* The rows are the items, then by level "N[l] - N[l+1] covers the shelves of level l", and then
 * "N[l] is at most so many". A level's column is N[l] less its least. */
static int link_row(const shelf_lp *lp, int64_t level) {
    return lp->instance->item_count + (int)level;
}

static int most_row(const shelf_lp *lp, int64_t level) {
    return link_row(lp, lp->heights.count + level);
}

static int64_t rise_to(const shelf_lp *lp, int64_t level) {
    return lp->heights.at[level] - (level ? lp->heights.at[level - 1] : 0);
}

static int by_height(const void *left, const void *right) {
    const shelf_way *a = left, *b = right;
    return a->size[Y] != b->size[Y] ? ORDER(a->size[Y], b->size[Y]) : ORDER(a->item, b->item);
}

static void list_ways(shelf_lp *lp) {
    const instance *in = lp->instance;
    for (int32_t i = 0; i < in->item_count; i++) {
        const item *it = &in->items[i];
        for (int rotated = 0; rotated <= (it->may_rotate && it->size[X] != it->size[Y]);
             rotated++) {
            shelf_way way = {i, .rotated = rotated};
            oriented_size(it, rotated, way.size);
            if (fits_in(way.size, in->stocks->size))
                PUSH(lp->pool, lp->ways, way);
        }
    }
    SORT(lp->ways.at, lp->ways.count, by_height);
    for (shelf_way *way = lp->ways.at; way < lp->ways.at + lp->ways.count; way++) {
        if (!lp->heights.count || LAST(lp->heights) < way->size[Y])
            PUSH(lp->pool, lp->heights, way->size[Y]);
        way->level = (int32_t)lp->heights.count - 1;
    }
}

shelf_lp *shelf_lp_new(pool *p, const instance *in) {
    shelf_lp *lp = NEW(p, shelf_lp, 1);
    *lp = (shelf_lp){p, in};
    list_ways(lp);
    lp->prices = NEW(p, int64_t, in->item_count);
    lp->capacities = NEW(p, int64_t, lp->heights.count);
    lp->scale = TOP_WORTH / LAST(lp->heights);
    lp->simplex = simplex_new(p, most_row(lp, lp->heights.count), PENALTY);
    for (int64_t level = 0; level < lp->heights.count; level++) {
        lp_entry entries[] = {
            {most_row(lp, level), -1}, {link_row(lp, level), 1}, {link_row(lp, level - 1), -1}};
        double cost = (double)rise_to(lp, level) / LAST(lp->heights);
        simplex_add_column(lp->simplex, cost, entries, level ? 3 : 2);
    }
    return lp;
}

/* ---- Pricing: one table of widths takes in the ways from the lowest, and so serves all levels */

/* Copies of a way that are taken or left together: 1, 2, 4 and so on. */
typedef struct {
    int32_t way, copies;
    bool *is_taken; /* by width */
} bundle;

typedef struct {
    shelf_lp *lp;
    pool *pool;
    length width;
    int64_t *worth; /* the most within each width */
    LIST(bundle) bundles;
} table;

static void take_in(table *t, int32_t way, int64_t count, int64_t price) {
    length width = t->lp->ways.at[way].size[X];
    count = MIN(count, t->width / width);
    for (int64_t copies = 1; count > 0; count -= copies, copies = MIN(2 * copies, count)) {
        bundle added = {way, (int32_t)copies, NEW(t->pool, bool, t->width + 1)};
        for (int64_t room = t->width; room >= copies * width; room--) {
            int64_t with = t->worth[room - copies * width] + copies * price;
            added.is_taken[room] = with > t->worth[room];
            t->worth[room] = MAX(t->worth[room], with);
        }
        PUSH(t->pool, t->bundles, added);
        task_spend(t->pool->task, t->width + 100);
    }
}

static void add_best_shelf(table *t, int32_t level) {
    shelf_lp *lp = t->lp;
    LIST(lp_entry) entries = {0};
    PUSH(t->pool, entries, (lp_entry){link_row(lp, level), -1});
    shelf added = {lp->contents.count};
    for (int64_t k = t->bundles.count - 1, room = t->width; k >= 0; k--) {
        const bundle *b = &t->bundles.at[k];
        if (!b->is_taken[room])
            continue;
        room -= b->copies * lp->ways.at[b->way].size[X];
        PUSH(t->pool, entries, (lp_entry){lp->ways.at[b->way].item, (float)b->copies});
        for (int32_t copy = 0; copy < b->copies; copy++, added.count++)
            PUSH(lp->pool, lp->contents, b->way);
    }
    PUSH(lp->pool, lp->shelves, added);
    simplex_add_column(lp->simplex, 0, entries.at, entries.count);
}

static int64_t price_of(const shelf_lp *lp, int row) {
    double dual = simplex_duals(lp->simplex)[row];
    return dual > 0 ? (int64_t)(MIN(dual, PENALTY) * (double)(lp->scale * LAST(lp->heights))) : 0;
}

/* Adds the shelves that would improve the LP, and returns the bound from its present prices. */
static int64_t price(shelf_lp *lp, const shelf_order *order) {
    table t = {lp, pool_open(lp->pool), lp->instance->stocks->size[X]};
    t.worth = NEW(t.pool, int64_t, t.width + 1);
    wide total = 0;
    for (int i = 0; i < lp->instance->item_count; i++) {
        lp->prices[i] = price_of(lp, i);
        total += (wide)order->counts[i] * lp->prices[i];
    }
    int64_t capacity_below = 0, worth_below = 0;
    for (int32_t level = 0, k = 0; level < lp->heights.count; level++) {
        for (; k < lp->ways.count && lp->ways.at[k].level == level; k++)
            if (lp->prices[lp->ways.at[k].item])
                take_in(&t, k, order->counts[lp->ways.at[k].item], lp->prices[lp->ways.at[k].item]);
        int64_t worth = t.worth[t.width], charged = price_of(lp, link_row(lp, level));
        if (worth > charged + MARGIN && (worth > worth_below || charged < capacity_below))
            add_best_shelf(&t, level);
        int64_t capacity = lp->capacities[level] = MAX(worth, charged);
        int64_t each = rise_to(lp, level) * lp->scale - capacity + capacity_below;
        total += (wide)each * (each > 0 ? order->least : order->most)[level];
        capacity_below = capacity;
        worth_below = worth;
    }
    pool_close(t.pool);
    return total > 0 ? (int64_t)divide_up(total, lp->scale) : 0;
}

/* Returns the length that the least numbers of shelves take. */
static int64_t set_demands(shelf_lp *lp, const shelf_order *order) {
    int64_t base = 0;
    for (int i = 0; i < lp->instance->item_count; i++)
        simplex_set_demand(lp->simplex, i, (double)order->counts[i]);
    for (int64_t level = 0; level < lp->heights.count; level++) {
        int64_t least = order->least[level];
        int64_t above = level + 1 < lp->heights.count ? order->least[level + 1] : 0;
        simplex_set_demand(lp->simplex, link_row(lp, level), (double)(above - least));
        simplex_set_demand(lp->simplex, most_row(lp, level), (double)(least - order->most[level]));
        base += least * rise_to(lp, level);
    }
    return base;
}

int64_t shelf_lp_bound(shelf_lp *lp, const shelf_order *order, int64_t enough) {
    int64_t bound = set_demands(lp, order), known;
    do {
        known = lp->shelves.count;
        simplex_solve(lp->simplex);
        int64_t priced = price(lp, order);
        bound = MAX(bound, priced);
    } while (bound < enough && lp->shelves.count > known);
    return bound;
}

void shelf_lp_solution(const shelf_lp *lp, const shelf_order *order, double *numbers,
                       double *uses) {
    int64_t levels = lp->heights.count;
    for (int64_t level = 0; level < levels; level++)
        numbers[level] = (double)order->least[level];
    memset(uses, 0, (size_t)lp->shelves.count * sizeof *uses);
    for (int place = 0; place < most_row(lp, levels); place++) {
        double value;
        int32_t column = simplex_basic(lp->simplex, place, &value);
        if (column >= levels)
            uses[column - levels] = value;
        else if (column >= 0)
            numbers[column] = MIN(numbers[column] + MAX(value, 0), (double)order->most[column]);
    }
}
