#include "binpack/gomory.h"

#include <math.h>
#include <string.h>

/* Factors are in units of 1 / FACTOR_SCALE, and so a sum of rows is in units of 1 / WHOLE_SUM. */
static const int64_t FACTOR_SCALE = (int64_t)1 << 40, WHOLE_SUM = (int64_t)1 << 60;

/* Within these, no sum comes near 2^127. Cuts with larger numbers would be too weak anyway. */
static const double MOST_FACTOR = 1e4;
static const int64_t MOST_ENTRY = (int64_t)ONE << 10, MOST_DEMAND = (int64_t)ONE << 30;

static int64_t fraction_of(wide sum) {
    return (int64_t)(sum & (WHOLE_SUM - 1));
}

/* What one unit of a variable counts towards the cut's demand of ONE, rounded up: it may move the
 * sum up to the `missing` fraction, or down to it from the next whole number. */
static wide weight_of(wide entry, bool is_whole, int64_t missing) {
    if (is_whole) {
        int64_t fraction = fraction_of(entry);
        entry = fraction <= missing ? fraction : fraction - WHOLE_SUM;
    }
    return entry >= 0 ? divide_up(entry * ONE, missing)
                      : divide_up(-entry * ONE, WHOLE_SUM - missing);
}

static bool read_factors(const program *g, int place, int64_t *factors) {
    for (int row = 0; row < g->rows; row++) {
        double factor = simplex_inverse(g->lp, place, row);
        if (!(fabs(factor) < MOST_FACTOR))
            return false;
        factors[row] = llround(factor * (double)FACTOR_SCALE);
    }
    return true;
}

/* Overwrites each row's factor with the weight of its surplus. The items' rows have none. */
static bool weigh_surpluses(const program *g, int64_t *factors, int64_t missing) {
    for (int row = 0; row < g->rows; row++) {
        int k = row - g->instance->item_count;
        bool has_surplus = k >= 0 && g->lines[k].kind != UNUSED;
        wide weight = has_surplus
                          ? weight_of(-(wide)factors[row] * ONE, g->lines[k].kind == WHOLE, missing)
                          : 0;
        if (weight > MOST_ENTRY)
            return false;
        factors[row] = (int64_t)weight;
    }
    return true;
}

/* C's division rounds towards 0, which is up for a negative number. */
static wide in_units(wide product) {
    return product > 0 ? divide_up(product, ONE) : product / ONE;
}

static bool derive(program *g, int place, int64_t *factors, line *out) {
    const int32_t *end = g->live + g->live_count;
    int64_t missing =
        read_factors(g, place, factors) ? fraction_of(program_combine(g, factors)) : 0;
    if (!missing)
        return false;
    memset(out->entries, 0, (size_t)g->choices->all.count * sizeof *out->entries);
    for (const int32_t *i = g->live; i < end; i++)
        out->entries[*i] = (int64_t)weight_of(g->sums[*i], true, missing);
    task_spend(g->pool->task, 20 * g->live_count);
    if (!weigh_surpluses(g, factors, missing))
        return false;
    /* A surplus is its row less its demand. Entries may be rounded up, as no variable is negative,
     * and then the demand too, as all else is whole. */
    wide demand = ONE + in_units(program_combine(g, factors));
    for (const int32_t *i = g->live; i < end; i++) {
        wide entry = out->entries[*i] + in_units(g->sums[*i]);
        if (entry > MOST_ENTRY || entry < -MOST_ENTRY)
            return false;
        out->entries[*i] = (int64_t)entry;
    }
    out->demand = (int64_t)demand;
    return demand <= MOST_DEMAND && demand >= -MOST_DEMAND;
}

bool gomory_cut(program *g, int place, line *out) {
    int64_t *factors = NEW(g->pool, int64_t, g->rows);
    bool is_made = derive(g, place, factors, out);
    if (is_made && g->journal && read_factors(g, place, factors)) {
        program_note(g, STEP_CUT, factors);
        out->number = g->next_number++;
    }
    pool_free(g->pool, factors);
    return is_made;
}
