#include "search/packing.h"

#include <math.h>
#include <string.h>

enum {
    WINDOW = 48,       /* sheets that a move considers */
    MOST_RETRIED = 24, /* unplaced items that it tries again */
    MOST_REMOVALS = 8,
    MOST_NOISE = 5 /* times an item's weight, in the order of insertion */
};

void packing_start(packing *w, pool *p, const instance *in, const double *weights) {
    *w = (packing){.pool = p, .instance = in, .weights = weights, .sheets.pool = p};
    w->stock_left = NEW(p, int64_t, in->stock_count);
}

static layout *sheet_at(const packing *w, int64_t index) {
    return &w->sheets.at[index].layout;
}

/* An empty sheet is back in stock. */
static void count_sheet(packing *w, const layout *l, int sign) {
    if (l->nodes.count <= 1)
        return;
    w->cost += sign * w->instance->stocks[l->stock].cost;
    w->stock_left[l->stock] -= sign;
    w->score.leftover_value += sign * l->leftover_value;
}

void packing_load(packing *w, const plan *from, int64_t thaw) {
    const instance *in = w->instance;
    int64_t emptiest = emptiest_pattern(in, from);
    plan_clear(&w->frozen);
    w->sheets.count = w->unplaced.count = 0;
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
            layout *l = &set_add(&w->sheets, 1)->layout;
            layout_from_tree(w->pool, l, in, source->stock, &w->tree);
            w->score.leftover_value += l->leftover_value;
        }
        if (thawed < source->copies)
            plan_append(w->pool, &w->frozen, from, i, source->copies - thawed);
    }
}

bool packing_shed(packing *w) {
    while (w->cost > w->cost_limit && w->sheets.count) {
        int64_t emptiest = 0;
        for (int64_t i = 0; i < w->sheets.count; i++)
            if (sheet_at(w, i)->item_area < sheet_at(w, emptiest)->item_area)
                emptiest = i;
        task_spend(w->pool->task, 3 * w->sheets.count);
        count_sheet(w, sheet_at(w, emptiest), -1);
        layout_remove(w->pool, sheet_at(w, emptiest), w->instance, 0, true, &w->unplaced);
        set_drop(&w->sheets, emptiest);
    }
    w->score.loss = 0;
    for (int64_t i = 0; i < w->unplaced.count; i++)
        w->score.loss += w->weights[w->unplaced.at[i]];
    return w->cost <= w->cost_limit;
}

/* To be called before a sheet changes; count_sheet must follow the change. */
static layout *touch(packing *w, int32_t index) {
    count_sheet(w, sheet_at(w, index), -1);
    return &set_touch(&w->sheets, index)->layout;
}

static void choose_window(packing *w) {
    rng *random = &w->pool->task->rng;
    int64_t count = MIN(w->sheets.count, WINDOW);
    RESERVE(w->pool, w->window, count);
    w->window.count = count;
    /* One sheet from each of equal parts, so that none comes twice. */
    for (int64_t i = 0; i < count; i++) {
        int64_t from = i * w->sheets.count / count, to = (i + 1) * w->sheets.count / count;
        w->window.at[i] =
            (int32_t)(count == w->sheets.count ? i : from + random_below(random, to - from));
    }
}

static int32_t choose_sheet(packing *w) {
    rng *random = &w->pool->task->rng;
    int32_t a = w->window.at[random_below(random, w->window.count)];
    int32_t b = w->window.at[random_below(random, w->window.count)];
    return set_choose(&w->sheets, a, b);
}

static void ruin(packing *w) {
    rng *random = &w->pool->task->rng;
    int32_t index = -1;
    for (int64_t k = w->sheets.count ? random_below(random, MOST_REMOVALS) + 1 : 0; k > 0; k--) {
        if (set_moves_on(&w->sheets, index))
            index = choose_sheet(w);
        layout *l = touch(w, index);
        int32_t node = (int32_t)random_below(random, l->nodes.count);
        layout_remove(w->pool, l, w->instance, node, true, &w->removed);
        count_sheet(w, l, 1);
    }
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
        set_enqueue(&w->sheets, chosen, w->weights[chosen], noise);
    }
    if (w->retried == w->unplaced.count)
        w->score.loss = 0;
    for (int64_t i = 0; i < w->removed.count; i++)
        set_enqueue(&w->sheets, w->removed.at[i], w->weights[w->removed.at[i]], noise);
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
    int32_t chosen = -1;
    for (int64_t i = 0; i < w->window.count; i++) {
        layout *l = sheet_at(w, w->window.at[i]);
        if (area <= l->largest_leftover && layout_may_hold(l, it) && l->nodes.count > 1)
            layout_find(t, l, in, item_index, &way);
        chosen = way.layout == l ? w->window.at[i] : chosen;
    }
    task_spend(t, 4 * w->window.count);
    int stock_index = way.layout ? -1 : choose_stock(w, it);
    if (stock_index >= 0) {
        chosen = (int32_t)w->sheets.count;
        PUSH(w->pool, w->window, chosen);
        layout *l = &set_add(&w->sheets, 1)->layout;
        layout_reset(w->pool, l, in, stock_index);
        touch(w, chosen);
        layout_find(t, l, in, item_index, &way);
    }
    if (!way.layout)
        return false;
    touch(w, chosen);
    layout_insert(w->pool, in, item_index, &way);
    count_sheet(w, way.layout, 1);
    return true;
}

bool packing_move(packing *w, double ceiling) {
    set_start_move(&w->sheets);
    w->removed.count = w->failed.count = 0;
    w->open_before = w->sheets.count;
    w->score_before = w->score;
    TALLY(w->pool->task, ruins);
    task_spend(w->pool->task, 300);
    choose_window(w);
    ruin(w);
    fill_queue(w);
    for (int64_t i = 0; i < w->sheets.queue.count; i++) {
        int32_t next = w->sheets.queue.at[i].item;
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
    for (int64_t i = 0; i < w->sheets.touched.count; i++) {
        int32_t index = w->sheets.touched.at[i];
        while (index < w->sheets.count && sheet_at(w, index)->nodes.count == 1)
            set_drop(&w->sheets, index);
    }
}

static void count_touched(packing *w, int sign) {
    for (int64_t i = 0; i < w->sheets.touched.count; i++)
        count_sheet(w, sheet_at(w, w->sheets.touched.at[i]), sign);
}

void packing_undo(packing *w) {
    count_touched(w, -1);
    set_undo(&w->sheets);
    count_touched(w, 1);
    w->sheets.count = w->open_before;
    w->score = w->score_before;
}

void packing_to_plan(packing *w, plan *out) {
    set_to_plan(&w->sheets, &w->frozen, w->pool, out);
}
