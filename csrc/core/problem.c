#include "core/problem.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

int fail_with(char *message, int code, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, MESSAGE_SIZE, format, arguments);
    va_end(arguments);
    return code;
}

bool in_range(char *message, const char *name, int64_t value, int64_t least, int64_t most) {
    if (value >= least && value <= most)
        return true;
    fail_with(message, 0, "%s must be from %" PRId64 " to %" PRId64 ", not %" PRId64, name, least,
              most, value);
    return false;
}

bool problem_make_room(g2p_problem *problem, void *list_at, int64_t count, int64_t *capacity,
                       size_t size) {
    if (count < *capacity)
        return true;
    void *block;
    memcpy(&block, list_at, sizeof block);
    if (!(block = pool_grow(&problem->pool, block, capacity, count + 1, size))) {
        fail_with(problem->error, G2P_ERROR_MEMORY, "out of memory");
        return false;
    }
    memcpy(list_at, &block, sizeof block);
    return true;
}

static bool size_in_range(char *message, int64_t width, int64_t height) {
    return in_range(message, "width", width, 1, G2P_MAX_LENGTH) &&
           in_range(message, "height", height, 1, G2P_MAX_LENGTH);
}

int problem_add_item(g2p_problem *problem, int64_t width, int64_t height, int64_t count,
                     int64_t profit, bool may_rotate) {
    char *error = problem->error;
    int64_t rows = problem->items.count + 1;
    if (!size_in_range(error, width, height) ||
        !in_range(error, "count", count, 0, G2P_MAX_COUNT) ||
        !(profit == G2P_AREA || in_range(error, "profit", profit, 0, G2P_MAX_PROFIT)) ||
        !in_range(error, "the number of item rows", rows, 0, G2P_MAX_ITEM_ROWS))
        return G2P_ERROR_ARGUMENT;
    item added = {
        {(length)width, (length)height}, count, profit < 0 ? width * height : profit, may_rotate};
    return PROBLEM_PUSH(problem, items, added);
}

int problem_add_stock(g2p_problem *problem, int64_t width, int64_t height, int64_t count,
                      int64_t cost) {
    char *error = problem->error;
    int64_t rows = problem->stocks.count + 1;
    if (!size_in_range(error, width, height) ||
        !(count == G2P_UNLIMITED || in_range(error, "count", count, 0, G2P_MAX_COUNT)) ||
        !(cost == G2P_AREA || in_range(error, "cost", cost, 0, G2P_MAX_PROFIT)) ||
        !in_range(error, "the number of stock rows", rows, 0, G2P_MAX_ALL_STOCK_ROWS))
        return G2P_ERROR_ARGUMENT;
    stock added = {{(length)width, (length)height}, count, cost < 0 ? width * height : cost};
    return PROBLEM_PUSH(problem, stocks, added);
}

/* From the end, as a material's rules are usually set one after the other. */
material_rules *problem_own_rules(const g2p_problem *problem, int64_t material) {
    for (int64_t k = problem->own_rules.count - 1; k >= 0; k--)
        if (problem->own_rules.at[k].material == material)
            return &problem->own_rules.at[k];
    return NULL;
}

static void keep_rules_of_bars(g2p_problem *problem) {
    problem->trim[Y][NEAR] = problem->trim[Y][FAR] = 0;
    problem->stages = (stage_rule){1, true, X};
    for (int rule = G2P_MIN_FIRST_STRIP; rule <= G2P_ONE_ROW_PER_STRIP; rule++)
        problem->rules[rule] = 0;
    problem->rules[G2P_ONE_SIZE_PER_STRIP] = 0;
    for (int rule = G2P_RECUT_TRIM; rule <= G2P_NO_HEAD_CUTS; rule++)
        problem->rules[rule] = 0;
}

g2p_problem problem_for_material(const g2p_problem *problem, int32_t material) {
    g2p_problem view = *problem;
    const material_rules *own = problem_own_rules(problem, material);
    if (own && own->has_kerf)
        view.kerf = own->kerf;
    if (own && own->has_trim)
        memcpy(view.trim, own->trim, sizeof view.trim);
    for (int k = 0; k < OWN_RULE_COUNT && own; k++)
        if (own->has_rule[k])
            view.rules[FIRST_SAW_RULE + k] = own->rules[k];
    if (own && own->is_bars)
        keep_rules_of_bars(&view);
    return view;
}

int64_t problem_pieces(const g2p_problem *problem) {
    int64_t pieces = 0;
    for (int64_t row = 0; row < problem->items.count; row++)
        pieces += problem->items.at[row].count;
    return pieces;
}

void problem_usable_size(const g2p_problem *problem, const stock *sheet, length size[2]) {
    for (int a = X; a <= Y; a++)
        size[a] = MAX(0, sheet->size[a] - problem->trim[a][NEAR] - problem->trim[a][FAR]);
}

bool problem_counts_sheets(const g2p_problem *problem) {
    const stock *s = problem->stocks.at;
    for (int i = 1; i < problem->stocks.count; i++)
        if (s[i].size[X] != s->size[X] || s[i].size[Y] != s->size[Y] || s[i].cost != s->cost)
            return false;
    return true;
}

bool problem_has_stacks(const g2p_problem *problem) {
    for (int64_t row = 0; row < problem->items.count; row++)
        if (problem->items.at[row].stack)
            return true;
    return false;
}

bool problem_has_plant_rules(const g2p_problem *problem) {
    for (int rule = 0; rule < FIRST_SAW_RULE; rule++)
        if (problem->rules[rule] && rule != G2P_NO_CUTS_THROUGH_DEFECTS && rule != G2P_SOFT_TRIMS)
            return true;
    return problem->defects.count || problem_has_stacks(problem);
}

static bool has_any_rule(const g2p_problem *problem, int first, int last) {
    for (int rule = first; rule <= last; rule++)
        if (problem->rules[rule])
            return true;
    return false;
}

bool problem_has_saw_time(const g2p_problem *problem) {
    return has_any_rule(problem, G2P_CYCLE_TIME, G2P_SETUP_TIME);
}

bool problem_has_saw_limits(const g2p_problem *problem) {
    return has_any_rule(problem, G2P_RECUT_TRIM, G2P_MAX_OPEN_STACKS);
}

/* Whether a sheet would yield the item if the rule behind `reason` were lifted. */
static bool fits_despite(const g2p_problem *problem, item it, const stock *sheet, int reason) {
    stage_rule stages = problem->stages;
    length size[2];
    problem_usable_size(problem, sheet, size);
    if (sheet->count == 0 && reason != G2P_REASON_STOCK)
        return false;
    it.may_rotate |= reason == G2P_REASON_GRAIN;
    stages.exact &= reason != G2P_REASON_STAGES;
    return item_fits(&it, reason == G2P_REASON_TRIM ? sheet->size : size, stages);
}

int problem_obstacle(const g2p_problem *problem, const item *it) {
    static const int reasons[] = {-1, G2P_REASON_STOCK, G2P_REASON_TRIM, G2P_REASON_GRAIN,
                                  G2P_REASON_STAGES};
    for (size_t r = 0; r < COUNT_OF(reasons); r++)
        for (int s = 0; s < problem->stocks.count; s++)
            if (fits_despite(problem, *it, &problem->stocks.at[s], reasons[r]))
                return reasons[r];
    return G2P_REASON_TOO_LARGE;
}
