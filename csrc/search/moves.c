#include "search/moves.h"

#include <math.h>

#include "core/map.h"

/* The best moves of a room are remembered without regard to counts, since rooms recur. */
enum { REMEMBERED_MOVES = 24, MOST_REMEMBERED_ROOMS = 200000 };

typedef struct {
    length size[2];
    float worth;
    float excess; /* worth, less the most that its area could be rated if left free */
    int32_t block;
} entry;

typedef struct {
    int count;
    move moves[REMEMBERED_MOVES];
} memory;

struct move_ranker {
    pool *pool;
    const catalogue *catalogue;
    const tables *tables;
    const block_set *set;
    float trust, density, split;
    entry *entries; /* by falling excess */
    map rooms;
    LIST(memory) memories;
};

static int by_excess(const void *left, const void *right) {
    const entry *a = left, *b = right;
    return a->excess != b->excess ? ORDER(b->excess, a->excess) : ORDER(a->block, b->block);
}

move_ranker *move_ranker_new(pool *p, const catalogue *c, const tables *t, const block_set *set,
                             move_weights weights) {
    move_ranker *m = NEW(p, move_ranker, 1);
    *m = (move_ranker){p, c, t, set, .trust = (float)weights.trust};
    for (int64_t i = 0; i < c->types.count; i++)
        m->density = MAX(m->density, m->trust * (float)t->reduced[i] / (float)c->types.at[i].area);
    m->split = (float)weights.split * m->density;
    m->entries = NEW(p, entry, set->blocks.count);
    for (int32_t i = 0; i < set->blocks.count; i++) {
        const block *b = &set->blocks.at[i];
        double reduced = set->reduced.at[i], full = ldexp((double)b->profit, t->shift);
        float worth = (float)(reduced + weights.scarcity * (full - reduced));
        m->entries[i] = (entry){
            {b->size[X], b->size[Y]}, worth, worth - m->density * (float)area_of(b->size), i};
    }
    SORT(m->entries, set->blocks.count, by_excess);
    task_spend(p->task, 150 * set->blocks.count);
    return m;
}

/* Whether the block can be freed within the stage limit after a first cut along `axis`. */
static bool within_stages(const block *b, const room *r, int axis, stage_rule rule) {
    int stage = r->stage + (axis != r->axis);
    if (stage + b->stages[!axis] <= rule.limit)
        return true;
    /* This stage must cut through the block, and so through the rest of its strip. */
    bool flush = b->size[!axis] == r->size[!axis];
    if (!flush && (rule.exact || stage < rule.limit))
        return false;
    return stage - 1 + b->stages[axis] <= rule.limit;
}

static int insert_ranked(move *moves, int count, int wanted, move added) {
    if (count == wanted && added.rating <= moves[count - 1].rating)
        return count;
    int at = MIN(count, wanted - 1);
    for (; at > 0 && moves[at - 1].rating < added.rating; at--)
        moves[at] = moves[at - 1];
    moves[at] = added;
    return MIN(count + 1, wanted);
}

/* The tables' value of what is left after a first cut along X, and along Y; -1 if ruled out. */
static void rate_rests(const move_ranker *m, const room *r, const entry *e, int32_t rests[2]) {
    const grid_axis *axes = m->tables->grid->axes;
    stage_rule rule = m->catalogue->stages;
    int64_t whole[2], taken[2], left[2];
    for (int a = X; a <= Y; a++) {
        whole[a] = offset_inside(&axes[a], r->size[a]);
        taken[a] = offset_inside(&axes[a], e->size[a]);
        left[a] = offset_inside(&axes[a], r->size[a] - e->size[a]);
    }
    for (int a = X; a <= Y; a++) {
        bool strip_usable = !rule.limit || r->stage + (a != r->axis) < rule.limit;
        rests[a] = m->tables->inside[left[a] + whole[!a]] +
                   (strip_usable ? m->tables->inside[taken[a] + left[!a]] : 0);
        if (rule.limit && !within_stages(&m->set->blocks.at[e->block], r, a, rule))
            rests[a] = -1;
    }
}

static int scan(const move_ranker *m, const room *r, const uint64_t *used, move *out, int wanted) {
    const catalogue *c = m->catalogue;
    float ceiling = m->density * (float)area_of(r->size);
    int count = 0;
    int64_t i = 0, fitting = 0, rated = 0;
    for (; i < m->set->blocks.count; i++) {
        const entry *e = &m->entries[i];
        if ((e->size[X] > r->size[X]) | (e->size[Y] > r->size[Y]))
            continue;
        if (count == wanted && e->excess + ceiling <= out[count - 1].rating)
            break;
        fitting++;
        if (used && !counts_agree(c, used, m->set->counts.at + e->block * c->words))
            continue;
        int32_t rests[2];
        rate_rests(m, r, e, rests);
        rated++;
        for (int a = X; a <= Y; a++) {
            float beyond = (float)(r->size[a] - e->size[a]) * (float)r->size[!a];
            float beside = (float)(r->size[!a] - e->size[!a]) * (float)e->size[a];
            float rating = e->worth + m->trust * (float)rests[a] - m->split * MIN(beyond, beside);
            /* If the block spans the room either way, both cuts leave the same. */
            if (rests[a] >= 0 && (a == X || rests[X] < 0 || (beyond > 0 && beside > 0)))
                count = insert_ranked(out, count, wanted, (move){rating, e->block, a});
        }
    }
    task_spend(m->pool->task, 20 + i + 6 * fitting + 15 * rated);
    return count;
}

static const memory *recall(move_ranker *m, const room *r) {
    uint64_t key = size_key(r->size);
    /* Mixing in the stage could clash, so a remembered move is checked against the room again. */
    if (m->catalogue->stages.limit)
        key ^= hash_key(2 * r->stage + r->axis);
    int32_t known = map_get(&m->rooms, key);
    if (known != ABSENT)
        return &m->memories.at[known];
    if (m->memories.count == MOST_REMEMBERED_ROOMS)
        return NULL;
    memory fresh;
    fresh.count = scan(m, r, NULL, fresh.moves, REMEMBERED_MOVES);
    *map_entry(m->pool, &m->rooms, key) = (int32_t)m->memories.count;
    PUSH(m->pool, m->memories, fresh);
    return &LAST(m->memories);
}

int best_moves(move_ranker *m, const room *r, const uint64_t *used, move *out, int wanted) {
    const catalogue *c = m->catalogue;
    const memory *known = wanted <= REMEMBERED_MOVES ? recall(m, r) : NULL;
    if (!known)
        return scan(m, r, used, out, wanted);
    int count = 0, i = 0;
    for (; i < known->count && count < wanted; i++) {
        move next = known->moves[i];
        const block *b = &m->set->blocks.at[next.block];
        if (counts_agree(c, used, m->set->counts.at + next.block * c->words) &&
            (!c->stages.limit ||
             (fits_in(b->size, r->size) && within_stages(b, r, next.axis, c->stages))))
            out[count++] = next;
    }
    task_spend(m->pool->task, 60 + 6 * i);
    return count == wanted || known->count < REMEMBERED_MOVES ? count
                                                              : scan(m, r, used, out, wanted);
}
