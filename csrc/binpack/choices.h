/* The patterns among which the cover search chooses, each with the copies that it holds. */
#pragma once

#include "core/plan.h"

typedef struct {
    int32_t item, copies;
} use;

typedef struct {
    int64_t worth;
    int64_t first_use;
    int32_t use_count, pattern, stock;
    float waste; /* the share of its stock's capacity */
} choice;

/* Empty when zeroed. */
typedef struct {
    plan patterns;
    LIST(choice) all; /* the least waste first */
    LIST(use) uses;
} choices;

/* Lists, for each stock, every pattern whose items' profits add up to its `least_worth`. */
void choices_list(pool *p, choices *out, const instance *in, const int64_t *capacities,
                  const wide *least_worth);

static inline const use *uses_of(const choices *c, const choice *one) {
    return c->uses.at + one->first_use;
}
