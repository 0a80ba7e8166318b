/* What one proof is after, and what it has shown.
 *
 * A proof may cover only the plans whose first cuts run one way. The sheet's bound is then the
 * higher of its own and that of the proof for the other way.
 */
#pragma once

#include "core/incumbent.h"

typedef struct claim {
    incumbent *best; /* null if no plan is wanted */
    int64_t target;  /* then in place of the incumbent's */
    int64_t bound;
    const struct claim *other; /* or null */
} claim;

static inline claim claim_alone(int64_t target) {
    return (claim){.target = target, .bound = G2P_MAX_TOTAL};
}

/* The least profit still worth finding. */
static inline int64_t claim_target(const claim *k) {
    return k->best ? incumbent_target(k->best) : k->target;
}

static inline bool claim_is_settled(const claim *k) {
    return k->bound < claim_target(k) || (k->best && k->best->closed);
}

/* Takes note that none of its plans is worth more than this, unless the incumbent is as good. */
static inline void claim_lower(claim *k, task *t, int64_t bound) {
    k->bound = MIN(k->bound, bound);
    if (!k->best)
        return;
    int64_t either = k->other ? MAX(k->bound, k->other->bound) : k->bound, value = k->best->value;
    incumbent_bound(k->best, t, MAX(either, value));
}
