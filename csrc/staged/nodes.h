/* What the files of the beam search share: its nodes, and the state of one pass. */
#pragma once

#include "staged/level.h"
#include "staged/pass.h"

enum {
    NO_STEP = -1,
    MOST_HEADS = 300,  /* stacks that a node draws on; more would only slow it */
    HURRIED_HEADS = 8, /* the same, for a first plan that is overdue */
    MOST_PAIRS = 400,  /* that it tries */
    LAST_GRACE = 3,    /* after so many, a first plan ends with the pieces that it has */
    NODE_WORK = 130,
    HEAD_WORK = 11
};

/* The past of the nodes. A step that no node descends from is dropped from time to time. */
typedef struct {
    front front;
    int32_t parent;
} step;

typedef struct {
    int32_t step;
    int32_t first_stack; /* those before it are empty */
    int32_t taken;       /* in order: how many sheets of the open face's row */
    uint32_t key;
    int64_t gain, cost;
    double area;    /* of its pieces */
    double closed;  /* the area of its sheets but the last */
    double guide;   /* of those sheets, less the worth of its pieces */
    double squares; /* see stack_relief */
} node;

typedef struct {
    LIST(node) nodes;
    LIST(uint16_t) counts; /* for each node: each stack's next piece, and then the sheets taken */
} layer;

/* What a cell could hold: the next piece of a stack, or two such. */
typedef struct {
    length width, height;
    float worth;
    uint16_t pieces[2];
    bool is_rotated[2];
    int32_t same_width; /* the last one before it */
} filling;

typedef struct {
    pool *pool;
    task *task;
    const batch *batch;
    const pass *pass;
    guide guide;
    layer layers[3]; /* by level, in turn: a cell with two pieces goes two levels on */
    level levels[2];
    LIST(step) steps;
    int64_t steps_in_use;
    int64_t placed, width, most_width, started;
    double origins[3]; /* guides are kept as floats, measured from these */
    float stack_weights[3];
    double cheapest; /* the least cost of an area */

    LIST(filling) fillings; /* of the node at hand */
    int64_t single_count;
    int32_t *last_of_width;
    int *opened_of_kind;

    merit best;
    step best_end;
    bool has_best;
    pass_report report;
} beam;

static inline uint16_t *counts_of(const beam *s, const layer *l, int64_t index) {
    return l->counts.at + index * s->batch->counter_count;
}

static inline const face *face_of(const beam *s, const front *f) {
    return &s->batch->faces.at[f->face];
}

static inline int64_t left_of_row(const node *n, const face *open) {
    return open->count - n->taken;
}

static inline void add_piece(const beam *s, node *n, uint16_t index) {
    const piece *pc = &s->batch->pieces.at[index];
    n->key += (uint32_t)hash_key(index);
    n->gain += pc->gain;
    n->area += (double)pc->area;
    n->guide -= s->guide.worth[index];
    n->squares -= s->guide.stack_relief[index];
}
