#include "polish/phases.h"
#include "polish/stacks.h"

/* All for each stack. */
enum { MOST_FAILURES = 12, MOST_PAIRS = 4, FIRST_MOVES = 50 };

static const double PATIENCE_GROWTH = 1.03; /* with each failure */

/* The area that merging two stacks would leave without a place, if nothing else moved. */
static double difference(stacks *s, int64_t *on_sheet, const stack *into, const stack *from) {
    const layout *a = &into->layout, *b = &from->layout;
    const item *items = s->goal->instance.items;
    double area = 0;
    for (int64_t i = 0; i < b->nodes.count; i++)
        if (b->nodes.at[i].item != NO_ITEM)
            on_sheet[b->nodes.at[i].item]++;
    for (int64_t i = 0; i < a->nodes.count; i++) {
        int32_t it = a->nodes.at[i].item;
        if (it != NO_ITEM && on_sheet[it]-- <= 0)
            area += (double)area_of(items[it].size) * (double)(into->copies + from->copies);
    }
    for (const layout *l = a; l; l = l == a ? b : NULL)
        for (int64_t i = 0; i < l->nodes.count; i++)
            if (l->nodes.at[i].item != NO_ITEM)
                on_sheet[l->nodes.at[i].item] = 0;
    task_spend(s->pool->task, 6 * (a->nodes.count + b->nodes.count));
    return area;
}

/* Of some pairs at random, merges the most alike. Unless layouts come first, the last sheet keeps
 * its strip. False if no pair was of one stock. */
static bool merge_a_pair(stacks *s, int64_t *on_sheet) {
    rng *random = &s->pool->task->rng;
    int64_t from = !s->goal->layouts_first, best[2] = {-1, -1};
    double least = 0;
    if (from)
        stacks_keep_strip(s);
    for (int64_t draws = 1 + random_below(random, MOST_PAIRS * s->open.count); draws > 0; draws--) {
        int64_t a = from + random_below(random, s->open.count - from);
        int64_t b = from + random_below(random, s->open.count - from);
        if (a == b || s->open.at[a].layout.stock != s->open.at[b].layout.stock)
            continue;
        double area = difference(s, on_sheet, &s->open.at[a], &s->open.at[b]);
        if (best[0] < 0 || area < least) {
            least = area;
            best[0] = a;
            best[1] = b;
        }
    }
    if (best[0] >= 0)
        stacks_merge(s, best[0], best[1]);
    return best[0] >= 0;
}

void merge_layouts(pool *p, goal *g) {
    stacks *s = stacks_new(p, g, false);
    int64_t *on_sheet = NEW(p, int64_t, g->instance.item_count);
    double moves = FIRST_MOVES;
    stacks_load(s, false);
    for (int64_t failures = 0; failures < MOST_FAILURES * s->open.count; failures++) {
        if (s->open.count < 2 + !g->layouts_first)
            break;
        if (merge_a_pair(s, on_sheet) && stacks_complete(s, (int64_t)moves * s->open.count)) {
            stacks_offer(s);
            failures /= 2;
        } else {
            moves = MIN(moves * PATIENCE_GROWTH, 1e9);
        }
        stacks_load(s, false);
    }
    g->settled = true;
}
