#include "saw/episode.h"

#include <string.h>

#include "saw/kicks.h"

enum { LEAST_MOVES = 200 };

static int by_key(const void *left, const void *right) {
    const struct choice *a = left, *b = right;
    return a->key != b->key ? ORDER(a->key, b->key) : ORDER(a->sheet, b->sheet);
}

static void mark_units(lane *l, const sheet *s, bool is_related) {
    for (const node *n = s->nodes.at; n < s->nodes.at + s->nodes.count; n++)
        if (is_leaf(n))
            l->is_related[n->unit] = is_related;
}

/* Sheets that share units with the first, or have room, are the likelier. */
static double appeal_of(const lane *l, const sheet *s) {
    double shared = 0;
    for (const node *n = s->nodes.at; n < s->nodes.at + s->nodes.count; n++)
        shared += is_leaf(n) && l->is_related[n->unit];
    return 1 + shared + 8 * s->leftovers / l->bench->load->boards[s->board].area;
}

static void choose_related(lane *l, int32_t first, int64_t count) {
    task *t = l->pool.task;
    mark_units(l, &l->plan.at[first], true);
    for (int32_t k = 0; k < l->plan.count; k++) {
        double key = k == first ? -1 : random_unit(&t->rng) / appeal_of(l, &l->plan.at[k]);
        PUSH(&l->pool, l->chosen, (struct choice){k, key});
        t->work += 100 + l->plan.at[k].nodes.count;
    }
    mark_units(l, &l->plan.at[first], false);
    SORT(l->chosen.at, l->chosen.count, by_key);
    l->chosen.count = count;
}

static void mark_piles(const workload *w, const sheet *from, const sheet *to, bool *marks) {
    for (const sheet *s = from; s < to; s++)
        for (const node *n = s->nodes.at; n < s->nodes.at + s->nodes.count; n++)
            if (is_leaf(n))
                marks[w->piling->of_row[n->row]] = true;
}

static void choose_neighbours(lane *l, int32_t middle, int64_t count) {
    bench *b = l->bench;
    const piling *piles = b->load->piling;
    int32_t first = (int32_t)MIN(MAX(middle - count / 2, 0), l->plan.count - count);
    for (int32_t k = 0; k < count; k++)
        PUSH(&l->pool, l->chosen, (struct choice){first + k});
    memcpy(b->is_begun, piles->is_begun, (size_t)piles->count);
    memcpy(b->goes_on, piles->goes_on, (size_t)piles->count);
    mark_piles(b->load, l->plan.at, l->plan.at + first, b->is_begun);
    mark_piles(b->load, l->plan.at + first + count, l->plan.at + l->plan.count, b->goes_on);
}

/* Returns their nodes. */
static int64_t lay_out_sheets(lane *l) {
    bench *b = l->bench;
    task *t = l->pool.task;
    int64_t wanted = DIAL(t, saw_sheets), nodes = 0;
    wanted -= random_below(&t->rng, wanted - 1) / 2;
    int64_t count = MIN(wanted, l->plan.count);
    int32_t first = (int32_t)random_below(&t->rng, l->plan.count);
    l->chosen.count = 0;
    (b->load->most_open == NO_LIMIT ? choose_related : choose_neighbours)(l, first, count);
    sheets_reserve(&l->pool, &b->sheets, count);
    for (b->sheets.count = 0; b->sheets.count < count; b->sheets.count++) {
        const sheet *s = &l->plan.at[l->chosen.at[b->sheets.count].sheet];
        sheet_copy(&l->pool, &b->sheets.at[b->sheets.count], s);
        nodes += s->nodes.count;
    }
    return nodes;
}

static void move_sheet(sheet *from, sheet *to) {
    sheet moved = *from;
    memmove(from < to ? from : to + 1, from < to ? from + 1 : to,
            (size_t)llabs(to - from) * sizeof moved);
    *to = moved;
}

/* In place of the first that was chosen. Once the room is made, nothing here can be cut short. */
static void put_back(lane *l, sheet_list *kept) {
    sheet_list *all = &l->plan;
    sheets_reserve(&l->pool, all, all->count + kept->count);
    int32_t place = INT32_MAX;
    for (int64_t k = 0; k < l->chosen.count; k++) {
        all->at[l->chosen.at[k].sheet].copies = 0;
        place = MIN(place, l->chosen.at[k].sheet);
    }
    for (int64_t k = all->count - 1; k >= 0; k--)
        if (!all->at[k].copies)
            move_sheet(&all->at[k], &all->at[--all->count]);
    for (sheet *s = kept->at; s < kept->at + kept->count; s++) {
        if (is_bare(s))
            continue;
        sheet unused = all->at[all->count];
        all->at[all->count] = *s;
        *s = unused;
        move_sheet(&all->at[all->count++], &all->at[place++]);
    }
}

void run_episode(lane *l) {
    bench *b = l->bench;
    task *t = l->pool.task;
    int64_t moves = MAX(lay_out_sheets(l) * DIAL(t, saw_moves), LEAST_MOVES);
    outcome before = outcome_of(b, &b->sheets);
    if (!b->is_repairing)
        kick(b);
    TALLY(t, saw_episodes);
    if (anneal(l->annealer, before, moves)) {
        put_back(l, &l->annealer->kept);
        TALLY(t, saw_gains);
    }
    bench_count_plan(b, &l->plan);
    task_spend(t, 2 * (b->load->units.count + b->load->problem->stocks.count));
}
