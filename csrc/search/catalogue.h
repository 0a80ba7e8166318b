/* The items worth cutting from one sheet, and count vectors over them. */
#pragma once

#include "core/plan.h"

/* One orientation of a type. */
typedef struct {
    length size[2];
    int32_t type;
    bool rotated;
} shape;

typedef struct {
    int32_t item;
    int64_t count, profit, area;
    length least[2]; /* over its shapes */
    bool scarce;     /* the sheet could hold more copies than there are */
    /* A scarce type's field in a count vector; the mask is 0 for the others. */
    int word, shift;
    uint64_t mask;
} item_type;

typedef struct {
    const instance *instance;
    length sheet[2];
    stage_rule stages;
    LIST(item_type) types; /* by falling profit density */
    LIST(shape) shapes;
    /* A count vector is `words` words of bit fields. Each field has a spare top bit, which adding
     * `bias` sets exactly when the count is too high. */
    int words;
    uint64_t *bias, *overflow;
} catalogue;

/* Lists the shapes of the types and lays out their count fields. */
void catalogue_finish(pool *p, catalogue *c);

/* Lays out the count fields anew, in this order of the types. One without copies gets none. */
void catalogue_lay_out(pool *p, catalogue *c, const int32_t *order);

/* Whether the items of two count vectors can be had together. */
static inline bool counts_agree(const catalogue *c, const uint64_t *a, const uint64_t *b) {
    for (int w = 0; w < c->words; w++)
        if ((a[w] + b[w] + c->bias[w]) & c->overflow[w])
            return false;
    return true;
}

static inline void counts_add(const catalogue *c, uint64_t *sum, const uint64_t *a,
                              const uint64_t *b) {
    for (int w = 0; w < c->words; w++)
        sum[w] = a[w] + b[w];
}

static inline void counts_of_one(const catalogue *c, uint64_t *counts, const item_type *type) {
    for (int w = 0; w < c->words; w++)
        counts[w] = w == type->word ? (type->mask & 1) << type->shift : 0;
}

static inline int64_t copies_left(const item_type *type, const uint64_t *counts) {
    return type->count - (int64_t)(counts[type->word] >> type->shift & type->mask);
}
