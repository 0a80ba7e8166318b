#include "saw/bench.h"

#include <math.h>
#include <string.h>

/* Of the price of their area, in a plan's form: what leftovers are worth, and free stock costs. */
static const double LEFTOVER_WORTH = 0.02, FREE_STOCK_COST = 0.1;

static const double ROUNDING = 1e-11;

bench *bench_new(pool *p, const workload *w) {
    bench *b = NEW(p, bench, 1);
    *b = (bench){p, w, .placed = NEW(p, int64_t, w->units.count)};
    b->gathering = PERCENT(p->task, saw_gathering);
    b->weighs_time = true;
    b->boards_left = NEW(p, int64_t, w->problem->stocks.count);
    b->placed_elsewhere = NEW(p, int64_t, w->units.count);
    b->taken_elsewhere = NEW(p, int64_t, w->problem->stocks.count);
    b->is_listed = NEW(p, bool, w->units.count);
    if (w->most_open != NO_LIMIT) {
        b->is_begun = COPY(p, w->piling->is_begun, w->piling->count);
        b->goes_on = COPY(p, w->piling->goes_on, w->piling->count);
        b->spans = NEW(p, pile_span, w->piling->count);
    }
    return b;
}

void sheets_reserve(pool *p, sheet_list *list, int64_t count) {
    int64_t had = list->capacity;
    RESERVE(p, *list, count);
    if (list->capacity > had)
        memset(list->at + had, 0, (size_t)(list->capacity - had) * sizeof(sheet));
}

void sheets_copy(pool *p, sheet_list *to, const sheet_list *from) {
    sheets_reserve(p, to, from->count);
    for (int64_t k = 0; k < from->count; k++)
        sheet_copy(p, &to->at[k], &from->at[k]);
    to->count = from->count;
}

static void add_placed(bench *b, int32_t unit_index, int64_t copies) {
    const unit *u = &b->load->units.at[unit_index];
    int64_t *placed = &b->placed[unit_index], beyond = MAX(*placed - u->needed, 0);
    *placed += copies;
    b->gain += (wide)(MAX(*placed - u->needed, 0) - beyond) * u->gain;
    if (*placed < u->needed && !b->is_listed[unit_index]) {
        PUSH(b->pool, b->missing, unit_index);
        b->is_listed[unit_index] = true;
    }
}

static void change_placed(bench *b, int32_t unit_index, int64_t copies) {
    PUSH(b->pool, b->changes, (struct change){unit_index, copies});
    add_placed(b, unit_index, copies);
}

void bench_count(bench *b, const sheet *s, int64_t sign) {
    for (const node *n = s->nodes.at; n < s->nodes.at + s->nodes.count; n++)
        if (leads_unit(b->load, n))
            add_placed(b, n->unit, sign * s->copies);
    b->boards_left[s->board] -= sign * s->copies;
}

void bench_tidy_missing(bench *b) {
    int64_t kept = 0;
    for (int64_t k = 0; k < b->missing.count; k++) {
        int32_t own = b->missing.at[k];
        if ((b->is_listed[own] = copies_missing(b, own)))
            b->missing.at[kept++] = own;
    }
    b->missing.count = kept;
}

void bench_count_plan(bench *b, const sheet_list *plan) {
    const workload *w = b->load;
    b->gain = b->sheets.count = b->missing.count = 0;
    for (int32_t k = 0; k < w->units.count; k++) {
        b->placed[k] = b->is_listed[k] = 0;
        add_placed(b, k, b->placed_elsewhere[k]);
    }
    for (int64_t row = 0; row < w->problem->stocks.count; row++)
        b->boards_left[row] = w->boards[row].count - b->taken_elsewhere[row];
    for (int64_t k = 0; k < plan->count; k++)
        bench_count(b, &plan->at[k], 1);
    bench_tidy_missing(b);
}

double energy_of_sheet(const bench *b, const sheet *s) {
    const workload *w = b->load;
    return b->weighs_time * w->time_price * time_of_sheet(w, s) -
           b->gathering * w->area_price * s->leftovers * (double)s->copies;
}

outcome outcome_of(const bench *b, const sheet_list *sheets) {
    const workload *w = b->load;
    double rate = w->aim == FOR_LEAST_COST ? w->problem->saw_rate : 0;
    outcome sum = {.gain = b->gain};
    for (int64_t k = 0; k < b->missing.count; k++)
        sum.lacking +=
            (wide)copies_missing(b, b->missing.at[k]) * w->units.at[b->missing.at[k]].area;
    for (const sheet *s = sheets->at; s && s < sheets->at + sheets->count; s++) {
        if (is_bare(s))
            continue;
        if (sum.lacking && b->is_repairing) {
            sum.form -= w->area_price * s->leftovers * (double)s->copies;
            continue;
        }
        const board *on = &w->boards[s->board];
        double copies = (double)s->copies, time = time_of_sheet(w, s);
        double area =
            (on->cost > 0 ? 0 : FREE_STOCK_COST * on->area) - LEFTOVER_WORTH * s->leftovers;
        sum.cost += copies * on->cost + rate * time;
        sum.form += w->time_price * time + w->area_price * area * copies * w->weighs_area;
    }
    return sum;
}

static int compare_sums(double a, double b) {
    return fabs(a - b) <= ROUNDING * fabs(a) ? 0 : ORDER(a, b);
}

int compare_outcomes(outcome a, outcome b) {
    if (a.lacking != b.lacking)
        return ORDER(a.lacking, b.lacking);
    if (a.gain != b.gain)
        return ORDER(b.gain, a.gain);
    int by_cost = compare_sums(a.cost, b.cost);
    return by_cost ? by_cost : compare_sums(a.form, b.form);
}

void bench_begin_move(bench *b) {
    b->changes.count = b->touched.count = 0;
}

static void swap_sheets(sheet *a, sheet *b) {
    sheet first = *a;
    *a = *b;
    *b = first;
}

void bench_undo_move(bench *b) {
    for (int64_t k = 0; k < b->touched.count; k++)
        swap_sheets(&b->sheets.at[b->touched.at[k]], &b->saved.at[k]);
    while (b->changes.count) {
        struct change last = POP(b->changes);
        add_placed(b, last.unit, -last.copies);
    }
}

sheet *bench_touch(bench *b, int32_t index) {
    int64_t k = 0;
    while (k < b->touched.count && b->touched.at[k] != index)
        k++;
    if (k == b->touched.count) {
        sheets_reserve(b->pool, &b->saved, k + 1);
        sheet_copy(b->pool, &b->saved.at[k], &b->sheets.at[index]);
        PUSH(b->pool, b->touched, index);
    }
    return &b->sheets.at[index];
}

static void take_off_group(bench *b, sheet *s, int32_t unit_index) {
    for (node *n = s->nodes.at; n < s->nodes.at + s->nodes.count; n++)
        if (n->unit == unit_index)
            n->row = NO_ROW;
    change_placed(b, unit_index, -s->copies);
}

void bench_take_off(bench *b, sheet *s, int32_t at) {
    for (node *n = &s->nodes.at[at], *end = n + n->span; n < end; n++) {
        if (n->row == NO_ROW)
            continue;
        if (b->load->units.at[n->unit].is_group) {
            take_off_group(b, s, n->unit);
            continue;
        }
        n->row = NO_ROW;
        change_placed(b, n->unit, -s->copies);
    }
}

/* ---- Piles ---- */

static pile_span widened(pile_span span, int32_t index) {
    return (pile_span){MIN(span.first, index), MAX(span.last, index)};
}

static pile_span *span_of_row(const bench *b, int32_t row) {
    return &b->spans[b->load->piling->of_row[row]];
}

static void find_spans(bench *b) {
    int32_t count = (int32_t)b->sheets.count;
    for (int32_t pile = 0; pile < b->load->piling->count; pile++)
        b->spans[pile] =
            (pile_span){b->is_begun[pile] ? 0 : count, b->goes_on[pile] ? count - 1 : -1};
    for (int32_t index = 0; index < count; index++) {
        const sheet *s = &b->sheets.at[index];
        for (const node *n = s->nodes.at; n < s->nodes.at + s->nodes.count; n++)
            if (is_leaf(n))
                *span_of_row(b, n->row) = widened(*span_of_row(b, n->row), index);
        task_spend(b->pool->task, 2 * s->nodes.count);
    }
    task_spend(b->pool->task, 3 * b->load->piling->count);
}

bool bench_count_piles(bench *b, bool until_done) {
    const workload *w = b->load;
    int32_t count = (int32_t)b->sheets.count, most = 0;
    if (w->most_open == NO_LIMIT)
        return true;
    find_spans(b);
    for (int64_t k = 0; k < b->missing.count && until_done; k++) {
        const unit *u = &w->units.at[b->missing.at[k]];
        for (int32_t m = 0; m < u->member_count && copies_missing(b, b->missing.at[k]); m++)
            span_of_row(b, w->members.at[u->first_member + m])->last = count - 1;
    }
    RESERVE(b->pool, b->open, count + 1);
    int32_t *open = memset(b->open.at, 0, (size_t)(count + 1) * sizeof *open);
    for (const pile_span *span = b->spans; span < b->spans + w->piling->count; span++)
        if (span->first <= span->last) {
            open[span->first]++;
            open[span->last + 1]--;
        }
    for (int32_t index = 0; index < count; index++) {
        open[index] += index ? open[index - 1] : 0;
        most = MAX(most, open[index]);
    }
    return most <= w->most_open;
}

/* Opens the unit's piles as far as a sheet, if `does_open`. Tells whether the limit would be kept,
 * though for a group it may be wrong, as it judges each member alone. */
static bool reach_sheet(bench *b, const unit *u, int32_t index, bool does_open) {
    for (int32_t m = 0; m < u->member_count; m++) {
        pile_span *span = span_of_row(b, b->load->members.at[u->first_member + m]);
        pile_span wider = widened(*span, index);
        for (int32_t k = wider.first; k <= wider.last; k++) {
            if (k >= span->first && k <= span->last)
                k = span->last;
            else if (does_open)
                b->open.at[k]++;
            else if (b->open.at[k] >= b->load->most_open)
                return false;
        }
        if (does_open)
            *span = wider;
    }
    return true;
}

/* ---- Placing ---- */

typedef struct {
    int32_t unit, sheet;
    double blink, least;
} placing;

static bool can_host(const workload *w, const sheet *s, const node *n) {
    stage_rule rule = w->problem->stages;
    if (is_leaf(n) && (n->depth >= DEEPEST - 1 || w->units.at[n->unit].is_group))
        return false;
    return !rule.limit || stage_at(w, s, n->depth) <= rule.limit;
}

static void try_places(bench *b, placing *best, int32_t index, bool rotated) {
    const workload *w = b->load;
    const sheet *s = &b->sheets.at[index];
    length size[2];
    if (!size_on_board(&w->units.at[best->unit], rotated, &w->boards[s->board], size))
        return;
    double before = energy_of_sheet(b, s);
    task_spend(b->pool->task, 10 + s->nodes.count);
    for (int32_t at = 0; at < s->nodes.count; at++) {
        const node *n = &s->nodes.at[at];
        if (!fits_in(size, n->room) || !can_host(w, s, n) ||
            random_unit(&b->pool->task->rng) < best->blink)
            continue;
        sheet_with_unit(b->pool, w, s, at, best->unit, rotated, &b->trial);
        if (!sheet_measure(b->pool, w, &b->trial))
            continue;
        double added = (energy_of_sheet(b, &b->trial) - before) / (double)s->copies;
        if (added < best->least) {
            best->least = added;
            best->sheet = index;
            swap_sheets(&b->trial, &b->best_trial);
        }
    }
}

bool bench_place(bench *b, int32_t unit_index, int32_t first, int32_t last, double blink) {
    const unit *u = &b->load->units.at[unit_index];
    bool has_limit = b->load->most_open != NO_LIMIT;
    bool may_be_tight = u->may_be_tight[0] || u->may_be_tight[1];
    placing best = {unit_index, NO_ROW, blink, INFINITY};
    task_spend(b->pool->task, 4 * (last - first + 2));
    for (int32_t index = first; index <= last; index++) {
        const sheet *s = &b->sheets.at[index];
        if (s->copies > copies_left(b, unit_index) ||
            (s->free_area < (double)u->area && !may_be_tight) ||
            (has_limit && !reach_sheet(b, u, index, false)))
            continue;
        for (int rotated = 0; rotated <= u->may_rotate; rotated++)
            try_places(b, &best, index, rotated);
    }
    if (best.sheet == NO_ROW)
        return false;
    swap_sheets(bench_touch(b, best.sheet), &b->best_trial);
    change_placed(b, unit_index, b->sheets.at[best.sheet].copies);
    if (has_limit)
        reach_sheet(b, u, best.sheet, true);
    return true;
}
