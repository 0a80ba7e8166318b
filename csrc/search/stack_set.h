/* The layouts that ruin and recreate works on, and what it takes to undo a move on them.
 *
 * A stack is a layout that is cut a number of times. A move copies only the stacks that it touches.
 */
#pragma once

#include "search/layout.h"

typedef struct {
    layout layout;
    int64_t copies;
    double merit; /* for a search that rates stacks; higher is better */
} stack;

typedef struct {
    double key;
    int32_t item;
} queued_item;

/* Empty when zeroed but for the pool. */
typedef struct {
    pool *pool;
    stack *at;
    int64_t count;

    /* The move under way. */
    int_list touched;
    LIST(queued_item) queue; /* to be put back, in this order */

    LIST(stack) storage; /* those past `count` keep their memory for reuse */
    LIST(stack) saved;   /* what the touched stacks were */
} stack_set;

/* The caller fills in the new stack's layout. */
stack *set_add(stack_set *s, int64_t copies);

/* The last stack takes its place. */
void set_drop(stack_set *s, int64_t index);

void set_start_move(stack_set *s);

/* To be called before a stack changes. */
stack *set_touch(stack_set *s, int32_t index);
void set_undo(stack_set *s);

/* Whether the next removal should go to another stack than the last, which is -1 at first. */
bool set_moves_on(stack_set *s, int32_t last);

/* Which of two stacks to ruin: the lower, and of equal ones more often that with more waste. */
int32_t set_choose(stack_set *s, int32_t a, int32_t b);

/* Heavy items come first, with each weight raised by a random share of up to `noise`. */
void set_enqueue(stack_set *s, int32_t item_index, double weight, double noise);

/* Overwrites `out` with the stacks and the `others`. Sheets that are alike become one pattern. */
void set_to_plan(const stack_set *s, const plan *others, pool *out_pool, plan *out);
