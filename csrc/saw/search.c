#include "saw/search.h"

#include <math.h>
#include <string.h>

#include "core/threads.h"
#include "core/totals.h"
#include "run/run.h"
#include "saw/annealing.h"
#include "saw/building.h"
#include "saw/cuts.h"
#include "saw/kicks.h"

enum { LEAST_MOVES = 200, LEAST_PATIENT_PIECES = 4 };

typedef struct {
    sheet_list sheets;
    outcome outcome;
} standing;

/* One thread's plan. Its pool outlives the thread, and serves whichever task runs it. */
typedef struct {
    pool pool;
    sheet_list plan;
    bench *bench;
    annealer *annealer;
    LIST(struct choice {
        int32_t sheet;
        double key;
    }) chosen;
    bool *is_related; /* by unit; false between uses */
    uint64_t seed;
} lane;

typedef struct {
    const g2p_problem *problem;
    const saw_order *wanted;
    budget budget;
    task task;
    pool pool;
    workload load;
    standing best;
    standing repaired; /* on the model's stock, with the units missing that broke a rule there */
    bool is_repairing;
    bench *tally; /* for whole plans */
    sheet_list gathered;
    lane *lanes;
    int lane_count;
    atomic_int next_lane;
    int64_t round_work;
    thread_group threads;
    g2p_solution *solution;
} search;

/* ---- One episode ---- */

static int by_key(const void *left, const void *right) {
    const struct choice *a = left, *b = right;
    return a->key != b->key ? ORDER(a->key, b->key) : ORDER(a->sheet, b->sheet);
}

static void mark_units(lane *l, const sheet *s, bool is_related) {
    for (const node *n = s->nodes.at; n < s->nodes.at + s->nodes.count; n++)
        if (is_leaf(n))
            l->is_related[n->unit] = is_related;
}

/* Sheets that share units with the first, or have room, are the likelier. */
static double appeal_of(const lane *l, const sheet *s) {
    double shared = 0;
    for (const node *n = s->nodes.at; n < s->nodes.at + s->nodes.count; n++)
        shared += is_leaf(n) && l->is_related[n->unit];
    return 1 + shared + 8 * s->leftovers / l->bench->load->boards[s->board].area;
}

static void choose_related(lane *l, int32_t first, int64_t count) {
    task *t = l->pool.task;
    mark_units(l, &l->plan.at[first], true);
    for (int32_t k = 0; k < l->plan.count; k++) {
        double key = k == first ? -1 : random_unit(&t->rng) / appeal_of(l, &l->plan.at[k]);
        PUSH(&l->pool, l->chosen, (struct choice){k, key});
        t->work += 100 + l->plan.at[k].nodes.count;
    }
    mark_units(l, &l->plan.at[first], false);
    SORT(l->chosen.at, l->chosen.count, by_key);
    l->chosen.count = count;
}

static void mark_piles(const workload *w, const sheet *from, const sheet *to, bool *marks) {
    for (const sheet *s = from; s < to; s++)
        for (const node *n = s->nodes.at; n < s->nodes.at + s->nodes.count; n++)
            if (is_leaf(n))
                marks[w->piling->of_row[n->row]] = true;
}

static void choose_neighbours(lane *l, int32_t middle, int64_t count) {
    bench *b = l->bench;
    const piling *piles = b->load->piling;
    int32_t first = (int32_t)MIN(MAX(middle - count / 2, 0), l->plan.count - count);
    for (int32_t k = 0; k < count; k++)
        PUSH(&l->pool, l->chosen, (struct choice){first + k});
    memcpy(b->is_begun, piles->is_begun, (size_t)piles->count);
    memcpy(b->goes_on, piles->goes_on, (size_t)piles->count);
    mark_piles(b->load, l->plan.at, l->plan.at + first, b->is_begun);
    mark_piles(b->load, l->plan.at + first + count, l->plan.at + l->plan.count, b->goes_on);
}

/* Returns their nodes. */
static int64_t lay_out_sheets(lane *l) {
    bench *b = l->bench;
    task *t = l->pool.task;
    int64_t wanted = DIAL(t, saw_sheets), nodes = 0;
    wanted -= random_below(&t->rng, wanted - 1) / 2;
    int64_t count = MIN(wanted, l->plan.count);
    int32_t first = (int32_t)random_below(&t->rng, l->plan.count);
    l->chosen.count = 0;
    (b->load->most_open == NO_LIMIT ? choose_related : choose_neighbours)(l, first, count);
    sheets_reserve(&l->pool, &b->sheets, count);
    for (b->sheets.count = 0; b->sheets.count < count; b->sheets.count++) {
        const sheet *s = &l->plan.at[l->chosen.at[b->sheets.count].sheet];
        sheet_copy(&l->pool, &b->sheets.at[b->sheets.count], s);
        nodes += s->nodes.count;
    }
    return nodes;
}

static void move_sheet(sheet *from, sheet *to) {
    sheet moved = *from;
    memmove(from < to ? from : to + 1, from < to ? from + 1 : to,
            (size_t)llabs(to - from) * sizeof moved);
    *to = moved;
}

/* In place of the first that was chosen. Once the room is made, nothing here can be cut short. */
static void put_back(lane *l, sheet_list *kept) {
    sheet_list *all = &l->plan;
    sheets_reserve(&l->pool, all, all->count + kept->count);
    int32_t place = INT32_MAX;
    for (int64_t k = 0; k < l->chosen.count; k++) {
        all->at[l->chosen.at[k].sheet].copies = 0;
        place = MIN(place, l->chosen.at[k].sheet);
    }
    for (int64_t k = all->count - 1; k >= 0; k--)
        if (!all->at[k].copies)
            move_sheet(&all->at[k], &all->at[--all->count]);
    for (sheet *s = kept->at; s < kept->at + kept->count; s++) {
        if (is_bare(s))
            continue;
        sheet unused = all->at[all->count];
        all->at[all->count] = *s;
        *s = unused;
        move_sheet(&all->at[all->count++], &all->at[place++]);
    }
}

static void run_episode(lane *l) {
    bench *b = l->bench;
    task *t = l->pool.task;
    int64_t moves = MAX(lay_out_sheets(l) * DIAL(t, saw_moves), LEAST_MOVES);
    outcome before = outcome_of(b, &b->sheets);
    if (!b->is_repairing)
        kick(b);
    TALLY(t, saw_episodes);
    if (anneal(l->annealer, before, moves)) {
        put_back(l, &l->annealer->kept);
        TALLY(t, saw_gains);
    }
    bench_count_plan(b, &l->plan);
    task_spend(t, 2 * (b->load->units.count + b->load->problem->stocks.count));
}

/* ---- Rounds ---- */

typedef struct {
    const search *search;
    lane *lane;
} turn;

static void run_episodes(void *argument) {
    const turn *own = argument;
    lane *l = own->lane;
    task *t = l->pool.task;
    int64_t last_work = t->work + own->search->round_work;
    t->rng.state = l->seed;
    bench_count_plan(l->bench, &l->plan);
    while (t->work < last_work && l->plan.count)
        run_episode(l);
}

static void run_lanes(pool *p, void *argument) {
    search *s = argument;
    for (int k; (k = s->next_lane++) < s->lane_count;) {
        s->lanes[k].pool.task = p->task;
        int stop = task_guard(p->task, run_episodes, &(turn){s, &s->lanes[k]}, NULL, NO_LIMIT);
        s->lanes[k].pool.task = &s->task;
        if (stop == G2P_STOP_MEMORY)
            s->budget.stopped_by = stop;
    }
}

static void start_helpers(void *argument) {
    search *s = argument;
    threads_start(&s->threads, &s->pool, run_lanes, s);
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
static bool is_dealt_out(const search *s, const standing *best) {
    return s->lane_count > 1 && s->load.most_open == NO_LIMIT &&
           best->sheets.count >= s->lane_count * DIAL(&s->task, saw_sheets_to_deal);
}

/* What is not placed yet, and the stock that is left, are dealt out too. */
static int64_t share_for(int64_t count, uint64_t place_in_line, int lanes) {
    return (count + (int64_t)(place_in_line % (uint64_t)lanes)) / lanes;
}

static void reserve_for_others(search *s, int place, uint64_t seed) {
    bench *b = s->lanes[place].bench;
    const bench *all = s->tally;
    for (int32_t k = 0; k < s->load.units.count; k++) {
        uint64_t place_in_line = (scramble(seed + (uint64_t)k) >> 1) + (uint64_t)place;
        int64_t own = share_for(copies_left(all, k), place_in_line, s->lane_count);
        b->placed_elsewhere[k] = s->load.units.at[k].most - own - b->placed[k];
    }
    for (int64_t row = 0; row < s->problem->stocks.count; row++) {
        uint64_t place_in_line = (scramble(seed - (uint64_t)row) >> 1) + (uint64_t)place;
        b->taken_elsewhere[row] =
            b->boards_left[row] - share_for(all->boards_left[row], place_in_line, s->lane_count);
    }
}

static void deal_out(search *s, const standing *best) {
    rng *random = &s->task.rng;
    uint64_t seed = random_bits(random);
    bench_count_plan(s->tally, &best->sheets);
    for (int64_t k = 0, first = 0; k < best->sheets.count; k++) {
        first = k % s->lane_count ? first : random_below(random, s->lane_count);
        lane *l = &s->lanes[(first + k) % s->lane_count];
        add_sheet(&l->pool, &l->plan, &best->sheets.at[k]);
    }
    for (int place = 0; place < s->lane_count; place++) {
        bench_count_plan(s->lanes[place].bench, &s->lanes[place].plan);
        reserve_for_others(s, place, seed);
    }
}

static void prepare_lanes(search *s, const standing *best) {
    for (lane *l = s->lanes; l < s->lanes + s->lane_count; l++) {
        bench *b = l->bench;
        l->plan.count = 0;
        l->seed = random_bits(&s->task.rng);
        b->is_repairing = s->is_repairing;
        memset(b->placed_elsewhere, 0, (size_t)s->load.units.count * sizeof(int64_t));
        memset(b->taken_elsewhere, 0, (size_t)s->problem->stocks.count * sizeof(int64_t));
        if (!is_dealt_out(s, best))
            sheets_copy(&l->pool, &l->plan, &best->sheets);
    }
    if (is_dealt_out(s, best))
        deal_out(s, best);
}

static void keep_if_better(search *s, standing *best, const sheet_list *sheets) {
    outcome found = outcome_of_plan(s->tally, sheets);
    if (compare_outcomes(found, best->outcome) < 0) {
        sheets_copy(&s->pool, &best->sheets, sheets);
        best->outcome = found;
    }
}

/* The lanes' plans are whole even where a limit has ended the round. */
static void gather_lanes(search *s, standing *best) {
    bool was_dealt_out = is_dealt_out(s, best);
    s->gathered.count = 0;
    s->tally->is_repairing = s->is_repairing;
    best->outcome = outcome_of_plan(s->tally, &best->sheets);
    for (lane *l = s->lanes; l < s->lanes + s->lane_count; l++) {
        for (int64_t k = 0; k < l->plan.count && was_dealt_out; k++)
            add_sheet(&s->pool, &s->gathered, &l->plan.at[k]);
        if (!was_dealt_out)
            keep_if_better(s, best, &l->plan);
    }
    if (was_dealt_out)
        keep_if_better(s, best, &s->gathered);
}

static void run_round(search *s, standing *best) {
    prepare_lanes(s, best);
    rng own = s->task.rng;
    s->next_lane = 0;
    s->threads = (thread_group){0};
    task_guard(&s->task, start_helpers, s, NULL,
               NO_LIMIT); /* without them, this thread does it all */
    run_lanes(&s->pool, s);
    threads_join(&s->threads, &s->task);
    pool_free(&s->pool, s->threads.helpers);
    s->task.rng = own;
    s->task.shielded = true;
    gather_lanes(s, best);
    s->task.shielded = false;
    task_check(&s->task);
}

static void open_lanes(search *s) {
    int count = threads_allowed(&s->task);
    s->tally = bench_new(&s->pool, &s->load);
    s->lanes = NEW(&s->pool, lane, count);
    for (lane *l = s->lanes; l < s->lanes + count; l++) {
        l->pool.task = &s->task;
        s->lane_count++;
        l->bench = bench_new(&l->pool, &s->load);
        l->annealer = annealer_new(l->bench);
        l->is_related = NEW(&l->pool, bool, s->load.units.count);
    }
}

static bool is_good_enough(const search *s, outcome now) {
    if (now.lacking || (problem_has_saw_time(s->problem) && s->load.aim != FOR_EXTRAS))
        return false;
    return s->load.aim == FOR_LEAST_COST ? now.cost <= (double)s->wanted->good_enough
                                         : now.gain >= s->wanted->good_enough;
}

static int64_t nodes_of(const sheet_list *sheets) {
    int64_t nodes = 0;
    for (int64_t k = 0; k < sheets->count; k++)
        nodes += sheets->at[k].nodes.count;
    return nodes;
}

/* A gain in form alone does not renew its patience, unless that is the saw's time. */
static bool has_gained(const search *s, outcome now, outcome before) {
    if (s->is_repairing)
        return now.lacking < before.lacking;
    if (problem_has_saw_time(s->problem))
        before.form -= s->load.cut_price / 100;
    else
        before.form = now.form;
    return compare_outcomes(now, before) < 0;
}

static void run_rounds(void *argument) {
    search *s = argument;
    standing *own = s->is_repairing ? &s->repaired : &s->best;
    int64_t pieces = MAX(nodes_of(&own->sheets), LEAST_PATIENT_PIECES);
    int64_t patience = pieces * DIAL_WORK(&s->task, saw_patience);
    s->round_work = MIN(DIAL_WORK(&s->task, saw_round), patience / 16);
    for (int64_t in_vain = 0; in_vain < patience && own->sheets.count; in_vain += s->round_work) {
        outcome before = own->outcome;
        run_round(s, own);
        if (s->is_repairing ? !own->outcome.lacking : is_good_enough(s, own->outcome))
            return;
        in_vain = has_gained(s, own->outcome, before) ? 0 : in_vain;
    }
}

/* ---- The course of the search ---- */

static standing standing_of(search *s, const bench *b) {
    standing found = {.outcome = outcome_of(b, &b->sheets)};
    sheets_copy(&s->pool, &found.sheets, &b->sheets);
    return found;
}

/* Adds new sheets to these for what they miss, and keeps the plan if it is the best. */
static void complete(search *s, const sheet_list *given) {
    bench *b = bench_new(&s->pool, &s->load);
    bench_count_plan(b, given);
    sheets_copy(&s->pool, &b->sheets, given);
    add_new_sheets(b);
    standing found = standing_of(s, b);
    if (bench_count_piles(b, false) && compare_outcomes(found.outcome, s->best.outcome) < 0)
        s->best = found;
}

static void start(void *argument) {
    search *s = argument;
    const saw_order *wanted = s->wanted;
    s->load = workload_of(&s->pool, s->problem, wanted->piling, wanted->aim, wanted->model);
    s->best.outcome.lacking = (wide)1 << 120;
    bench *b = bench_new(&s->pool, &s->load);
    bench_count_plan(b, &b->sheets);
    take_layouts(b, wanted->model);
    if (bench_count_piles(b, false)) {
        fill_sheets(b);
        s->repaired = standing_of(s, b);
        complete(s, &s->repaired.sheets);
    }
    if (s->best.outcome.lacking && wanted->aim != FOR_EXTRAS)
        complete(s, &(sheet_list){0});
}

/* A board that is once taken is hard to save again, so the model's stock gets its chance first. */
static void repair(search *s) {
    const budget *b = &s->budget;
    double share = PERCENT(&s->task, saw_repair), until = share * (double)b->time_limit / 1e6;
    int64_t work = b->work_limit == NO_LIMIT
                       ? NO_LIMIT
                       : (int64_t)(share * (double)b->work_limit) / s->lane_count;
    s->is_repairing = true;
    task_guard_until(&s->task, run_rounds, s, NULL, work, until);
    s->is_repairing = false;
    s->task.shielded = true;
    complete(s, &s->repaired.sheets);
    s->task.shielded = false;
    task_check(&s->task);
}

static void improve(void *argument) {
    search *s = argument;
    task_check(&s->task);
    open_lanes(s);
    if (s->repaired.outcome.lacking > s->best.outcome.lacking)
        repair(s);
    run_rounds(s);
}

static int by_falling_fill(const void *left, const void *right) {
    const sheet *a = left, *b = right;
    return a->leftovers != b->leftovers ? ORDER(a->leftovers, b->leftovers)
                                        : ORDER(LAST(a->nodes).row, LAST(b->nodes).row);
}

static void conclude(void *argument) {
    search *s = argument;
    if (s->load.most_open == NO_LIMIT)
        SORT(s->best.sheets.at, s->best.sheets.count, by_falling_fill);
    s->solution = solution_new(&s->task);
    solution_start(s->solution);
    write_sheets(&s->pool, &s->load, &s->best.sheets, s->solution);
    s->solution->value = value_of(s->problem, s->budget.settings, s->solution);
}

g2p_solution *saw_search(const request *asked, const g2p_problem *problem,
                         const saw_order *wanted) {
    search s = {problem, wanted};
    int error = G2P_OK, stop = G2P_STOP_NONE;
    budget_start(&s.budget, asked->options, asked->interrupt);
    task_start(&s.task, &s.budget, 0);
    s.pool.task = &s.task;
    run_shielded(&s.task, start, &s, &error, asked->message);
    if (!error)
        stop = task_guard(&s.task, improve, &s, NULL, NO_LIMIT);
    run_shielded(&s.task, conclude, &s, &error, asked->message);
    for (int k = 0; k < s.lane_count; k++)
        pool_close(&s.lanes[k].pool);
    pool_close(&s.pool);
    if (error) {
        solution_free(s.solution);
        return NULL;
    }
    s.solution->stopped_by = stop ? stop : s.budget.stopped_by;
    run_hand_over(&s.task, s.solution);
    return s.solution;
}
