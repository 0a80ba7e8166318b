#include "core/task.h"

#include <math.h>

#include "core/machine.h"

/* About 50 microseconds: reading the clock costs a thousandth of that. */
enum { WORK_BETWEEN_CHECKS = 50000 };

void budget_start(budget *b, const settings *options, const atomic_bool *interrupt) {
    *b = (budget){.settings = options, .interrupt = interrupt, .started = machine_seconds()};
    b->time_limit = options->time_limit;
    b->work_limit = options->work_limit;
    b->memory_limit = options->memory_limit ? options->memory_limit << 20 : machine_memory() / 2;
}

double budget_seconds(const budget *b) {
    return machine_seconds() - b->started;
}

void task_start(task *t, budget *b, int stream) {
    *t = (task){.budget = b};
    t->rng.state = hash_key(stream) ^ scramble((uint64_t)b->settings->seed);
}

int task_guard_until(task *t, void (*body)(void *), void *argument, const atomic_bool *done,
                     int64_t work, double until) {
    guard g = {.done = done, .until = until, .outer = t->guard};
    g.last_work = work > NO_LIMIT - t->work ? NO_LIMIT : t->work + work;
    t->guard = &g;
    t->next_check = MIN(t->next_check, g.last_work);
    if (setjmp(g.exit) == 0) {
        body(argument);
        t->left_by = 0;
    }
    t->guard = g.outer;
    return t->left_by;
}

int task_guard(task *t, void (*body)(void *), void *argument, const atomic_bool *done,
               int64_t work) {
    return task_guard_until(t, body, argument, done, work, INFINITY);
}

void task_leave(task *t, int reason) {
    t->left_by = reason;
    longjmp(t->guard->exit, 1);
}

static int limit_met(const budget *b, int64_t total_work, double seconds) {
    if (atomic_load(b->interrupt))
        return G2P_STOP_INTERRUPT;
    if (total_work >= b->work_limit)
        return G2P_STOP_WORK;
    if (seconds * 1e6 >= (double)b->time_limit)
        return G2P_STOP_TIME;
    return G2P_STOP_NONE;
}

void task_check(task *t) {
    budget *b = t->budget;
    int64_t fresh = t->work - t->work_reported;
    int64_t total_work = atomic_fetch_add(&b->work, fresh) + fresh;
    t->work_reported = t->work;
    if (t->shielded) {
        if (!t->late_since && limit_met(b, -1, budget_seconds(b)))
            t->late_since = t->work;
        t->next_check = t->work + WORK_BETWEEN_CHECKS;
        return;
    }
    int reason = G2P_STOP_NONE;
    double seconds = budget_seconds(b);
    atomic_compare_exchange_strong(&b->stopped_by, &reason, limit_met(b, total_work, seconds));
    if (b->stopped_by)
        task_leave(t, b->stopped_by);
    t->next_check = t->work + MIN(WORK_BETWEEN_CHECKS, b->work_limit - total_work);
    for (const guard *g = t->guard; g; g = g->outer) {
        if (t->work >= g->last_work || seconds >= g->until || (g->done && atomic_load(g->done)))
            task_leave(t, STOP_LOCAL);
        t->next_check = MIN(t->next_check, g->last_work);
    }
}
