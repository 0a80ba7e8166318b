#include "knapsack/middle/crew.h"

#include "core/machine.h"

static meeting *exchange(crew *c, meeting *pass) {
    pthread_mutex_lock(&c->lock);
    meeting *former = c->pass;
    c->pass = pass;
    pthread_mutex_unlock(&c->lock);
    return former;
}

void crew_invite(crew *c, meeting *pass) {
    exchange(c, pass);
}

void crew_dismiss(crew *c) {
    meeting *former = exchange(c, NULL);
    if (former)
        meeting_abandon(former);
    while (c->visitors)
        machine_yield();
}

bool crew_help(crew *c, task *t, int number, int64_t work) {
    pthread_mutex_lock(&c->lock);
    meeting *pass = c->pass;
    c->visitors += pass != NULL;
    pthread_mutex_unlock(&c->lock);
    if (!pass)
        return false;
    bool has_more = meeting_help(pass, t, number, work);
    c->visitors--;
    return has_more;
}
