#include "staged/cutting.h"

/* A piece of a real sheet, by the problem's axes. */
typedef struct {
    int64_t at[2], size[2];
    int64_t number; /* see PIECE */
} board;

typedef struct {
    const batch *batch;
    g2p_solution *out;
    const face *face;
    int64_t layout, cuts;
} saw;

static void add_row(saw *s, int table_index, int64_t row[COLUMN_COUNT], const board *of) {
    row[G2P_LAYOUT] = s->layout;
    for (int a = X; a <= Y; a++) {
        row[G2P_X + a] = of->at[a];
        row[G2P_WIDTH + a] = of->size[a];
    }
    row[PIECE] = of->number;
    solution_add(s->out, table_index, row);
}

/* Returns what lies before the blade, and leaves what lies beyond it in `rest`. */
static board cut_at(saw *s, board *rest, int axis, int64_t position, int stage) {
    int64_t row[COLUMN_COUNT] = {
        [G2P_STAGE] = stage, [G2P_DIRECTION] = axis, [G2P_POSITION] = position};
    add_row(s, G2P_CUTS, row, rest);
    board near = *rest;
    near.size[axis] = position - near.at[axis];
    near.number = 2 * s->cuts + 1;
    rest->at[axis] = position + s->batch->limits.kerf;
    rest->size[axis] -= near.size[axis] + s->batch->limits.kerf;
    rest->number = 2 * s->cuts++ + 2;
    return near;
}

static void leave_over(saw *s, const board *waste) {
    if (waste->size[X] > 0 && waste->size[Y] > 0)
        add_row(s, G2P_OFFCUTS, (int64_t[COLUMN_COUNT]){0}, waste);
}

/* Takes the stretch between two of the engine's places off `rest`, after any waste in front of it.
 * The level after CELL is that of the free last cut. */
static board take(saw *s, board *rest, int level, length from, length to) {
    const limits *l = &s->batch->limits;
    int axis = (level % 2) ^ s->face->is_turned, stage = level - l->top + 1;
    int64_t origin = s->face->trim[axis][NEAR];
    if (origin + from > rest->at[axis]) {
        board waste = cut_at(s, rest, axis, origin + from - l->kerf, stage);
        leave_over(s, &waste);
    }
    if (origin + to - l->kerf < rest->at[axis] + rest->size[axis])
        return cut_at(s, rest, axis, origin + to - l->kerf, stage);
    board whole = *rest;
    rest->size[axis] = 0;
    return whole;
}

/* `y2` is where its row ends at last. */
static void cut_cell(saw *s, board *row, const front *f, length y2) {
    const piece *pieces = s->batch->pieces.at;
    const bool rotated[2] = {f->is_rotated, f->is_second_rotated};
    length width = side_of(&pieces[f->pieces[0]], s->face, rotated[0], X);
    board rest = take(s, row, CELL, f->x3 - width, f->x3);
    length y = f->y0;
    for (int k = 0; k < 2 && f->pieces[k] != NO_PIECE; k++) {
        const piece *pc = &pieces[f->pieces[k]];
        length height = side_of(pc, s->face, rotated[k], Y);
        y = f->is_at_top ? y2 - height : y;
        board part = take(s, &rest, CELL + 1, y, y + height);
        int64_t cells[COLUMN_COUNT] = {[G2P_ITEM] = pc->row,
                                       [G2P_ROTATED] = rotated[k],
                                       [G2P_PROFIT] = s->batch->problem->items.at[pc->row].profit};
        add_row(s, G2P_PLACEMENTS, cells, &part);
        y += height;
    }
    leave_over(s, &rest);
}

/* The first step after `first` that begins something at this level, or further out. */
static const front *next_at(const front *first, const front *end, int level) {
    const front *f = first + 1;
    while (f < end && f->opened > level)
        f++;
    return f;
}

/* The steps are all of the piece's strips, or rows. The last step in each has its final size. */
static void cut_up(saw *s, board whole, int level, const front *first, const front *end) {
    for (const front *next; first < end; first = next) {
        next = next_at(first, end, level);
        if (level == STRIP) {
            cut_up(s, take(s, &whole, STRIP, first->x0, next[-1].x1), ROW, first, next);
            continue;
        }
        board row = take(s, &whole, ROW, first->y0, next[-1].y2);
        for (const front *f = first; f < next; f++)
            cut_cell(s, &row, f, next[-1].y2);
        leave_over(s, &row);
    }
    leave_over(s, &whole);
}

static board open_layout(saw *s, int64_t stock_row, int64_t copies) {
    const length *size = s->batch->problem->stocks.at[stock_row].size;
    s->layout = s->out->tables[G2P_LAYOUTS].rows;
    s->cuts = 0;
    solution_add(s->out, G2P_LAYOUTS,
                 (int64_t[COLUMN_COUNT]){[G2P_STOCK] = stock_row,
                                         [G2P_COPIES] = copies,
                                         [G2P_WIDTH] = size[X],
                                         [G2P_HEIGHT] = size[Y]});
    return (board){.size = {size[X], size[Y]}};
}

static board trimmed(saw *s, board sheet) {
    for (int axis = Y; axis >= X; axis--) {
        const length *trim = s->face->trim[axis];
        int64_t far = sheet.size[axis] - trim[FAR];
        if (trim[NEAR])
            cut_at(s, &sheet, axis, trim[NEAR] - s->batch->limits.kerf, 0);
        if (trim[FAR]) {
            board rest = sheet;
            sheet = cut_at(s, &rest, axis, far, 0);
        }
    }
    return sheet;
}

void cut_course(pool *p, const batch *b, const course *c, g2p_solution *out) {
    saw s = {b, out};
    int64_t *taken = NEW(p, int64_t, b->problem->stocks.count), row = 0;
    const front *first = c->steps, *end = first + c->count;
    solution_start(out);
    for (const front *next; first < end; first = next) {
        next = next_at(first, end, SHEET);
        s.face = &b->faces.at[first->face];
        for (; b->is_in_order && row < s.face->stock; row++)
            if (taken[row] < b->problem->stocks.at[row].count) {
                board passed = open_layout(&s, row, b->problem->stocks.at[row].count - taken[row]);
                leave_over(&s, &passed);
            }
        taken[s.face->stock]++;
        cut_up(&s, trimmed(&s, open_layout(&s, s.face->stock, 1)), STRIP, first, next);
    }
    pool_free(p, taken);
}
