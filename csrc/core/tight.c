#include "core/tight.h"

static bool fits_trimmed_stock(const g2p_problem *problem, const item *it) {
    for (int64_t s = 0; s < problem->stocks.count; s++) {
        length usable[2];
        problem_usable_size(problem, &problem->stocks.at[s], usable);
        if (item_fits(it, usable, (stage_rule){0}))
            return true;
    }
    return false;
}

static const stock *largest_holding(const g2p_problem *problem, const length size[2]) {
    const stock *largest = NULL;
    for (const stock *s = problem->stocks.at; s < problem->stocks.at + problem->stocks.count; s++) {
        length usable[2];
        problem_usable_size(problem, s, usable);
        if (fits_in(size, s->size) && area_of(usable) &&
            (!largest || area_of(s->size) > area_of(largest->size)))
            largest = s;
    }
    return largest;
}

/* Whether an engine might make use of this much room beside a shortened item. Under two exact
 * stages or fewer, the room would take a cut that they do not have. */
static bool could_use(const g2p_problem *problem, length spare) {
    if (spare == 0 || (problem->stages.exact && problem->stages.limit <= 2))
        return spare > 0;
    for (const item *it = problem->items.at; it < problem->items.at + problem->items.count; it++)
        if (it->count && MIN(it->size[X], it->size[Y]) + problem->kerf <= spare)
            return true;
    return false;
}

/* Other stock may be a little longer than the largest, though still too short for the trims. */
static length span_along(const g2p_problem *problem, const length size[2], const stock *largest,
                         int axis) {
    length own[2], longest = 0;
    problem_usable_size(problem, largest, own);
    if (size[axis] <= own[axis])
        return size[axis];
    for (int64_t s = 0; s < problem->stocks.count; s++) {
        length usable[2];
        problem_usable_size(problem, &problem->stocks.at[s], usable);
        if (usable[!axis] >= MIN(size[!axis], own[!axis]))
            longest = MAX(longest, usable[axis]);
    }
    return could_use(problem, longest - own[axis]) ? longest : own[axis];
}

item item_within_trims(const g2p_problem *problem, int64_t row, bool *is_turned) {
    item it = problem->items.at[row];
    *is_turned = false;
    if (!problem->has_tight_trim || fits_trimmed_stock(problem, &it))
        return it;
    for (int turned = 0; turned <= it.may_rotate; turned++) {
        length size[2];
        oriented_size(&it, turned, size);
        const stock *largest = largest_holding(problem, size);
        if (!largest)
            continue;
        *is_turned = turned;
        return (item){
            {span_along(problem, size, largest, X), span_along(problem, size, largest, Y)},
            it.count,
            it.profit,
            false};
    }
    return it;
}
