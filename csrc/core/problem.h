/* A problem as the caller states it, and the limits on what may be stated. */
#pragma once

#include "core/instance.h"
#include "core/machine.h"
#include "core/pool.h"

enum { MESSAGE_SIZE = 512 };
enum { NEAR, FAR }; /* the left or bottom edge, and the right or top one */

enum { NO_ROW = -1 };

/* A plant's rules come first, and then the saw's. A material may have its own of the first few. */
enum {
    FIRST_SAW_RULE = G2P_BOOK,
    OWN_RULE_COUNT = G2P_NO_HEAD_CUTS + 1 - FIRST_SAW_RULE,
    RULE_COUNT = G2P_SETUP_TIME + 1
};

typedef struct {
    int32_t stock;
    length from[2], to[2];
} defect;

typedef struct {
    int32_t material;
    int32_t group; /* 0 for none */
    int axis;      /* along which the group's items lie side by side */
    int32_t order; /* 0 for none */
    int32_t extra; /* copies that may be cut beyond its count */
} membership;

typedef struct {
    int32_t stock, material;
} stock_offer;

typedef struct {
    int32_t material;
    bool has_kerf, has_trim, is_bars;
    length kerf, trim[2][2];
    bool has_rule[OWN_RULE_COUNT]; /* these two from FIRST_SAW_RULE */
    length rules[OWN_RULE_COUNT];
} material_rules;

/* Only csrc/job/ and the checker look at memberships, offers and the rules of materials. */
struct g2p_problem {
    pool pool;
    LIST(item) items;
    LIST(stock) stocks;
    length kerf;
    length trim[2][2]; /* by axis, then NEAR or FAR */
    bool has_tight_trim;
    stage_rule stages;
    LIST(defect) defects;
    length rules[RULE_COUNT];     /* by enum g2p_rule */
    double saw_rate;              /* the cost of a millisecond, in the unit of the stock's costs */
    LIST(membership) memberships; /* by item row; it may end before the last */
    LIST(stock_offer) offers;
    LIST(material_rules) own_rules;
    char error[MESSAGE_SIZE];
};

/* Writes a message of at most MESSAGE_SIZE, and returns the code. */
LIKE_PRINTF(3) int fail_with(char *message, int code, const char *format, ...);

/* If the value is outside [least, most], writes a message that names it. */
bool in_range(char *message, const char *name, int64_t value, int64_t least, int64_t most);

/* Appends to one of a problem's lists. Gives G2P_OK, or an error with a message. */
#define PROBLEM_PUSH(problem, list, ...)                                                           \
    (problem_make_room(problem, &(problem)->list.at, (problem)->list.count,                        \
                       &(problem)->list.capacity, sizeof *(problem)->list.at)                      \
         ? ((problem)->list.at[(problem)->list.count++] = (__VA_ARGS__), G2P_OK)                   \
         : G2P_ERROR_MEMORY)
bool problem_make_room(g2p_problem *problem, void *list_at, int64_t count, int64_t *capacity,
                       size_t size);

int problem_add_item(g2p_problem *problem, int64_t width, int64_t height, int64_t count,
                     int64_t profit, bool may_rotate);
int problem_add_stock(g2p_problem *problem, int64_t width, int64_t height, int64_t count,
                      int64_t cost);

static inline membership problem_membership(const g2p_problem *problem, int64_t row) {
    return row < problem->memberships.count ? problem->memberships.at[row] : (membership){0};
}

/* Null if it has none. */
material_rules *problem_own_rules(const g2p_problem *problem, int64_t material);

/* The problem with the kerf, the trim and the rules that hold for one material. */
g2p_problem problem_for_material(const g2p_problem *problem, int32_t material);

/* Whether a plan of this many pieces could use up a row of stock. */
static inline bool can_run_out(const stock *s, int64_t pieces) {
    return s->count != G2P_UNLIMITED && s->count < MAX(pieces, 1);
}

int64_t problem_pieces(const g2p_problem *problem);

/* What the trims leave of a sheet; a side is 0 if nothing. */
void problem_usable_size(const g2p_problem *problem, const stock *sheet, length size[2]);

/* Whether all stock is alike, so that a plan's value is its number of sheets. */
bool problem_counts_sheets(const g2p_problem *problem);

bool problem_has_stacks(const g2p_problem *problem);

/* Whether any rule depends on where a piece lies. */
bool problem_has_plant_rules(const g2p_problem *problem);

/* Whether it has a model of the saw's time. */
bool problem_has_saw_time(const g2p_problem *problem);

/* Whether a plan could break a rule on head cuts, recuts or open stacks. */
bool problem_has_saw_limits(const g2p_problem *problem);

/* Why no stock can yield the item (enum g2p_reason), or -1 if some can. */
int problem_obstacle(const g2p_problem *problem, const item *it);
