/* Bin packing's methods, as arms of the portfolio, and what one thread keeps for them. */
#pragma once

#include "binpack/columns.h"
#include "binpack/mixes.h"
#include "binpack/peel.h"
#include "core/portfolio.h"
#include "search/jigsaw.h"
#include "search/refill.h"
#include "search/ruin_bins.h"

/* What all threads share. */
typedef struct {
    const instance *instance;
    incumbent *best;
    prices cheap;
    bool is_of_bars;
    atomic_bool has_diver; /* a helper with an LP of its own */
} bin_packing;

/* Each search is made when it is first needed. */
typedef struct {
    bin_packing *all;
    const instance *instance;
    incumbent *best;
    const seat *seat;
    pool *pool;
    task *task;
    bool may_have_lp;
    plan plan;

    ruin_bins *ruin;
    refill *refill;
    peeler *peeler;
    jigsaw *jigsaw;     /* null where it cannot suit */
    plan seen;          /* sheets of the heuristics that the LP has yet to be given */
    int64_t seen_count; /* and how many it has had */

    columns *columns;
    int64_t version; /* of the last best plan that the LP was given */
    mixes *mixes;
    int64_t all_items_at;  /* a budget at which the priced items alone have a plan */
    int64_t strip_fits_at; /* a value that a strip of shelves has been seen to beat */
} packer;

/* Whether this thread would afford an LP after so many times its work so far. */
static inline bool lp_is_affordable(const packer *s, int64_t times) {
    int64_t rows = s->instance->item_count + s->instance->stock_count;
    int64_t each = s->all->is_of_bars ? DIAL(s->task, bars_lp_from) : DIAL(s->task, bins_lp_from);
    return s->may_have_lp && rows * rows / times <= s->seat->work / each;
}

/* finding.c: the heuristics. The state is a packer. */
double ruin_worth(void *state);
void run_ruin(void *state, int64_t work);
double refilling_worth(void *state);
void run_refilling(void *state, int64_t work);
double peeling_worth(void *state);
void run_peeling(void *state, int64_t work);
double jigsaw_worth(void *state);
void run_jigsaw(void *state, int64_t work);
double staged_beam_worth(void *state);
void run_staged_beam(void *state, int64_t work);

/* Offers the packer's plan, and has ruin and recreate place what that leaves over. */
void complete_plan(packer *s, int64_t work);

/* proving.c: all that rests on an LP. */
double columns_worth(void *state);
void run_columns(void *state, int64_t work);
double dives_worth(void *state);
void run_dives(void *state, int64_t work);
double mixes_worth(void *state);
void run_mix_dives(void *state, int64_t work);
double mix_search_worth(void *state);
void run_mix_search(void *state, int64_t work);
double cover_worth(void *state);
void run_cover(void *state, int64_t work);
double shelves_worth(void *state);
void run_shelves(void *state, int64_t work);
