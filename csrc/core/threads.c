#include "core/threads.h"

#include "core/machine.h"

static void do_job(void *argument) {
    helper *h = argument;
    h->group->job(&h->pool, h->group->argument);
}

static void *run_helper(void *argument) {
    helper *h = argument;
    task_guard(&h->task, do_job, h, &h->group->stopped, NO_LIMIT);
    pool_close(&h->pool);
    return NULL;
}

void threads_start(thread_group *c, pool *p, thread_job job, void *argument) {
    int64_t threads = task_settings(p->task)->threads;
    if (!threads)
        threads = machine_cores();
    int wanted = (int)MIN(threads - 1, MOST_HELPERS);
    c->job = job;
    c->argument = argument;
    c->helpers = NEW(p, helper, wanted);
    while (c->count < wanted) {
        helper *h = &c->helpers[c->count];
        h->group = c;
        h->pool.task = &h->task;
        task_start(&h->task, p->task->budget, c->count + 1);
        if (pthread_create(&h->thread, NULL, run_helper, h) != 0)
            break;
        c->count++;
    }
}

void threads_stop(thread_group *c, task *t) {
    atomic_store(&c->stopped, true);
    for (int i = 0; i < c->count; i++) {
        pthread_join(c->helpers[i].thread, NULL);
        for (int k = 0; k < COUNTER_COUNT; k++)
            t->counters[k] += c->helpers[i].task.counters[k];
    }
    c->count = 0;
}
