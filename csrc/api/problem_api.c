/* The public functions on problems. */
#include "core/problem.h"
#include "thesis/auxiliaryFunctions.h"

g2p_problem *g2p_problem_new(void) {
    pool own = {0};
    g2p_problem *problem = NEW(&own, g2p_problem, 1);
    if (problem)
        *problem = (g2p_problem){.pool = own, .stages.first = ANY_AXIS};
    return problem;
}

void g2p_problem_free(g2p_problem *problem) {
    if (!problem)
        return;
    pool own = problem->pool; /* the handle lives in it */
    pool_close(&own);
}

const char *g2p_problem_error(const g2p_problem *problem) {
    return problem ? problem->error : "the problem is null";
}

int g2p_problem_add_item(g2p_problem *problem, int64_t width, int64_t height, int64_t count,
                         int64_t profit, int may_rotate) {
    return problem ? problem_add_item(problem, width, height, count, profit, may_rotate)
                   : G2P_ERROR_ARGUMENT;
}

int g2p_problem_add_stock(g2p_problem *problem, int64_t width, int64_t height, int64_t count,
                          int64_t cost) {
    return problem ? problem_add_stock(problem, width, height, count, cost) : G2P_ERROR_ARGUMENT;
}

int g2p_problem_set_kerf(g2p_problem *problem, int64_t kerf) {
    if (!problem || !in_range(problem->error, "kerf", kerf, 0, G2P_MAX_LENGTH))
        return G2P_ERROR_ARGUMENT;
    problem->kerf = (length)kerf;
    return G2P_OK;
}

static bool has_item_row(g2p_problem *problem, int64_t row) {
    return problem && in_range(problem->error, "the item row", row, 0, problem->items.count - 1);
}

int g2p_problem_set_profit(g2p_problem *problem, int64_t item_row, int64_t profit) {
    if (!has_item_row(problem, item_row) ||
        !(profit == G2P_AREA || in_range(problem->error, "profit", profit, 0, G2P_MAX_PROFIT)))
        return G2P_ERROR_ARGUMENT;
    item *it = &problem->items.at[item_row];
    it->profit = profit == G2P_AREA ? area_of(it->size) : profit;
    return G2P_OK;
}

/* Leaves `trim` as it was unless all four are in range. */
static bool take_trims(g2p_problem *problem, const int64_t given[4], length trim[2][2]) {
    for (int i = 0; i < 4; i++)
        if (!in_range(problem->error, "trim", given[i], 0, G2P_MAX_LENGTH))
            return false;
    for (int i = 0; i < 4; i++)
        trim[i / 2][i % 2] = (length)given[i];
    return true;
}

int g2p_problem_set_trim(g2p_problem *problem, int64_t left, int64_t right, int64_t bottom,
                         int64_t top) {
    if (!problem || !take_trims(problem, (int64_t[]){left, right, bottom, top}, problem->trim))
        return G2P_ERROR_ARGUMENT;
    return G2P_OK;
}

int g2p_problem_set_tight_trim(g2p_problem *problem, int is_tight) {
    if (!problem)
        return G2P_ERROR_ARGUMENT;
    problem->has_tight_trim = is_tight;
    return G2P_OK;
}

int g2p_problem_set_stages(g2p_problem *problem, int64_t limit, int exact, int first_direction) {
    if (!problem || !in_range(problem->error, "the stage limit", limit, 0, G2P_MAX_STAGES) ||
        !in_range(problem->error, "the first direction", first_direction, G2P_VERTICAL, G2P_EITHER))
        return G2P_ERROR_ARGUMENT;
    problem->stages = (stage_rule){(int)limit, exact && limit, first_direction};
    return G2P_OK;
}

static bool is_material(g2p_problem *problem, int64_t material) {
    return problem && in_range(problem->error, "the material", material, 0, G2P_MAX_COUNT);
}

static int set_membership(g2p_problem *problem, int64_t row, membership changed) {
    while (problem->memberships.count <= row)
        if (PROBLEM_PUSH(problem, memberships, (membership){0}))
            return G2P_ERROR_MEMORY;
    problem->memberships.at[row] = changed;
    return G2P_OK;
}

int g2p_problem_set_material(g2p_problem *problem, int64_t item_row, int64_t material) {
    if (!has_item_row(problem, item_row) || !is_material(problem, material))
        return G2P_ERROR_ARGUMENT;
    membership changed = problem_membership(problem, item_row);
    changed.material = (int32_t)material;
    return set_membership(problem, item_row, changed);
}

int g2p_problem_set_group(g2p_problem *problem, int64_t item_row, int64_t group, int direction) {
    if (!has_item_row(problem, item_row) ||
        !in_range(problem->error, "a group's number", group, 0, G2P_MAX_COUNT) ||
        !in_range(problem->error, "a group's direction", direction, G2P_VERTICAL, G2P_HORIZONTAL))
        return G2P_ERROR_ARGUMENT;
    membership changed = problem_membership(problem, item_row);
    changed.group = (int32_t)group;
    changed.axis = direction;
    return set_membership(problem, item_row, changed);
}

int g2p_problem_set_order(g2p_problem *problem, int64_t item_row, int64_t order) {
    if (!has_item_row(problem, item_row) ||
        !in_range(problem->error, "an order's number", order, 0, G2P_MAX_COUNT))
        return G2P_ERROR_ARGUMENT;
    membership changed = problem_membership(problem, item_row);
    changed.order = (int32_t)order;
    return set_membership(problem, item_row, changed);
}

int g2p_problem_set_extra(g2p_problem *problem, int64_t item_row, int64_t copies) {
    if (!has_item_row(problem, item_row) ||
        !in_range(problem->error, "the extra copies", copies, 0, G2P_MAX_COUNT))
        return G2P_ERROR_ARGUMENT;
    membership changed = problem_membership(problem, item_row);
    changed.extra = (int32_t)copies;
    return set_membership(problem, item_row, changed);
}

int g2p_problem_offer_stock(g2p_problem *problem, int64_t stock_row, int64_t material) {
    if (!is_material(problem, material) ||
        !in_range(problem->error, "the stock row", stock_row, 0, problem->stocks.count - 1) ||
        !in_range(problem->error, "the number of offers", problem->offers.count + 1, 0,
                  G2P_MAX_OFFERS))
        return G2P_ERROR_ARGUMENT;
    return PROBLEM_PUSH(problem, offers, (stock_offer){(int32_t)stock_row, (int32_t)material});
}

static material_rules rules_of(const g2p_problem *problem, int64_t material) {
    const material_rules *own = problem_own_rules(problem, material);
    return own ? *own : (material_rules){(int32_t)material};
}

static int set_own_rules(g2p_problem *problem, material_rules changed) {
    material_rules *own = problem_own_rules(problem, changed.material);
    if (own) {
        *own = changed;
        return G2P_OK;
    }
    if (!in_range(problem->error, "the number of materials", problem->own_rules.count + 1, 0,
                  G2P_MAX_MATERIALS))
        return G2P_ERROR_ARGUMENT;
    return PROBLEM_PUSH(problem, own_rules, changed);
}

int g2p_problem_set_material_kerf(g2p_problem *problem, int64_t material, int64_t kerf) {
    if (!is_material(problem, material) ||
        !in_range(problem->error, "kerf", kerf, 0, G2P_MAX_LENGTH))
        return G2P_ERROR_ARGUMENT;
    material_rules changed = rules_of(problem, material);
    changed.has_kerf = true;
    changed.kerf = (length)kerf;
    return set_own_rules(problem, changed);
}

int g2p_problem_set_material_trim(g2p_problem *problem, int64_t material, int64_t left,
                                  int64_t right, int64_t bottom, int64_t top) {
    if (!is_material(problem, material))
        return G2P_ERROR_ARGUMENT;
    material_rules changed = rules_of(problem, material);
    changed.has_trim = true;
    if (!take_trims(problem, (int64_t[]){left, right, bottom, top}, changed.trim))
        return G2P_ERROR_ARGUMENT;
    return set_own_rules(problem, changed);
}

int g2p_problem_set_bars(g2p_problem *problem, int64_t material, int is_bars) {
    if (!is_material(problem, material))
        return G2P_ERROR_ARGUMENT;
    material_rules changed = rules_of(problem, material);
    changed.is_bars = is_bars;
    return set_own_rules(problem, changed);
}

int g2p_problem_add_defect(g2p_problem *problem, int64_t stock_row, int64_t x, int64_t y,
                           int64_t width, int64_t height) {
    if (!problem ||
        !in_range(problem->error, "a defect's stock row", stock_row, 0, problem->stocks.count - 1))
        return G2P_ERROR_ARGUMENT;
    const length *sheet = problem->stocks.at[stock_row].size;
    int64_t count = problem->defects.count + 1;
    char *error = problem->error;
    if (!in_range(error, "a defect's x", x, 0, sheet[X] - 1) ||
        !in_range(error, "a defect's y", y, 0, sheet[Y] - 1) ||
        !in_range(error, "a defect's width", width, 1, sheet[X] - x) ||
        !in_range(error, "a defect's height", height, 1, sheet[Y] - y) ||
        !in_range(error, "the number of defects", count, 0, G2P_MAX_DEFECTS))
        return G2P_ERROR_ARGUMENT;
    defect added = {
        (int32_t)stock_row, {(length)x, (length)y}, {(length)(x + width), (length)(y + height)}};
    return PROBLEM_PUSH(problem, defects, added);
}

int g2p_problem_set_stack(g2p_problem *problem, int64_t item_row, int64_t stack) {
    if (!problem ||
        !in_range(problem->error, "a stack's item row", item_row, 0, problem->items.count - 1) ||
        !in_range(problem->error, "a stack's number", stack, 0, G2P_MAX_COUNT))
        return G2P_ERROR_ARGUMENT;
    problem->items.at[item_row].stack = (int32_t)stack;
    return G2P_OK;
}

static bool suits_rule(g2p_problem *problem, int rule, int64_t value) {
    bool is_amount = (rule >= G2P_MIN_WASTE && rule <= G2P_MAX_SECOND_CUTS) ||
                     (rule >= FIRST_SAW_RULE && rule != G2P_NO_HEAD_CUTS);
    int64_t most = is_amount ? G2P_MAX_LENGTH : rule == G2P_SOFT_TRIMS ? 15 : 1;
    return in_range(problem->error, "the rule's value", value, 0, most);
}

int g2p_problem_set_rule(g2p_problem *problem, int rule, int64_t value) {
    if (!problem || !in_range(problem->error, "the rule", rule, 0, RULE_COUNT - 1) ||
        !suits_rule(problem, rule, value))
        return G2P_ERROR_ARGUMENT;
    problem->rules[rule] = (length)value;
    return G2P_OK;
}

int g2p_problem_set_material_rule(g2p_problem *problem, int64_t material, int rule, int64_t value) {
    if (!is_material(problem, material) ||
        !in_range(problem->error, "a material's rule", rule, G2P_BOOK, G2P_NO_HEAD_CUTS) ||
        !suits_rule(problem, rule, value))
        return G2P_ERROR_ARGUMENT;
    material_rules changed = rules_of(problem, material);
    changed.has_rule[rule - FIRST_SAW_RULE] = true;
    changed.rules[rule - FIRST_SAW_RULE] = (length)value;
    return set_own_rules(problem, changed);
}

int g2p_problem_set_saw_rate(g2p_problem *problem, int64_t cost, int64_t seconds) {
    if (!problem || !in_range(problem->error, "the saw's cost", cost, 0, G2P_MAX_PROFIT) ||
        !in_range(problem->error, "the saw's seconds", seconds, 1, G2P_MAX_PROFIT))
        return G2P_ERROR_ARGUMENT;
    problem->saw_rate = (double)cost / (double)seconds / 1000;
    return G2P_OK;
}

int g2p_problem_read(g2p_problem *problem, const char *path) {
    if (!problem)
        return G2P_ERROR_ARGUMENT;
    if (!path)
        return fail_with(problem->error, G2P_ERROR_ARGUMENT, "the path is null");
    if (problem->items.count || problem->stocks.count)
        return fail_with(problem->error, G2P_ERROR_ARGUMENT, "the problem is not empty");
    int error = readInput(path, problem);
    if (error)
        problem->items.count = problem->stocks.count = 0;
    return error;
}
