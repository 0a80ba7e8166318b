/* The best plan and the best bound so far, shared by all threads of a search. */
#pragma once

#include <pthread.h>

#include "core/plan.h"

/* Bin packing: the value of a plan that leaves items over, and the bound once none can do better.
 */
#define INCOMPLETE (G2P_MAX_TOTAL + 1)

/* Among plans of equal value, the first rank that differs decides: lower is better. */
typedef struct {
    int64_t ranks[4];
} form;

typedef struct {
    const instance *instance;
    bool maximise;
    bool is_strip;        /* a plan costs its length along y */
    int64_t unit, margin; /* what is reported is a value times the one, plus the other */
    int64_t cutoff;       /* knapsack: profits below this are not wanted */
    int64_t ceiling;      /* bin packing: nor are costs above this */
    g2p_progress progress;
    void *progress_user;
    void (*on_better)(void *user); /* called with the lock held, after each better plan */
    void *better_user;

    _Atomic int64_t value, bound;
    _Atomic int64_t version; /* rises with each better value; 0 while there is no plan */
    atomic_bool closed;      /* the bound leaves nothing to look for */

    pthread_mutex_t lock; /* guards the rest */
    pool storage;
    plan plan;
    wide area_left; /* bin packing: of the items that the plan leaves over */
    int64_t cost;
    bool is_measured; /* the plan has a form, and ends with the sheet that has the offcut */
    form form;
    int depth; /* enum g2p_depth */
} incumbent;

void incumbent_start(incumbent *best, const instance *in, int problem);
void incumbent_end(incumbent *best);

/* A search within a search, on a started incumbent and a pool of its own, which both end here
 * whatever happens. `collect` is shielded, or a limit would cost all that `search` has found. */
void incumbent_search_apart(incumbent *own, pool *p, void (*search)(void *), int64_t work,
                            void (*collect)(void *), void *argument);

/* Keeps a copy of the plan if it is better, and tells whether it was. */
bool incumbent_offer(incumbent *best, task *t, const plan *pl);

/* The same, but among plans of equal value the better form wins. */
bool incumbent_refine(incumbent *best, task *t, const plan *pl, form measured);
form incumbent_form(incumbent *best);

/* For when the lengths of the instance and the plan have been scaled, with no search running. */
void incumbent_remeasure(incumbent *best);

/* Takes note of a proved bound, and tells whether it is tighter than the last. */
bool incumbent_bound(incumbent *best, task *t, int64_t bound);

/* The same for a strip. Beyond the stock's length it means that no plan holds all items. */
static inline bool strip_bound(incumbent *best, task *t, wide least_length) {
    bool is_beyond = least_length > best->instance->stocks->size[Y];
    return incumbent_bound(best, t, is_beyond ? INCOMPLETE : (int64_t)least_length);
}

/* Overwrites `out` with the best plan, and returns its version. */
int64_t incumbent_copy(incumbent *best, pool *p, plan *out);

/* Knapsack: the least profit still worth finding. */
static inline int64_t incumbent_target(const incumbent *best) {
    int64_t next = atomic_load_explicit(&best->value, memory_order_relaxed) + 1;
    return MAX(next, best->cutoff);
}
