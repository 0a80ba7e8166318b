#include "job/groups.h"

#include "core/check.h"
#include "job/tight_trim.h"

/* With so many stages to spare, and the free cut, any strip can be parted. */
enum { ENOUGH_SPARE = 2, MOST_SPARE = 3 };

static g2p_solution *solve_unfolded(const call *c, const g2p_problem *folded) {
    const g2p_solution *found = solve_with_tight_trim(c, folded);
    g2p_solution *out = job_new_plan(c->job);
    unfold_plan(c->pool, c->folding, found, out);
    return out;
}

static bool keeps_stages(const call *c, const g2p_solution *solution) {
    return !check_solution(c->pool, c->folding->real, solution);
}

static bool are_all_upright(const folding *f) {
    for (int64_t row = 0; row < f->real->items.count; row++)
        if (f->first[row] != NO_ROW && problem_membership(f->real, row).axis != Y)
            return false;
    return true;
}

/* With strips that lie as they are given, or with none. */
static g2p_problem with_fixed_strips(const call *c, int64_t count) {
    g2p_problem fixed = c->folding->folded;
    fixed.items.at = COPY(c->pool, fixed.items.at, fixed.items.count);
    for (int32_t row = 0; row < fixed.items.count; row++)
        if (c->folding->first[row] == row) {
            fixed.items.at[row].may_rotate = false;
            fixed.items.at[row].count = count;
        }
    return fixed;
}

/* The pieces of one exact stage along a roll would have to span a length that is not known. */
static bool suits_roll(const settings *options, stage_rule rule) {
    return options->problem != PROBLEM_SPP || !rule.exact || rule.limit > 1 ||
           rule.first == options->strip_axis;
}

/* Ever stricter. A strip is parted at no cost in stages if the last one runs across it. */
static g2p_solution *solve_with_stages_to_spare(const call *c) {
    stage_rule real = c->folding->real->stages;
    int along = are_all_upright(c->folding) ? Y : X;
    g2p_problem stricter = with_fixed_strips(c, 1);
    for (int spare = 0; spare <= MOST_SPARE && spare < real.limit; spare++)
        for (int first = X; first <= Y; first++) {
            stricter.stages = (stage_rule){real.limit - spare, real.exact && !spare, first};
            bool ends_across = (first == along) == (stricter.stages.limit % 2 == 1);
            if (real.first == !first || (spare < ENOUGH_SPARE && !ends_across) ||
                !suits_roll(c->job->options, stricter.stages))
                continue;
            call part = quiet_part_of(c, 1);
            g2p_solution *found = solve_unfolded(&part, &stricter);
            if (keeps_stages(c, found))
                return found;
        }
    return NULL;
}

static g2p_solution *solve_without_groups(const call *c) {
    g2p_problem rest = with_fixed_strips(c, 0);
    call part = quiet_part_of(c, 1);
    return solve_unfolded(&part, &rest);
}

g2p_solution *solve_with_groups(const call *given, const g2p_problem *problem) {
    if (!given->order.material->has_groups)
        return solve_with_tight_trim(given, problem);
    folding f = fold_groups(given->job, given->pool, problem);
    call c = *given;
    c.folding = &f;
    if (c.order.start) {
        g2p_solution *folded = job_new_plan(c.job);
        fold_plan(&f, c.order.start, folded);
        c.order.start = folded;
    }
    if (!problem->stages.limit)
        return solve_unfolded(&c, &f.folded);
    call first = c;
    first.order.until = job_share(c.job, c.order.until, 0.5);
    g2p_solution *relaxed = solve_unfolded(&first, &f.folded);
    if (keeps_stages(&c, relaxed))
        return relaxed;
    g2p_solution *found = solve_with_stages_to_spare(&c);
    if (!found)
        found = solve_without_groups(&c);
    keep_what_is_proved(c.job, c.pool, problem, found, relaxed, G2P_REASON_GROUP);
    return found;
}
