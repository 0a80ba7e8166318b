/* Sheets that are filled one room at a time, each room a slice of what its sheet has left. */
#pragma once

#include "core/plan.h"
#include "search/room.h"

typedef struct {
    bool opens;  /* its sheet */
    room beyond; /* the rest of that sheet */
} slice;

typedef struct {
    const instance *instance;
    LIST(slice) slices;
    plan contents; /* a pattern for each slice, with places on the sheet */
    item *items;   /* with the counts that remain */
    int64_t pieces_left;
    double area_left;
} rooms;

/* No one way suits all instances, so attempts differ in these. */
typedef struct {
    double pieces;         /* that a room is to hold */
    double size_bonus;     /* the share of its area that an item of average size is worth on top */
    const double *bonuses; /* and more, by item */
    bool proves;           /* the knapsack seeks a proof too, which pays with short lengths */
} room_style;

rooms rooms_new(pool *p, const instance *in);
void rooms_clear(rooms *r);

/* Adds a room as it is in `from`, which has the same ones before it. */
void rooms_take_over(pool *p, rooms *r, const rooms *from, int64_t index);

static inline bool has_open_sheet(const rooms *r) {
    return r->slices.count && area_of(LAST(r->slices).beyond.size) > 0;
}

/* Fills the next room of the open sheet, or if there is none, of a new sheet of this stock. */
void rooms_fill_next(pool *p, rooms *r, const room_style *style, int stock_index,
                     bool is_last_sheet);

/* Overwrites `out`. Empty sheets are left out. */
void rooms_to_plan(pool *p, const rooms *r, plan *out);
