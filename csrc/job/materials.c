#include "job/materials.h"

#include <inttypes.h>

/* A material's number and a row in one integer, which sorts by both. */
static int64_t pair_of(int32_t number, int64_t row) {
    return (int64_t)number << 32 | row;
}

static int32_t number_in(int64_t pair) {
    return (int32_t)(pair >> 32);
}

static int32_t row_in(int64_t pair) {
    return (int32_t)(pair & INT32_MAX);
}

static int by_pair(const void *left, const void *right) {
    return ORDER(*(const int64_t *)left, *(const int64_t *)right);
}

static int by_row(const void *left, const void *right) {
    return ORDER(*(const int32_t *)left, *(const int32_t *)right);
}

static int by_number(const void *left, const void *right) {
    return ORDER(((const material *)left)->number, ((const material *)right)->number);
}

material *find_material(const job *j, int32_t number) {
    return bsearch(&(material){number}, j->materials.at, (size_t)j->materials.count,
                   sizeof(material), by_number);
}

int32_t place_among(const int32_t *rows, int32_t count, int64_t row) {
    const int32_t *found =
        bsearch(&(int32_t){(int32_t)row}, rows, (size_t)count, sizeof *rows, by_row);
    return found ? (int32_t)(found - rows) : NO_ROW;
}

/* A job with nothing to cut still has one material, so that its stock is looked at. */
static void deal_out_items(job *j) {
    const g2p_problem *problem = j->problem;
    int64_t count = problem->items.count, *pairs = NEW(&j->pool, int64_t, count);
    int32_t *rows = NEW(&j->pool, int32_t, count);
    for (int64_t row = 0; row < count; row++)
        pairs[row] = pair_of(problem_membership(problem, row).material, row);
    if (problem->memberships.count)
        SORT(pairs, count, by_pair);
    for (int64_t k = 0; k < count;) {
        material m = {number_in(pairs[k]), rows + k};
        for (; k < count && number_in(pairs[k]) == m.number; k++) {
            int64_t copies = problem->items.at[rows[k] = row_in(pairs[k])].count;
            m.item_count++;
            m.pieces += copies;
            m.has_groups |= copies && problem_membership(problem, rows[k]).group;
            m.has_extras |=
                problem_membership(problem, rows[k]).extra && j->options->problem == PROBLEM_BPP;
        }
        if (m.pieces || (k == count && !j->materials.count))
            PUSH(&j->pool, j->materials, m);
    }
    if (!count)
        PUSH(&j->pool, j->materials, (material){0, rows});
    pool_free(&j->pool, pairs);
    if (j->materials.count > G2P_MAX_MATERIALS)
        job_fail(j, G2P_ERROR_ARGUMENT, "there are more materials than the limit of %d",
                 G2P_MAX_MATERIALS);
}

/* The rows for all and those offered to it, each once. Returns the end of its offers. */
static const int64_t *give_stock(job *j, material *m, int_list for_all, const int64_t *offer,
                                 const int64_t *end) {
    while (offer < end && number_in(*offer) < m->number)
        offer++;
    m->stock_rows = for_all.at;
    m->stock_count = (int32_t)for_all.count;
    if (offer == end || number_in(*offer) != m->number)
        return offer;
    int_list rows = {COPY(&j->pool, for_all.at, for_all.count), for_all.count, for_all.count};
    for (int64_t last = -1; offer < end && number_in(*offer) == m->number; last = *offer++)
        if (*offer != last)
            PUSH(&j->pool, rows, row_in(*offer));
    SORT(rows.at, rows.count, by_row);
    m->stock_rows = rows.at;
    m->stock_count = (int32_t)rows.count;
    return offer;
}

/* Returns which rows are offered to any material. */
static bool *deal_out_stock(job *j) {
    const g2p_problem *problem = j->problem;
    int64_t count = problem->offers.count, *pairs = NEW(&j->pool, int64_t, count), in_all = 0;
    bool *is_offered = NEW(&j->pool, bool, problem->stocks.count);
    for (int64_t k = 0; k < count; k++) {
        pairs[k] = pair_of(problem->offers.at[k].material, problem->offers.at[k].stock);
        is_offered[problem->offers.at[k].stock] = true;
    }
    SORT(pairs, count, by_pair);
    int_list for_all = {NEW(&j->pool, int32_t, problem->stocks.count)};
    for (int32_t row = 0; row < problem->stocks.count; row++)
        if (!is_offered[row])
            for_all.at[for_all.count++] = row;
    const int64_t *offer = pairs;
    for (material *m = j->materials.at; m < j->materials.at + j->materials.count; m++) {
        offer = give_stock(j, m, for_all, offer, pairs + count);
        if (m->stock_count > G2P_MAX_STOCK_ROWS)
            job_fail(j, G2P_ERROR_ARGUMENT,
                     "a material has %" PRId32 " stock rows, above the limit of %d", m->stock_count,
                     G2P_MAX_STOCK_ROWS);
        if ((in_all += m->stock_count) > G2P_MAX_OFFERS)
            job_fail(j, G2P_ERROR_ARGUMENT,
                     "the materials times their stock rows are above the limit of %d",
                     G2P_MAX_OFFERS);
    }
    pool_free(&j->pool, pairs);
    return is_offered;
}

static void link_defects(job *j) {
    const g2p_problem *problem = j->problem;
    j->first_defect = NEW(&j->pool, int32_t, problem->stocks.count);
    j->next_defect = NEW(&j->pool, int32_t, problem->defects.count);
    for (int64_t row = 0; row < problem->stocks.count; row++)
        j->first_defect[row] = NO_ROW;
    for (int32_t k = (int32_t)problem->defects.count - 1; k >= 0; k--) {
        int32_t *first = &j->first_defect[problem->defects.at[k].stock];
        j->next_defect[k] = *first;
        *first = k;
    }
}

/* Of a forest over the materials, in which each tree is a cluster and its root the first member. */
static int32_t root_of(int32_t *parents, int32_t index) {
    while (parents[index] != index)
        index = parents[index] = parents[parents[index]];
    return index;
}

static int32_t *join_users_of_stock(job *j, const bool *is_offered) {
    const g2p_problem *problem = j->problem;
    int32_t *parents = NEW(&j->pool, int32_t, j->materials.count);
    int32_t *first_user = NEW(&j->pool, int32_t, problem->stocks.count); /* from 1 */
    j->is_shared = NEW(&j->pool, bool, problem->stocks.count);
    for (int32_t index = 0; index < j->materials.count; index++) {
        const material *m = &j->materials.at[index];
        parents[index] = index;
        for (const int32_t *row = m->stock_rows; row < m->stock_rows + m->stock_count; row++) {
            const stock *s = &problem->stocks.at[*row];
            bool is_real = is_offered[*row] || j->first_defect[*row] != NO_ROW;
            if (!is_real || !s->count || !can_run_out(s, j->pieces) ||
                j->options->problem == PROBLEM_SPP)
                continue;
            if (!first_user[*row]) {
                first_user[*row] = index + 1;
                continue;
            }
            int32_t a = root_of(parents, first_user[*row] - 1), b = root_of(parents, index);
            parents[MAX(a, b)] = MIN(a, b);
            j->is_shared[*row] = true;
        }
    }
    return parents;
}

static void form_clusters(job *j, const bool *is_offered) {
    int32_t *parents = join_users_of_stock(j, is_offered);
    material *all = j->materials.at;
    j->clusters.at = NEW(&j->pool, cluster, j->materials.count);
    for (int32_t index = 0; index < j->materials.count; index++) {
        int32_t root = root_of(parents, index);
        cluster *c = all[index].cluster =
            root == index ? &j->clusters.at[j->clusters.count++] : all[root].cluster;
        all[index].place = c->count++;
        c->pieces += all[index].pieces;
    }
    for (material *m = all; m < all + j->materials.count; m++) {
        if (m->place == 0)
            m->cluster->members = NEW(&j->pool, material *, m->cluster->count);
        m->cluster->members[m->place] = m;
    }
}

void split_into_materials(job *j) {
    deal_out_items(j);
    link_defects(j);
    form_clusters(j, deal_out_stock(j));
    const material *first = j->materials.at;
    j->counts_sheets = problem_counts_sheets(j->problem);
    j->is_plain = first->item_count == j->problem->items.count &&
                  first->stock_count == j->problem->stocks.count;
}

stock *stocks_of(pool *p, const job *j, const material *m) {
    stock *stocks = NEW(p, stock, m->stock_count);
    for (int32_t k = 0; k < m->stock_count; k++) {
        stocks[k] = j->problem->stocks.at[m->stock_rows[k]];
        if (j->counts_sheets)
            stocks[k].cost = 1;
    }
    return stocks;
}

/* A stack with one row of the material asks nothing of it, and so leaves it the faster engines. */
static void drop_lone_stacks(pool *p, g2p_problem *own) {
    int64_t count = 0, *pairs = NEW(p, int64_t, own->items.count);
    for (int64_t row = 0; row < own->items.count; row++)
        if (own->items.at[row].stack)
            pairs[count++] = pair_of(own->items.at[row].stack, row);
    SORT(pairs, count, by_pair);
    for (int64_t k = 0; k < count; k++) {
        bool follows = k > 0 && number_in(pairs[k - 1]) == number_in(pairs[k]);
        bool leads = k + 1 < count && number_in(pairs[k + 1]) == number_in(pairs[k]);
        if (!follows && !leads)
            own->items.at[row_in(pairs[k])].stack = 0;
    }
}

static void take_items(pool *p, const job *j, const order *o, g2p_problem *own) {
    const material *m = o->material;
    own->items.at = NEW(p, item, own->items.count = m->item_count);
    own->memberships.count = j->problem->memberships.count ? m->item_count : 0;
    own->memberships.at = NEW(p, membership, own->memberships.count);
    for (int32_t k = 0; k < m->item_count; k++) {
        own->items.at[k] = j->problem->items.at[m->item_rows[k]];
        if (o->counts)
            own->items.at[k].count = o->counts[k];
        if (own->memberships.count) {
            own->memberships.at[k] = problem_membership(j->problem, m->item_rows[k]);
            own->memberships.at[k].material = 0;
        }
    }
    if (j->materials.count > 1)
        drop_lone_stacks(p, own);
}

/* Nor do the defects of a row that the order withholds. */
static void take_stock(pool *p, const job *j, const order *o, g2p_problem *own) {
    const material *m = o->material;
    own->stocks.at = o->stocks ? COPY(p, o->stocks, m->stock_count) : stocks_of(p, j, m);
    own->stocks.count = m->stock_count;
    own->defects.at = NULL;
    own->defects.count = own->defects.capacity = 0;
    for (int32_t k = 0; k < m->stock_count && j->problem->defects.count; k++) {
        int32_t row = m->stock_rows[k];
        if (own->stocks.at[k].count == 0 && j->problem->stocks.at[row].count != 0)
            continue;
        for (int32_t d = j->first_defect[row]; d != NO_ROW; d = j->next_defect[d]) {
            PUSH(p, own->defects, j->problem->defects.at[d]);
            LAST(own->defects).stock = k;
        }
    }
}

g2p_problem problem_of(pool *p, const job *j, const order *o) {
    g2p_problem own = problem_for_material(j->problem, o->material->number);
    own.offers.count = own.own_rules.count = 0;
    if (j->counts_sheets)
        own.saw_rate /= MAX((double)j->problem->stocks.at->cost, NEXT_TO_NOTHING);
    take_items(p, j, o, &own);
    take_stock(p, j, o, &own);
    /* The other engines are quicker on bars if they are told of no stages. */
    const material_rules *rules = problem_own_rules(j->problem, o->material->number);
    if (rules && rules->is_bars && !problem_has_plant_rules(&own) &&
        j->options->problem != PROBLEM_MKP)
        own.stages = (stage_rule){0, false, X};
    return own;
}
