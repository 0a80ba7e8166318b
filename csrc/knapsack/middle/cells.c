/* The live cells. On a large grid they are few, and sweeps and look-ups pass over all others.
 *
 * No piece of a wanted plan lies in a cell where F + G is below T, as those are the most that can
 * be inside it and around it. T only rises during a pass, so a dead cell stays dead.
 */
#include "knapsack/middle/parts.h"

/* Of up to 64 cells of a row, from a point on. */
static uint64_t live_word(const worker *w, int row, int from, int count) {
    const meeting *m = w->meeting;
    const tables *t = w->layer->tables;
    const raster *along = &m->rasters[m->along], *across = &m->rasters[!m->along];
    const int32_t *inside = t->inside + across->inside[row] * t->strides[!m->along];
    const int32_t *around = t->around + across->around[row] * t->strides[!m->along];
    uint64_t word = 0;
    for (int x = from + count - 1; x >= from; x--)
        word = 2 * word + (inside[along->inside[x]] + around[along->around[x]] >= w->needed);
    return word;
}

void find_live_cells(const worker *w, live_cells *live) {
    const meeting *m = w->meeting;
    int points = m->rasters[m->along].count, rows = m->rasters[!m->along].count;
    live->stride = (points + 63) / 64;
    live->bits = NEW(w->pool, uint64_t, (int64_t)rows * live->stride);
    live->before = NEW(w->pool, int32_t, (int64_t)rows * live->stride);
    for (int row = MAX(spans_sheet(w->layer->tables) ? rows - 1 : 0, 1); row < rows; row++) {
        int32_t earlier = live->count;
        for (int k = 0; k < live->stride; k++) {
            int count = MIN(points - 64 * k, 64);
            uint64_t word =
                w->layer->keeps_all ? UINT64_MAX >> (64 - count) : live_word(w, row, 64 * k, count);
            word &= k ? UINT64_MAX : ~(uint64_t)1; /* the first point is the length 0 */
            live->bits[row * live->stride + k] = word;
            live->before[row * live->stride + k] = live->count;
            live->count += __builtin_popcountll(word);
        }
        TALLY_BY(w->task, pruned_as_dead, points - 1 - (live->count - earlier));
        task_spend(w->task, 2 * points);
    }
}

int next_live_upwards(const live_cells *live, int row, int point) {
    const uint64_t *bits = live->bits + row * live->stride;
    for (int k = point / 64; k < live->stride; k++) {
        uint64_t word = k == point / 64 ? bits[k] >> point % 64 << point % 64 : bits[k];
        if (word)
            return 64 * k + __builtin_ctzll(word);
    }
    return -1;
}

int next_live_downwards(const live_cells *live, int row, int point) {
    const uint64_t *bits = live->bits + row * live->stride;
    for (int k = point / 64; k >= 0; k--) {
        uint64_t word = k == point / 64 ? bits[k] & UINT64_MAX >> (63 - point % 64) : bits[k];
        if (word)
            return 64 * k + 63 - __builtin_clzll(word);
    }
    return -1;
}

/* Only one thread at a time is in a line. Floors only rise, so an old copy is still true. */
const uint16_t *rough_floors(worker *w, const int point[2], int axis, int look_ups) {
    int end = w->meeting->rasters[axis].count, left = end - point[axis];
    floor_line *own = &w->layer->floors[axis][point[!axis]];
    if (own->floors || (own->look_ups += look_ups) < left)
        return own->floors;
    uint16_t *floors = take_space(w, (end / 4 + 1) * (int64_t)sizeof(uint64_t));
    for (int cell[2] = {point[X], point[Y]}; cell[axis] < end; cell[axis]++) {
        int32_t floor = light_floor(w, cell) >> w->meeting->rough_bits;
        floors[cell[axis]] = (uint16_t)MIN(floor, UINT16_MAX);
    }
    task_spend(w->task, 8 * left);
    return own->floors = floors;
}
