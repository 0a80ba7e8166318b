/* Helper threads. Each runs one job with a task and a pool of its own until it is stopped. */
#pragma once

#include <pthread.h>

#include "core/pool.h"

/* The helpers are independent searches, so more would cost memory and gain little. */
enum { MOST_HELPERS = 7 };

typedef void (*thread_job)(pool *p, void *argument);

typedef struct {
    struct thread_group *group;
    pthread_t thread;
    task task;
    pool pool;
} helper;

/* Empty when zeroed. */
typedef struct thread_group {
    thread_job job;
    void *argument;
    atomic_bool stopped;
    int count;
    helper *helpers;
} thread_group;

/* How many threads a search may have, its own among them. */
int threads_allowed(const task *t);

/* Starts as many helpers as the thread option leaves room for, and the system grants. */
void threads_start(thread_group *c, pool *p, thread_job job, void *argument);

/* Waits until the helpers' jobs return, and adds their counters to t's. */
void threads_join(thread_group *c, task *t);

/* The same, but it stops them first. */
void threads_stop(thread_group *c, task *t);
