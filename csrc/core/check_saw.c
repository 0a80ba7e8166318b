#include "core/check_saw.h"

#include "core/map.h"
#include "core/phases.h"

/* What the pieces with items take of a piece in one phase, each with its kerf. */
static void measure_use(const phased_layout *l, int64_t *used) {
    const tree_piece *pieces = l->tree.pieces.at;
    for (int64_t k = l->facts.count - 1; k > 0; k--) {
        const phase_facts *f = &l->facts.at[k];
        int32_t whole = pieces[k].parent;
        if (!ends_phase(f))
            used[whole] += used[k];
        else if (f->holds_item)
            used[whole] += pieces[k].size[pieces[whole].axis] + l->tree.problem->kerf;
    }
}

static bool recuts_have_trim(pool *p, const phased_layout *l) {
    const g2p_problem *problem = l->tree.problem;
    int64_t *used = NEW(p, int64_t, l->facts.count);
    bool have_trim = true;
    measure_use(l, used);
    for (int64_t k = 0; k < l->facts.count; k++) {
        const phase_facts *f = &l->facts.at[k];
        const tree_piece *own = &l->tree.pieces.at[k];
        if (!f->holds_item || !ends_phase(f) || f->cut_in < RECUTS)
            continue;
        /* A recut phase that passes it on whole leaves nothing to spare. */
        bool is_passed_on = f->cut_in > MAX(f->made_in, CROSSCUTS) + 1;
        int64_t spare = own->size[own->axis] - (used[k] - problem->kerf);
        have_trim &= !is_passed_on && spare >= problem->rules[G2P_RECUT_TRIM];
    }
    pool_free(p, used);
    return have_trim;
}

typedef struct {
    int64_t first_item, end;
} section;

static int by_start(const void *left, const void *right) {
    return ORDER(((const section *)left)->first_item, ((const section *)right)->first_item);
}

static const char *check_heads(pool *p, const phased_layout *l) {
    const g2p_problem *problem = l->tree.problem;
    LIST(section) sections = {0};
    for (int64_t k = 0; k < l->facts.count; k++) {
        const phase_facts *f = &l->facts.at[k];
        const tree_piece *own = &l->tree.pieces.at[k];
        if (f->made_in == HEAD_CUTS && f->holds_item && ends_phase(f))
            PUSH(p, sections, (section){f->first_item_x, own->at[X] + own->size[X]});
    }
    if (sections.count && problem->rules[G2P_NO_HEAD_CUTS])
        return "a sheet has a head cut";
    SORT(sections.at, sections.count, by_start);
    for (int64_t k = 1; k < sections.count; k++)
        if (sections.at[k].first_item - sections.at[k - 1].end <
            problem->kerf + problem->rules[G2P_HEAD_TRIM])
            return "a head section lacks its trim";
    pool_free(p, sections.at);
    return NULL;
}

static const char *check_phases(pool *p, const g2p_problem *job, const g2p_solution *s) {
    int32_t material = 0;
    g2p_problem own = problem_for_material(job, material);
    phased_layout l = {{&own, s}};
    const char *fault = NULL;
    for (int64_t layout = 0; layout < solution_rows(s, G2P_LAYOUTS) && !fault; layout++) {
        if (solution_in_layout(s, G2P_PLACEMENTS, l.tree.next_placement, layout)) {
            int64_t row = solution_cell(s, G2P_PLACEMENTS, G2P_ITEM, l.tree.next_placement);
            if (problem_membership(job, row).material != material)
                own = problem_for_material(job, material = problem_membership(job, row).material);
        }
        phases_read(p, &l, layout);
        if (own.rules[G2P_RECUT_TRIM] && !recuts_have_trim(p, &l))
            return "a recut lacks its trim";
        fault = check_heads(p, &l);
    }
    return fault;
}

/* A stack opens with its first layout, and closes after its last. */
static int64_t most_open_stacks(pool *p, const g2p_problem *job, const g2p_solution *s) {
    int64_t *change = NEW(p, int64_t, solution_rows(s, G2P_LAYOUTS) + 1), open = 0, most = 0;
    map last_layout = {0};
    for (int64_t k = 0; k < solution_rows(s, G2P_PLACEMENTS); k++) {
        int64_t row = solution_cell(s, G2P_PLACEMENTS, G2P_ITEM, k);
        int64_t layout = solution_cell(s, G2P_PLACEMENTS, G2P_LAYOUT, k);
        int64_t order = problem_membership(job, row).order;
        int32_t *last = map_entry(p, &last_layout, (uint64_t)(order ? -order : row));
        change[*last == ABSENT ? layout : *last + 1]++;
        change[layout + 1]--;
        *last = (int32_t)layout;
    }
    for (int64_t layout = 0; layout < solution_rows(s, G2P_LAYOUTS); layout++) {
        open += change[layout];
        most = MAX(most, open);
    }
    return most;
}

bool keeps_open_stacks(pool *p, const g2p_problem *problem, const g2p_solution *s) {
    length most = problem->rules[G2P_MAX_OPEN_STACKS];
    return !most || most_open_stacks(p, problem, s) <= most;
}

const char *check_saw_rules(pool *p, const g2p_problem *problem, const g2p_solution *s) {
    if (task_settings(p->task)->problem == PROBLEM_SPP ||
        !(problem_has_saw_limits(problem) || problem->own_rules.count))
        return NULL;
    if (!keeps_open_stacks(p, problem, s))
        return "too many stacks are open";
    return check_phases(p, problem, s);
}
