/* A short depth-first search that fills a few rooms with pieces, within a budget of waste.
 *
 * It puts a piece in a room's corner, cuts one way or the other, and takes the smaller of the two
 * new rooms next. Only the best few choices are tried, and exact fits come first.
 */
#pragma once

#include "core/task.h"
#include "search/room.h"

enum { MOST_ROOMS = 3, MOST_FILL_PIECES = 64 };

typedef struct {
    length size[2];
    bool may_rotate;
    int64_t area, bonus; /* of its items; their sum is its worth */
} fill_piece;

/* The given rooms have the first numbers. Step i makes rooms MOST_ROOMS + 2i and the next, in the
 * order of room_split. */
typedef struct {
    int room, piece, axis;
    bool rotated;
} fill_step;

typedef struct {
    room rooms[MOST_ROOMS];
    fill_piece pieces[MOST_FILL_PIECES];
    int room_count, piece_count;
    stage_rule stages; /* not exact */
    fill_step steps[MOST_FILL_PIECES];
    int step_count;
} room_fill;

/* Looks for steps that place at least this worth, and keeps the best. Tells whether there are any.
 */
bool fill_rooms(task *t, room_fill *f, int64_t least_worth);
