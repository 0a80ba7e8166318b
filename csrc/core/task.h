/* Limits on time, memory and work, and how a search is ended by them.
 *
 * A search runs under task_guard. When a limit is met, task_spend or an allocation leaves it by
 * longjmp, so search code has no error paths. Three habits make that safe: all memory belongs to a
 * pool that the guard's caller can close; results go to the incumbent as soon as they are found;
 * and nothing that can jump is called while a lock is held or a user's callback runs.
 */
#pragma once

#include <setjmp.h>
#include <stdatomic.h>

#include "core/counters.h"
#include "core/random.h"
#include "core/settings.h"

/* Besides enum g2p_stop: a guard's own flag or work allowance ended it. */
enum { STOP_LOCAL = 100 };

/* What all threads of one solve share. */
typedef struct {
    const settings *settings;
    const atomic_bool *interrupt;
    double started;
    int64_t time_limit, work_limit; /* the settings', or less while some is kept for later */
    int64_t memory_limit;           /* bytes */
    _Atomic int64_t memory, peak_memory, work;
    atomic_int stopped_by;
} budget;

typedef struct guard {
    jmp_buf exit;
    const atomic_bool *done;
    int64_t last_work;
    double until; /* seconds */
    struct guard *outer;
} guard;

/* One thread's view. A unit of work is roughly a nanosecond, and the same on every machine. */
typedef struct {
    budget *budget;
    guard *guard;
    int64_t work, next_check, work_reported;
    int64_t released; /* bytes that the allocator may still hold */
    bool shielded;    /* limits are off: there is no plan to return yet, or one is being returned */
    int64_t late_since; /* its work when, shielded, it first saw a stop or the time up; else 0 */
    int left_by;
    const void *serves; /* the incumbent of the innermost portfolio, or null */
    int64_t gains;      /* the better plans that it has offered to that */
    rng rng;
    int64_t counters[COUNTER_COUNT];
} task;

void budget_start(budget *b, const settings *options, const atomic_bool *interrupt);
double budget_seconds(const budget *b);

/* Tasks of different streams draw different random numbers. */
void task_start(task *t, budget *b, int stream);

/* Runs body(argument) until it returns (0), a limit is met (enum g2p_stop), or *done is set or
 * `work` is spent (STOP_LOCAL). Only the innermost guard is left: its caller cleans up and calls
 * task_check, which goes on outwards if the cause lies there. */
int task_guard(task *t, void (*body)(void *), void *argument, const atomic_bool *done,
               int64_t work);

/* The same, but it also ends with STOP_LOCAL once the solve has run for `until` seconds. */
int task_guard_until(task *t, void (*body)(void *), void *argument, const atomic_bool *done,
                     int64_t work, double until);

_Noreturn void task_leave(task *t, int reason);
void task_check(task *t);

static inline void task_spend(task *t, int64_t work) {
    t->work += work;
    if (t->work >= t->next_check)
        task_check(t);
}

/* Whether a first plan has used up so many times its grace. After one, it must hurry. */
static inline bool task_is_overdue(const task *t, int times) {
    return t->shielded && t->late_since &&
           t->work - t->late_since > times * t->budget->settings->grace;
}

static inline const settings *task_settings(const task *t) {
    return t->budget->settings;
}
