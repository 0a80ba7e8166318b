/* The steps of each engine. */
#pragma once

#include "run/run.h"

/* That for mkp has no steps, as csrc/plant/ runs it. */
const engine *engine_for(int64_t family, int64_t problem);

/* The parts that the thesis measures by themselves. Recursive finds its z0 among the settings. */
extern const engine THESIS_RECURSIVE, THESIS_HEURISTIC_G2KP, THESIS_HEURISTIC_G2BPP,
    THESIS_MARTELLO_TOTH, THESIS_LB2;
