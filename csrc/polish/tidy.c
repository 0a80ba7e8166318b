#include "polish/phases.h"
#include "polish/stacks.h"

enum { MOVES_PER_NODE = 12, MOST_STALE = 3 };

static const double FIRST_TEMPERATURE = 0.5 * CUT_WEIGHT;

void tidy_cuts(pool *p, goal *g) {
    stacks *s = stacks_new(p, g, true);
    for (int stale = 0; stale < MOST_STALE; stale++) {
        stacks_load(s, false);
        stacks_keep_strip(s);
        double before = s->merit;
        int64_t moves = 0;
        for (int64_t i = 0; i < s->open.count; i++)
            moves += MOVES_PER_NODE * s->open.at[i].layout.nodes.count;
        /* The first round only descends, so that a short phase still gains. */
        for (int64_t left = moves; left > 0; left--)
            stacks_move(s, stale ? FIRST_TEMPERATURE * (double)left / (double)moves : 0);
        stacks_offer(s);
        stale = s->merit >= before + 1 ? -1 : stale;
    }
    g->settled = true;
}
