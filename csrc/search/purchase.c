#include "search/purchase.h"

#include <math.h>
#include <string.h>

enum { MOST_GIVEN_UP = 5, DRAWS = 24, TRY_DOUBLINGS = 9 };

/* Changes `counts`, by stock, into a cheaper set. Returns the area gained, or -INFINITY. */
static double exchange(task *t, const instance *in, int64_t *counts) {
    int64_t saved = 0, wanted = 1 + random_below(&t->rng, MOST_GIVEN_UP);
    double area = 0;
    for (int draw = 0; draw < DRAWS * in->stock_count && (wanted > 0 || !saved); draw++) {
        int s = (int)random_below(&t->rng, in->stock_count);
        if (counts[s] > 0) {
            counts[s]--;
            wanted--;
            saved += in->stocks[s].cost;
            area -= (double)area_of(in->stocks[s].size);
        }
    }
    for (int draw = 0; draw < DRAWS; draw++) {
        int s = (int)random_below(&t->rng, in->stock_count);
        if (counts[s] < in->stocks[s].count && in->stocks[s].cost < saved) {
            counts[s]++;
            saved -= in->stocks[s].cost;
            area += (double)area_of(in->stocks[s].size);
        }
    }
    task_spend(t, 10 * DRAWS + 5 * in->stock_count);
    return saved ? area : -INFINITY;
}

static void give_up_emptiest(task *t, const instance *in, plan *pl, int stock_index) {
    pattern *emptiest = NULL;
    int64_t least = INT64_MAX;
    for (int64_t i = 0; i < pl->patterns.count; i++) {
        pattern *one = &pl->patterns.at[i];
        if (one->stock == stock_index && one->copies && pattern_area(in, pl, i) < least) {
            least = pattern_area(in, pl, i);
            emptiest = one;
        }
    }
    if (emptiest)
        emptiest->copies--;
    task_spend(t, 5 * pl->placements.count);
}

bool purchase_cheaper(pool *p, const instance *in, plan *pl, int64_t *bought) {
    int64_t *used = NEW(p, int64_t, 2 * in->stock_count), *trial = used + in->stock_count;
    size_t bytes = (size_t)in->stock_count * sizeof *used;
    for (int64_t i = 0; i < pl->patterns.count; i++)
        used[pl->patterns.at[i].stock] += pl->patterns.at[i].copies;
    double most = -INFINITY;
    for (int tries = 1 << random_below(&p->task->rng, TRY_DOUBLINGS); tries; tries--) {
        double area = exchange(p->task, in, memcpy(trial, used, bytes));
        if (area > most) {
            most = area;
            memcpy(bought, trial, bytes);
        }
    }
    for (int s = 0; s < in->stock_count && most > -INFINITY; s++)
        for (bought[s] -= used[s]; bought[s] < 0; bought[s]++)
            give_up_emptiest(p->task, in, pl, s);
    pool_free(p, used);
    return most > -INFINITY;
}

double area_bought(const instance *in, int64_t cost) {
    double least = INFINITY;
    for (const stock *s = in->stocks; s < in->stocks + in->stock_count; s++)
        least = MIN(least, (double)area_of(s->size) * (double)cost / ((double)s->cost + 1e-9));
    return least;
}
