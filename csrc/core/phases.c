#include "core/phases.h"

/* A trim that a tight item has put off is made in the next phase that runs its way. */
static int phase_of_cut(const tree_piece *cut, int made_in) {
    if (cut->near == NO_ROW || (cut->stage == 0 && made_in == NO_PHASE))
        return NO_PHASE;
    if (cut->stage == 0)
        return made_in + (made_in % 2 != cut->axis);
    return cut->stage - (cut->stage % 2 != cut->axis);
}

void phases_read(pool *p, phased_layout *l, int64_t layout) {
    piece_tree_read(p, &l->tree, layout);
    const tree_piece *pieces = l->tree.pieces.at;
    l->facts.count = 0;
    for (int64_t k = 0; k < l->tree.pieces.count; k++) {
        int made_in = k ? l->facts.at[pieces[k].parent].cut_in : NO_PHASE;
        bool is_item = pieces[k].item != NO_ROW;
        PUSH(p, l->facts,
             (phase_facts){made_in, phase_of_cut(&pieces[k], made_in), is_item,
                           is_item ? pieces[k].at[X] : INT64_MAX});
    }
    for (int64_t k = l->facts.count - 1; k > 0; k--) {
        phase_facts *whole = &l->facts.at[pieces[k].parent];
        whole->holds_item |= l->facts.at[k].holds_item;
        whole->first_item_x = MIN(whole->first_item_x, l->facts.at[k].first_item_x);
    }
}

/* Of the piece itself, and of each phase that passes it on whole before its next cut. */
static double time_of_piece(const length *rules, const phase_facts *f) {
    double time = 0;
    int first = f->made_in == NO_PHASE ? RIPS : f->made_in;
    for (int phase = first; phase == f->made_in || phase < f->cut_in; phase++)
        time += rules[phase < RECUTS ? G2P_CUT_TIME : G2P_RECUT_TIME];
    return time;
}

double saw_time_of(pool *p, const g2p_problem *problem, const g2p_solution *s) {
    const length *rules = problem->rules;
    pool *scratch = pool_open(p);
    phased_layout l = {{problem, s}};
    double time = 0;
    for (int64_t layout = 0; layout < solution_rows(s, G2P_LAYOUTS); layout++) {
        double cycle = rules[G2P_CYCLE_TIME];
        phases_read(scratch, &l, layout);
        for (const phase_facts *f = l.facts.at; f < l.facts.at + l.facts.count; f++)
            if (f->holds_item && ends_phase(f))
                cycle += time_of_piece(rules, f);
        int64_t copies = solution_cell(s, G2P_LAYOUTS, G2P_COPIES, layout);
        time += rules[G2P_SETUP_TIME] + cycle * (double)divide_up(copies, MAX(rules[G2P_BOOK], 1));
    }
    pool_close(scratch);
    return time;
}
