/* One material as the saw's search sees it. As in the other engines, sizes include a kerf. */
#pragma once

#include "core/solution.h"
#include "saw/piles.h"

/* What is placed in one go: a copy of an item, or a whole matched group. */
typedef struct {
    int32_t first_member, member_count;
    length size[2];
    int axis; /* along which a group's members lie */
    bool is_group, may_rotate;
    bool may_be_tight[2]; /* as it is, and rotated */
    int64_t needed, most; /* copies */
    int64_t area, gain;   /* of a copy; only those beyond the needed ones gain */
} unit;

/* A row of stock within its trims. */
typedef struct {
    length size[2], untrimmed[2];
    int64_t count;
    double area, cost;
} board;

typedef enum {
    FOR_LEAST_COST,
    FOR_MOST_PROFIT,
    FOR_EXTRAS /* on the sheets of a plan that is given */
} aim;

typedef struct {
    const g2p_problem *problem;
    const piling *piling;
    aim aim;
    LIST(unit) units;
    int_list members;  /* rows; those of a group once for each copy */
    int32_t *unit_of;  /* by row, or NO_ROW */
    board *boards;     /* by row of stock */
    int64_t most_open; /* piles, without those that only pass by; or NO_LIMIT */
    int64_t book, head_gap, waste_gap;
    double cycle_time, cut_time, recut_time, setup_time;

    /* What guides the search, in the unit of a plan's value. */
    double area_price, time_price, gain_price;
    double cut_price; /* of a typical step in time, which the temperature goes by */
    double mean_area;
    double weighs_area; /* against time, among plans of one cost: next to nothing beside a model */
} workload;

/* Whether the search keeps all of a plant's rules that the problem has. It leaves stock with
 * defects alone. */
bool suits_saw_search(const g2p_problem *problem);

/* Items give up trim only if they do in `model`. */
workload workload_of(pool *p, const g2p_problem *problem, const piling *piles, aim goal,
                     const g2p_solution *model);

static inline int64_t cycles_of(const workload *w, int64_t copies) {
    return copies <= w->book ? copies > 0 : (copies + w->book - 1) / w->book;
}
