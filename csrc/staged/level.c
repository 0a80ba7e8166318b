#include "staged/level.h"

#include <math.h>
#include <string.h>

enum { END = -1, OFFER_WORK = 45, LINK_WORK = 11, KEEP_WORK = 20, MOST_LINKS = 24 };

static void clear_buckets(level *l) {
    memset(l->buckets.at, END, (size_t)l->buckets.count * sizeof *l->buckets.at);
}

static int32_t *bucket_of(level *l, uint32_t key) {
    return &l->buckets.at[key & (uint32_t)(l->buckets.count - 1)];
}

/* Room for half as many again saves selecting too often, and keeps the threshold sharp. */
static int64_t room_for(int64_t width) {
    return width + width / 2 + 8;
}

void level_start(pool *p, level *l, int64_t width) {
    int64_t buckets = 16;
    while (buckets < room_for(width))
        buckets *= 2;
    RESERVE(p, l->candidates, room_for(width));
    RESERVE(p, l->guides, room_for(width));
    RESERVE(p, l->buckets, buckets);
    l->buckets.count = buckets;
    clear_buckets(l);
    l->candidates.count = 0;
    l->width = width;
    l->threshold = INFINITY;
    l->is_truncated = false;
}

/* Hoare's selection: the value that would stand at `rank` if they were sorted. */
static float select_rank(float *values, int64_t count, int64_t rank) {
    for (int64_t low = 0, high = count - 1; low < high;) {
        float pivot = values[rank];
        int64_t i = low, j = high;
        while (i <= j) {
            while (values[i] < pivot)
                i++;
            while (values[j] > pivot)
                j--;
            if (i <= j) {
                float swapped = values[i];
                values[i++] = values[j];
                values[j--] = swapped;
            }
        }
        low = j < rank ? i : low;
        high = rank < i ? j : high;
    }
    return values[rank];
}

/* Dominated candidates have an infinite guide, and go too. */
static void keep_best(task *t, level *l, int64_t width) {
    candidate *all = l->candidates.at;
    int64_t count = 0, kept = 0, ties = width;
    for (int64_t k = 0; k < l->candidates.count; k++)
        if (all[k].guide < INFINITY)
            l->guides.at[count++] = all[k].guide;
    float limit = INFINITY;
    if (count > width) {
        l->threshold = limit = select_rank(l->guides.at, count, width);
        l->is_truncated = true;
        for (int64_t k = 0; k < width; k++)
            ties -= l->guides.at[k] < limit;
    }
    for (int64_t k = 0; k < l->candidates.count; k++)
        if (all[k].guide < limit || (count > width && all[k].guide == limit && ties-- > 0))
            all[kept++] = all[k];
    t->work += KEEP_WORK * l->candidates.count;
    l->candidates.count = kept;
}

static length reach_at(const front *f, length y) {
    return y < f->y0 ? f->x1 : y < f->y2 ? f->x3 : f->x0;
}

/* Both are staircases that step left as y rises, so b's steps are the places to compare. */
static bool dominates(const front *a, const front *b, length height) {
    return reach_at(a, 0) <= reach_at(b, 0) && reach_at(a, b->y0) <= b->x3 &&
           (b->y2 == height || reach_at(a, b->y2) <= b->x0);
}

void level_offer(task *t, level *l, const candidate *c, length height) {
    candidate *all = l->candidates.at;
    int32_t *bucket = bucket_of(l, c->key), *link = bucket;
    t->work += OFFER_WORK;
    for (int links = 0; *link != END && links < MOST_LINKS; links++) {
        candidate *other = &all[*link];
        t->work += LINK_WORK;
        if (other->key == c->key && other->guide <= c->guide &&
            dominates(&other->front, &c->front, height)) {
            TALLY(t, staged_dominated);
            return;
        }
        if (other->key == c->key && c->guide <= other->guide &&
            dominates(&c->front, &other->front, height)) {
            other->guide = INFINITY;
            *link = other->next;
        } else {
            link = &other->next;
        }
    }
    all[l->candidates.count] = *c;
    all[l->candidates.count].next = *bucket;
    *bucket = (int32_t)l->candidates.count++;
    if (l->candidates.count < room_for(l->width))
        return;
    keep_best(t, l, l->width);
    clear_buckets(l);
    for (int32_t k = 0; k < l->candidates.count; k++) {
        bucket = bucket_of(l, all[k].key);
        all[k].next = *bucket;
        *bucket = k;
    }
}

/* A counting sort into a few classes: expanding good nodes first lowers the threshold early. */
void level_finish(pool *p, level *l, int64_t width) {
    enum { CLASSES = 32 };
    keep_best(p->task, l, MIN(width, l->width));
    candidate *all = l->candidates.at;
    int64_t count = l->candidates.count;
    int32_t starts[CLASSES + 2] = {0};
    double least = INFINITY, most = -INFINITY;
    for (int64_t k = 0; k < count; k++) {
        least = MIN(least, all[k].guide);
        most = MAX(most, all[k].guide);
    }
    for (int64_t k = 0; k < count; k++) {
        all[k].next =
            most > least ? (int32_t)((all[k].guide - least) / (most - least) * CLASSES) : 0;
        starts[all[k].next + 1]++;
    }
    for (int k = 0; k < CLASSES; k++)
        starts[k + 1] += starts[k];
    RESERVE(p, l->order, count);
    l->order.count = count;
    for (int32_t k = 0; k < count; k++)
        l->order.at[starts[all[k].next]++] = k;
}
