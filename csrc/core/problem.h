/* A problem as the caller states it, and the limits on what may be stated. */
#pragma once

#include "core/instance.h"
#include "core/machine.h"
#include "core/pool.h"

enum { MESSAGE_SIZE = 512 };
enum { NEAR, FAR }; /* the left or bottom edge, and the right or top one */

enum { RULE_COUNT = G2P_COUNT_WASTE + 1 };

typedef struct {
    int32_t stock;
    length from[2], to[2];
} defect;

struct g2p_problem {
    pool pool;
    LIST(item) items;
    LIST(stock) stocks;
    length kerf;
    length trim[2][2]; /* by axis, then NEAR or FAR */
    bool has_tight_trim;
    stage_rule stages;
    LIST(defect) defects;
    length rules[RULE_COUNT]; /* by enum g2p_rule */
    char error[MESSAGE_SIZE];
};

/* Writes a message of at most MESSAGE_SIZE, and returns the code. */
LIKE_PRINTF(3) int fail_with(char *message, int code, const char *format, ...);

/* If the value is outside [least, most], writes a message that names it. */
bool in_range(char *message, const char *name, int64_t value, int64_t least, int64_t most);

int problem_add_item(g2p_problem *problem, int64_t width, int64_t height, int64_t count,
                     int64_t profit, bool may_rotate);
int problem_add_stock(g2p_problem *problem, int64_t width, int64_t height, int64_t count,
                      int64_t cost);

/* What the trims leave of a sheet; a side is 0 if nothing. */
void problem_usable_size(const g2p_problem *problem, const stock *sheet, length size[2]);

/* Whether all stock is alike, so that a plan's value is its number of sheets. */
bool problem_counts_sheets(const g2p_problem *problem);

bool problem_has_stacks(const g2p_problem *problem);

/* Whether any rule depends on where a piece lies. */
bool problem_has_plant_rules(const g2p_problem *problem);

/* Why no stock can yield the item (enum g2p_reason), or -1 if some can. */
int problem_obstacle(const g2p_problem *problem, const item *it);
