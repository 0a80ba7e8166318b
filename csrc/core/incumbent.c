#include "core/incumbent.h"

#include <string.h>

void incumbent_start(incumbent *best, const instance *in, int problem) {
    bool maximise = problem == PROBLEM_KP;
    *best = (incumbent){.instance = in,
                        .maximise = maximise,
                        .is_strip = problem == PROBLEM_SPP,
                        .unit = 1,
                        .ceiling = INCOMPLETE,
                        .value = maximise ? 0 : INCOMPLETE,
                        .bound = maximise ? G2P_MAX_TOTAL : 0};
    pthread_mutex_init(&best->lock, NULL);
}

void incumbent_end(incumbent *best) {
    pool_close(&best->storage);
    pthread_mutex_destroy(&best->lock);
}

void incumbent_search_apart(incumbent *own, pool *p, void (*search)(void *), int64_t work,
                            void (*collect)(void *), void *argument) {
    task *t = p->task;
    bool was_shielded = t->shielded;
    int stop = task_guard(t, search, argument, NULL, work);
    t->shielded = true;
    int failure = task_guard(t, collect, argument, NULL, NO_LIMIT);
    t->shielded = was_shielded;
    incumbent_end(own);
    pool_close(p);
    if (failure || stop == G2P_STOP_MEMORY)
        task_leave(t, failure ? failure : stop);
    task_check(t);
}

/* Called with the lock held. */
static void announce(incumbent *best, task *t) {
    int64_t value = best->value, bound = best->bound;
    best->closed =
        best->maximise ? bound < incumbent_target(best) : bound >= value || bound > best->ceiling;
    if (!best->progress || !best->version)
        return;
    /* With items left over there is no bound yet on the cost of those placed. */
    bool incomplete = value == INCOMPLETE;
    best->progress(
        best->progress_user, (incomplete ? best->cost : value) * best->unit + best->margin,
        incomplete || !bound ? 0 : bound * best->unit + best->margin, budget_seconds(t->budget));
}

static wide area_left_by(const instance *in, const plan *pl) {
    wide area = 0;
    for (int i = 0; i < in->item_count; i++)
        area += (wide)in->items[i].count * area_of(in->items[i].size);
    for (int64_t i = 0; i < pl->patterns.count; i++)
        area -= (wide)pl->patterns.at[i].copies * pattern_area(in, pl, i);
    return area;
}

/* Called with the lock held, so it reports failure and does not jump. */
static bool store(incumbent *best, const plan *pl) {
    pool storage = {0};
    plan copy = *pl;
    copy.patterns.at = COPY(&storage, pl->patterns.at, pl->patterns.count);
    copy.placements.at = COPY(&storage, pl->placements.at, pl->placements.count);
    if (!copy.patterns.at || !copy.placements.at) {
        pool_close(&storage);
        return false;
    }
    pool_close(&best->storage);
    best->storage = storage;
    best->plan = copy;
    return true;
}

static bool is_neater(const form *measured, const incumbent *best) {
    if (!measured || !best->is_measured)
        return measured;
    for (size_t k = 0; k < COUNT_OF(measured->ranks); k++)
        if (measured->ranks[k] != best->form.ranks[k])
            return measured->ranks[k] < best->form.ranks[k];
    return false;
}

static bool offer(incumbent *best, task *t, const plan *pl, const form *measured) {
    const instance *in = best->instance;
    wide area_left = best->maximise ? 0 : area_left_by(in, pl);
    int64_t cost = best->maximise   ? -plan_profit(in, pl)
                   : best->is_strip ? plan_extent(in, pl, Y)
                                    : plan_cost(in, pl);
    pthread_mutex_lock(&best->lock);
    int order =
        area_left != best->area_left ? ORDER(area_left, best->area_left) : ORDER(cost, best->cost);
    bool neater = is_neater(measured, best);
    bool improves = !best->version || order < 0, wanted = improves || (order == 0 && neater);
    bool stored = wanted && store(best, pl);
    if (stored) {
        best->is_measured = measured;
        best->form = measured ? *measured : (form){0};
    }
    if (stored && improves) {
        best->version++;
        t->gains += t->serves == best;
        best->area_left = area_left;
        best->cost = cost;
        best->value = best->maximise ? -cost : area_left ? INCOMPLETE : cost;
        announce(best, t);
        if (best->on_better)
            best->on_better(best->better_user);
    }
    pthread_mutex_unlock(&best->lock);
    if (wanted && !stored)
        task_leave(t, G2P_STOP_MEMORY);
    return stored;
}

bool incumbent_offer(incumbent *best, task *t, const plan *pl) {
    return offer(best, t, pl, NULL);
}

bool incumbent_refine(incumbent *best, task *t, const plan *pl, form measured) {
    return offer(best, t, pl, &measured);
}

form incumbent_form(incumbent *best) {
    pthread_mutex_lock(&best->lock);
    form measured = best->form;
    pthread_mutex_unlock(&best->lock);
    return measured;
}

void incumbent_remeasure(incumbent *best) {
    best->area_left = best->maximise ? 0 : area_left_by(best->instance, &best->plan);
}

bool incumbent_bound(incumbent *best, task *t, int64_t bound) {
    pthread_mutex_lock(&best->lock);
    bool tighter = best->maximise ? bound < best->bound : bound > best->bound;
    if (tighter) {
        best->bound = bound;
        announce(best, t);
    }
    pthread_mutex_unlock(&best->lock);
    return tighter;
}

int64_t incumbent_copy(incumbent *best, pool *p, plan *out) {
    /* Room is made with the lock released, as that may jump; so the plan may have grown again. */
    for (;;) {
        pthread_mutex_lock(&best->lock);
        int64_t patterns = best->plan.patterns.count, placements = best->plan.placements.count;
        int64_t version = best->version;
        bool has_room =
            patterns <= out->patterns.capacity && placements <= out->placements.capacity;
        if (has_room && patterns)
            memcpy(out->patterns.at, best->plan.patterns.at, (size_t)patterns * sizeof(pattern));
        if (has_room && placements)
            memcpy(out->placements.at, best->plan.placements.at,
                   (size_t)placements * sizeof(placement));
        pthread_mutex_unlock(&best->lock);
        if (has_room) {
            out->patterns.count = patterns;
            out->placements.count = placements;
            return version;
        }
        RESERVE(p, out->patterns, patterns);
        RESERVE(p, out->placements, placements);
    }
}
