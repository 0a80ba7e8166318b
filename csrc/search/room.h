/* A free rectangle of a sheet, as the heuristics that work from the top down see it. */
#pragma once

#include "core/instance.h"

typedef struct {
    length at[2], size[2];
    int axis, stage; /* cuts that divide it along `axis` belong to `stage` */
} room;

static inline room whole_sheet(const length size[2], int first_axis) {
    return (room){.size = {size[X], size[Y]}, .axis = first_axis, .stage = 1};
}

/* Takes `size` from the corner by a cut along `axis` and then one across. parts[0] lies beyond the
 * first cut, and parts[1] in the strip beside what was taken. */
static inline void room_split(const room *r, const length size[2], int axis, room parts[2]) {
    parts[0] = parts[1] = *r;
    parts[0].at[axis] += size[axis];
    parts[0].size[axis] -= size[axis];
    parts[0].axis = axis;
    parts[0].stage += axis != r->axis;
    parts[1].at[!axis] += size[!axis];
    parts[1].size[!axis] -= size[!axis];
    parts[1].size[axis] = size[axis];
    parts[1].axis = !axis;
    parts[1].stage = parts[0].stage + 1;
}
