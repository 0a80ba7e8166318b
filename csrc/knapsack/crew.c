#include "knapsack/crew.h"

#include "core/machine.h"

static chore exchange(crew *c, chore shown) {
    latch_close(&c->lock);
    chore former = c->chore;
    c->chore = shown;
    c->has_chore = shown.state;
    latch_open(&c->lock);
    return former;
}

void crew_invite(crew *c, chore shown) {
    exchange(c, shown);
}

void crew_dismiss(crew *c) {
    chore former = exchange(c, (chore){0});
    if (former.state)
        former.abandon(former.state);
    while (c->visitors)
        machine_yield();
}

bool crew_help(crew *c, task *t, int number, int64_t work) {
    latch_close(&c->lock);
    chore shown = c->chore;
    c->visitors += shown.state != NULL;
    latch_open(&c->lock);
    if (!shown.state)
        return false;
    bool has_more = shown.help(shown.state, t, number, work);
    c->visitors--;
    return has_more;
}
