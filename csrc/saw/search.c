#include "saw/search.h"

#include "core/totals.h"
#include "run/run.h"
#include "saw/building.h"
#include "saw/cuts.h"
#include "saw/rounds.h"

enum { LEAST_PATIENT_PIECES = 4 };

typedef struct {
    const g2p_problem *problem;
    const saw_order *wanted;
    budget budget;
    task task;
    pool pool;
    workload load;
    standing best;
    standing repaired; /* on the model's stock, with the units missing that broke a rule there */
    crew crew;
    g2p_solution *solution;
} search;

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
    if (s->crew.is_repairing)
        return now.lacking < before.lacking;
    if (problem_has_saw_time(s->problem))
        before.form -= s->load.cut_price / 100;
    else
        before.form = now.form;
    return compare_outcomes(now, before) < 0;
}

static void run_rounds(void *argument) {
    search *s = argument;
    standing *own = s->crew.is_repairing ? &s->repaired : &s->best;
    int64_t pieces = MAX(nodes_of(&own->sheets), LEAST_PATIENT_PIECES);
    int64_t patience = pieces * DIAL_WORK(&s->task, saw_patience);
    s->crew.round_work = MIN(DIAL_WORK(&s->task, saw_round), patience / 16);
    for (int64_t in_vain = 0; in_vain < patience && own->sheets.count;
         in_vain += s->crew.round_work) {
        outcome before = own->outcome;
        run_round(&s->crew, own);
        if (s->crew.is_repairing ? !own->outcome.lacking : is_good_enough(s, own->outcome))
            return;
        in_vain = has_gained(s, own->outcome, before) ? 0 : in_vain;
    }
}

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
                       : (int64_t)(share * (double)b->work_limit) / s->crew.lane_count;
    s->crew.is_repairing = true;
    task_guard_until(&s->task, run_rounds, s, NULL, work, until);
    s->crew.is_repairing = false;
    s->task.shielded = true;
    complete(s, &s->repaired.sheets);
    s->task.shielded = false;
    task_check(&s->task);
}

static void improve(void *argument) {
    search *s = argument;
    task_check(&s->task);
    crew_open(&s->crew, &s->pool, &s->load);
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
    crew_close(&s.crew);
    pool_close(&s.pool);
    if (error) {
        solution_free(s.solution);
        return NULL;
    }
    s.solution->stopped_by = stop ? stop : s.budget.stopped_by;
    run_hand_over(&s.task, s.solution);
    return s.solution;
}
