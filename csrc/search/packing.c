#include "search/packing.h"

#include <math.h>
#include <string.h>

enum {
    WINDOW = 48,       /* sheets that a move considers */
    MOST_RETRIED = 24, /* unplaced items that it tries again */
    MOST_REMOVALS = 8,
    SAME_SHEET_ONE_IN = 3, /* of the removals that follow another */
    MOST_NOISE = 5         /* times an item's weight, in the order of insertion */
};

void packing_start(packing *w, pool *p, const instance *in, const double *weights) {
    *w = (packing){.pool = p, .instance = in, .weights = weights};
    w->stock_left = NEW(p, int64_t, in->stock_count);
}

/* An empty sheet is back in stock. */
static void count_sheet(packing *w, const layout *l, int sign) {
    if (l->nodes.count <= 1)
        return;
    w->cost += sign * w->instance->stocks[l->stock].cost;
    w->stock_left[l->stock] -= sign;
    w->score.leftover_value += sign * l->leftover_value;
}

static layout *add_sheet(packing *w) {
    if (w->open == w->sheets.count)
        PUSH(w->pool, w->sheets, (layout){0});
    return &w->sheets.at[w->open++];
}

static void swap_layouts(layout *a, layout *b) {
    layout kept = *a;
    *a = *b;
    *b = kept;
}

void packing_load(packing *w, const plan *from, int64_t thaw) {
    const instance *in = w->instance;
    int64_t emptiest = emptiest_pattern(in, from);
    plan_clear(&w->frozen);
    w->open = w->unplaced.count = 0;
    w->score = (score){0};
    w->cost = plan_cost(in, from);
    for (int s = 0; s < in->stock_count; s++)
        w->stock_left[s] = in->stocks[s].count;
    for (int64_t i = 0; i < from->patterns.count; i++) {
        const pattern *source = &from->patterns.at[i];
        int64_t thawed = thaw ? MIN(thaw, source->copies) : source->copies == 1 || i == emptiest;
        w->stock_left[source->stock] -= source->copies;
        task_spend(w->pool->task, 600 * source->count);
        if (!cut_tree_build(w->pool, &w->tree, in, from, i))
            thawed = 0;
        for (int64_t k = 0; k < thawed; k++) {
            layout *l = add_sheet(w);
            layout_from_tree(w->pool, l, in, source->stock, &w->tree);
            w->score.leftover_value += l->leftover_value;
        }
        if (thawed < source->copies)
            plan_append(w->pool, &w->frozen, from, i, source->copies - thawed);
    }
}

bool packing_shed(packing *w) {
    while (w->cost > w->cost_limit && w->open) {
        layout *emptiest = w->sheets.at;
        for (layout *l = w->sheets.at; l < w->sheets.at + w->open; l++)
            if (l->item_area < emptiest->item_area)
                emptiest = l;
        task_spend(w->pool->task, 3 * w->open);
        count_sheet(w, emptiest, -1);
        layout_remove(w->pool, emptiest, w->instance, 0, true, &w->unplaced);
        swap_layouts(emptiest, &w->sheets.at[--w->open]);
    }
    w->score.loss = 0;
    for (int64_t i = 0; i < w->unplaced.count; i++)
        w->score.loss += w->weights[w->unplaced.at[i]];
    return w->cost <= w->cost_limit;
}

/* To be called before a sheet changes; count_sheet must follow the change. */
static layout *touch(packing *w, int32_t index) {
    layout *l = &w->sheets.at[index];
    count_sheet(w, l, -1);
    for (int64_t i = 0; i < w->touched.count; i++)
        if (w->touched.at[i] == index)
            return l;
    if (w->touched.count == w->saved.count)
        PUSH(w->pool, w->saved, (layout){0});
    layout_copy(w->pool, &w->saved.at[PUSH(w->pool, w->touched, index)], l);
    return l;
}

static void choose_window(packing *w) {
    rng *random = &w->pool->task->rng;
    int64_t count = MIN(w->open, WINDOW);
    RESERVE(w->pool, w->window, count);
    w->window.count = count;
    /* One sheet from each of equal parts, so that none comes twice. */
    for (int64_t i = 0; i < count; i++) {
        int64_t from = i * w->open / count, to = (i + 1) * w->open / count;
        w->window.at[i] = (int32_t)(count == w->open ? i : from + random_below(random, to - from));
    }
}

/* Sheets with more waste are chosen more often. */
static int32_t choose_sheet(packing *w) {
    rng *random = &w->pool->task->rng;
    int32_t a = w->window.at[random_below(random, w->window.count)];
    int32_t b = w->window.at[random_below(random, w->window.count)];
    return random_below(random, 2) &&
                   w->sheets.at[b].leftover_value > w->sheets.at[a].leftover_value
               ? b
               : a;
}

static void ruin(packing *w) {
    rng *random = &w->pool->task->rng;
    int32_t index = -1;
    for (int64_t k = w->open ? random_below(random, MOST_REMOVALS) + 1 : 0; k > 0; k--) {
        if (index < 0 || random_below(random, SAME_SHEET_ONE_IN))
            index = choose_sheet(w);
        layout *l = touch(w, index);
        int32_t node = (int32_t)random_below(random, l->nodes.count);
        layout_remove(w->pool, l, w->instance, node, true, &w->removed);
        count_sheet(w, l, 1);
    }
}

/* Large items first, with noise; an insertion sort, as there are few. */
static void enqueue(packing *w, int32_t item_index, double noise) {
    queued_item added = {w->weights[item_index] * (1 + noise * random_unit(&w->pool->task->rng)),
                         item_index};
    int64_t at = PUSH(w->pool, w->queue, added);
    for (; at > 0 && w->queue.at[at - 1].key < added.key; at--)
        w->queue.at[at] = w->queue.at[at - 1];
    w->queue.at[at] = added;
    task_spend(w->pool->task, 30 + w->queue.count - at);
}

static void fill_queue(packing *w) {
    rng *random = &w->pool->task->rng;
    double noise = MOST_NOISE * random_unit(random);
    int32_t *unplaced = w->unplaced.at;
    w->retried = MIN(w->unplaced.count, MOST_RETRIED);
    for (int64_t last = w->unplaced.count - 1; last >= w->unplaced.count - w->retried; last--) {
        int64_t drawn = random_below(random, last + 1);
        int32_t chosen = unplaced[drawn];
        unplaced[drawn] = unplaced[last];
        unplaced[last] = chosen;
        w->score.loss -= w->weights[chosen];
        enqueue(w, chosen, noise);
    }
    if (w->retried == w->unplaced.count)
        w->score.loss = 0;
    for (int64_t i = 0; i < w->removed.count; i++)
        enqueue(w, w->removed.at[i], noise);
}

/* A random stock that is on hand, within the cost limit and large enough; -1 if none is. */
static int choose_stock(packing *w, const item *it) {
    const instance *in = w->instance;
    int chosen = -1, candidates = 0;
    for (int s = 0; s < in->stock_count; s++)
        if (w->stock_left[s] > 0 && w->cost + in->stocks[s].cost <= w->cost_limit &&
            item_fits(it, in->stocks[s].size, in->stages) &&
            random_below(&w->pool->task->rng, ++candidates) == 0)
            chosen = s;
    task_spend(w->pool->task, 3 * in->stock_count);
    return chosen;
}

static bool insert(packing *w, int32_t item_index) {
    const instance *in = w->instance;
    const item *it = &in->items[item_index];
    task *t = w->pool->task;
    insertion way = {.loss = INFINITY};
    int64_t area = area_of(it->size);
    for (int64_t i = 0; i < w->window.count; i++) {
        layout *l = &w->sheets.at[w->window.at[i]];
        if (area <= l->largest_leftover && layout_may_hold(l, it) && l->nodes.count > 1)
            layout_find(t, l, in, item_index, &way);
    }
    task_spend(t, 4 * w->window.count);
    int stock_index = way.layout ? -1 : choose_stock(w, it);
    if (stock_index >= 0) {
        PUSH(w->pool, w->window, (int32_t)w->open);
        layout *l = add_sheet(w);
        layout_reset(w->pool, l, in, stock_index);
        touch(w, (int32_t)w->open - 1);
        layout_find(t, l, in, item_index, &way);
    }
    if (!way.layout)
        return false;
    touch(w, (int32_t)(way.layout - w->sheets.at));
    layout_insert(w->pool, in, item_index, &way);
    count_sheet(w, way.layout, 1);
    return true;
}

bool packing_move(packing *w, double ceiling) {
    w->touched.count = w->removed.count = w->failed.count = w->queue.count = 0;
    w->open_before = w->open;
    w->score_before = w->score;
    TALLY(w->pool->task, ruins);
    task_spend(w->pool->task, 300);
    choose_window(w);
    ruin(w);
    fill_queue(w);
    for (int64_t i = 0; i < w->queue.count; i++) {
        int32_t next = w->queue.at[i].item;
        if (insert(w, next))
            continue;
        PUSH(w->pool, w->failed, next);
        if ((w->score.loss += w->weights[next]) > ceiling)
            return false;
    }
    return true;
}

void packing_keep(packing *w) {
    w->unplaced.count -= w->retried;
    for (int64_t i = 0; i < w->failed.count; i++)
        PUSH(w->pool, w->unplaced, w->failed.at[i]);
    for (int64_t i = 0; i < w->touched.count; i++)
        while (w->touched.at[i] < w->open && w->sheets.at[w->touched.at[i]].nodes.count == 1)
            swap_layouts(&w->sheets.at[w->touched.at[i]], &w->sheets.at[--w->open]);
}

void packing_undo(packing *w) {
    for (int64_t i = 0; i < w->touched.count; i++) {
        layout *l = &w->sheets.at[w->touched.at[i]];
        count_sheet(w, l, -1);
        swap_layouts(l, &w->saved.at[i]);
        count_sheet(w, l, 1);
    }
    w->open = w->open_before;
    w->score = w->score_before;
}

void packing_to_plan(packing *w, plan *out) {
    plan_copy(w->pool, &w->all, &w->frozen);
    for (int64_t i = 0; i < w->open; i++)
        layout_to_plan(w->pool, &w->sheets.at[i], &w->all);
    plan_merge_alike(w->pool, out, &w->all);
}
