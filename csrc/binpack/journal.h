/* What branch and cut has concluded, step by step, so that a certificate can have it redone.
 *
 * Rows are numbered as they come on the way from the root: the items, the stocks, and then each cut
 * and each side of a branch. docs/certificates.md has the meaning of each step.
 */
#pragma once

#include "binpack/choices.h"

/* A row and its factor; in a branch, an item and its copies. */
typedef struct {
    int64_t index, value;
} term;

typedef struct {
    enum { STEP_SIFT, STEP_CUT, STEP_BRANCH, STEP_END } kind;
    int64_t first, count; /* its range of the terms */
    int stock;            /* of a branch's pattern */
    int64_t at;           /* that is cut more than so often on the first side */
} journal_step;

/* Empty when zeroed but for its pool. */
typedef struct {
    pool *pool;
    LIST(journal_step) steps;
    LIST(term) terms;
} journal;

/* Each takes a null journal too. */
void journal_begin(journal *j, int kind);
void journal_add(journal *j, int64_t index, int64_t value);
void journal_branch(journal *j, const choices *c, int64_t choice_index, int64_t at);
