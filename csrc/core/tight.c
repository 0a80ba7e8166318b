#include "core/tight.h"

/* Rows that are used up count only for an item that no other row holds, so that it is told why. */
static bool counts(const stock *s, bool even_if_used_up) {
    return s->count || even_if_used_up;
}

static bool fits_trimmed_stock(const g2p_problem *problem, const item *it, bool even_if_used_up) {
    for (int64_t s = 0; s < problem->stocks.count; s++) {
        length usable[2];
        problem_usable_size(problem, &problem->stocks.at[s], usable);
        if (counts(&problem->stocks.at[s], even_if_used_up) &&
            item_fits(it, usable, (stage_rule){0}))
            return true;
    }
    return false;
}

static const stock *largest_holding(const g2p_problem *problem, const length size[2],
                                    bool even_if_used_up) {
    const stock *largest = NULL;
    for (const stock *s = problem->stocks.at; s < problem->stocks.at + problem->stocks.count; s++) {
        length usable[2];
        problem_usable_size(problem, s, usable);
        if (counts(s, even_if_used_up) && fits_in(size, s->size) && area_of(usable) &&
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
    length own[2];
    problem_usable_size(problem, largest, own);
    length longest = own[axis];
    if (size[axis] <= own[axis])
        return size[axis];
    for (int64_t s = 0; s < problem->stocks.count; s++) {
        length usable[2];
        problem_usable_size(problem, &problem->stocks.at[s], usable);
        if (problem->stocks.at[s].count && usable[!axis] >= MIN(size[!axis], own[!axis]))
            longest = MAX(longest, usable[axis]);
    }
    return could_use(problem, longest - own[axis]) ? longest : own[axis];
}

/* False if no stock holds it. */
static bool shorten(const g2p_problem *problem, item *it, bool *is_turned, bool even_if_used_up) {
    if (fits_trimmed_stock(problem, it, even_if_used_up))
        return true;
    for (int turned = 0; turned <= it->may_rotate; turned++) {
        length size[2];
        oriented_size(it, turned, size);
        const stock *largest = largest_holding(problem, size, even_if_used_up);
        if (!largest)
            continue;
        *is_turned = turned;
        it->may_rotate = false;
        for (int a = X; a <= Y; a++)
            it->size[a] = span_along(problem, size, largest, a);
        return true;
    }
    return false;
}

item item_within_trims(const g2p_problem *problem, int64_t row, bool *is_turned) {
    item it = problem->items.at[row];
    *is_turned = false;
    if (problem->has_tight_trim && !it.keeps_trim && !shorten(problem, &it, is_turned, false))
        shorten(problem, &it, is_turned, true);
    return it;
}

bool fits_within_trims(const g2p_problem *problem, const item *it, const stock *sheet) {
    length usable[2];
    problem_usable_size(problem, sheet, usable);
    return sheet->count && item_fits(it, usable, (stage_rule){0});
}

bool fits_untrimmed(const g2p_problem *problem, const item *it, const stock *sheet) {
    length usable[2];
    problem_usable_size(problem, sheet, usable);
    return sheet->count && area_of(usable) && item_fits(it, sheet->size, (stage_rule){0});
}

bool might_be_tight(const g2p_problem *problem, const item *it, int64_t pieces) {
    bool has_use = false;
    for (const stock *s = problem->stocks.at; s < problem->stocks.at + problem->stocks.count; s++) {
        if (!fits_within_trims(problem, it, s))
            has_use |= fits_untrimmed(problem, it, s);
        else if (!can_run_out(s, pieces))
            return false;
    }
    return has_use;
}
