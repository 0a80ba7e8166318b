#include "saw/rounds.h"

#include <string.h>

typedef struct {
    const crew *crew;
    lane *lane;
} turn;

static void run_episodes(void *argument) {
    const turn *own = argument;
    lane *l = own->lane;
    task *t = l->pool.task;
    int64_t last_work = t->work + own->crew->round_work;
    t->rng.state = l->seed;
    bench_count_plan(l->bench, &l->plan);
    while (t->work < last_work && l->plan.count)
        run_episode(l);
}

static void run_lanes(pool *p, void *argument) {
    crew *c = argument;
    for (int k; (k = c->next_lane++) < c->lane_count;) {
        c->lanes[k].pool.task = p->task;
        int stop = task_guard(p->task, run_episodes, &(turn){c, &c->lanes[k]}, NULL, NO_LIMIT);
        c->lanes[k].pool.task = c->pool->task;
        if (stop == G2P_STOP_MEMORY)
            p->task->budget->stopped_by = stop;
    }
}

static void start_helpers(void *argument) {
    crew *c = argument;
    threads_start(&c->threads, c->pool, run_lanes, c);
}

static outcome outcome_of_plan(bench *b, const sheet_list *sheets) {
    bench_count_plan(b, sheets);
    return outcome_of(b, sheets);
}

static void add_sheet(pool *p, sheet_list *to, const sheet *added) {
    sheets_reserve(p, to, to->count + 1);
    sheet_copy(p, &to->at[to->count], added);
    to->count++;
}

/* A large plan is dealt out, so that what each lane gains can be kept. */
static bool is_dealt_out(const crew *c, const standing *best) {
    return c->lane_count > 1 && c->load->most_open == NO_LIMIT &&
           best->sheets.count >= c->lane_count * DIAL(c->pool->task, saw_sheets_to_deal);
}

/* What is not placed yet, and the stock that is left, are dealt out too. */
static int64_t share_for(int64_t count, uint64_t place_in_line, int lanes) {
    return (count + (int64_t)(place_in_line % (uint64_t)lanes)) / lanes;
}

static void reserve_for_others(crew *c, int place, uint64_t seed) {
    bench *b = c->lanes[place].bench;
    const bench *all = c->tally;
    for (int32_t k = 0; k < c->load->units.count; k++) {
        uint64_t place_in_line = (scramble(seed + (uint64_t)k) >> 1) + (uint64_t)place;
        int64_t own = share_for(copies_left(all, k), place_in_line, c->lane_count);
        b->placed_elsewhere[k] = c->load->units.at[k].most - own - b->placed[k];
    }
    for (int64_t row = 0; row < c->load->problem->stocks.count; row++) {
        uint64_t place_in_line = (scramble(seed - (uint64_t)row) >> 1) + (uint64_t)place;
        b->taken_elsewhere[row] =
            b->boards_left[row] - share_for(all->boards_left[row], place_in_line, c->lane_count);
    }
}

static void deal_out(crew *c, const standing *best) {
    rng *random = &c->pool->task->rng;
    uint64_t seed = random_bits(random);
    bench_count_plan(c->tally, &best->sheets);
    for (int64_t k = 0, first = 0; k < best->sheets.count; k++) {
        first = k % c->lane_count ? first : random_below(random, c->lane_count);
        lane *l = &c->lanes[(first + k) % c->lane_count];
        add_sheet(&l->pool, &l->plan, &best->sheets.at[k]);
    }
    for (int place = 0; place < c->lane_count; place++) {
        bench_count_plan(c->lanes[place].bench, &c->lanes[place].plan);
        reserve_for_others(c, place, seed);
    }
}

static void prepare_lanes(crew *c, const standing *best) {
    for (lane *l = c->lanes; l < c->lanes + c->lane_count; l++) {
        bench *b = l->bench;
        l->plan.count = 0;
        l->seed = random_bits(&c->pool->task->rng);
        b->is_repairing = c->is_repairing;
        memset(b->placed_elsewhere, 0, (size_t)c->load->units.count * sizeof(int64_t));
        memset(b->taken_elsewhere, 0, (size_t)c->load->problem->stocks.count * sizeof(int64_t));
        if (!is_dealt_out(c, best))
            sheets_copy(&l->pool, &l->plan, &best->sheets);
    }
    if (is_dealt_out(c, best))
        deal_out(c, best);
}

static void keep_if_better(crew *c, standing *best, const sheet_list *sheets) {
    outcome found = outcome_of_plan(c->tally, sheets);
    if (compare_outcomes(found, best->outcome) < 0) {
        sheets_copy(c->pool, &best->sheets, sheets);
        best->outcome = found;
    }
}

/* The lanes' plans are whole even where a limit has ended the round. */
static void gather_lanes(crew *c, standing *best) {
    bool was_dealt_out = is_dealt_out(c, best);
    c->gathered.count = 0;
    c->tally->is_repairing = c->is_repairing;
    best->outcome = outcome_of_plan(c->tally, &best->sheets);
    for (lane *l = c->lanes; l < c->lanes + c->lane_count; l++) {
        if (was_dealt_out) {
            for (int64_t k = 0; k < l->plan.count; k++)
                add_sheet(c->pool, &c->gathered, &l->plan.at[k]);
        } else {
            keep_if_better(c, best, &l->plan);
        }
    }
    if (was_dealt_out)
        keep_if_better(c, best, &c->gathered);
}

void run_round(crew *c, standing *best) {
    task *t = c->pool->task;
    prepare_lanes(c, best);
    rng own = t->rng;
    c->next_lane = 0;
    c->threads = (thread_group){0};
    /* Without helpers, this thread does it all. */
    task_guard(t, start_helpers, c, NULL, NO_LIMIT);
    run_lanes(c->pool, c);
    threads_join(&c->threads, t);
    pool_free(c->pool, c->threads.helpers);
    t->rng = own;
    t->shielded = true;
    gather_lanes(c, best);
    t->shielded = false;
    task_check(t);
}

void crew_open(crew *c, pool *p, const workload *load) {
    *c = (crew){p, load};
    int count = threads_allowed(p->task);
    c->tally = bench_new(p, load);
    c->lanes = NEW(p, lane, count);
    for (lane *l = c->lanes; l < c->lanes + count; l++) {
        l->pool.task = p->task;
        c->lane_count++;
        l->bench = bench_new(&l->pool, load);
        l->annealer = annealer_new(l->bench);
        l->is_related = NEW(&l->pool, bool, load->units.count);
    }
}

void crew_close(crew *c) {
    for (int k = 0; k < c->lane_count; k++)
        pool_close(&c->lanes[k].pool);
}
