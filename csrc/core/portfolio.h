/* The one scheduler. An engine lists its methods as arms, and each thread takes turns among them.
 *
 * Every arm has a clock, which runs by the work that it has taken over its share. The arm with the
 * earliest clock is next, so one that overruns a turn pays for it by waiting. Turns grow with the
 * clocks: an easy problem never pays for the methods that a hard one needs. An arm's share fades
 * for as long as it gains nothing. Only work is counted, so one thread is repeatable.
 */
#pragma once

#include "core/incumbent.h"

/* What a thread's arms may know of the schedule. */
typedef struct {
    pool *pool;        /* for all that they keep */
    int number;        /* 0 for the thread that owns the search, and from 1 for its helpers */
    bool has_company;  /* other threads are running */
    bool lacks_memory; /* the arms for the bound have been given up */
    int64_t work;      /* of this thread so far */
} seat;

typedef enum { FOR_PLANS, FOR_BOUND } purpose;

typedef struct {
    dial share; /* its row in core/dials.h, which also names it; a share of 0 turns it off */
    purpose purpose;
    /* A factor on the share as things stand, or 0 where the method does not suit. */
    double (*worth)(void *state);
    /* Goes on for about this much work. */
    void (*step)(void *state, int64_t work);
    bool needs_long_turns; /* as it starts afresh in each, or plans by their length */
} arm;

enum { MOST_ARMS = 12 };

typedef struct {
    arm arms[MOST_ARMS];
    dial first_turn, work_for_helpers;
    /* Makes one thread's state from what all share. The seat outlives it. */
    void *(*begin)(const seat *own, void *shared);
    /* Unless null, it is called on the owner's thread before its state is freed. */
    void (*end)(void *shared);
} schedule;

/* Runs until the incumbent is closed, or leaves the guard at a limit. With a time limit, the arms
 * for plans go on once those for the bound have outgrown the memory. A subroutine does not, and it
 * gets no helpers; nor does a search within another. */
void portfolio_run(pool *p, incumbent *best, const schedule *s, void *shared, bool is_subroutine);

/* One of several searches that share a time. */
typedef struct {
    void *search;
    double need;
} claimant;

/* Gives each a turn, in this order, until the time that its part of the needs still waiting is of
 * the time still left. So what one does not use goes to the later ones. */
void portfolio_deal(const budget *b, const claimant *waiting, int64_t count, double until,
                    void (*turn)(void *shared, void *search, double until), void *shared);
