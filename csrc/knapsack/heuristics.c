#include "knapsack/heuristics.h"

#include <math.h>

#include "search/beam.h"
#include "search/ruin_knapsack.h"

enum { FIRST_WIDTH = 2, BEAMS_PER_WIDTH = 3 };

static const struct breadth {
    int most_width, most_joins;
} breadths[] = {[WIDE] = {200, 20000}, [NARROW] = {40, 100}};

/* The beam's settings. No one choice suits all instances, so each width tries the best style of the
 * last width and then variations of it. See beam_tables_refresh and move_weights. */
enum { TOLL, DOUBT, SCARCITY, SPLIT, JOINS_PER_WIDTH, KNOBS };

typedef struct {
    double dial[KNOBS];
} style;

static const style least = {{0.001, 0.002, 0.01, 0.0001, 0.5}},
                   first = {{0.008, 0.025, 0.15, 0.001, 100}}, most = {{0.2, 0.4, 0.6, 0.05, 200}};

struct heuristics {
    pool *pool, *beam_pool;
    const catalogue *catalogue;
    incumbent *best;
    int breadth;
    ruin_knapsack *ruin;
    beam_tables steering;
    plan found; /* by the last beam */
    style leader;
    int64_t leader_profit;
    int width, beams;              /* done at this width */
    int64_t total_work, last_work; /* of the beams */
};

heuristics *heuristics_new(pool *p, const catalogue *c, incumbent *best, shared_multipliers *shared,
                           int breadth) {
    heuristics *f = NEW(p, heuristics, 1);
    *f = (heuristics){
        .pool = p, .catalogue = c, .best = best, .leader = first, .width = FIRST_WIDTH};
    f->breadth = breadth;
    f->ruin = ruin_knapsack_new(p, c, best);
    f->steering =
        (beam_tables){.pool = p, .catalogue = c, .shared = shared, .blends = breadth == NARROW};
    return f;
}

static style vary(style s, rng *random) {
    for (int d = 0; d < KNOBS; d++)
        if (random_below(random, KNOBS) < 2)
            s.dial[d] = least.dial[d] * pow(most.dial[d] / least.dial[d], random_unit(random));
    return s;
}

static void note_result(heuristics *f, style s, int64_t profit) {
    if (!f->beams++ || profit > f->leader_profit) {
        f->leader = s;
        f->leader_profit = profit;
    }
    if (f->beams == BEAMS_PER_WIDTH) {
        f->beams = 0;
        f->width = f->width < breadths[f->breadth].most_width ? f->width * 3 / 2 : FIRST_WIDTH;
    }
}

static void run_beam(void *argument) {
    heuristics *f = argument;
    const catalogue *c = f->catalogue;
    task *t = f->pool->task;
    style s = f->beams ? vary(f->leader, &t->rng) : f->leader;
    beam_tables_refresh(&f->steering, s.dial[TOLL], f->last_work);
    s.dial[TOLL] = f->steering.toll;

    int64_t started = t->work;
    int64_t joins =
        MIN((int64_t)(s.dial[JOINS_PER_WIDTH] * f->width), breadths[f->breadth].most_joins);
    const tables *steering = &f->steering.tables;
    const block_set *set =
        block_set_new(f->beam_pool, c, steering, joins, incumbent_target(f->best));
    move_weights weights = {1 - s.dial[DOUBT], s.dial[SCARCITY], s.dial[SPLIT]};
    move_ranker *ranker = move_ranker_new(f->beam_pool, c, steering, set, weights);
    note_result(f, s,
                beam_search(f->beam_pool, c, set, ranker, f->width, f->best, f->pool, &f->found));
    f->last_work = t->work - started;
}

/* A beam over thousands of pieces could take far longer than its turn, so it may be cut short. */
void heuristics_beam(heuristics *f, int64_t work) {
    task *t = f->pool->task;
    int64_t started = t->work;
    f->beam_pool = pool_open(f->pool);
    int stop = task_guard(t, run_beam, f, &f->best->closed,
                          DIAL(t, beam_overrun) * (f->total_work + work));
    pool_close(f->beam_pool);
    task_check(t);
    f->total_work += t->work - started;
    /* A beam lays out the large items well, and ruin and recreate the small ones. */
    if (stop)
        f->width = MAX(f->width / 2, FIRST_WIDTH);
    else
        ruin_knapsack_adopt(f->ruin, &f->found, f->breadth == NARROW);
}

void heuristics_ruin(heuristics *f, int64_t work) {
    ruin_knapsack_run(f->ruin, work);
}
