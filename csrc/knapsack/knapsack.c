#include "knapsack/knapsack.h"

#include "knapsack/arms.h"
#include "knapsack/rework.h"

static void *begin_rework(pool *p, const instance *in, incumbent *best) {
    return rework_new(p, in, best);
}

static void run_rework(void *state, int64_t work) {
    rework_run(state, work);
}

void knapsack_solve(pool *p, const instance *in, incumbent *best) {
    static const improver reworking = {begin_rework, run_rework};
    knapsack_search(p, in, best, &reworking);
}
