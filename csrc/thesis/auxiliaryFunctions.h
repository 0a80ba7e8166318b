/* Section 5.4: reading the input and ordering rectangles; and the link to the rest of the library.
 */
#pragma once

#include "core/incumbent.h"
#include "core/problem.h"
#include "thesis/structures.h"

/* The thesis handles every copy by itself, and branches once for each. */
enum { MOST_RECTANGLES = 10000 };

/* Adds a file's sheet and rows to the problem. Returns G2P_OK, or an error with the problem's
 * message naming the file, the line and the cause. Equal rows are merged by normalise, which every
 * solve calls next, so that results can still name the input's rows. */
int readInput(const char *path, g2p_problem *problem);

/* Returns G2P_OK, or an error with a message naming what the thesis lacks. */
int refuseExtensions(const g2p_problem *problem, const settings *options, char *message);

Sheet sheetOf(const instance *in);

/* The instance's types, by falling profit over area. */
Rectangles rectanglesOf(pool *p, const instance *in);

/* One rectangle for each copy, in the same order. */
Rectangles separateRectangles(pool *p, Rectangles rects);

void sortRectangles(Rectangles rects);
void sortRectanglesByArea(Rectangles rects);

/* Hands positions, which may be in several bins, to the incumbent. */
void offerPositions(pool *p, incumbent *best, RectPositions positions);

static inline int64_t areaOf(const Rectangle *r) {
    return (int64_t)r->width * r->height;
}

static inline int64_t sheetArea(Sheet sheet) {
    return (int64_t)sheet.width * sheet.height;
}
