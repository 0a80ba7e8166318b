/* What a pass of the beam search is asked for, and what it gives. */
#pragma once

#include "staged/guide.h"

/* More gain is better, then less cost, and then less area up to the last strip. */
typedef struct {
    int64_t gain, cost;
    double used;
} merit;

/* A plan, as the front after each cell. There is room for one for each piece. */
typedef struct {
    front *steps;
    int64_t count;
    merit merit;
} course;

typedef struct {
    taste taste;
    int64_t work;   /* 0 for a width of one */
    double until;   /* seconds */
    int64_t bytes;  /* that it may take */
    int64_t levels; /* that it is expected to have */
    bool is_lax;    /* a row, a strip or a sheet is begun even where the open one has room */
} pass;

typedef struct {
    int64_t levels, work;
    int stop;      /* enum g2p_stop */
    bool is_whole; /* no level had more nodes than its width */
} pass_report;

static inline bool merit_beats(merit a, merit b) {
    return a.gain != b.gain   ? a.gain > b.gain
           : a.cost != b.cost ? a.cost < b.cost
                              : a.used < b.used;
}
