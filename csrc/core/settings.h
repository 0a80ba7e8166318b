/* The options of one solve. api/options.c declares their names, defaults and ranges. */
#pragma once

#include "core/base.h"
#include "core/dials.h"

enum { PROBLEM_KP, PROBLEM_BPP, PROBLEM_SPP, PROBLEM_MKP };
enum { ENGINE_FAST, ENGINE_THESIS };
enum { VECTOR_AUTO, VECTOR_PORTABLE };
enum { SEARCH_AUTO, SEARCH_BLOCKS, SEARCH_MIDDLE };
enum { LEAST_AREA_AUTO, LEAST_AREA_YES, LEAST_AREA_NO };
enum { BOUND_MARTELLO_TOTH, BOUND_EXACT };

#define NO_LIMIT INT64_MAX
enum { POLISH_AUTO = -1 };

typedef struct {
    int64_t problem, engine;
    int64_t time_limit;   /* microseconds */
    int64_t memory_limit; /* MB; 0 for half of what the process may use */
    int64_t work_limit;
    int64_t polish;  /* microseconds, or POLISH_AUTO */
    int64_t threads; /* 0 for the usable cores */
    int64_t seed;
    int64_t cutoff; /* knapsack profits below this are not wanted */
    int64_t pool;   /* how many of a knapsack's plans are wanted */
    int64_t least_area;
    int64_t strip_axis, strip_limit;
    int64_t vector;
    int64_t thesis_bound, thesis_loops;
    int64_t thesis_z0;       /* not an option: the argument of g2p_thesis_recursive */
    int64_t polish_halvings; /* nor this: of the automatic polish, for one of many materials */
    int64_t grace;           /* nor is this: the work that a first plan may take once time is up */
    int64_t dials[DIAL_COUNT];

    /* These force small instances down paths that they would skip. */
    int64_t test_grid_points;   /* the most points on an axis of the tables; 0 to choose */
    int64_t test_multipliers;   /* steps of the LP to take before any enumeration */
    int64_t test_search;        /* knapsack: which search makes all passes */
    int64_t test_no_heuristics; /* leave all finding to the exact methods */
    int64_t test_node_lp;       /* the cover search starts with 1 its LP, 2 branch and cut */
    int64_t test_only_heuristics;
    int64_t test_relaxed_counts;  /* bin packing: all exact pricing is by relaxed counts */
    int64_t test_weak_bounds;     /* bin packing: 1 drops the cheap bounds, 2 the LP bound too */
    int64_t test_no_short_proofs; /* certificates: every pass counts as long to verify */
    int64_t test_only_staged;     /* no plan of the other engines is tried under a plant's rules */
} settings;

static inline bool seeks_profit(const settings *options) {
    return options->problem == PROBLEM_KP || options->problem == PROBLEM_MKP;
}
