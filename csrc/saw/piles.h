/* The stacks behind the saw, which are called piles here, as a plant's stacks are something else.
 *
 * Putting layouts in an order that keeps few of them open is the minimisation of open stacks
 * problem. Materials are cut one after the other, so each is a problem by itself.
 */
#pragma once

#include "core/problem.h"
#include "core/solution.h"

/* The piles of one material. */
typedef struct {
    int32_t count;
    int32_t *of_row;
    bool *is_begun, *goes_on; /* by pile: an earlier material has items of it, or a later one */
    int64_t passing;          /* open piles that this material has nothing of */
} piling;

/* Appends the plan's layouts to `out`, in the order with the fewest open piles that a beam search
 * finds. That is the best of all orders for up to 16 layouts. Returns how many are open at most. */
int64_t append_in_sequence(pool *p, const piling *piles, const g2p_solution *from,
                           g2p_solution *out);
