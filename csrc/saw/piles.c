#include "saw/piles.h"

#include <string.h>

#include "core/map.h"

enum {
    WIDEST_BEAM = 12870, /* 16 choose 8, so that it drops no set of so few layouts */
    EXACT_UP_TO = 16,
    BEAM_WORK = 20000000,
    MOST_WORK = 400000000 /* where even one pass would take more, the order stays */
};

/* The layouts that have been cut, as a chain back to none. */
typedef struct {
    int32_t parent, layout;
    int32_t most_open, left_open;
    uint64_t key; /* of the set */
} step;

typedef struct {
    pool *pool;
    const piling *piles;
    int32_t layouts;
    int_list piles_on; /* by layout, each pile once */
    int64_t *first_on; /* where a layout's begin in that */
    int32_t *needed;   /* by pile: its layouts, and one more if it goes on */
    int32_t *done;     /* by pile, for the step at hand */
    bool *is_cut;      /* by layout, for the step at hand */
    LIST(step) steps, next;
} sequencer;

static void list_piles(sequencer *s, const g2p_solution *from) {
    int32_t *seen_on = NEW(s->pool, int32_t, s->piles->count); /* from 1 */
    int64_t k = 0;
    for (int32_t layout = 0; layout < s->layouts; layout++) {
        for (; solution_in_layout(from, G2P_PLACEMENTS, k, layout); k++) {
            int32_t pile = s->piles->of_row[solution_cell(from, G2P_PLACEMENTS, G2P_ITEM, k)];
            if (seen_on[pile] == layout + 1)
                continue;
            seen_on[pile] = layout + 1;
            s->needed[pile]++;
            PUSH(s->pool, s->piles_on, pile);
        }
        s->first_on[layout + 1] = s->piles_on.count;
    }
}

/* A pile that goes on may already be open, or be opened later, without any layout here. */
static step first_step(sequencer *s) {
    int32_t open = 0;
    for (int32_t pile = 0; pile < s->piles->count; pile++) {
        s->needed[pile] += s->piles->goes_on[pile];
        open += s->piles->is_begun[pile] && s->needed[pile];
    }
    return (step){NO_ROW, NO_ROW, open, open};
}

static void mark_cut(sequencer *s, int32_t layout) {
    s->is_cut[layout] = true;
    for (int64_t k = s->first_on[layout]; k < s->first_on[layout + 1]; k++)
        s->done[s->piles_on.at[k]]++;
}

static void go_to(sequencer *s, int32_t index) {
    memset(s->done, 0, (size_t)s->piles->count * sizeof *s->done);
    memset(s->is_cut, 0, (size_t)s->layouts * sizeof *s->is_cut);
    for (const step *at = &s->steps.at[index]; at->parent != NO_ROW; at = &s->steps.at[at->parent])
        mark_cut(s, at->layout);
}

static step step_after(const sequencer *s, int32_t index, int32_t layout) {
    const step *from = &s->steps.at[index];
    int32_t open = from->left_open, closed = 0;
    for (int64_t k = s->first_on[layout]; k < s->first_on[layout + 1]; k++) {
        int32_t pile = s->piles_on.at[k];
        open += !s->done[pile] && !s->piles->is_begun[pile];
        closed += s->done[pile] + 1 == s->needed[pile];
    }
    return (step){index, layout, MAX(from->most_open, open), open - closed,
                  from->key + hash_key(layout)};
}

/* Ties keep the given order, whose last sheet has the offcut. */
static int by_promise(const void *left, const void *right) {
    const step *a = left, *b = right;
    if (a->most_open != b->most_open)
        return ORDER(a->most_open, b->most_open);
    if (a->left_open != b->left_open)
        return ORDER(a->left_open, b->left_open);
    return a->layout != b->layout ? ORDER(a->layout, b->layout) : ORDER(a->parent, b->parent);
}

/* What is open after a set of layouts does not depend on their order, so one step serves a set. */
static void add_level(sequencer *s, int32_t from, int64_t width) {
    map places = {0};
    s->next.count = 0;
    for (int32_t index = from; index < s->steps.count; index++) {
        go_to(s, index);
        for (int32_t layout = 0; layout < s->layouts; layout++) {
            if (s->is_cut[layout])
                continue;
            step after = step_after(s, index, layout);
            int32_t *place = map_entry(s->pool, &places, after.key);
            if (*place == ABSENT)
                *place = (int32_t)(PUSH(s->pool, s->next, after));
            else if (after.most_open < s->next.at[*place].most_open)
                s->next.at[*place] = after;
        }
    }
    pool_free(s->pool, places.slots);
    SORT(s->next.at, s->next.count, by_promise);
    for (int64_t k = 0; k < MIN(s->next.count, width); k++)
        PUSH(s->pool, s->steps, s->next.at[k]);
}

/* These two return their last step. */
static int32_t as_given(sequencer *s) {
    int32_t index = 0;
    go_to(s, index);
    for (int32_t layout = 0; layout < s->layouts; layout++) {
        step after = step_after(s, index, layout);
        index = (int32_t)(PUSH(s->pool, s->steps, after));
        mark_cut(s, layout);
    }
    return index;
}

static int32_t by_beam(sequencer *s, int64_t width) {
    step start = s->steps.at[0];
    int32_t level = (int32_t)(PUSH(s->pool, s->steps, start));
    for (int32_t k = 0; k < s->layouts; k++) {
        int32_t next_level = (int32_t)s->steps.count;
        add_level(s, level, width);
        level = next_level;
    }
    return level;
}

static int32_t best_sequence(sequencer *s) {
    int64_t pass = s->layouts * (s->piles_on.count + s->piles->count + 16 * (int64_t)s->layouts);
    int32_t given = as_given(s);
    if (s->layouts < 2 || pass > MOST_WORK)
        return given;
    int32_t found = by_beam(s, s->layouts <= EXACT_UP_TO ? WIDEST_BEAM : BEAM_WORK / pass + 1);
    return s->steps.at[found].most_open < s->steps.at[given].most_open ? found : given;
}

int64_t append_in_sequence(pool *p, const piling *piles, const g2p_solution *from,
                           g2p_solution *out) {
    sequencer s = {pool_open(p), piles, (int32_t)solution_rows(from, G2P_LAYOUTS)};
    s.first_on = NEW(s.pool, int64_t, s.layouts + 1);
    s.needed = NEW(s.pool, int32_t, piles->count);
    s.done = NEW(s.pool, int32_t, piles->count);
    s.is_cut = NEW(s.pool, bool, s.layouts);
    list_piles(&s, from);
    PUSH(s.pool, s.steps, first_step(&s));
    int32_t last = best_sequence(&s), *order = NEW(s.pool, int32_t, s.layouts);
    int64_t most_open = s.steps.at[last].most_open + piles->passing;
    for (int32_t k = s.layouts - 1; k >= 0; k--, last = s.steps.at[last].parent)
        order[k] = s.steps.at[last].layout;
    solution_pick(s.pool, out, from, order, s.layouts);
    pool_close(s.pool);
    return most_open;
}
