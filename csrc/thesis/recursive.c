/* Section 3.1, Figure 3.1: Procedure Recursive (Dolatabadi, Lodi and Monaci, 2012).
 *
 * F(x, y) holds the maximal packings of an x by y rectangle that could be part of a sheet worth z0.
 * Most cells are empty, so the matrix is kept as the filled cells of each row and each column.
 */
#include "thesis/packingSet.h"

typedef struct {
    length size; /* along the row or column that lists it */
    Container packings;
} Cell;

typedef LIST(Cell) Line;

/* The packings of the line's last cell, if that has this size. */
static Container lastCell(const Line *line, length size) {
    return line->count && LAST(*line).size == size ? LAST(*line).packings : (Container){0};
}

/* Every cut of `size` into two filled cells of the line. The lower index always advances, where
 * Figure 3.1 advances it only after a match. */
static void addCuts(PackingSet *s, const Line *line, length size, char direction) {
    for (int64_t q = 0, k = line->count - 1; q <= k;) {
        const Cell *near = &line->at[q], *far = &line->at[k];
        length sum = near->size + far->size;
        if (sum == size)
            pairwiseSum(s, near->packings, far->packings, near->size, direction);
        q += sum <= size;
        k -= sum >= size;
    }
    task_spend(s->pool->task, 2 * line->count);
}

/* Several types can have the cell's size, and differ in profit. */
static void addItems(PackingSet *s, length x, length y) {
    for (int64_t type = 0; type < s->rects.count; type++)
        if (s->rects.at[type].width == x && s->rects.at[type].height == y)
            addItem(s, type);
    task_spend(s->pool->task, 50 + 2 * s->rects.count);
}

/* Fills the matrix, and returns its last cell. */
static Container fillMatrix(PackingSet *s, Sheet sheet, Lengths widths, Lengths heights) {
    Line *columns = NEW(s->pool, Line, widths.count), row = {0};
    Container cell = {0};
    for (int64_t i = 0; i < heights.count; i++) {
        row.count = 0;
        for (int64_t j = 0; j < widths.count; j++) {
            length x = widths.at[j], y = heights.at[i];
            /* Nothing fits beyond the last normal pattern, so it stands for the whole side. */
            bool isLastW = j == widths.count - 1, isLastH = i == heights.count - 1;
            startCell(s, sheetArea(sheet) -
                             (int64_t)(isLastW ? sheet.width : x) * (isLastH ? sheet.height : y));
            unionPackingsUB(s, lastCell(&row, j ? widths.at[j - 1] : 0));
            addCuts(s, &row, x, 'W');
            unionPackingsUB(s, lastCell(&columns[j], i ? heights.at[i - 1] : 0));
            addCuts(s, &columns[j], y, 'H');
            addItems(s, x, y);
            cell = maximalPackings(s);
            if (cell.size) {
                PUSH(s->pool, row, (Cell){x, cell});
                PUSH(s->pool, columns[j], (Cell){y, cell});
            }
        }
    }
    return cell;
}

int64_t recursive(pool *p, int64_t z0, Sheet sheet, Rectangles rects, RectPositions *positions) {
    pool *scratch = pool_open(p);
    PackingSet s;
    startSet(&s, scratch, rects, z0);
    TALLY(p->task, recursive_calls);
    Lengths widths = linearCombination(scratch, sheet.width, rects, X);
    Lengths heights = linearCombination(scratch, sheet.height, rects, Y);
    Container last = fillMatrix(&s, sheet, widths, heights);
    /* The last cell has no room around it, so its packings are worth z0; the best comes first. */
    int64_t profit = last.size ? last.f[0]->profit : z0 > 0 ? -1 : 0;
    if (last.size)
        recoverPositions(p, last.f[0], rects, positions);
    pool_close(scratch);
    return profit;
}
