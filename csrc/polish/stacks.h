/* Ruin and recreate on a fixed set of stacks: layouts that are each cut a number of times.
 *
 * An item put into a stack takes as many copies as the stack has sheets, so a move never adds a
 * layout. Of a large plan only some stacks are open; the others stay as they are.
 */
#pragma once

#include "polish/form.h"
#include "search/stack_set.h"

enum { MOST_KEPT_PIECES = 8 };

typedef struct {
    pool *pool;
    goal *goal;
    bool tidies; /* merit is for few cuts, and not for gathered waste */
    plan source, closed;
    stack_set open;   /* the plan's last sheet comes first */
    int64_t *left;    /* by item: copies that are not placed */
    double *weights;  /* by item: what it costs to leave a copy out */
    int_list missing; /* the items with copies left, and perhaps others */
    double loss, merit;

    /* The move under way. */
    int_list removed, former_missing;
    LIST(struct change {
        int32_t item;
        int64_t copies;
    }) changes;
    piece pieces[MOST_KEPT_PIECES]; /* taken out whole */
    int piece_count;
    cut_tree tree;
} stacks;

stacks *stacks_new(pool *p, goal *g, bool tidies);

/* Opens the best plan. With `apart`, each sheet is a stack of its own, as far as they are few. */
void stacks_load(stacks *s, bool apart);

/* Limits the first stack to a length along an axis, so that a strip is left beyond it. */
void stacks_shorten_first(stacks *s, int axis, length limit);

/* Limits it to the length that it has in use. */
void stacks_keep_strip(stacks *s);

/* Cuts the sheets of stack `from` as stack `into`, less the items of which there are too few. */
void stacks_merge(stacks *s, int64_t into, int64_t from);

/* One move, kept if it raises the energy by no more than a random multiple of `temperature`. */
void stacks_move(stacks *s, double temperature);

/* Anneals for at most so many moves, and tells whether all items are placed. */
bool stacks_complete(stacks *s, int64_t moves);

/* Offers the plan, and returns its strip as goal_offer does. */
int64_t stacks_offer(stacks *s);
