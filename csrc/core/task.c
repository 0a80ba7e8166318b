#include "core/task.h"

#include <time.h>

#include "core/machine.h"

/* About 50 microseconds: reading the clock costs a thousandth of that. */
enum { WORK_BETWEEN_CHECKS = 50000 };

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return (double)t.tv_sec + (double)t.tv_nsec * 1e-9;
}

void budget_start(budget *b, const settings *options, const atomic_bool *interrupt) {
    *b = (budget){.settings = options, .interrupt = interrupt, .started = now()};
    b->memory_limit = options->memory_limit ? options->memory_limit << 20 : machine_memory() / 2;
}

double budget_seconds(const budget *b) {
    return now() - b->started;
}

void task_start(task *t, budget *b, int stream) {
    *t = (task){.budget = b};
    t->rng.state = hash_key(stream) ^ scramble((uint64_t)b->settings->seed);
}

int task_guard(task *t, void (*body)(void *), void *argument, const atomic_bool *done,
               int64_t work) {
    guard g = {.done = done, .outer = t->guard};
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

void task_leave(task *t, int reason) {
    t->left_by = reason;
    longjmp(t->guard->exit, 1);
}

static int limit_met(const budget *b, int64_t total_work) {
    if (atomic_load(b->interrupt))
        return G2P_STOP_INTERRUPT;
    if (total_work >= b->settings->work_limit)
        return G2P_STOP_WORK;
    if (budget_seconds(b) * 1e6 >= (double)b->settings->time_limit)
        return G2P_STOP_TIME;
    return G2P_STOP_NONE;
}

void task_check(task *t) {
    budget *b = t->budget;
    int64_t fresh = t->work - t->work_reported;
    int64_t total_work = atomic_fetch_add(&b->work, fresh) + fresh;
    t->work_reported = t->work;
    if (t->shielded) {
        t->next_check = t->work + WORK_BETWEEN_CHECKS;
        return;
    }
    int reason = G2P_STOP_NONE;
    atomic_compare_exchange_strong(&b->stopped_by, &reason, limit_met(b, total_work));
    if (b->stopped_by)
        task_leave(t, b->stopped_by);
    t->next_check = t->work + MIN(WORK_BETWEEN_CHECKS, b->settings->work_limit - total_work);
    for (const guard *g = t->guard; g; g = g->outer) {
        if (t->work >= g->last_work || (g->done && atomic_load(g->done)))
            task_leave(t, STOP_LOCAL);
        t->next_check = MIN(t->next_check, g->last_work);
    }
}
