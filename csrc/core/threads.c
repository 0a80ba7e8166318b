#include "core/threads.h"

#include "core/machine.h"

/* As a main thread has on Linux; macOS would give a sixteenth. */
enum { STACK_BYTES = 8 << 20 };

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

static bool launch(helper *h) {
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0)
        return false;
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    int error = pthread_create(&h->thread, &attributes, run_helper, h);
    pthread_attr_destroy(&attributes);
    return !error;
}

int threads_allowed(const task *t) {
    int64_t threads = task_settings(t)->threads ? task_settings(t)->threads : machine_cores();
    return (int)MIN(threads, MOST_HELPERS + 1);
}

void threads_start(thread_group *c, pool *p, thread_job job, void *argument) {
    int wanted = threads_allowed(p->task) - 1;
    c->job = job;
    c->argument = argument;
    c->helpers = NEW(p, helper, wanted);
    while (c->count < wanted) {
        helper *h = &c->helpers[c->count];
        h->group = c;
        h->pool.task = &h->task;
        task_start(&h->task, p->task->budget, c->count + 1);
        if (!launch(h))
            break;
        c->count++;
    }
}

void threads_stop(thread_group *c, task *t) {
    atomic_store(&c->stopped, true);
    threads_join(c, t);
}

void threads_join(thread_group *c, task *t) {
    for (int i = 0; i < c->count; i++) {
        pthread_join(c->helpers[i].thread, NULL);
        for (int k = 0; k < COUNTER_COUNT; k++)
            t->counters[k] += c->helpers[i].task.counters[k];
    }
    c->count = 0;
}
