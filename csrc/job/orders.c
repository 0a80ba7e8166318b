#include "job/orders.h"

#include <inttypes.h>

static bool is_wanted(const job *j, int32_t row) {
    return j->problem->items.at[row].count || problem_membership(j->problem, row).extra;
}

static uint64_t order_of(const job *j, int32_t row) {
    return (uint64_t)problem_membership(j->problem, row).order;
}

piling piling_of(pool *p, const job *j, const material *m) {
    piling piles = {0, NEW(p, int32_t, m->item_count), NEW(p, bool, m->item_count),
                    NEW(p, bool, m->item_count), m->passing_piles};
    int32_t place = (int32_t)(m - j->materials.at);
    map pile_of = {0};
    for (int32_t k = 0; k < m->item_count; k++) {
        uint64_t key = is_wanted(j, m->item_rows[k]) ? order_of(j, m->item_rows[k]) : 0;
        int32_t alone = ABSENT, *pile = key ? map_entry(p, &pile_of, key) : &alone;
        if (*pile == ABSENT)
            *pile = piles.count++;
        piles.of_row[k] = *pile;
        piles.is_begun[*pile] = key && map_get(&j->first_of_order, key) < place;
        piles.goes_on[*pile] = key && map_get(&j->last_of_order, key) > place;
    }
    return piles;
}

static void find_ends(job *j) {
    for (int32_t place = 0; place < j->materials.count; place++) {
        const material *m = &j->materials.at[place];
        for (const int32_t *row = m->item_rows; row < m->item_rows + m->item_count; row++) {
            if (!order_of(j, *row) || !is_wanted(j, *row))
                continue;
            int32_t *first = map_entry(&j->pool, &j->first_of_order, order_of(j, *row));
            *first = *first == ABSENT ? place : *first;
            *map_entry(&j->pool, &j->last_of_order, order_of(j, *row)) = place;
        }
    }
}

/* A group lies on one sheet, so all its piles are open at once. */
static int64_t most_piles_of_a_group(pool *p, const job *j, const material *m,
                                     const piling *piles) {
    map seen = {0}, counts = {0};
    int64_t most = 0;
    for (int32_t k = 0; k < m->item_count; k++) {
        uint64_t group = (uint64_t)problem_membership(j->problem, m->item_rows[k]).group;
        if (!group || !j->problem->items.at[m->item_rows[k]].count ||
            ++*map_entry(p, &seen, group << 32 | (uint64_t)piles->of_row[k]))
            continue;
        int32_t *last_place = map_entry(p, &counts, group);
        most = MAX(most, *last_place + 2);
        ++*last_place;
    }
    return most;
}

/* `open` is before the material, and becomes what is open after it. */
static void pass_material(job *j, material *m, int64_t *open) {
    pool *p = pool_open(&j->pool);
    piling piles = piling_of(p, j, m);
    int64_t begun = 0, going_on = 0, most = j->problem->rules[G2P_MAX_OPEN_STACKS];
    for (int32_t pile = 0; pile < piles.count; pile++) {
        begun += piles.is_begun[pile];
        going_on += piles.goes_on[pile];
    }
    m->passing_piles = *open - begun;
    *open = m->passing_piles + going_on;
    if (most && !seeks_profit(j->options) && m->pieces) {
        int64_t of_group = most_piles_of_a_group(p, j, m, &piles);
        if (of_group > most)
            job_fail(j, G2P_ERROR_ARGUMENT,
                     "a matched group lies on one sheet but goes on %" PRId64
                     " stacks, and only %" PRId64 " may be open",
                     of_group, most);
    }
    int64_t needed = m->passing_piles + MAX(going_on, 1);
    if (most && needed > most)
        job_fail(j, G2P_ERROR_ARGUMENT,
                 "the materials are cut in turn, which keeps the stacks of %" PRId64
                 " orders open at once, and only %" PRId64 " may be; plan fewer orders together",
                 needed, most);
    pool_close(p);
}

void trace_orders(job *j) {
    find_ends(j);
    if (!j->first_of_order.count && !j->problem->rules[G2P_MAX_OPEN_STACKS])
        return;
    int64_t open = 0;
    for (material *m = j->materials.at; m < j->materials.at + j->materials.count; m++)
        pass_material(j, m, &open);
}
