/* What the files of a job share.
 *
 * The job's own task is shielded: limits are for the engines, which get what is left of them. Any
 * error leaves the task's guard, so no function here has an error path. All plans are on the job's
 * list, and so are freed whatever happens.
 */
#pragma once

#include "core/map.h"
#include "core/totals.h"
#include "run/run.h"

/* What stands for a cost of 0 where the saw's rate is divided by it. */
#define NEXT_TO_NOTHING 1e-9

/* A material's plans are in its own rows, and their values and bounds are in the job's terms. */
typedef struct {
    int32_t number;
    int32_t *item_rows, *stock_rows; /* the job's, in rising order */
    int32_t item_count, stock_count;
    int64_t pieces;
    bool has_groups, has_extras;
    int64_t passing_piles; /* orders that it has nothing of, but earlier and later materials have */
    struct cluster *cluster;
    int place;           /* among the cluster's members */
    g2p_solution *start; /* the caller's plan for it, or null */
} material;

typedef struct {
    g2p_solution **plans; /* by member; null before there are any */
    int64_t bound;        /* on profit, or on the cost of a plan that places all that fits */
    bool is_short;        /* the stock is proved too small */
    int stopped_by;
} attempt;

/* Materials that must be planned together, as they draw on one count. Most are alone. */
typedef struct cluster {
    material **members;
    int count;
    int64_t pieces;
    attempt best;
    bool is_draft;  /* its plans are only first ones */
    double seconds; /* of its last turn */
} cluster;

typedef struct {
    const request *asked;
    const settings *options;
    const engine *engine;
    const g2p_problem *problem;
    int64_t pieces;
    budget budget;
    task task;
    pool pool;
    int error;

    LIST(material) materials; /* in rising order of their numbers */
    LIST(cluster) clusters;
    bool is_plain;      /* one material has all rows, so that its plan is the job's as it stands */
    bool counts_sheets; /* all stock is alike */
    bool *is_shared;    /* by stock row: several materials draw on its count */
    int32_t *first_defect, *next_defect; /* by stock row, and by defect */

    map first_of_order, last_of_order; /* materials, by their places */

    LIST(g2p_solution *) plans;
    int64_t value, bound; /* the sums over all clusters */
    int64_t peak_bytes;
    bool has_shown;
    rank shown; /* of the last plan that the caller was given */
} job;

/* What to solve for one material. */
typedef struct {
    material *material;
    const stock *stocks;   /* by its rows; null for the job's */
    const int64_t *counts; /* of its items; null for the job's */
    double until;          /* seconds */
    int64_t work, cutoff;
    bool is_rough; /* it gets no polish */
    bool is_told;  /* the caller hears of its progress */
    const g2p_solution *start;
} order;

LIKE_PRINTF(3) _Noreturn void job_fail(job *j, int code, const char *format, ...);

/* An empty plan on the job's list. */
g2p_solution *job_new_plan(job *j);

/* Frees the plans from this place on the list, but for the cluster's best. */
void job_sweep(job *j, int64_t from, const cluster *c);

static inline double job_seconds(const job *j) {
    return budget_seconds(&j->budget);
}

/* When so large a share of the time up to `until` will have passed. */
double job_share(const job *j, double until, double share);

/* Why nothing more should be begun (enum g2p_stop), or 0. */
int job_stop(const job *j, double until);

/* With the job's limit on work and its cutoff. */
order order_for(const job *j, material *m, double until);

/* Whether a plan leaves items over that more stock, or more search, might place. */
bool lacks_stock(const g2p_solution *s);

/* Whether a plan is optimal, or its stock is proved too small. */
bool is_proved(const g2p_solution *s);

/* By item row, in a new array: why the plan leaves it over, or -1. */
int *reasons_in(pool *p, const g2p_problem *problem, const g2p_solution *s);

/* For a plan from a stricter problem, or from a search that proves nothing: it gets the bound and
 * the reasons of a relaxation, as far as they hold for it. Other items get `own_reason`. */
void keep_what_is_proved(const job *j, pool *p, const g2p_problem *problem, g2p_solution *found,
                         const g2p_solution *relaxed, int own_reason);

/* By the material's stock rows, in a new array. */
int64_t *sheets_taken(pool *p, const material *m, const g2p_solution *s);
