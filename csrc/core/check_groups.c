#include "core/check_groups.h"

#include "core/map.h"

typedef struct {
    int32_t group;
    int64_t layout, row, at[2], size[2];
    bool rotated;
} member;

/* Within a group that is in line, the sum of the coordinates rises along the strip. */
static int by_group_then_place(const void *left, const void *right) {
    const member *a = left, *b = right;
    return a->group != b->group ? ORDER(a->group, b->group)
                                : ORDER(a->at[X] + a->at[Y], b->at[X] + b->at[Y]);
}

static const char *check_line(const g2p_problem *problem, const member *first, const member *end,
                              group_strip *strip) {
    membership own = problem_membership(problem, first->row);
    int along = own.axis ^ first->rotated;
    length kerf = problem_for_material(problem, own.material).kerf;
    *strip = (group_strip){first->layout,
                           first->row,
                           {first->at[X], first->at[Y]},
                           {first->at[X], first->at[Y]},
                           .as_item.may_rotate = true};
    for (const member *m = first; m < end; m++) {
        bool follows =
            m == first || (m->row >= m[-1].row && m->at[along] == strip->to[along] + kerf);
        if (!follows || m->layout != first->layout || m->rotated != first->rotated ||
            m->at[!along] != first->at[!along])
            return "a matched group does not lie in order, in line and a kerf apart";
        for (int a = X; a <= Y; a++)
            strip->to[a] = MAX(strip->to[a], m->at[a] + m->size[a]);
        strip->as_item.may_rotate &= problem->items.at[m->row].may_rotate;
    }
    for (int a = X; a <= Y; a++)
        strip->as_item.size[a] = (length)(strip->to[a] - strip->from[a]);
    return NULL;
}

/* By group. No plan has as many pieces as this counts up to. */
static map count_members(pool *p, const g2p_problem *problem) {
    map counts = {0};
    for (int64_t row = 0; row < problem->memberships.count; row++) {
        if (!problem->memberships.at[row].group)
            continue;
        int32_t *count = map_entry(p, &counts, (uint64_t)problem->memberships.at[row].group);
        *count = (int32_t)MIN(MAX(*count, 0) + problem->items.at[row].count, INT32_MAX);
    }
    return counts;
}

const char *check_groups(pool *p, const g2p_problem *problem, const g2p_solution *s,
                         strip_list *strips) {
    map counts = count_members(p, problem);
    LIST(member) members = {0};
    for (int64_t k = 0; counts.count && k < solution_rows(s, G2P_PLACEMENTS); k++) {
        int64_t cells[COLUMN_COUNT];
        solution_row(s, G2P_PLACEMENTS, k, cells);
        int32_t group = problem_membership(problem, cells[G2P_ITEM]).group;
        if (group)
            PUSH(p, members,
                 (member){group,
                          cells[G2P_LAYOUT],
                          cells[G2P_ITEM],
                          {cells[G2P_X], cells[G2P_Y]},
                          {cells[G2P_WIDTH], cells[G2P_HEIGHT]},
                          cells[G2P_ROTATED]});
    }
    SORT(members.at, members.count, by_group_then_place);
    for (int64_t first = 0, end = 0; first < members.count; first = end) {
        while (end < members.count && members.at[end].group == members.at[first].group)
            end++;
        if (end - first != map_get(&counts, (uint64_t)members.at[first].group))
            return "a matched group is cut only in part";
        PUSH(p, *strips, (group_strip){0});
        const char *fault =
            check_line(problem, members.at + first, members.at + end, &LAST(*strips));
        if (fault)
            return fault;
    }
    return NULL;
}
