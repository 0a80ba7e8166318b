/* Items, stock and the stage rule: the model that problems and engines share. */
#pragma once

#include "core/base.h"

typedef struct {
    length size[2];
    int64_t count, profit;
    bool may_rotate;
    bool keeps_trim; /* only in a problem: even under a tight trim */
    int32_t stack;   /* only in a problem; 0 for none */
} item;

typedef struct {
    length size[2];
    int64_t count, cost;
} stock;

typedef struct {
    int limit;  /* 0 for none */
    bool exact; /* no free last cut between an item and waste */
    int first;  /* the axis along which the first stage divides the sheet, or ANY_AXIS */
} stage_rule;

/* What an engine solves. There is no kerf or trim, each item fits some stock and each stock some
 * item, no count is 0 or unlimited, and no two items are equal. */
typedef struct {
    item *items;
    stock *stocks;
    int item_count, stock_count;
    stage_rule stages;
    length kerf; /* which all sizes include; only the polish asks */
} instance;

/* Rip, crosscut and rip again is what a panel saw does without turning pieces over and over. */
enum { SHALLOW_STAGES = 3 };

static inline stage_rule shallow_rule(stage_rule rule) {
    bool is_shallow = rule.limit && rule.limit <= SHALLOW_STAGES;
    return is_shallow ? rule : (stage_rule){SHALLOW_STAGES, false, rule.first};
}

static inline int64_t count_pieces(const instance *in) {
    int64_t pieces = 0;
    for (int i = 0; i < in->item_count; i++)
        pieces += in->items[i].count;
    return pieces;
}

/* For heuristics only, as it is rounded. */
static inline double items_area(const instance *in) {
    double area = 0;
    for (int i = 0; i < in->item_count; i++)
        area += (double)area_of(in->items[i].size) * (double)in->items[i].count;
    return area;
}

/* How many pieces of average area the largest stock has the area for. */
static inline double pieces_to_a_sheet(const instance *in) {
    int64_t largest = 0;
    for (int s = 0; s < in->stock_count; s++)
        largest = MAX(largest, area_of(in->stocks[s].size));
    return (double)largest * (double)count_pieces(in) / items_area(in);
}

/* Whether there are at least this many copies of an item, on average. */
static inline bool has_copies(const instance *in, int64_t each) {
    return count_pieces(in) >= each * in->item_count;
}

/* No plan could use up more sheets than it has pieces. */
static inline bool is_limited(const stock *s) {
    return s->count < G2P_MAX_PIECES;
}

static inline void oriented_size(const item *it, bool rotated, length size[2]) {
    size[X] = it->size[rotated ? Y : X];
    size[Y] = it->size[rotated ? X : Y];
}

/* Whether one piece of this size can be had from the sheet. */
static inline bool can_be_cut(const length size[2], const length sheet[2], stage_rule stages) {
    if (!fits_in(size, sheet))
        return false;
    if (!stages.exact || stages.limit != 1)
        return true;
    /* One exact stage gives only strips that span the sheet. */
    return (stages.first != Y && size[Y] == sheet[Y]) || (stages.first != X && size[X] == sheet[X]);
}

static inline bool item_fits(const item *it, const length sheet[2], stage_rule stages) {
    length turned[2] = {it->size[Y], it->size[X]};
    return can_be_cut(it->size, sheet, stages) ||
           (it->may_rotate && can_be_cut(turned, sheet, stages));
}

/* Whether stage number `stage` may cut an item out of a piece. `flush`: the item is as wide as the
 * piece across the stage's axis, so that no further cut is needed. */
static inline bool stage_allows(stage_rule stages, int stage, bool flush) {
    return !stages.limit || stage < stages.limit ||
           (stage == stages.limit && (flush || !stages.exact));
}

/* Whether an item may lie this way on the first stock. Sets its size there. */
static inline bool way_fits(const instance *in, const item *it, bool rotated, length size[2]) {
    oriented_size(it, rotated, size);
    return (!rotated || it->may_rotate) && can_be_cut(size, in->stocks->size, in->stages);
}

/* The least length along a strip that an item can take. */
static inline length shortest_way(const instance *in, const item *it) {
    length least = G2P_MAX_LENGTH, size[2];
    for (int rotated = 0; rotated < 2; rotated++)
        if (way_fits(in, it, rotated, size))
            least = MIN(least, size[Y]);
    return least;
}
