/* Late acceptance (Burke and Bykov, 2017): a move must beat the present, or a while ago. */
#pragma once

#include "core/pool.h"

typedef struct {
    double loss;           /* lower is better */
    double leftover_value; /* then higher is */
} score;

typedef struct {
    LIST(score) history;
    int64_t next;
    int64_t idle; /* moves since the present score last changed */
    score present;
} late_acceptance;

static inline bool score_beats(score a, score b) {
    return a.loss != b.loss ? a.loss < b.loss : a.leftover_value > b.leftover_value;
}

/* `slack` is the loss that may be added at first, to get away from where the search stands. */
static inline void late_start(pool *p, late_acceptance *l, int64_t span, score present,
                              double slack) {
    RESERVE(p, l->history, span);
    l->history.count = span;
    for (int64_t i = 0; i < span; i++)
        l->history.at[i] = (score){present.loss + slack, slack > 0 ? 0 : present.leftover_value};
    l->next = l->idle = 0;
    l->present = present;
}

/* No move with a greater loss will be accepted. */
static inline double late_ceiling(const late_acceptance *l) {
    return MAX(l->present.loss, l->history.at[l->next].loss);
}

static inline bool late_accepts(late_acceptance *l, score trial) {
    score *past = &l->history.at[l->next];
    bool accepted = !score_beats(l->present, trial) || !score_beats(*past, trial);
    l->idle++;
    if (accepted && (score_beats(trial, l->present) || score_beats(l->present, trial)))
        l->idle = 0;
    if (accepted)
        l->present = trial;
    if (score_beats(l->present, *past))
        *past = l->present;
    l->next = l->next + 1 == l->history.count ? 0 : l->next + 1;
    return accepted;
}
