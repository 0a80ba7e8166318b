/* Helper threads. Each runs one job with a task and a pool of its own until it is dismissed. */
#pragma once

#include <pthread.h>

#include "core/pool.h"

/* The helpers are independent searches, so more would cost memory and gain little. */
enum { MOST_HELPERS = 7 };

typedef void (*crew_job)(pool *p, void *argument);

typedef struct {
    struct crew *crew;
    pthread_t thread;
    task task;
    pool pool;
} helper;

/* Empty when zeroed. */
typedef struct crew {
    crew_job job;
    void *argument;
    atomic_bool dismissed;
    int count;
    helper *helpers;
} crew;

/* Starts as many helpers as the thread option leaves room for, and the system grants. */
void crew_start(crew *c, pool *p, crew_job job, void *argument);

/* Stops the helpers, waits for them and adds their counters to t's. */
void crew_dismiss(crew *c, task *t);
