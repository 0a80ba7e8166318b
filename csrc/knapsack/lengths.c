#include "knapsack/lengths.h"

enum { MOST_LINKS = 8000000, NO_LINK = -1 };

/* Copies of an item that are taken together. Lots of 1, 2, 4 and so on add up to any count. */
typedef struct {
    int64_t worth;
    length size, shortest_from_here;
    int32_t item, copies;
} lot;

typedef struct {
    int32_t lot, before;
} row_link;

typedef struct {
    int64_t worth;
    length size;
    int32_t link; /* its last lot */
} row;

typedef LIST(row) row_list;

typedef struct {
    pool *pool;
    length capacity;
    int64_t least;
    LIST(lot) lots; /* by falling worth for their length */
    LIST(row_link) links;
    row_list rows, merged;
    row *best; /* by item: the best row whose last lot is of it */
} length_table;

static int by_density(const void *left, const void *right) {
    const lot *a = left, *b = right;
    int order = ORDER((wide)b->worth * a->size, (wide)a->worth * b->size);
    return order ? order : a->size != b->size ? ORDER(b->size, a->size) : ORDER(a->item, b->item);
}

static void list_lots(length_table *t, const instance *bar) {
    for (int32_t i = 0; i < bar->item_count; i++) {
        const item *it = &bar->items[i];
        int64_t left = it->profit ? MIN(it->count, t->capacity / it->size[X]) : 0;
        for (int64_t copies = 1; left > 0; left -= copies, copies = MIN(2 * copies, left))
            PUSH(t->pool, t->lots,
                 (lot){copies * it->profit, (length)(copies * it->size[X]), 0, i, (int32_t)copies});
    }
    SORT(t->lots.at, t->lots.count, by_density);
    length shortest = G2P_MAX_LENGTH;
    for (int64_t k = t->lots.count - 1; k >= 0; k--)
        t->lots.at[k].shortest_from_here = shortest = MIN(shortest, t->lots.at[k].size);
    task_spend(t->pool->task, 100 * t->lots.count + 5 * bar->item_count);
}

/* No later lot is denser than the next, so a row that falls short at that rate always will. */
static bool may_grow(const length_table *t, row r, const lot *next) {
    length spare = t->capacity - r.size;
    return spare >= next->shortest_from_here &&
           (wide)spare * next->worth >= (wide)(t->least - r.worth) * next->size;
}

/* Merges the rows without a lot and those with it. A row that is longer than another and worth no
 * more is dropped, as whatever completes it completes the other. */
static void add_lot(length_table *t, int32_t index) {
    const lot *added = &t->lots.at[index], *next = index + 1 < t->lots.count ? added + 1 : NULL;
    const row *rows = t->rows.at;
    int64_t count = t->rows.count, fitting = count, most = -1, hopeless = 0;
    while (fitting && rows[fitting - 1].size > t->capacity - added->size)
        fitting--;
    RESERVE(t->pool, t->merged, count + fitting);
    RESERVE(t->pool, t->links, t->links.count + fitting + 1);
    t->merged.count = 0;
    for (int64_t without = 0, with = 0; next && (without < count || with < fitting);) {
        bool takes = with < fitting &&
                     (without == count || rows[with].size + added->size < rows[without].size);
        row r = rows[takes ? with++ : without++];
        r.size += takes ? added->size : 0;
        r.worth += takes ? added->worth : 0;
        if (r.worth <= most)
            continue;
        most = r.worth;
        if (!may_grow(t, r, next)) {
            hopeless++;
            continue;
        }
        if (takes) {
            t->links.at[t->links.count] = (row_link){index, r.link};
            r.link = (int32_t)t->links.count++;
        }
        t->merged.count -= t->merged.count && LAST(t->merged).size == r.size;
        t->merged.at[t->merged.count++] = r;
    }
    if (fitting && rows[fitting - 1].worth + added->worth > t->best[added->item].worth) {
        t->links.at[t->links.count] = (row_link){index, rows[fitting - 1].link};
        t->best[added->item] =
            (row){rows[fitting - 1].worth + added->worth, 0, (int32_t)t->links.count++};
    }
    row_list former = t->rows;
    t->rows = t->merged;
    t->merged = former;
    TALLY_BY(t->pool->task, rows_pruned_by_density, hopeless);
    task_spend(t->pool->task, 30 + 5 * (count + fitting));
}

static void add_pattern(const length_table *t, const instance *bar, row r, pool *p, plan *out) {
    length at[2] = {0, 0};
    plan_open(p, out, 0, 1);
    for (int32_t k = r.link; k != NO_LINK; k = t->links.at[k].before) {
        const lot *one = &t->lots.at[t->links.at[k].lot];
        for (int32_t copy = 0; copy < one->copies; copy++, at[X] += bar->items[one->item].size[X])
            plan_place(p, out, one->item, at, false);
    }
    task_spend(p->task, 10 * LAST(out->patterns).count);
}

int64_t length_patterns(pool *p, const instance *bar, int64_t least, plan *out) {
    length_table t = {.pool = pool_open(p), .capacity = bar->stocks->size[X], .least = least};
    t.best = NEW(t.pool, row, bar->item_count);
    list_lots(&t, bar);
    PUSH(t.pool, t.rows, (row){0, 0, NO_LINK});
    TALLY(p->task, tables_of_lengths);
    for (int32_t k = 0; k < t.lots.count && t.rows.count && t.links.count < MOST_LINKS; k++)
        add_lot(&t, k);
    int64_t bound = t.links.count < MOST_LINKS ? MAX(least - 1, 0) : -1;
    for (int i = 0; i < bar->item_count && bound >= 0; i++)
        if (t.best[i].worth >= MAX(least, 1)) {
            bound = MAX(bound, t.best[i].worth);
            add_pattern(&t, bar, t.best[i], p, out);
        }
    pool_close(t.pool);
    return bound;
}
