#include "saw/annealing.h"

#include <math.h>

enum {
    MOST_QUEUED = 40,  /* of the missing units, in one move */
    EXTRAS_DRAWN = 10, /* of all units, for copies that gain */
    RISE_EVERY = 16,   /* moves */
    COOLING = 8        /* the first temperature over the last */
};

static const double BLINK = 0.06, WEIGHT_RISE = 1.04, MOST_WEIGHT = 50;

annealer *annealer_new(bench *b) {
    annealer *a = NEW(b->pool, annealer, 1);
    a->bench = b;
    a->weights = NEW(b->pool, double, b->load->units.count);
    for (int64_t k = 0; k < b->load->units.count; k++)
        a->weights[k] = 1;
    return a;
}

static rng *random_of(const annealer *a) {
    return &a->bench->pool->task->rng;
}

/* ---- Ruin ---- */

static bool settle(bench *b, sheet *s) {
    sheet_prune(s);
    return sheet_measure(b->pool, b->load, s);
}

/* Small subtrees are the most, so they are drawn most often. */
static bool ruin_a_subtree(annealer *a, int32_t index) {
    bench *b = a->bench;
    if (is_bare(&b->sheets.at[index]))
        return true;
    sheet *s = bench_touch(b, index);
    int32_t at = (int32_t)random_below(random_of(a), s->nodes.count);
    if (s->nodes.at[at].span > s->nodes.count / 2)
        at = (int32_t)random_below(random_of(a), s->nodes.count);
    bench_take_off(b, s, at);
    return settle(b, s);
}

/* A sheet of several copies takes as many of a unit, so they must come off together. */
static bool ruin_a_unit(annealer *a, int32_t unit_index) {
    bench *b = a->bench;
    for (int32_t index = 0; index < b->sheets.count; index++) {
        sheet *s = &b->sheets.at[index];
        int found = 0;
        for (int32_t at = 0; at < s->nodes.count && found < b->load->book + 1; at++)
            if (s->nodes.at[at].unit == unit_index) {
                bench_take_off(b, bench_touch(b, index), at);
                found++;
            }
        task_spend(b->pool->task, s->nodes.count);
        if (found && !settle(b, s))
            return false;
    }
    return true;
}

/* With one section, or none, a sheet can do either way. */
static bool switch_heads(annealer *a, int32_t index) {
    bench *b = a->bench;
    const sheet *s = &b->sheets.at[index];
    if (!may_have_heads(b->load, !s->has_heads) ||
        (!is_bare(s) && s->nodes.at[1].span < s->nodes.count - 1))
        return true;
    sheet *own = bench_touch(b, index);
    own->has_heads = !own->has_heads;
    return sheet_measure(b->pool, b->load, own);
}

static bool ruin_sheet(annealer *a, int32_t index) {
    rng *random = random_of(a);
    const sheet *s = &a->bench->sheets.at[index];
    int32_t drawn = s->nodes.at[random_below(random, s->nodes.count)].unit;
    if (drawn != NO_ROW && a->bench->placed[drawn] > s->copies && !random_below(random, 4))
        return ruin_a_unit(a, drawn);
    for (int64_t left = 1 + random_below(random, 2); left > 0; left--)
        if (!ruin_a_subtree(a, index))
            return false;
    return random_below(random, 8) || switch_heads(a, index);
}

/* False if what is left breaks a rule. */
static bool ruin(annealer *a) {
    for (int64_t left = 1 + random_below(random_of(a), 3); left > 0; left--)
        if (!ruin_sheet(a, (int32_t)random_below(random_of(a), a->bench->sheets.count)))
            return false;
    return true;
}

/* ---- Recreate ---- */

static double zeal_of(const bench *b) {
    return b->is_repairing ? PERCENT(b->pool->task, saw_zeal) : 1;
}

static double loss_of(const annealer *a, int32_t unit_index) {
    const workload *w = a->bench->load;
    double price = w->area_price * (double)w->units.at[unit_index].area *
                       PERCENT(a->bench->pool->task, saw_pressure) * zeal_of(a->bench) +
                   w->time_price * (w->cut_time + w->recut_time);
    return (double)copies_missing(a->bench, unit_index) * a->weights[unit_index] * price;
}

static double energy_of_placed(const bench *b) {
    double energy = -b->load->gain_price * (double)b->gain;
    for (int64_t k = 0; k < b->sheets.count; k++)
        energy += energy_of_sheet(b, &b->sheets.at[k]);
    return energy;
}

static double energy_of(const annealer *a) {
    const bench *b = a->bench;
    double energy = energy_of_placed(b);
    for (int64_t k = 0; k < b->missing.count; k++)
        energy += loss_of(a, b->missing.at[k]);
    task_spend(b->pool->task, 60 + 4 * (b->sheets.count + b->missing.count));
    return energy;
}

static void enqueue(annealer *a, int32_t unit_index, int taste, bool is_needed) {
    const unit *u = &a->bench->load->units.at[unit_index];
    double size = taste == 0   ? (double)u->size[Y]
                  : taste == 1 ? (double)u->size[X]
                               : sqrt((double)u->area);
    struct queued added = {unit_index, size * (1 + 0.5 * random_unit(random_of(a))) *
                                           sqrt(a->weights[unit_index])};
    /* What is only optional comes last. */
    added.key = is_needed ? added.key : -1 / added.key;
    PUSH(a->bench->pool, a->queue, added);
    struct queued *at = &LAST(a->queue);
    for (; at > a->queue.at && at[-1].key < added.key; at--)
        at[0] = at[-1];
    *at = added;
}

static void fill_queue(annealer *a) {
    bench *b = a->bench;
    rng *random = random_of(a);
    int taste = (int)random_below(random, 4);
    a->queue.count = 0;
    /* Those that the move has taken off are listed last. */
    for (int64_t k = b->missing.count - 1; k >= 0; k--)
        if (a->queue.count < MOST_QUEUED || !random_below(random, 1 + k / 4))
            enqueue(a, b->missing.at[k], taste, true);
    if (b->load->aim == FOR_LEAST_COST)
        return;
    for (int64_t k = 0; k < b->changes.count + EXTRAS_DRAWN; k++) {
        int32_t drawn = k < b->changes.count ? b->changes.at[k].unit
                                             : (int32_t)random_below(random, b->load->units.count);
        if (copies_left(b, drawn) > copies_missing(b, drawn) && random_below(random, 4))
            enqueue(a, drawn, taste, false);
    }
}

/* Gives up once the energy is sure enough to end above `most`. */
static bool recreate(annealer *a, double most) {
    bench *b = a->bench;
    double lost = 0;
    fill_queue(a);
    for (int64_t k = 0; k < a->queue.count; k++) {
        int32_t own = a->queue.at[k].unit;
        bool is_needed = a->queue.at[k].key > 0;
        while ((is_needed ? copies_missing(b, own) : copies_left(b, own)) &&
               bench_place(b, own, 0, (int32_t)b->sheets.count - 1, BLINK))
            continue;
        if (!copies_missing(b, own) || b->load->aim != FOR_LEAST_COST)
            continue;
        lost += loss_of(a, own);
        if (energy_of_placed(b) + lost > most)
            return false;
    }
    return true;
}

/* Returns the energy after it. */
static double make_move(annealer *a, double energy, double temperature) {
    bench *b = a->bench;
    double most = energy - temperature * log(1 - random_unit(random_of(a))), after = INFINITY;
    bench_begin_move(b);
    if (ruin(a) && bench_count_piles(b, false) && recreate(a, most))
        after = energy_of(a);
    if (after > most || !bench_count_piles(b, false)) {
        bench_undo_move(b);
        after = energy;
    }
    bench_tidy_missing(b);
    TALLY(b->pool->task, saw_moves);
    return after;
}

/* ---- An episode ---- */

static void raise_weights(annealer *a) {
    for (int64_t k = 0; k < a->bench->missing.count; k++) {
        int32_t own = a->bench->missing.at[k];
        if (a->weights[own] == 1)
            PUSH(a->bench->pool, a->weighted, own);
        a->weights[own] = MIN(a->weights[own] * WEIGHT_RISE, MOST_WEIGHT);
    }
}

static void keep_if_best(annealer *a, outcome now) {
    if (compare_outcomes(now, a->best) >= 0 || !bench_count_piles(a->bench, false))
        return;
    sheets_copy(a->bench->pool, &a->kept, &a->bench->sheets);
    a->best = now;
    a->has_kept = true;
}

/* Until its moves are spent, or with `seeks_room` until nothing is missing, which it tells. */
static bool run(annealer *a, int64_t moves, bool seeks_room) {
    bench *b = a->bench;
    const workload *w = b->load;
    task *t = b->pool->task;
    double heat = PERCENT(t, saw_heat) * w->cut_price;
    double cooling = seeks_room ? 1 : pow(COOLING, -1 / (double)moves);
    b->gathering =
        (seeks_room || w->aim != FOR_LEAST_COST) * PERCENT(t, saw_gathering) * zeal_of(b);
    b->weighs_time = !seeks_room;
    double energy = energy_of(a);
    for (int64_t k = 0; k < moves; k++, heat *= cooling) {
        double before = energy;
        energy = make_move(a, energy, heat);
        if (energy != before || !k) {
            outcome now = outcome_of(b, &b->sheets);
            keep_if_best(a, now);
            if (seeks_room && !now.lacking)
                return true;
        }
        if (k % RISE_EVERY == 0 && b->missing.count) {
            raise_weights(a);
            energy = energy_of(a);
        }
    }
    return false;
}

bool anneal(annealer *a, outcome to_beat, int64_t moves) {
    while (a->weighted.count)
        a->weights[POP(a->weighted)] = 1;
    a->best = to_beat;
    a->has_kept = false;
    bench_tidy_missing(a->bench);
    if (!a->bench->missing.count || run(a, moves, true))
        run(a, moves, false);
    return a->has_kept;
}
