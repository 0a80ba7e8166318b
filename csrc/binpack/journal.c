#include "binpack/journal.h"

void journal_begin(journal *j, int kind) {
    if (j)
        PUSH(j->pool, j->steps, (journal_step){kind, j->terms.count});
}

void journal_add(journal *j, int64_t index, int64_t value) {
    if (!j)
        return;
    PUSH(j->pool, j->terms, (term){index, value});
    LAST(j->steps).count++;
}

void journal_branch(journal *j, const choices *c, int64_t choice_index, int64_t at) {
    if (!j)
        return;
    const choice *one = &c->all.at[choice_index];
    journal_begin(j, STEP_BRANCH);
    LAST(j->steps).stock = one->stock;
    LAST(j->steps).at = at;
    for (const use *u = uses_of(c, one), *end = u + one->use_count; u < end; u++)
        journal_add(j, u->item, u->copies);
}
