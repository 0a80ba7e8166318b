#include "saw/kicks.h"

#include <string.h>

enum { TRIES = 6, BOARDS_DRAWN = 8 };

/* Of the boards' area. Fuller plans are too seldom found to be worth a try. */
static const double MOST_FILL = 0.96;

static int64_t draw(const bench *b, int64_t count) {
    return random_below(&b->pool->task->rng, count);
}

static double used_area(const bench *b, const sheet *s) {
    return b->load->boards[s->board].area - s->free_area;
}

/* How much board could go before the rest would be too full. */
static double spare_area(const bench *b) {
    double spare = 0;
    for (const sheet *s = b->sheets.at; s < b->sheets.at + b->sheets.count; s++)
        spare += (double)s->copies * (b->load->boards[s->board].area - used_area(b, s) / MOST_FILL);
    return spare;
}

/* The emptier of two. */
static int32_t draw_loose_sheet(const bench *b) {
    int32_t first = (int32_t)draw(b, b->sheets.count), second = (int32_t)draw(b, b->sheets.count);
    return used_area(b, &b->sheets.at[first]) < used_area(b, &b->sheets.at[second]) ? first
                                                                                    : second;
}

/* Beside the sheet at `index`, so that it can take over that one's piles. */
static sheet *insert_sheet(bench *b, int32_t index) {
    sheets_reserve(b->pool, &b->sheets, b->sheets.count + 1);
    sheet *at = &b->sheets.at[index], unused = b->sheets.at[b->sheets.count];
    memmove(at + 1, at, (size_t)(b->sheets.count++ - index) * sizeof *at);
    *at = unused;
    return at;
}

static void add_board(bench *b, int32_t index, int32_t row) {
    bool has_heads = draw(b, 2);
    sheet *s = insert_sheet(b, index);
    sheet_start(b->pool, b->load, s, row, 1, has_heads == may_have_heads(b->load, has_heads));
    bench_count(b, s, 1);
}

static void set_copies(bench *b, int32_t index, int64_t copies) {
    sheet *s = &b->sheets.at[index], old = *s;
    bench_count(b, s, -1);
    s->copies = copies;
    if (copies) {
        bench_count(b, s, 1);
        return;
    }
    memmove(s, s + 1, (size_t)(--b->sheets.count - index) * sizeof *s);
    b->sheets.at[b->sheets.count] = old;
}

/* Of some rows on hand, the largest that costs less than this; or NO_ROW. */
static int32_t draw_board(const bench *b, double cost_below, int32_t other_than) {
    const board *boards = b->load->boards;
    int32_t best = NO_ROW;
    for (int64_t left = 1 + draw(b, BOARDS_DRAWN); left > 0; left--) {
        int32_t row = (int32_t)draw(b, b->load->problem->stocks.count);
        if (b->boards_left[row] > (row == other_than) && boards[row].cost < cost_below &&
            (best == NO_ROW || boards[row].area > boards[best].area))
            best = row;
    }
    return best;
}

/* One board goes, and up to two that cost less together take its place. */
static bool take_less_stock(bench *b) {
    const workload *w = b->load;
    int32_t index = draw_loose_sheet(b), rows[2] = {NO_ROW, NO_ROW};
    const board *gone = &w->boards[b->sheets.at[index].board];
    double spare = spare_area(b) - gone->area, saved = gone->cost > 0 ? gone->cost : 1e-9;
    for (int k = 0; k < 2 && (spare < 0 || draw(b, 2)); k++) {
        if ((rows[k] = draw_board(b, saved, rows[0])) == NO_ROW)
            break;
        spare += w->boards[rows[k]].area;
        saved -= w->boards[rows[k]].cost;
    }
    if (spare < 0 || (b->sheets.count == 1 && b->sheets.at->copies == 1 && rows[0] == NO_ROW))
        return false;
    set_copies(b, index, b->sheets.at[index].copies - 1);
    for (int k = 0; k < 2 && rows[k] != NO_ROW; k++)
        add_board(b, index, rows[k]);
    return true;
}

/* Small boards take a cycle each, so one larger board can be worth its price. */
static bool take_larger_board(bench *b) {
    const workload *w = b->load;
    int32_t first = draw_loose_sheet(b), second = draw_loose_sheet(b);
    const sheet *one = &b->sheets.at[first], *other = &b->sheets.at[second];
    if (first >= second || one->copies + other->copies > 2)
        return false;
    double worth = w->boards[one->board].cost + w->boards[other->board].cost +
                   w->problem->saw_rate * (w->cycle_time + w->setup_time + w->cut_time);
    double needed = w->boards[one->board].area + w->boards[other->board].area - spare_area(b);
    int32_t row = draw_board(b, worth * (1 + 1e-9), NO_ROW);
    if (row == NO_ROW || w->boards[row].area < needed)
        return false;
    set_copies(b, second, 0);
    set_copies(b, first, 0);
    add_board(b, first, row);
    return true;
}

/* The area that one layout could hold, if it were cut so often. */
static double area_for_copies(bench *b, int64_t copies) {
    int64_t *supply = NEW(b->pool, int64_t, b->load->units.count);
    double area = 0;
    for (const sheet *s = b->sheets.at; s < b->sheets.at + b->sheets.count; s++)
        for (const node *n = s->nodes.at; n < s->nodes.at + s->nodes.count; n++) {
            if (!leads_unit(b->load, n))
                continue;
            supply[n->unit] += s->copies;
            area += (double)(supply[n->unit] / copies) *
                    (double)area_of(b->load->units.at[n->unit].size);
            supply[n->unit] %= copies;
        }
    pool_free(b->pool, supply);
    return area;
}

/* What is placed too often comes off the sheets with fewer copies first, and then off this one. */
static void take_off_surplus(bench *b, int32_t grown) {
    int64_t copies = b->sheets.at[grown].copies;
    bench_begin_move(b);
    for (int32_t k = 0; k <= b->sheets.count; k++) {
        sheet *s = &b->sheets.at[k < b->sheets.count ? k : grown];
        if (k < b->sheets.count && s->copies >= copies)
            continue;
        for (int32_t at = (int32_t)s->nodes.count - 1; at > 0; at--)
            if (s->nodes.at[at].row != NO_ROW && copies_left(b, s->nodes.at[at].unit) < 0)
                bench_take_off(b, s, at);
        for (sheet_prune(s); !sheet_measure(b->pool, b->load, s); sheet_prune(s))
            bench_take_off(b, s, (int32_t)s->nodes.count - 1);
    }
}

static void grow(bench *b, int32_t index, int64_t more) {
    set_copies(b, index, b->sheets.at[index].copies + more);
    take_off_surplus(b, index);
}

static double fixed_time(const workload *w, const sheet *s, int64_t copies) {
    return copies ? w->setup_time + (double)cycles_of(w, copies) * s->time : 0;
}

/* Copies of one layout are cut as another, which saves a cycle or a layout. */
static bool join_books(bench *b) {
    const workload *w = b->load;
    int32_t into = 0, from = (int32_t)draw(b, b->sheets.count);
    into = draw(b, 2) ? (int32_t)draw(b, b->sheets.count) : into;
    const sheet *one = &b->sheets.at[into], *other = &b->sheets.at[from];
    int64_t moved = draw(b, 2) ? other->copies : 1 + draw(b, other->copies),
            copies = one->copies + moved;
    if (into == from || one->board != other->board ||
        fixed_time(w, one, copies) + fixed_time(w, one, other->copies - moved) >=
            fixed_time(w, one, one->copies) + fixed_time(w, one, other->copies))
        return false;
    double least_fill = w->boards[one->board].area * MOST_FILL - spare_area(b) / (double)copies;
    if (area_for_copies(b, copies) < MAX(least_fill, 1))
        return false;
    bool goes = moved == other->copies;
    set_copies(b, from, other->copies - moved);
    grow(b, into - (goes && from < into), moved);
    return true;
}

/* Where time is dear, a board more in a book can save more than it costs. */
static bool fill_book(bench *b) {
    const workload *w = b->load;
    int32_t index = (int32_t)draw(b, b->sheets.count);
    const sheet *s = &b->sheets.at[index];
    if (s->copies % w->book == 0 || b->boards_left[s->board] < 1 ||
        w->problem->saw_rate * s->time < w->boards[s->board].cost)
        return false;
    grow(b, index, 1);
    return true;
}

/* With more room there are fewer recuts, and units that have no place may get one. */
static bool take_more_stock(bench *b) {
    const workload *w = b->load;
    double worth = w->problem->saw_rate * (w->cut_time + w->recut_time) * (double)b->sheets.count;
    int32_t row = draw_board(b, b->missing.count ? 1e300 : worth + 1e-9, NO_ROW);
    if (row != NO_ROW)
        add_board(b, (int32_t)draw(b, b->sheets.count + 1), row);
    return row != NO_ROW;
}

static bool split_book(bench *b) {
    int32_t index = (int32_t)draw(b, b->sheets.count);
    int64_t copies = b->sheets.at[index].copies, parted = draw(b, 2) ? 1 : 1 + draw(b, copies);
    if (parted >= copies)
        return false;
    sheet *added = insert_sheet(b, index);
    sheet_copy(b->pool, added, added + 1);
    added->copies = parted;
    added[1].copies -= parted;
    return true;
}

static bool leave_as_it_is(bench *b) {
    return b->sheets.count;
}

void kick(bench *b) {
    static bool (*const for_cost[])(bench *) = {take_less_stock, take_less_stock, join_books,
                                                join_books,      join_books,      take_larger_board,
                                                fill_book,       take_more_stock, leave_as_it_is};
    static bool (*const for_gain[])(bench *) = {split_book, split_book, join_books, leave_as_it_is,
                                                take_more_stock};
    bool is_for_cost = b->load->aim == FOR_LEAST_COST;
    /* Extra copies get no stock of their own. */
    int64_t count =
        is_for_cost ? COUNT_OF(for_cost) : COUNT_OF(for_gain) - (b->load->aim == FOR_EXTRAS);
    if (is_for_cost && !draw(b, 8))
        split_book(b);
    for (int k = 0; k < TRIES; k++)
        if ((is_for_cost ? for_cost : for_gain)[draw(b, count)](b))
            return;
}
