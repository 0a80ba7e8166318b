#include "job/state.h"

#include <stdarg.h>
#include <stdio.h>

void job_fail(job *j, int code, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(j->asked->message, MESSAGE_SIZE, format, arguments);
    va_end(arguments);
    j->error = code;
    task_leave(&j->task, STOP_LOCAL);
}

g2p_solution *job_new_plan(job *j) {
    PUSH(&j->pool, j->plans, solution_new(&j->task));
    solution_start(LAST(j->plans));
    return LAST(j->plans);
}

static bool is_among_best(const cluster *c, const g2p_solution *s) {
    for (int k = 0; k < c->count; k++)
        if (c->best.plans[k] == s)
            return true;
    return false;
}

void job_sweep(job *j, int64_t from, const cluster *c) {
    int64_t kept = from;
    for (int64_t k = from; k < j->plans.count; k++)
        if (is_among_best(c, j->plans.at[k]))
            j->plans.at[kept++] = j->plans.at[k];
        else
            solution_free(j->plans.at[k]);
    j->plans.count = kept;
}

double job_share(const job *j, double until, double share) {
    double now = job_seconds(j);
    return now + (until - now) * share;
}

int job_stop(const job *j, double until) {
    if (atomic_load(j->asked->interrupt))
        return G2P_STOP_INTERRUPT;
    return job_seconds(j) >= until ? G2P_STOP_TIME : G2P_STOP_NONE;
}

order order_for(const job *j, material *m, double until) {
    return (order){m, .until = until, .work = j->options->work_limit, .cutoff = j->options->cutoff};
}

bool lacks_stock(const g2p_solution *s) {
    return has_reason(s, G2P_REASON_STOCK) || has_reason(s, G2P_REASON_NOT_FOUND);
}

bool is_proved(const g2p_solution *s) {
    return has_reason(s, G2P_REASON_STOCK) || (s->value == s->bound && !lacks_stock(s));
}

int *reasons_in(pool *p, const g2p_problem *problem, const g2p_solution *s) {
    int *reasons = NEW(p, int, problem->items.count);
    for (int64_t row = 0; row < problem->items.count; row++)
        reasons[row] = -1;
    for (int64_t k = 0; k < solution_rows(s, G2P_UNPLACED); k++)
        reasons[solution_cell(s, G2P_UNPLACED, G2P_ITEM, k)] =
            (int)solution_cell(s, G2P_UNPLACED, G2P_REASON, k);
    return reasons;
}

void keep_what_is_proved(const job *j, pool *p, const g2p_problem *problem, g2p_solution *found,
                         const g2p_solution *relaxed, int own_reason) {
    const int *known = reasons_in(p, problem, relaxed);
    int64_t *reasons = found->tables[G2P_UNPLACED].columns[G2P_REASON];
    bool leaves_more = lacks_stock(found);
    for (int64_t k = 0; k < solution_rows(found, G2P_UNPLACED); k++) {
        if (reasons[k] == G2P_REASON_NOT_CHOSEN ||
            reasons[k] == known[solution_cell(found, G2P_UNPLACED, G2P_ITEM, k)])
            continue;
        bool is_for_stock = reasons[k] == G2P_REASON_STOCK || reasons[k] == G2P_REASON_NOT_FOUND;
        reasons[k] = is_for_stock ? G2P_REASON_NOT_FOUND : own_reason;
        leaves_more = true;
    }
    found->bound = leaves_more && !seeks_profit(j->options) ? 0 : relaxed->bound;
    if (!found->stopped_by)
        found->stopped_by = relaxed->stopped_by;
}

int64_t *sheets_taken(pool *p, const material *m, const g2p_solution *s) {
    int64_t *taken = NEW(p, int64_t, m->stock_count);
    for (int64_t k = 0; k < solution_rows(s, G2P_LAYOUTS); k++)
        taken[solution_cell(s, G2P_LAYOUTS, G2P_STOCK, k)] +=
            solution_cell(s, G2P_LAYOUTS, G2P_COPIES, k);
    return taken;
}
