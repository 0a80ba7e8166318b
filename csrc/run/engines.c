#include "run/engines.h"

#include "binpack/binpack.h"
#include "knapsack/arms.h"
#include "knapsack/knapsack.h"
#include "polish/polish.h"
#include "strip/strip.h"
#include "thesis/functionsG2BPP.h"
#include "thesis/functionsG2KP.h"
#include "thesis/lb2.h"

static void finish_bins(pool *p, const instance *in, incumbent *best) {
    binpack_place_more(p, in, best);
    polish(p, in, best);
}

static const engine engines[2][4] = {
    [ENGINE_FAST] = {{ENGINE_FAST, PROBLEM_KP, knapsack_start, knapsack_solve, polish},
                     {ENGINE_FAST, PROBLEM_BPP, binpack_start, binpack_solve, finish_bins},
                     {ENGINE_FAST, PROBLEM_SPP, strip_start, strip_solve, polish},
                     {ENGINE_FAST, PROBLEM_MKP}},
    [ENGINE_THESIS] = {{ENGINE_THESIS, PROBLEM_KP, startG2KP, exactG2KP, NULL},
                       {ENGINE_THESIS, PROBLEM_BPP, startG2BPP, exactG2BPP, NULL},
                       {ENGINE_THESIS, PROBLEM_SPP},
                       {ENGINE_THESIS, PROBLEM_MKP}},
};

const engine *engine_for(int64_t family, int64_t problem) {
    return &engines[family][problem];
}

static void start_empty(pool *p, const instance *in, incumbent *best) {
    incumbent_bound(best, p->task, upperBoundMT(rectanglesOf(p, in), NULL, sheetArea(sheetOf(in))));
    incumbent_offer(best, p->task, &(plan){0});
}

static void run_recursive(pool *p, const instance *in, incumbent *best) {
    int64_t z0 = task_settings(p->task)->thesis_z0;
    RectPositions positions = {0};
    int64_t profit = recursive(p, z0, sheetOf(in), rectanglesOf(p, in), &positions);
    offerPositions(p, best, positions);
    incumbent_bound(best, p->task, profit >= 0 ? profit : z0 - 1);
}

static void run_heuristic_g2bpp(pool *p, const instance *in, incumbent *best) {
    Rectangles rects = rectanglesByArea(p, in);
    heuristicG2BPP(p, rects, sheetOf(in), INT32_MAX, NEW(p, RectPosition, rects.count), best);
}

/* As a first step, so that no limit can cut the bound short. */
static void start_with_lb2(pool *p, const instance *in, incumbent *best) {
    startG2BPP(p, in, best);
    incumbent_bound(best, p->task, lowerBound2(p, sheetOf(in), rectanglesOf(p, in)));
}

const engine THESIS_RECURSIVE = {ENGINE_THESIS, PROBLEM_KP, start_empty, run_recursive};
const engine THESIS_HEURISTIC_G2KP = {ENGINE_THESIS, PROBLEM_KP, startG2KP, heuristicG2KP};
const engine THESIS_HEURISTIC_G2BPP = {ENGINE_THESIS, PROBLEM_BPP, startG2BPP, run_heuristic_g2bpp};
const engine THESIS_MARTELLO_TOTH = {ENGINE_THESIS, PROBLEM_KP, start_empty};
const engine THESIS_LB2 = {ENGINE_THESIS, PROBLEM_BPP, start_with_lb2};
