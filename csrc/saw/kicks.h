/* Changes to which boards a bench has, and in how many copies. Annealing then fills them again. */
#pragma once

#include "saw/bench.h"

/* Makes one at random that might lower the cost or the time, or none. */
void kick(bench *b);
