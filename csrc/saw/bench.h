/* Some sheets of a plan, with units being taken off them and put on. A move can be undone. */
#pragma once

#include "saw/tree.h"

typedef LIST(sheet) sheet_list;

/* What plans are compared by, in this order. */
typedef struct {
    wide lacking; /* the area of what is needed and not placed */
    wide gain;
    double cost; /* of the stock, and of the time if that has a price */
    double form;
} outcome;

typedef struct {
    int32_t first, last; /* the sheets between which it is open; `first` is beyond if it is not */
} pile_span;

typedef struct {
    pool *pool;
    const workload *load;
    sheet_list sheets;
    int64_t *placed;                             /* by unit, on all sheets of the plan */
    int64_t *boards_left;                        /* by row */
    int64_t *placed_elsewhere, *taken_elsewhere; /* what these two count as another thread's */
    int_list missing; /* the units of which more are needed, and perhaps others */
    bool *is_listed;  /* by unit */
    wide gain;
    bool is_repairing; /* of plans that lack as much, the one with the most room is then the best */
    bool weighs_time;  /* it would only stand in the way while room is sought */
    double gathering;  /* what leftovers are worth, as a share of the price of their area */

    /* Only under a limit on open piles. The sheets are then neighbours in the plan. */
    bool *is_begun, *goes_on; /* by pile: before these sheets, and after them */
    pile_span *spans;
    int_list open; /* by sheet */

    /* The move under way. */
    LIST(struct change {
        int32_t unit;
        int64_t copies;
    }) changes;
    int_list touched;
    sheet_list saved; /* by `touched` */
    sheet trial, best_trial;
} bench;

bench *bench_new(pool *p, const workload *w);

/* Makes room for so many sheets. Those beyond the count keep their nodes, to be used again. */
void sheets_reserve(pool *p, sheet_list *list, int64_t count);
void sheets_copy(pool *p, sheet_list *to, const sheet_list *from);

/* Forgets its sheets, and counts the units and the boards of a whole plan. */
void bench_count_plan(bench *b, const sheet_list *plan);

/* Counts a sheet's units as placed, or with a `sign` of -1 as no longer placed. */
void bench_count(bench *b, const sheet *s, int64_t sign);

static inline int64_t copies_left(const bench *b, int32_t unit_index) {
    return b->load->units.at[unit_index].most - b->placed[unit_index];
}

static inline int64_t copies_missing(const bench *b, int32_t unit_index) {
    return MAX(b->load->units.at[unit_index].needed - b->placed[unit_index], 0);
}

/* Drops from `missing` what no longer is. */
void bench_tidy_missing(bench *b);

/* For the search: lower is better. Its stock is taken as paid for. */
double energy_of_sheet(const bench *b, const sheet *s);

outcome outcome_of(const bench *b, const sheet_list *sheets);

/* Negative if the first is better. Gains that only rounding gives do not count. */
int compare_outcomes(outcome a, outcome b);

void bench_begin_move(bench *b);
void bench_undo_move(bench *b);

/* A sheet that may be changed in this move. */
sheet *bench_touch(bench *b, int32_t index);

/* Takes off all units of a subtree. The sheet must then be pruned and measured. */
void bench_take_off(bench *b, sheet *s, int32_t at);

/* Puts a unit on the sheet from `first` to `last` where it adds the least energy, and overlooks
 * each place with the chance `blink`. False if it has no place. */
bool bench_place(bench *b, int32_t unit_index, int32_t first, int32_t last, double blink);

/* Finds where each pile is open, and tells whether the limit is kept. With `until_done`, a pile
 * stays open to the end while it misses a unit. */
bool bench_count_piles(bench *b, bool until_done);
